"""Carry out a history, and return the record of it."""

import asyncio
from contextlib import ExitStack
import json
from math import inf
from random import Random

from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_component import async_update_entity
from homeassistant.helpers.event import async_track_state_change_event

from tests.rig import DOMAIN, now

from .home import SCRIPT, SOCKET, WAKE_EVENT, fresh_clock, no_collection
from .home_watch import HomeWatch, watch_log
from .learning import learn, new_unit
from .mishaps import Mishaps
from .record import TRANSITIONS, Call, Finding, Harm, Record, Span
from .unit_watch import UnitWatch

# A call may wait for waking, and then ten minutes for a transition.
LONGEST_CALL = 750
# After the last step: how long all must stay true, and the most it may take to get so.
# With Wake with, the state may be unknown for five minutes.
_STAYS_TRUE, _BECOMES_TRUE = 12, 330
_AT_REST = {"source", "mute", "volume", "blank", "signal_present"}
_FEATURES = {
    "volume_mute": Feature.VOLUME_MUTE,
    "volume_set": Feature.VOLUME_SET,
    "volume_up": Feature.VOLUME_STEP,
    "volume_down": Feature.VOLUME_STEP,
}


async def play(home, history):
    learned = await learn(home, history.model)
    with fresh_clock(day=1), no_collection(), ExitStack() as cleanup:
        power = "on" if history.power == "on" else "off"
        unit = new_unit(history.model, power=power, **history.traits)
        record = Record(history, learned, unit)
        cleanup.enter_context(watch_log(record))
        home.forget()
        home.files.clear()
        home.files.update(_stores(history, learned.files))
        async with home.port(unit, history.link) as port:
            await Player(home, record, port, cleanup).play()
    return record


def _stores(history, files):
    """Return the stores that a history begins with. Damage needs no layout."""
    if history.stores != "damaged":
        return files if history.stores == "learned" else {}
    random = Random(history.seed)
    content = json.loads(files[name := random.choice(sorted(files))])
    if random.random() < 0.2:
        content = {}
    else:
        content[random.choice(sorted(content))] = random.choice((None, None, "x", [1]))
    return files | {name: json.dumps(content)}


