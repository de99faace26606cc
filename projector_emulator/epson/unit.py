"""How an Epson behaves."""

from dataclasses import dataclass
from functools import partial
from typing import override

from ..core.line import Line
from ..core.messages import Reply, Request, State, Value
from . import handshake
from .dialect import COLON, EpsonDialect
from .hazards import Hazards
from .lines import Session
from .memories import PICTURE, Memories
from .models import MODELS, EpsonTraits
from .status import ALARMS, WARNINGS, Status, checked

_BAUD_RATES = (9600, 19200, 38400, 57600)
# The areas of INITALL2.
_PICTURE_BIT, _NETWORK_BIT, _MEMORIES_BIT = 1 << 0, 1 << 6, 1 << 10
_ALWAYS_READ = (b"LAMP?\r", b"SIGNAL?\r")
_SIGNAL_CODES = {"no": "00", "yes": "01", "three_d": "02", "unsupported": "FF"}


@dataclass(frozen=True, slots=True)
class _SourceChange:
    """A change of input whose colon may still be due."""

    request: Request
    reply: Reply
    previous: Value
    done_at: float


class Epson(EpsonDialect):
    """A unit that speaks ESC/VP21, behind ESC/VP.net on its own LAN port."""

    brand = "epson"
    traits_type = EpsonTraits
    models = MODELS

    _signal = True

    def __init__(self, model: str, traits: EpsonTraits) -> None:
        super().__init__(model, traits)
        self.menu_open = False
        self.memories = Memories(self.table, self.menu)
        self._status = Status()
        self._hazards = Hazards(self)
        self._lamp_modes: dict[Value, Value] = {}
        self._source_change: _SourceChange | None = None
        self._switches_again = False
        self._silent_until = float("-inf")

    # At the projector

    @property
    @override
    def signal(self) -> bool:
        """Whether there is a picture on the input. A change is announced."""
        return self._signal

    @signal.setter
    def signal(self, present: bool) -> None:
        if present != self._signal:
            self._signal = present
            self._abandon_source_change()
            if self.power == "on":
                self._notify()

    def raise_warning(self, name: str) -> None:
        """Set one of `status.WARNINGS`, and announce it."""
        self._status.warnings.add(checked(name, WARNINGS))
        self._notify()

    def clear_warning(self, name: str) -> None:
        """Take a warning back, and announce it."""
        self._status.warnings.discard(checked(name, WARNINGS))
        self._notify()

    def raise_alarm(self, name: str, *, shut_down: bool = False) -> None:
        """Set one of `status.ALARMS`, and announce it. The next warm-up clears it."""
        self._set_alarms(self._status.alarms | {checked(name, ALARMS)})
        if shut_down and self.power != "off":
            self.power = "off"
        else:
            self._notify()

    def clear_alarm(self, name: str) -> None:
        """Take an alarm back, and announce it."""
        self._set_alarms(self._status.alarms - {checked(name, ALARMS)})
        self._notify()

    @override
    def announce(self, number: int) -> None:
        """Send an event with this state code, whatever the true state."""
        self.controller.broadcast(self._event(number), lan_only=True)

    @override
    def cut_mains(self) -> None:
        super().cut_mains()
        self._set_alarms(set())
        self._source_change = None
        for line in self.controller.lines:
            line.session = Session(line.session.needs_handshake)

    # The path of a request

    @override
    def connected(self, line: Line) -> None:
        line.takes_notices = not line.lan
        self._hazards.connected(line)

    @override
    def listens_to(self, request: Request) -> bool:
        if request.line not in self.controller.lines:
            return False
        if self._hazards.skips_handshake(request):
            self.controller.hang_up(request.line)
            return False
        if request.kind == "junk":  # any line earns an answer
            return self._survives(request) and not self.locked
        return super().listens_to(request)

    @override
    def _survives(self, request: Request) -> bool:
        if self._hazards.kills_lan(request):
            self._set_lan(False)
            return False
        traits = self.traits
        if self.power == "warming":
            return self.agenda.now() >= self._silent_until
        return self.power != "off" or not (
            (traits.deaf_after_alarm and self._status.alarms)
            or (traits.serial_needs_communication and not traits.standby_communication)
        )

    @override
    def echo(self, request: Request) -> bytes:
        line = request.line
        wanted = self.traits.event_before_reply and line.lan and line.takes_notices
        return self._event() if wanted else b""

    @override
    def intercept(self, request: Request) -> Reply | None:
        if request.kind == "handshake":
            reply = handshake.answer(request.raw, self.traits)
            request.line.session.needs_handshake = not reply.accepted
            return reply
        if request.kind != "junk":
            return None
        # There is nothing to carry out, so the next request need not wait.
        if request.raw != b"\r":
            return Reply(self.refusal(), hold="free")
        return Reply(b"" if self.traits.ignores_lone_cr else COLON, hold="free")

    @override
    def answer(self, request: Request) -> Reply:
        if self._needs_control_enabled(request) or (
            request.kind == "read" and self._refuses_read(request)
        ):
            return Reply(self.refusal())
        source = self.settings["source"]
        reply = super().answer(request)
        if (request.kind, request.key) == ("write", "source") and reply.accepted:
            reply.delay = max(self.traits.latency, self.traits.source_ack_delay)
            done_at = self.agenda.now() + self.traits.source_ack_delay
            self._source_change = _SourceChange(request, reply, source, done_at)
        return reply

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        traits, line = self.traits, request.line
        session: Session = line.session
        wait = (traits.latency if reply.delay is None else reply.delay) + reply.pause
        if reply.hold != "free":
            session.answered_at = self.agenda.now() + wait
        if request.kind == "handshake":
            if reply.accepted:
                self.agenda.after(wait, partial(setattr, line, "takes_notices", True))
            return
        last, session.last_reply = session.last_reply, reply.data
        if traits.one_behind:
            reply.data = last
        elif traits.repeats_last_reply:
            reply.data = last + reply.data

    # Settings

    def _needs_control_enabled(self, request: Request) -> bool:
        if self.traits.control_enabled or not request.line.lan:
            return False
        return not (request.kind.startswith("power_") or request.raw in _ALWAYS_READ)

    def _refuses_read(self, request: Request) -> bool:
        traits = self.traits
        if request.key == "error" and request.line.lan:
            return traits.error_read_fails_on_lan
        blocked = self.menu_open and traits.menu_blocks_reads
        return blocked and request.key not in traits.standby_reads

    @override
    def _reading(self, key: str) -> str:
        if key == "power_status":
            return self._status.fields(
                self._power.reported, self.traits.event_form, signal=self.signal
            )
        if key != "signal_present":
            return super()._reading(key)
        if "unsupported_signal" in self._status.warnings:
            name = "unsupported"
        elif not self.signal:
            name = "no"
        else:
            name = "three_d" if self.settings.get("three_d_mode") else "yes"
        code = self.traits.read_codes.get(key, {}).get(name, _SIGNAL_CODES[name])
        return str(code).zfill(2)

    @override
    def _apply(self, request: Request) -> bool:
        match request.kind, request.key, request.value:
            case "action", str(key), int(slot):
                return self.memories.carry_out(key, slot)
            case "reset", str(key), str(fields):
                self._reset(key, fields)
            case "write", "color_mode", str(mode):
                return self._set_color_mode(request, mode)
            case "write", "volume", _ if self.traits.volume_steps_only:
                pass
            case "write" | "step", "light_power_level", _ if self._light_is_fixed():
                pass
            case "key", _, "menu":
                self.menu_open = not self.menu_open
            case "key", _, "exit":
                self.menu_open = False
            case _:
                return super()._apply(request)
        return True

    def _light_is_fixed(self) -> bool:
        custom = self.settings.get("lamp_mode") == "custom"
        return self.traits.light_level_needs_custom and not custom

    def _set_color_mode(self, request: Request, mode: str) -> bool:
        settings, old = self.settings, self.settings["color_mode"]
        if not super()._apply(request):
            return False
        if self.traits.lamp_mode_per_color_mode and "lamp_mode" in settings:
            self._lamp_modes[old] = settings["lamp_mode"]
            settings["lamp_mode"] = self._lamp_modes.get(mode, "normal")
        return True

    def _reset(self, key: str, fields: str) -> None:
        traits = self.traits
        if key == "baud_rate":
            # The colon still goes out at the old rate.
            change = partial(setattr, traits, "baudrate", _BAUD_RATES[int(fields)])
            self.agenda.after(2 * traits.latency, change)
        elif key == "chosen_areas":
            self._reset_areas(int(fields, 16))
        elif key == "factory":
            self.menu.reset(key)
            self._reset_areas(_NETWORK_BIT | _MEMORIES_BIT)
        else:
            every_slot = fields.startswith("00")
            self.memories.carry_out(key, 0 if every_slot else int(fields[-2:], 16))

    def _reset_areas(self, bits: int) -> None:
        if bits & _PICTURE_BIT:
            for key in self.table.resets.keys() & PICTURE:
                self.menu.reset(key)
        if bits & _NETWORK_BIT:
            self.traits.password = None
        if bits & _MEMORIES_BIT:
            self.memories.erase_all()

    def _abandon_source_change(self) -> None:
        """Turn the colon that is still due into a refusal."""
        self.agenda.catch_up()
        change, self._source_change = self._source_change, None
        if change and self.agenda.now() < change.done_at:
            self.settings["source"] = change.previous
            change.reply.data = self.refusal()
            for record in self.log:
                if record.raw is change.request.raw:
                    record.accepted = False

    # Power

    @override
    def _switch(self, request: Request) -> Reply:
        traits, before = self.traits, self.power
        if before in ("warming", "cooling") and traits.power_in_transition != "refuse":
            reply = self._switch_in_transition(request)
        else:
            reply = super()._switch(request)
        if self.power == before:
            return reply
        if request.kind == "power_off":
            self._hazards.begin_shut_down()
        waking = request.kind == "power_on"
        delay = traits.power_ack_delay if waking else traits.power_off_ack_delay
        if delay is None:
            return Reply(accepted=True)
        reply.delay = max(traits.latency, delay)
        return reply

    def _switch_in_transition(self, request: Request) -> Reply:
        wanted: State = "warming" if request.kind == "power_on" else "cooling"
        if self.traits.power_in_transition == "keep":
            self._switches_again = wanted != self.power
        elif wanted != self.power:
            self.power = wanted
        return Reply(COLON, accepted=True)

    @override
    def _power_changed(self, old: State, new: State) -> None:
        traits = self.traits
        if new == "warming":
            self._set_alarms(set())
            self._silent_until = self.agenda.now() + traits.silence_after_on
        if new != old:
            self.menu_open = False
            self._notify()
        listening = any(
            line.lan and line.takes_notices for line in self.controller.lines
        )
        self._hazards.power_changed(new, announced=traits.announces and listening)
        super()._power_changed(old, new)
        kept, self._switches_again = self._switches_again, False
        if kept and (old, new) in (("warming", "on"), ("cooling", "off")):
            self._power.unless_changed(0, self.press_power)

    @override
    def _lan_closing_delay(self) -> float | None:
        traits = self.traits
        if traits.standby_communication or traits.lan_closes_in_standby is not None:
            return traits.lan_closes_in_standby
        # Even without a cool-down, the colon of PWR OFF gets out.
        last_moment = max(traits.cool_down, 2 * traits.latency)
        return last_moment if self._power.state == "cooling" else 0.0

    @override
    def _standby_code(self) -> str:
        if self._status.alarms:
            return "05"
        return self.traits.standby_code if self.traits.standby_communication else "00"

    # Status

    def _set_alarms(self, alarms: set[str]) -> None:
        self._status.alarms = alarms
        if errors := self.table.options.get("error"):
            first = next((name for name in ALARMS if name in alarms), "none")
            self.settings["error"] = first if first in errors else "other"

    def _event(self, code: int | None = None) -> bytes:
        fields = self._status.fields(
            self.power, self.traits.event_form, signal=self.signal, code=code
        )
        return self._value("IMEVENT", f"0001 {fields}")

    def _notify(self) -> None:
        if self.traits.announces:
            self.controller.broadcast(self._event(), lan_only=True)
