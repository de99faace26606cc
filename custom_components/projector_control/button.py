"""One-shot commands: the profile's, and the owner's own."""

from typing import override

from homeassistant.components.button import ButtonEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import Action
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ProjectorEntity, SettingEntity, async_add_settings
from .own_rows import BUTTON_PREFIX, button_key

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a button for each action, and for each of the owner's commands."""
    async_add_settings(entry, async_add_entities, Action, ProjectorButton)
    coordinator = entry.runtime_data
    buttons = [CommandButton(coordinator, name) for name in coordinator.own.commands]
    async_add_entities(buttons)
    # The buttons of rows that have been renamed or removed.
    registry, kept = er.async_get(hass), {button.unique_id for button in buttons}
    for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
        is_command = entity.unique_id.startswith(f"{entry.entry_id}_{BUTTON_PREFIX}")
        if is_command and entity.unique_id not in kept:
            registry.async_remove(entity.entity_id)


class ProjectorButton(SettingEntity[Action], ButtonEntity):
    """An action."""

    @override
    async def async_press(self) -> None:
        await self.async_apply()


class CommandButton(ProjectorEntity, ButtonEntity):
    """One of the owner's commands."""

    # As for every button, so that an action on its room does not press it.
    _attr_entity_category = EntityCategory.CONFIG
    _attr_name: str

    def __init__(self, coordinator: ProjectorCoordinator, name: str) -> None:
        super().__init__(coordinator, button_key(name))
        self._attr_name = name
        self._attr_translation_key = None

    @override
    async def async_press(self) -> None:
        with self.calling(self._attr_name):
            await self.projector.press(self._attr_name)
