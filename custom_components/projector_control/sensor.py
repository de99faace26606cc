"""The power state, and what can only be read."""

from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorStateClass,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import PowerState, Reading, Status, Unit
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ProjectorEntity, SettingEntity, async_add_settings

_CLASSES = {
    Unit.CELSIUS: (SensorDeviceClass.TEMPERATURE, SensorStateClass.MEASUREMENT),
    Unit.HOURS: (SensorDeviceClass.DURATION, SensorStateClass.TOTAL_INCREASING),
    Unit.MINUTES: (SensorDeviceClass.DURATION, SensorStateClass.MEASUREMENT),
    Unit.WATTS: (SensorDeviceClass.POWER, SensorStateClass.MEASUREMENT),
}

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the power state, and a sensor for each reading."""
    async_add_entities([PowerStateSensor(entry.runtime_data, "power_state")])
    async_add_settings(entry, async_add_entities, Reading, ReadingSensor)
    async_add_settings(entry, async_add_entities, Status, StatusSensor)


class PowerStateSensor(ProjectorEntity, SensorEntity):
    """Off, warming, on or cooling."""

    _attr_device_class = SensorDeviceClass.ENUM
    _attr_options = [state.value for state in PowerState]  # noqa: RUF012

    @property
    @override
    def shown(self) -> object:
        return self.projector.power

    @property
    @override
    def native_value(self) -> str | None:
        return self.projector.power and self.projector.power.value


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
