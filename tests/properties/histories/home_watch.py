"""Fill a record with what a user sees: states, triggers and the log."""

from contextlib import contextmanager
import logging

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.helpers import (
    config_validation as cv,
    entity_registry as er,
    trigger,
)

from tests.rig import DOMAIN, now

from .record import NOT_KNOWN, Finding

_ATTRIBUTES = {"source": "source", "mute": "is_volume_muted", "volume": "volume_level"}
_NAMES = {"projector": "player", "power_state": "power"}
_FLAGS = ("blank", "signal_present", "problem")
_OWN_TRIGGERS = ("became_ready", "finished_cooling", "source_changed")
_SIGNAL_TRIGGERS = ("signal_lost", "signal_found")


class HomeWatch:
    """Listens to the entities of one entry."""

    def __init__(self, hass, record, entry):
        self._hass, self._record, self._entry = hass, record, entry
        self._registry = er.async_get(hass)
        self._keys = {}  # by entity id
        self._detach = []
        self._last_fault = None
        self._stops = (
            hass.bus.async_listen(EVENT_STATE_CHANGED, self._note_state),
            hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._note_removal),
        )

    def close(self):
        self.detach_triggers()
        for stop in self._stops:
            stop()

    def entity_id(self, domain, key):
        unique_id = f"{self._entry.entry_id}_{key}"
        return self._registry.async_get_entity_id(domain, DOMAIN, unique_id)

    async def attach_triggers(self):
        """Attach them as an automation does. Ours may make it poll more often."""
        names = ["media_player.turned_on", "media_player.turned_off"]
        if self._record.history.has_triggers:
            tells_signal = "signal_present" in self._record.learned.readable
            own = _OWN_TRIGGERS + _SIGNAL_TRIGGERS * tells_signal
            names += [f"{DOMAIN}.{name}" for name in own]
        target = {"entity_id": self.entity_id("media_player", "projector")}
        for name in names:
            await self._attach(name, target)

    def detach_triggers(self):
        while self._detach:
            self._detach.pop()()

    async def _attach(self, name, target):
        times = self._record.fired[name.partition(".")[2]]

        @callback
        def note(variables, context=None):
            times.append(now())

        config = cv.TRIGGER_SCHEMA({"trigger": name, "target": target})
        config = await trigger.async_validate_trigger_config(self._hass, config)
        detach = await trigger.async_initialize_triggers(
            self._hass, config, note, "automation", name, logging.getLogger().log
        )
        self._detach.append(detach)

    def _key(self, entity_id):
        entity = self._registry.async_get(entity_id)
        if entity and entity.config_entry_id == self._entry.entry_id:
            prefix = f"{self._entry.entry_id}_"
            self._keys[entity_id] = entity.unique_id.removeprefix(prefix)
        return self._keys.get(entity_id)

    @callback
    def _note_state(self, event):
        state, key = event.data["new_state"], self._key(event.data["entity_id"])
        if state is None or key is None:
            return
        shown, text = self._record.shown, state.state
        if key in ("projector", "remote", "power_state"):
            shown[_NAMES.get(key, key)].note(now(), text)
        if key == "projector":
            for name, attribute in _ATTRIBUTES.items():
                shown[name].note(now(), state.attributes.get(attribute))
        elif key in _FLAGS:
            shown[key].note(now(), None if text in NOT_KNOWN else text == "on")
        elif key == "lamp_hours":
            shown[key].note(now(), None if text in NOT_KNOWN else float(text))
        elif key == "fault":
            self._note_fault(text)

    def _note_fault(self, text):
        """Take an event entity's state, which is the time of its last event."""
        times = self._record.fired["fault"]
        if text != "unavailable":
            if text != "unknown" and self._last_fault not in (None, text):
                times.append(now())
            self._last_fault = text

    @callback
    def _note_removal(self, event):
        key = self._keys.get(event.data["entity_id"])
        if key and event.data["action"] == "remove":
            self._record.blunders.append(Finding("entity deleted", key, now()))


class _Log(logging.Handler):
    def __init__(self, record):
        super().__init__(logging.WARNING)
        self._record = record

    def emit(self, line):
        text = line.getMessage()
        if line.exc_info:
            text += "\n" + logging.Formatter().formatException(line.exc_info)
        self._record.notes.append((now(), f"log: {text}"))
        if line.levelno >= logging.ERROR or line.exc_info:
            detail = text.splitlines()[-1][:80]
            self._record.blunders.append(Finding("logged error", detail, now()))


@contextmanager
def watch_log(record):
    """Note warnings and errors. The loop's uncaught exceptions are logged too."""
    logging.root.addHandler(handler := _Log(record))
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