class Player:
    """The people and automations in the house. Each kind of step is a method."""

    def __init__(self, home, record, port, cleanup):
        self._home, self._hass, self._cleanup = home, home.hass, cleanup
        self._record, self._history, self._unit = record, record.history, record.unit
        self._port = port
        self._watch = UnitWatch(record)
        # This also keeps the unit's time running while the link is down.
        self._unit.attach(self._watch.note_reach)
        cleanup.callback(self._unit.detach, self._watch.note_reach)
        self._mishaps = Mishaps(record, port, self._watch)
        options = dict(self._history.options)
        if waker := self._history.waker:
            options["wake_with"] = SOCKET if waker == "socket" else SCRIPT
        history = self._history
        self._entry = home.entry(history.model, port, options, polls=history.polls)
        self._entities = HomeWatch(self._hass, record, self._entry)
        cleanup.callback(self._entities.close)
        self._player = self._entities.entity_id("media_player", "projector")
        self._calls = []
        self._starting = None
        self._user_cuts_socket = False

    async def play(self):
        record, tasks = self._record, asyncio.all_tasks()
        is_loaded = await self._begin()
        for step in self._history.steps if is_loaded else ():
            record.notes.append((now(), f"STEP {step}"))
            if act := getattr(self, step.kind, None):
                await act(*step.args)
            else:
                getattr(self._mishaps, step.kind)(*step.args)
            if step.pause is None:
                await self._calls_end()
            else:
                await asyncio.sleep(step.pause)
        await self._calls_end()
        await self._running()
        await self._mishaps.end()
        if is_loaded:
            await self._become_quiet()
        record.end = now()
        await self._hass.config_entries.async_unload(self._entry.entry_id)
        await asyncio.sleep(1)
        for task in asyncio.all_tasks() - tasks:
            self._blunder("left over", f"task {task.get_coro().__qualname__}")
            task.cancel()
        if self._history.link != "serial" and self._port.connections:
            self._blunder("left over", "connection")

    def _blunder(self, kind, detail):
        self._record.blunders.append(Finding(kind, detail, now()))

    # Steps

    async def turn_on(self):
        await self._call("turn_on", "power", True)

    async def turn_off(self):
        await self._call("turn_off", "power", False)

    async def source(self, index):
        source = self._record.learned.sources[index]
        await self._call("select_source", "source", source, source=source)

    async def scene(self, index, order):
        """Call as a scene does: for each of its entities, all at once."""
        if order == "on first":
            await self.turn_on()
        await self.source(index)
        if order != "on first":
            await self.turn_on()

    async def mute(self, on):
        await self._call("volume_mute", "mute", on, is_volume_muted=on)

    async def blank(self, on):
        if switch := self._entities.entity_id("switch", "blank"):
            action = "turn_on" if on else "turn_off"
            await self._call("blank", "blank", on, entity_id=switch, action=action)

    async def power_key(self):
        """Press the power key of a remote card, which asks for the other state."""
        await self._running()
        on = self._shown("player") != "on"
        await self._call(
            *("turn_on" if on else "turn_off", "power", on),
            entity_id=self._entities.entity_id("remote", "remote"),
            action="send_command",
            command="power",
        )

    async def volume(self, level):
        await self._call("volume_set", "volume", level, volume_level=level)

    async def step(self, way):
        await self._call("volume_up" if way > 0 else "volume_down", "volume", way)

    async def read(self, key):
        if key in self._record.learned.readable:
            await self._call("get_setting", key, None, key=key)

    async def wait(self):
        pass

    async def cancel(self):
        """Stop the script whose call is the newest of those that wait."""
        for task in [task for task in self._calls if not task.done()][-1:]:
            task.cancel()

    async def reload(self):
        await self._unload(0)
        await self._running()

    async def restart(self, seconds):
        """Leave nothing but the stored data for a while. The next steps go on."""
        await self._unload(seconds, forget=True)

    async def socket_off(self):
        self._user_cuts_socket = True
        await self._home.switch_socket(False)
        await asyncio.sleep(0.01)
        self._user_cuts_socket = False

    # Calls

    async def _call(self, name, key, value, /, **data):
        await self._running()
        state = self._hass.states.get(data.setdefault("entity_id", self._player))
        if state is None or state.state == "unavailable":
            self._record.notes.append((now(), "Home Assistant would skip this call"))
            return
        if (
            name in _FEATURES
            and _FEATURES[name] & ~state.attributes["supported_features"]
        ):
            self._record.notes.append((now(), f"not offered: {name}"))
            return
        call = Call(now(), name=name, key=key, value=value)
        self._record.calls.append(call)
        self._calls.append(
            asyncio.Task(
                self._follow(call, data), loop=self._hass.loop, eager_start=True
            )
        )

    async def _follow(self, call, data):
        try:
            response = await self._hass.services.async_call(
                DOMAIN if call.is_read else data["entity_id"].partition(".")[0],
                data.pop("action", call.name),
                data,
                blocking=True,
                return_response=call.is_read,
            )
            call.outcome = "ok"
            call.detail = response and response[self._player]["value"]
        except asyncio.CancelledError:
            asked = asyncio.current_task().cancelling()
            call.outcome = "cancelled" if asked else "crashed"
        except HomeAssistantError as error:
            text = str(error)
            ours = error.translation_domain == DOMAIN
            translated = ours and text != error.translation_key and "{" not in text
            call.outcome = "failed" if translated else "crashed"
            call.detail = error.translation_key if translated else repr(error)
        except Exception as error:  # noqa: BLE001
            call.outcome, call.detail = "crashed", repr(error)
        call.end = now()

    async def _calls_end(self):
        await asyncio.sleep(0)
        if waiting := [task for task in self._calls if not task.done()]:
            for task in (await asyncio.wait(waiting, timeout=LONGEST_CALL + 1))[1]:
                task.cancel()

    # The entry

    async def _begin(self):
        hass, history, unit = self._hass, self._history, self._unit
        await self._home.switch_socket(history.power == "cold")  # so that it changes
        await self._home.switch_socket(history.power != "cold")
        await asyncio.sleep(0.01)
        if history.power == "cold":
            self._mishaps.switch_socket(False, "user's socket")
        for stop in (
            async_track_state_change_event(hass, SOCKET, self._socket_switched),
            hass.bus.async_listen(WAKE_EVENT, self._send_infrared),
        ):
            self._cleanup.callback(stop)
        await self._entities.attach_triggers()
        self._record.start = now()
        if not await hass.config_entries.async_setup(self._entry.entry_id):
            self._blunder("not loaded", f"with {history.stores} stores")
            return False
        for _ in range(90):
            await asyncio.sleep(1)
            if self._shown("power") == unit.power:
                break
        self._record.start = now()
        return True

    def _shown(self, key):
        timeline = self._record.shown[key]
        return timeline[-1].value if timeline else None

    async def _unload(self, seconds, *, forget=False):
        await self._running()
        entries, entry_id = self._hass.config_entries, self._entry.entry_id
        self._record.unloads.append(unload := Span(now()))
        async with asyncio.timeout(LONGEST_CALL):
            assert await entries.async_unload(entry_id)
        if forget:
            self._entities.detach_triggers()
            self._home.forget()

        async def start():
            await asyncio.sleep(seconds)
            assert await entries.async_setup(entry_id)
            if forget:
                await self._entities.attach_triggers()
            unload.end = now()

        self._starting = asyncio.create_task(start())

    async def _running(self):
        if self._starting:
            await self._starting

    # Wake with

    @callback
    def _socket_switched(self, event):
        on = event.data["new_state"].state == "on"
        if on:
            self._record.wakings.append(now())
        elif not self._user_cuts_socket and self._unit.power != "off":
            text = f"while the unit was {self._unit.power}"
            self._record.harms.append(Harm(now(), "socket cut", text))
        cause = "user's socket" if self._user_cuts_socket else "socket"
        self._mishaps.switch_socket(on, cause)

    @callback
    def _send_infrared(self, event):
        record, unit = self._record, self._unit
        record.wakings.append(now())
        toggles = self._history.waker == "toggle"
        if toggles and unit.power == "on":
            record.harms.append(Harm(now(), "toggled off", "by the waker"))
        if toggles or unit.power == "off":
            with self._watch.caused_by("waker"):
                unit.press_power()

    # The end

    async def _become_quiet(self):
        """Wait until what is shown is true and stays so, as it must."""
        true_since, interval = inf, self._history.options["poll_interval"]
        deadline = now() + _BECOMES_TRUE + 3 * interval
        while now() < true_since + _STAYS_TRUE:
            if not self._history.polls and self._untrue():
                await async_update_entity(self._hass, self._player)
            if self._unit.power in TRANSITIONS:
                true_since = inf
            elif untrue := self._untrue():
                true_since = inf
                if now() > deadline:
                    if not self._record.troubles_in(now(), now()):  # it may have hung
                        self._blunder("untrue at rest", untrue)
                    return
            else:
                true_since = min(true_since, now())
            await asyncio.sleep(3)

    def _untrue(self):
        record, power = self._record, self._unit.power
        if self._shown("power") != power:
            return f"shows {self._shown('power')}, is {power}"
        keys = record.learned.readable & _AT_REST if power == "on" else ()
        for key in sorted(keys):
            value, truth = self._shown(key), record.truths[key][-1].value
            if value is None or not record.is_value(key, value, truth):
                return key
        return None
