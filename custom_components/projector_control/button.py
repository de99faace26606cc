"""One-shot commands."""

from typing import override

from homeassistant.components.button import ButtonEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import Action
from .coordinator import ProjectorConfigEntry
from .entity import SettingEntity, async_add_settings

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a button for each action."""
    async_add_settings(entry, async_add_entities, Action, ProjectorButton)


class ProjectorButton(SettingEntity[Action], ButtonEntity):
    """An action."""

    @override
    async def async_press(self) -> None:
        await self.async_apply()
