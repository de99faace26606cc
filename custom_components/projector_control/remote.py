"""The keys of the remote control."""

from collections.abc import Iterable
from typing import Any, override

from homeassistant.components.remote import (
    ATTR_DELAY_SECS,
    ATTR_NUM_REPEATS,
    DEFAULT_DELAY_SECS,
    RemoteEntity,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import ProjectorConfigEntry
from .entity import PowerEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the remote, where there are keys or commands of the owner's."""
    if entry.runtime_data.projector.keys:
        async_add_entities([ProjectorRemote(entry.runtime_data, "remote")])


class ProjectorRemote(PowerEntity, RemoteEntity):
    """Presses menu keys. It bears the device's name, as its toggle is the power."""

    _attr_name = None

    @property
    @override
    def shown(self) -> object:
        return self.is_on

    @property
    @override
    def is_on(self) -> bool | None:
        return self.projector.is_on

    @override
    async def async_send_command(self, command: Iterable[str], **kwargs: Any) -> None:
        # Check them all first: half a sequence would strand the user in a menu.
        with self.calling("remote"):
            keys = [self.projector.remote_key(typed) for typed in command]
        with self.calling("remote"), self.projector.key_series() as series:
            for index, key in enumerate(keys * kwargs.get(ATTR_NUM_REPEATS, 1)):
                if index:
                    await series.pause(kwargs.get(ATTR_DELAY_SECS, DEFAULT_DELAY_SECS))
                with self.calling(key):
                    await self.projector.press(key, series)
