"""The entity that brings a projector onto the line: its socket, or a wake signal."""

import asyncio
from collections.abc import Callable
from datetime import datetime
import logging

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
    split_entity_id,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_call_later,
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.util import dt as dt_util

from ..client import Projector, ProjectorError
from ..const import CONF_WAKE_WITH, DOMAIN

_LOGGER = logging.getLogger(__name__)

SOCKET_DOMAINS = ("switch", "input_boolean")
# The action that wakes, by domain. `script.turn_on` does not wait for the script.
WAKE_ACTIONS = {
    **dict.fromkeys((*SOCKET_DOMAINS, "script", "scene"), SERVICE_TURN_ON),
    "media_player": SERVICE_TURN_ON,  # a receiver, which passes it on over HDMI-CEC
    "button": "press",
}
# A projector answers within this many seconds of getting mains, if it ever does.
_BOOT_TIME = 120
# How long an action is waited for. A scene or a button can run for any time, and
# may itself be waiting for the projector.
_PATIENCE = 5
_SLOWEST_CUT = 45


class Waker:
    """Uses the `wake_with` entity, and tells the projector what its socket does."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        projector: Projector,
        changed: Callable[[], None],
        woken: Callable[[], None],
    ) -> None:
        self.entity_id: str = entry.options[CONF_WAKE_WITH]
        # The socket has been on for so long that the projector ought to answer.
        self.expects_answer = False
        # That of the latest `turn_on`, so that the logbook can say who woke it.
        self.context: Context | None = None
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._changed = changed
        self._woken = woken
        self._domain = split_entity_id(self.entity_id)[0]
        self._subscriptions: list[CALLBACK_TYPE] = []
        self._cancel_boot_timer: CALLBACK_TYPE = lambda: None
        self._mains: bool | None = None  # what the projector was last told
        self._cutting = asyncio.Lock()
        self._action: asyncio.Task[object] | None = None

    @property
    def socket_is_on(self) -> bool:
        """Whether the entity is a socket, and says that it is on."""
        return self._domain in SOCKET_DOMAINS and self._hass.states.is_state(
            self.entity_id, STATE_ON
        )

    @callback
    def async_start(self) -> None:
        """Begin to follow the entity, which may not exist yet."""
        hass, entity_id = self._hass, self.entity_id
        self._projector.wake = self._async_wake
        self._subscriptions = [
            async_track_entity_registry_updated_event(
                hass, entity_id, self._async_follow_rename
            )
        ]
        if self._domain in SOCKET_DOMAINS:
            self._subscriptions.append(
                async_track_state_change_event(hass, entity_id, self._async_switched)
            )
            self._async_read_socket()

    @callback
    def async_stop(self) -> None:
        """Stop following it."""
        self._cancel_boot_timer()
        while self._subscriptions:
            self._subscriptions.pop()()

    async def async_cut_socket(self) -> None:
        """Switch the socket off, or raise a `ProjectorError`."""
        try:
            async with self._cutting:
                # From here on a `turn_on` must not light a lamp that is about to lose
                # mains. It goes through waking instead, which waits for this to end.
                self._async_tell_mains()
                await self._async_run(SERVICE_TURN_OFF, None)
                if self._action is not None:
                    await asyncio.wait([self._action], timeout=_SLOWEST_CUT)
                    self._action.cancel()
                if self.socket_is_on:  # its state may follow a little later
                    await asyncio.sleep(_PATIENCE)
                if self.socket_is_on:
                    reason = "it is still on"
                    raise ProjectorError(
                        "waker_failed", entity=self.entity_id, reason=reason
                    )
        finally:
            self._async_tell_mains()

    async def _async_wake(self) -> bool:
        async with self._cutting:
            pass
        if not self._projector.is_waking:  # the call has ended meanwhile
            return False
        had_mains = self.socket_is_on
        await self._async_run(WAKE_ACTIONS[self._domain], self.context)
        if self._domain not in SOCKET_DOMAINS:  # a socket says so itself
            self._woken()
        return not had_mains

    async def _async_run(self, action: str, context: Context | None) -> None:
        """Run an action of the entity, and raise if it fails soon."""
        # Home Assistant would skip the action on such an entity without an error.
        if (state := self._hass.states.get(self.entity_id)) is None:
            raise ProjectorError("waker_missing", entity=self.entity_id)
        if state.state == STATE_UNAVAILABLE:
            raise ProjectorError("waker_unavailable", entity=self.entity_id)

        if self._action is not None:
            self._action.cancel()  # at most one is ever left running
        target = {ATTR_ENTITY_ID: self.entity_id}
        call = self._hass.services.async_call(
            self._domain, action, target, blocking=True, context=context
        )
        self._action = task = self._entry.async_create_background_task(
            self._hass, call, f"{DOMAIN} {action}"
        )
        await asyncio.wait([task], timeout=_PATIENCE)
        if not task.done():
            task.add_done_callback(self._async_log_late_failure)
        elif not task.cancelled() and (error := task.exception()):
            raise ProjectorError(
                "waker_failed", entity=self.entity_id, reason=_reason(error)
            ) from error

    @callback
    def _async_log_late_failure(self, task: asyncio.Task[object]) -> None:
        if not task.cancelled() and (error := task.exception()):
            _LOGGER.warning(
                "%s, which wakes %s, failed: %s",
                *(self.entity_id, self._entry.title, _reason(error)),
            )

    @callback
    def _async_follow_rename(
        self, event: Event[er.EventEntityRegistryUpdatedData]
    ) -> None:
        if (entity_id := event.data["entity_id"]) == self.entity_id:
            return
        self.async_stop()
        self.entity_id = entity_id
        self._hass.config_entries.async_update_entry(
            self._entry, options={**self._entry.options, CONF_WAKE_WITH: entity_id}
        )
        self.async_start()

    @callback
    def _async_switched(self, event: Event[EventStateChangedData]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        if old is None or new is None or old.state != new.state:
            if old and new and (old.state, new.state) == (STATE_OFF, STATE_ON):
                self._woken()
            self._async_read_socket()
            self._changed()

    @callback
    def _async_read_socket(self) -> None:
        self._cancel_boot_timer()
        self.expects_answer = False
        state = self._hass.states.get(self.entity_id)
        if state is not None and state.state == STATE_ON:
            on_for = (dt_util.utcnow() - state.last_changed).total_seconds()
            self._cancel_boot_timer = async_call_later(
                self._hass, max(_BOOT_TIME - on_for, 0), self._async_booted
            )
        self._async_tell_mains()

    @callback
    def _async_tell_mains(self) -> None:
        # A socket that says nothing may be on, so the projector is still asked.
        is_off = self._hass.states.is_state(self.entity_id, STATE_OFF)
        mains = not (is_off or self._cutting.locked())
        if mains != self._mains:
            self._mains = mains
            self._projector.mains_changed(mains)

    @callback
    def _async_booted(self, now: datetime) -> None:
        self.expects_answer = True
        self._changed()


def _reason(error: BaseException) -> str:
    return str(error) or type(error).__name__
