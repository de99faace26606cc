"""The keys of the remote control."""

from collections.abc import Iterable
from contextlib import nullcontext
from typing import Any, NamedTuple, override

from homeassistant.components.remote import (
    ATTR_DELAY_SECS,
    ATTR_NUM_REPEATS,
    DEFAULT_DELAY_SECS,
    RemoteEntity,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import SOURCE, InvalidInputError, Series, find
from .const import DOMAIN
from .coordinator import ProjectorConfigEntry
from .entity import PowerEntity
from .errors import POWER

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the remote, where there are keys or commands of the owner's."""
    if entry.runtime_data.projector.keys:
        async_add_entities([ProjectorRemote(entry.runtime_data, "remote")])
        return
    registry = er.async_get(hass)  # its last command may just have been removed
    unique_id = f"{entry.entry_id}_remote"
    if stale := registry.async_get_entity_id(Platform.REMOTE, DOMAIN, unique_id):
        registry.async_remove(stale)


class _Source(NamedTuple):
    """A source that is sent as a key."""

    slug: str


class ProjectorRemote(PowerEntity, RemoteEntity):
    """Presses keys. Its toggle is the power, and so is the key `power`."""

    @property
    @override
    def suggested_object_id(self) -> None:
        """Keep its own name out of its entity ID, which is the device's name alone."""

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
        with self.calling("remote"):
            # Check them all first: half a sequence would strand the user in a menu.
            keys = list(map(self._meant_by, command)) * kwargs.get(ATTR_NUM_REPEATS, 1)
            if len(keys) == 1:
                await self._async_press(keys[0])
                return
            delay = kwargs.get(ATTR_DELAY_SECS, DEFAULT_DELAY_SECS)
            with self.projector.key_series() as series:
                for index, key in enumerate(keys):
                    if index:
                        await series.pause(delay)
                    await self._async_press(key, series)

    def _meant_by(self, typed: str) -> str | _Source:
        """Return the key that a text names, or else the source."""
        if find(typed, [POWER]):
            return POWER
        sources = self.coordinator.sources
        source = sources.find(typed)
        try:
            key = self.projector.remote_key(typed)
        except InvalidInputError:
            # A unit that has yet to list its sources may have one of any name.
            if source is None and sources.listed(None):
                raise
            return _Source(sources.slug(typed))
        # Selecting a source is read back, which the remote's own key for it is not.
        is_for_a_source = key in self.projector.profile.keys and sources.label(key)
        return _Source(source) if source and is_for_a_source else key

    async def _async_press(
        self, key: str | _Source, series: Series | None = None
    ) -> None:
        aside = series.aside() if series else nullcontext()
        if isinstance(key, _Source):
            with self.calling(SOURCE), aside:
                await self.projector.set(SOURCE, key.slug)
            return
        with self.calling(key):
            if key == POWER:
                with aside:
                    await self.async_toggle()
            elif series:
                await self.projector.press(key, series)
            else:
                await self.projector.tap(key, self.person)
