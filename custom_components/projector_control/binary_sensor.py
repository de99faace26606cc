"""Yes-or-no readings."""

from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client.settings import Flag
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import SettingEntity, async_add_settings

_DEVICE_CLASSES = {"problem": BinarySensorDeviceClass.PROBLEM}

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a binary sensor for each flag."""
    async_add_settings(entry, async_add_entities, Flag, ProjectorBinarySensor)


class ProjectorBinarySensor(SettingEntity[Flag], BinarySensorEntity):
    """A flag."""

    _category = EntityCategory.DIAGNOSTIC

    def __init__(self, coordinator: ProjectorCoordinator, flag: Flag) -> None:
        super().__init__(coordinator, flag)
        self._attr_device_class = _DEVICE_CLASSES.get(flag.key)

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self.last_value is None else bool(self.last_value)
