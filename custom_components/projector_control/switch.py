"""On-or-off settings."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import Toggle
from .coordinator import ProjectorConfigEntry
from .entity import ControlEntity, async_add_settings

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a switch for each toggle."""
    async_add_settings(entry, async_add_entities, Toggle, ProjectorSwitch)


class ProjectorSwitch(ControlEntity[Toggle], SwitchEntity):
    """A toggle."""

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self.last_value is None else bool(self.last_value)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.async_apply(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_apply(False)
