"""The power state, the connection, and what can only be read."""

from datetime import datetime, timedelta
from typing import Any, override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorStateClass,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .client import (
    ConnectionLostError,
    GarbledError,
    NoReplyError,
    PasswordError,
    PowerState,
    ProjectorError,
    Reading,
    Status,
    StrangerError,
    Unit,
)
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ProjectorEntity, SettingEntity, WatchedEntity, async_add_settings
from .watching import player_of

_CLASSES = {
    Unit.CELSIUS: (SensorDeviceClass.TEMPERATURE, SensorStateClass.MEASUREMENT),
    Unit.HOURS: (SensorDeviceClass.DURATION, SensorStateClass.TOTAL_INCREASING),
    Unit.MINUTES: (SensorDeviceClass.DURATION, SensorStateClass.MEASUREMENT),
    Unit.WATTS: (SensorDeviceClass.POWER, SensorStateClass.MEASUREMENT),
}
_CONNECTED = "connected"
# By why it is unreachable. The first kind that fits holds.
_CONNECTIONS: dict[type[ProjectorError], str] = {
    PasswordError: "password_refused",
    StrangerError: "other_device",
    GarbledError: "garbled",
    ConnectionLostError: "unreachable",
    NoReplyError: "no_answer",
    ProjectorError: "unreachable",
}

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensors that every projector has, and one for each reading."""
    coordinator = entry.runtime_data
    async_add_entities(
        [
            PowerStateSensor(coordinator, "power_state"),
            ReadyAtSensor(coordinator, "ready_at"),
            ConnectionSensor(coordinator, "connection"),
        ]
    )
    async_add_settings(entry, async_add_entities, Reading, ReadingSensor)
    async_add_settings(entry, async_add_entities, Status, StatusSensor)


class PowerStateSensor(WatchedEntity, SensorEntity):
    """Off, warming, on or cooling."""

    _attr_device_class = SensorDeviceClass.ENUM
    _attr_options = [state.value for state in PowerState]  # noqa: RUF012

    @property
    @override
    def shown(self) -> object:
        return self.projector.power, self.extra_state_attributes

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        """Only in a disabled player's place: each change would fire a state trigger."""
        player = player_of(self.hass, self.entity_id)
        return super().extra_state_attributes if player and player.disabled else {}

    @property
    @override
    def native_value(self) -> str | None:
        return self.projector.power and self.projector.power.value


class ReadyAtSensor(ProjectorEntity, SensorEntity):
    """When this warm-up or cool-down should end."""

    _attr_device_class = SensorDeviceClass.TIMESTAMP

    @property
    @override
    def shown(self) -> object:
        return self.projector.transition_end

    @property
    @override
    def native_value(self) -> datetime | None:
        if (end := self.projector.transition_end) is None:
            return None
        return dt_util.utcnow() + timedelta(seconds=end - self.hass.loop.time())


class ConnectionSensor(ProjectorEntity, SensorEntity):
    """Whether the projector answers, and if not, why."""

    _attr_device_class = SensorDeviceClass.ENUM
    _attr_entity_category = EntityCategory.DIAGNOSTIC
    _attr_options = [_CONNECTED, *sorted(set(_CONNECTIONS.values()))]  # noqa: RUF012

    @property
    @override
    def available(self) -> bool:
        return True

    @property
    @override
    def shown(self) -> object:
        return self.native_value

    @property
    @override
    def native_value(self) -> str | None:
        status = self.projector.status
        if (failure := status.failure) is None:
            if status.is_away:  # its socket is off, which no poll has shown yet
                return _CONNECTIONS[ProjectorError]
            return (
                _CONNECTED if status.has_told or self.projector.has_answered else None
            )
        return next(
            it for kind, it in _CONNECTIONS.items() if isinstance(failure, kind)
        )


class ReadingSensor(SettingEntity[Reading], SensorEntity):
    """A number or text."""

    _category = EntityCategory.DIAGNOSTIC

    def __init__(self, coordinator: ProjectorCoordinator, reading: Reading) -> None:
        super().__init__(coordinator, reading)
        if (unit := reading.unit) is not None:
            self._attr_native_unit_of_measurement = unit.value
            self._attr_suggested_display_precision = int(unit is Unit.CELSIUS)
            self._attr_device_class, self._attr_state_class = _CLASSES.get(
                unit, (None, SensorStateClass.MEASUREMENT)
            )

    @property
    @override
    def native_value(self) -> str | float | None:
        return None if isinstance(self.last_value, dict) else self.last_value


class StatusSensor(SettingEntity[Status], SensorEntity):
    """One of several named states."""

    _category = EntityCategory.DIAGNOSTIC
    _attr_device_class = SensorDeviceClass.ENUM

    @property
    @override
    def options(self) -> list[str]:
        return self.setting.options

    @property
    @override
    def native_value(self) -> str | None:
        return str(self.last_value) if self.last_value in self.options else None
