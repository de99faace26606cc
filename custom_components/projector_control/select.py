"""Settings with a list of options."""

from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import Choice
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ControlEntity, async_add_settings

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a select for each choice."""
    async_add_settings(entry, async_add_entities, Choice, ProjectorSelect)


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
        return self._list.listed(self.last_value)

    @property
    @override
    def current_option(self) -> str | None:
        return self._list.label(self.last_value)

    # Core takes only what is listed, so naming an option would break every
    # automation that holds its slug.
    @override  # type: ignore[misc]
    async def async_handle_select_option(self, option: str) -> None:
        listed_as = self._list.label(self._list.find(option))
        await super().async_handle_select_option(listed_as or option)

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_apply(self._list.find(option) or option)
