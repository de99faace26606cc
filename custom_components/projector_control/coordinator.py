"""Poll one projector, and pass on what it reports between polls."""

import logging
from typing import override

from homeassistant.config_entries import SOURCE_REAUTH, ConfigEntry
from homeassistant.const import (
    CONF_MODEL,
    CONF_PASSWORD,
    CONF_PIN,
    CONF_PROTOCOL,
)
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .causes import Causes
from .client import (
    BRANDS,
    IDENTITY_KEYS,
    SOURCE,
    Addressing,
    Config,
    PasswordError,
    PowerState,
    PowerStatus,
    Projector,
)
from .const import (
    CONF_COMMAND_GAP,
    CONF_COOL_DOWN_WAIT,
    CONF_MAX_VOLUME,
    CONF_POLL_INTERVAL,
    CONF_PROJECTOR_ID,
    CONF_SILENT_STANDBY,
    CONF_SOCKET_OFF_AFTER,
    CONF_TEXT_FORM,
    CONF_WAKE_WITH,
    CONF_WARM_UP_WAIT,
    DEFAULT_POLL_INTERVAL,
    DOMAIN,
)
from .errors import describe
from .mains.socket_timer import SocketTimer
from .mains.standby import StandbyWatch
from .mains.waking import Waker
from .network.address import endpoint_of
from .network.following import Follower
from .network.identity import async_identity
from .option_lists import OptionList
from .own_rows import OwnRows
from .poll_timer import PollTimer
from .power_storage import PowerMemory
from .storage import Memory
from .watching import async_watches

_LOGGER = logging.getLogger(__name__)


type ProjectorConfigEntry = ConfigEntry[ProjectorCoordinator]


def _config(entry: ProjectorConfigEntry, own: OwnRows) -> Config:
    data, options = entry.data, entry.options
    return Config(
        endpoint=endpoint_of(data),
        protocol=data[CONF_PROTOCOL],
        model=data[CONF_MODEL],
        name=entry.title,
        addressing=Addressing(
            projector_id=options.get(CONF_PROJECTOR_ID, 0),
            pin=options.get(CONF_PIN),
            text_form=data.get(CONF_TEXT_FORM, False),
            password=data.get(CONF_PASSWORD),
        ),
        gap=options.get(CONF_COMMAND_GAP, 0) / 1000,
        max_volume=options.get(CONF_MAX_VOLUME),
        silent_standby=options.get(CONF_SILENT_STANDBY, False),
        codes=own.codes,
        commands=own.commands,
        warm_up_wait=options.get(CONF_WARM_UP_WAIT),
        cool_down_wait=options.get(CONF_COOL_DOWN_WAIT),
    )


def _own_rows(entry: ProjectorConfigEntry) -> OwnRows:
    """Return the owner's codes and commands. Some may be for another profile."""
    brand = BRANDS[entry.data[CONF_PROTOCOL]]
    own = OwnRows(entry.options, brand, brand.profiles[entry.data[CONF_MODEL]])
    for bad in own.bad:
        _LOGGER.warning(
            "Row %d of %s in the options of %s is ignored: %s",
            bad.number,
            bad.place,
            entry.title,
            describe(bad.error, bad.subject),
        )
    return own


