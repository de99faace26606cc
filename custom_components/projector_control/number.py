"""Settings with a range, in the projector's own units."""

from typing import override

from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberMode
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import Level, Unit
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ControlEntity, async_add_settings

_DEVICE_CLASSES: dict[Unit | None, NumberDeviceClass] = {
    Unit.HOURS: NumberDeviceClass.DURATION,
    Unit.MINUTES: NumberDeviceClass.DURATION,
}

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a slider for each level."""
    async_add_settings(entry, async_add_entities, Level, ProjectorNumber)


class ProjectorNumber(ControlEntity[Level], NumberEntity):
    """A level."""

    _attr_mode = NumberMode.SLIDER

    def __init__(self, coordinator: ProjectorCoordinator, level: Level) -> None:
        super().__init__(coordinator, level)
        self._attr_device_class = _DEVICE_CLASSES.get(level.unit)
        self._attr_native_unit_of_measurement = level.unit and level.unit.value

    @property
    @override
    def shown(self) -> object:
        level = self.setting
        return super().shown, self.projector.knowledge.range(level), level.step

    @property
    @override
    def native_step(self) -> float:
        return self.setting.step

    @property
    @override
    def native_value(self) -> float | None:
        value = None if self._hides_level else self.last_value
        return value if isinstance(value, int) else None

    @property
    @override
    def native_min_value(self) -> float:
        return self.projector.knowledge.range(self.setting)[0]

    @property
    @override
    def native_max_value(self) -> float:
        return self.projector.knowledge.range(self.setting)[1]

    @override
    async def async_set_native_value(self, value: float) -> None:
        async with self.springing_back():
            await self.async_apply(value)
