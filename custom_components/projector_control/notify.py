"""The on-screen message."""

from typing import override

from homeassistant.components.notify import NotifyEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import Text
from .coordinator import ProjectorConfigEntry
from .entity import SettingEntity, async_add_settings

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the message entity, where the model has one."""
    async_add_settings(entry, async_add_entities, Text, ProjectorMessage)


class ProjectorMessage(SettingEntity[Text], NotifyEntity):
    """Text shown over the picture."""

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        await self.async_apply(message)
