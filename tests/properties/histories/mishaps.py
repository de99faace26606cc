"""The steps that happen at the projector or on its line, unknown to Home Assistant."""

import asyncio
from random import Random
import re
from unittest.mock import patch

from projector_emulator.core.faults import Fault
from projector_emulator.core.messages import READS
from tests.rig import now

from .record import Trouble
from .units import NOT_UNDERSTOOD, SIGNAL_READS, toggle_alarm


class _Damage(Fault):
    """Changes the value in one reply, which may still be well formed."""

    def __init__(self, kind, key, seed):
        super().__init__(kind, {}, 1, key, None, 1, 1.0, Random(seed))
        self._aims = ("write",) if kind == "unknown" and seed % 2 else READS

    def strikes(self, request):
        key = "power" if request.kind == "power_query" else request.key
        if key in SIGNAL_READS:
            key = "signal_present"
        self.times -= key == self.key and request.kind in self._aims
        return not self.times

    def spoil(self, reply, request, dialect):
        data = bytearray(reply.data)
        digits = [it.start() for it in re.finditer(rb"\d", data)][-3:]
        if self.kind == "unknown":
            data = dialect.unknown()
        elif self.kind == "digit" and digits:
            place = self.random.choice(digits)
            others = b"0123456789".replace(data[place : place + 1], b"")
            data[place] = self.random.choice(others)
        elif value := data.rstrip(b'\r\n:#"'):  # which ends a reply
            place = max(0, len(value) - self.random.choice((1, 1, 2)))
            data[place] ^= 1 << self.random.randrange(8)
        reply.data = bytes(data)


class Mishaps:
    """Each kind of step is a method. One that lasts does not hold up the next."""

    def __init__(self, record, port, watch):
        self._record, self._unit = record, record.unit
        self._port, self._watch = port, watch
        self._link = record.history.link
        self._lasting = {}  # by what it has taken away: its task, and its early end
        self._socket_is_on = True
        self._deaf = []
        watch.on_request = self._request_arrived
        record.truths["socket"].note(now(), value=True)
        record.truths["signal"].note(now(), value=True)

    # At the projector

    def remote_power(self):
        with self._watch.caused_by("remote"):
            self._unit.press_power()

    def remote_setting(self, key):
        settings, sources = self._unit.settings, self._record.learned.sources
        if self._unit.power != "on" or key not in settings:
            return
        with self._watch.caused_by("remote"):
            if key == "source":
                settings[key] = sources[settings[key] == sources[0]]
            elif key in ("mute", "blank"):
                settings[key] = not settings[key]
            else:
                settings[key] += 3 if settings[key] < 5 else -3

    def signal_loss(self, seconds):
        async def signal_loss(wait):
            self._set_signal(False)
            await wait(seconds)
            self._set_signal(True)

        self._begin("signal", signal_loss)

    def _set_signal(self, present):
        self._record.truths["signal"].note(now(), present)
        with self._watch.caused_by("surroundings"):
            self._unit.signal = present

    def alarm(self):
        with self._watch.caused_by("surroundings"):
            toggle_alarm(self._unit)

    def dip(self, seconds):
        async def dip(wait):
            self._set_mains(False, "mains")
            await wait(seconds)
            self._set_mains(self._socket_is_on, "mains")

        self._begin("mains", dip)

    def switch_socket(self, on, cause):
        self._socket_is_on = on
        self._record.truths["socket"].note(now(), on, cause)
        self._set_mains(on and not self._is_lasting("mains"), cause)

    def _set_mains(self, on, cause):
        unit = self._unit
        if on == unit.mains:
            return
        with self._watch.caused_by(cause):
            unit.restore_mains() if on else unit.cut_mains()
        if not on and self._link == "network":
            self._deaf.append(self._trouble("deaf"))

    # On the line

    def fault(self, kind, times, request, delay):
        """Spoil some replies. Delays do not add up, as this ends an earlier fault."""
        self._unit.faults.clear()
        params = {"times": times, "request": request}
        if kind in ("late", "stall"):
            params |= {"delay": delay, "blocking": kind == "stall"}
            kind = "late"
        elif kind == "pretend":
            params["request"] = "write"
        elif kind == "not understood":
            data = NOT_UNDERSTOOD.get(self._unit.brand)
            params |= {"request": "power_query"} | ({"data": data} if data else {})
            kind = "replace" if data else "corrupt"
        self._unit.faults.add(kind, **params)

    def damage(self, kind, key, seed):
        """Spoil one reply: a flipped bit, another digit, or "unknown"."""
        self._unit.faults.pending[:] = [_Damage(kind, key, seed)]

    def down(self, seconds):
        """Pull the USB adapter, or restart what the connection goes to."""

        async def down(wait):
            port, trouble = self._port, self._trouble("down")
            port.unplug() if self._link == "serial" else await port.close()
            await wait(seconds)
            port.replug() if self._link == "serial" else await port.start()
            trouble.end = now()

        self._begin("link", down)

    def outage(self, seconds):
        """Let no packet pass."""

        async def outage(wait):
            trouble = self._trouble("outage")
            self._port.outage(True)
            await wait(seconds)
            # The kernel would send again by the real clock, which no seed controls.
            self._port.drop_connections()
            self._port.outage(False)
            trouble.end = now()

        self._begin("link", outage)

    def cable(self, seconds):
        """Pull the cable out of the projector. The adapter or gateway stays open."""

        async def cable(wait):
            trouble, controller = self._trouble("cable"), self._unit.controller
            with (
                patch.object(controller, "receive", lambda line, data: None),
                patch.object(controller, "send", lambda line, data: None),
            ):
                await wait(seconds)
            trouble.end = now()

        self._begin("link", cable)

    def drop(self):
        self._trouble("drop").end = now()
        self._port.drop_connections()

    def deaf(self):
        self._deaf.append(self._trouble("deaf"))
        self._port.kill_connections()

    async def end(self):
        """Mend everything."""
        self._unit.faults.clear()
        for task, early_end in self._lasting.values():
            early_end.set()
            await task

    def _request_arrived(self):
        while self._deaf:
            self._deaf.pop().end = now()

    def _trouble(self, kind):
        self._record.troubles.append(trouble := Trouble(now(), kind=kind))
        return trouble

    def _is_lasting(self, what):
        return what in self._lasting and not self._lasting[what][0].done()

    def _begin(self, what, mishap):
        if self._is_lasting(what):
            return
        early_end = asyncio.Event()

        async def wait(seconds):
            timer = loop.call_later(seconds, early_end.set)
            await early_end.wait()
            timer.cancel()
            self._record.notes.append((now(), f"the {what} is back"))

        loop = asyncio.get_running_loop()
        task = asyncio.Task(mishap(wait), loop=loop, eager_start=True)
        self._lasting[what] = task, early_end
