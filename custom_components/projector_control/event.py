"""Faults that the projector announces."""

from typing import override

from homeassistant.components.event import EventEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import PROBLEM
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import ProjectorEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the fault event, where the brand announces faults."""
    if entry.runtime_data.projector.brand.faults:
        async_add_entities([FaultEvent(entry.runtime_data)])


class FaultEvent(ProjectorEntity, EventEntity):
    """Fires for each fault message."""

    _attr_entity_category = EntityCategory.DIAGNOSTIC

    def __init__(self, coordinator: ProjectorCoordinator) -> None:
        super().__init__(coordinator, "fault")
        # Where faults must be asked for, they come with this setting's read.
        self.coordinator_context = PROBLEM

    @property
    @override
    def event_types(self) -> list[str]:
        return list(self.projector.brand.faults)

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.projector.on_fault = self._async_fault

    @override
    async def async_will_remove_from_hass(self) -> None:
        self.projector.on_fault = lambda fault: None

    @callback
    def _async_fault(self, fault: str) -> None:
        self._trigger_event(fault)
        self.async_write_ha_state()
