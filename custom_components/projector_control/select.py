"""Settings with a list of options."""

from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client.settings import SOURCE, Choice
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ControlEntity, async_add_settings

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a select for each choice."""
    async_add_settings(entry, async_add_entities, Choice, _select)


def _select(coordinator: ProjectorCoordinator, choice: Choice) -> ProjectorSelect:
    kind = SourceSelect if choice.key == SOURCE else ProjectorSelect
    return kind(coordinator, choice)


class ProjectorSelect(ControlEntity[Choice], SelectEntity):
    """A choice."""

    @property
    @override
    def shown(self) -> object:
        return super().shown, self.options

    @property
    @override
    def options(self) -> list[str]:
        # A value that can only be read is listed for as long as it is the current one.
        selectable = self.setting.options
        return [
            option
            for option in self.setting.known_options
            if option in selectable or option == self.last_value
        ]

    @property
    @override
    def current_option(self) -> str | None:
        return None if self.last_value is None else str(self.last_value)

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_apply(option)


class SourceSelect(ProjectorSelect):
    """The input, under the user's names."""

    @property
    @override
    def options(self) -> list[str]:
        return self.coordinator.sources.listed(self.last_value)

    @property
    @override
    def current_option(self) -> str | None:
        return self.coordinator.sources.label(self.last_value)

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_apply(self.coordinator.sources.slug(option))