class ProjectorCoordinator(DataUpdateCoordinator[None]):
    """Sets the pace of polling. The values live in the projector, not in `data`."""

    config_entry: ProjectorConfigEntry

    def __init__(self, hass: HomeAssistant, entry: ProjectorConfigEntry) -> None:
        self._interval: float = entry.options.get(
            CONF_POLL_INTERVAL, DEFAULT_POLL_INTERVAL
        )
        super().__init__(
            hass, _LOGGER, config_entry=entry, name=entry.title, always_update=False
        )
        self.own = _own_rows(entry)
        self.projector = Projector(_config(entry, self.own))
        self.sources = self.option_list(SOURCE)
        # The direction of each toggle that is under way, by its action's context.
        self.toggles: dict[str | None, bool] = {}
        self.causes = Causes()
        self.identity = async_identity(hass, entry)
        self.follower = Follower(self.identity, self.projector, self.async_poll_now)
        self._memory = Memory(hass, entry, self.projector)
        self._power_memory = PowerMemory(hass, entry, self.projector)
        self._standby = StandbyWatch(hass, entry, self.projector)
        self._waker: Waker | None = None
        self._socket_timer: SocketTimer | None = None
        if CONF_WAKE_WITH in entry.options:
            self._waker = Waker(
                hass,
                entry,
                self.projector,
                self._async_changed,
                self.identity.woken,
            )
            if CONF_SOCKET_OFF_AFTER in entry.options:
                self._socket_timer = SocketTimer(
                    hass,
                    entry,
                    self.projector,
                    self._waker,
                    lambda: self.identity.is_in_doubt,
                )
        self._projector_id = self.projector.addressing.projector_id
        self._was_available = True
        self._device_info: object = None
        self._polling = False
        self._timer = PollTimer(hass, entry, self.async_poll_now)
        self._is_shut_down = False

    @property
    def available(self) -> bool:
        """Whether it answers, or is off the line in a way that waking can mend."""
        if (failure := self.projector.failure) is None:
            return True
        if isinstance(failure, PasswordError):
            return False
        if self._waker is None:
            return False
        # While its lamp may be lit, a `turn_off` must fail rather than be skipped.
        return self.projector.power is None or not self._waker.expects_answer

    @property
    def _pace(self) -> float:
        """The poll interval. A long one must not make an automation late."""
        watched = async_watches(self.hass, self.config_entry.entry_id)
        return min(self._interval, DEFAULT_POLL_INTERVAL) if watched else self._interval

    def option_list(self, key: str) -> OptionList:
        """Return a select's options as the user has narrowed and named them."""
        return OptionList(self.projector, self.config_entry.options, key)

    async def async_restore(self) -> None:
        """Load what was learned before, and start listening to the projector."""
        await self._memory.async_load()
        await self._power_memory.async_load()
        await self.identity.async_load(self.projector, self._memory)
        self._async_update_device()
        await self.identity.async_publish()
        self.projector.on_change = self._async_changed
        self.projector.on_status = self._async_status_changed
        if self._waker is not None:
            self._waker.async_start()

    async def async_turn_on(self, context: Context | None) -> None:
        """Turn on. If that takes waking, the logbook names whoever has this context."""
        if self._waker is not None:
            self._waker.context = context
        with self.causes.calling(PowerState.WARMING, context):
            await self.projector.turn_on()

    async def async_turn_off(self, context: Context | None) -> None:
        """Turn off."""
        with self.causes.calling(PowerState.COOLING, context):
            await self.projector.turn_off()

    @callback
    def async_newly_watched(self) -> None:
        """Do not keep an automation waiting for the end of a long poll interval."""
        if self._interval > DEFAULT_POLL_INTERVAL:
            self.async_poll_now()

    @callback
    def async_poll_now(self) -> None:
        """Poll in the background, without `async_request_refresh`'s cooldown."""
        self.config_entry.async_create_background_task(
            self.hass, self.async_refresh(), f"{DOMAIN} poll", eager_start=False
        )

    @override
    async def async_shutdown(self) -> None:
        if not self._is_shut_down:
            self._is_shut_down = True
            self._timer.async_cancel()
            await super().async_shutdown()
            if self._waker is not None:
                self._waker.async_stop()
            if self._socket_timer is not None:
                self._socket_timer.async_stop()
            await self.projector.close(hurry=self.hass.is_stopping)
            self.identity.async_unload()
            self._async_save_projector_id()
            await self._memory.async_save()
            await self._power_memory.async_save()

    @override
    async def _async_update_data(self) -> None:
        projector, started = self.projector, self.hass.loop.time()
        watches = async_watches(self.hass, self.config_entry.entry_id)
        keys = set(self.async_contexts()).union(*(watch.keys for watch in watches))
        self._timer.async_cancel()
        self._polling = True
        try:
            await projector.poll(keys, self._pace)
        finally:
            self._polling = False
            if not self._is_shut_down:
                self._timer.async_set(started, projector.next_poll_in(self._pace))
        self._async_review()
        for watch in watches:
            watch.on_poll(self)

    @callback
    def _async_status_changed(self, before: PowerStatus, status: PowerStatus) -> None:
        self.causes.power_changed(before.shown, status.shown)
        came_on = status.shown is PowerState.ON and before.shown is not PowerState.ON
        if came_on and not self._polling:
            self.async_poll_now()
        self._standby.async_status_changed(before, status)
        self._power_memory.async_changed()

    @callback
    def _async_changed(self) -> None:
        self._async_update_device()
        self._async_review()
        self._memory.async_changed()
        self.async_update_listeners()

    @callback
    def _async_review(self) -> None:
        """Act on how the projector stands, after each change and each poll."""
        if self._is_shut_down:
            return
        self._async_log_availability()
        self.identity.async_check()
        if isinstance(self.projector.failure, PasswordError):
            self._async_ask_for_password()
        self._async_save_projector_id()
        self._standby.async_check()
        self.follower.async_check()
        if self._socket_timer is not None:
            self._socket_timer.async_check()

    @callback
    def _async_ask_for_password(self) -> None:
        """Have the user asked for it, unless it is a stranger that wants one."""
        entry = self.config_entry
        if not self.identity.suspects_stranger:
            entry.async_start_reauth(self.hass)
            return
        for flow in list(entry.async_get_active_flows(self.hass, {SOURCE_REAUTH})):
            self.hass.config_entries.flow.async_abort(flow["flow_id"])

    @callback
    def _async_log_availability(self) -> None:
        """Log once each way. `UpdateFailed` would call a cut socket an error."""
        if (available := self.available) == self._was_available:
            return
        self._was_available = available
        if not available and (failure := self.projector.failure) is not None:
            _LOGGER.info("%s is unavailable: %s", self.name, describe(failure))
        else:
            _LOGGER.info("%s is available again", self.name)

    @callback
    def _async_save_projector_id(self) -> None:
        """Keep an ID that was changed through us. The client uses it already."""
        projector_id = self.projector.addressing.projector_id
        # Not compared with the options, which may hold an ID for the coming reload.
        if projector_id != self._projector_id:
            self._projector_id, entry = projector_id, self.config_entry
            self.hass.config_entries.async_update_entry(
                entry, options={**entry.options, CONF_PROJECTOR_ID: projector_id}
            )

    @callback
    def _async_update_device(self) -> None:
        values, brand = self.projector.knowledge.values, self.projector.brand
        described = [
            str(values[key]) if key in values else None for key in IDENTITY_KEYS
        ]
        if described == self._device_info:
            return
        self._device_info = described
        model, serial_number, firmware, maker = described
        dr.async_get(self.hass).async_get_or_create(
            config_entry_id=self.config_entry.entry_id,
            identifiers={(DOMAIN, self.config_entry.entry_id)},
            name=self.config_entry.title,
            manufacturer=brand.name if brand.is_maker else maker,
            model=model or brand.product_names.get(self.config_entry.data[CONF_MODEL]),
            serial_number=serial_number,
            sw_version=firmware,
        )
