"""Settings with a list of options."""

from typing import Any, override

from homeassistant.components.select import ATTR_OPTIONS, SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import CODE_PREFIX, Choice
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ControlEntity, async_add_settings
from .option_lists import Listed

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a select for each choice."""
    async_add_settings(entry, async_add_entities, Choice, ProjectorSelect)


class _Options(Listed):
    """A list that also holds its names' other spellings, if they have this prefix.

    Core passes on only an option that is `in` a select's list. With a plain one, "Kino"
    would fail, and naming an option would break every automation that holds its slug.
    """

    def __init__(self, listed: Listed, prefix: str = "") -> None:
        super().__init__(listed.names, listed.spellings)
        self._prefix = prefix

    @override
    def __contains__(self, typed: object) -> bool:
        text = str(typed)
        return super().__contains__(typed) or (
            text.startswith(self._prefix) and self.find(text) is not None
        )


class ProjectorSelect(ControlEntity[Choice], SelectEntity):
    """A choice, under the user's names."""

    def __init__(self, coordinator: ProjectorCoordinator, choice: Choice) -> None:
        super().__init__(coordinator, choice)
        self._list = coordinator.option_list(choice.key)

    @property
    @override
    def shown(self) -> object:
        return super().shown, self.options

    @property
    @override
    def options(self) -> list[str]:
        return _Options(self._list.listed(self.last_value))

    @property
    @override
    def capability_attributes(self) -> dict[str, Any]:
        # Templates see this list, so it holds no more than it must: a scene checks its
        # option here, and may be from the time when that was only a code.
        listed = self._list.listed(self.last_value)
        return {ATTR_OPTIONS: _Options(listed, CODE_PREFIX)}

    @property
    @override
    def current_option(self) -> str | None:
        return self._list.label(self.last_value)

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_apply(self._list.find(option) or option)
