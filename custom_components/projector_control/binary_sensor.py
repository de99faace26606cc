"""Yes-or-no readings."""

from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
)
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import PROBLEM, SIGNAL, Flag
from .const import DOMAIN
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import SettingEntity, async_add_settings

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a binary sensor for each flag."""
    _async_enable_signal(hass, entry)
    async_add_settings(entry, async_add_entities, Flag, _entity)


def _entity(coordinator: ProjectorCoordinator, flag: Flag) -> ProjectorBinarySensor:
    kinds = {PROBLEM: ProblemSensor, SIGNAL: SignalSensor}
    return kinds.get(flag.key, ProjectorBinarySensor)(coordinator, flag)


@callback
def _async_enable_signal(hass: HomeAssistant, entry: ProjectorConfigEntry) -> None:
    """Enable the signal's sensor where an older release created it disabled."""
    registry, unique_id = er.async_get(hass), f"{entry.entry_id}_{SIGNAL}"
    entity_id = registry.async_get_entity_id(Platform.BINARY_SENSOR, DOMAIN, unique_id)
    # With that preference it was the user's wish, though it is recorded as ours.
    if entity_id is None or entry.pref_disable_new_entities:
        return
    if registry.entities[entity_id].disabled_by is er.RegistryEntryDisabler.INTEGRATION:
        registry.async_update_entity(entity_id, disabled_by=None)


class ProjectorBinarySensor(SettingEntity[Flag], BinarySensorEntity):
    """A flag."""

    _category = EntityCategory.DIAGNOSTIC

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self.last_value is None else bool(self.last_value)


class SignalSensor(ProjectorBinarySensor):
    """Whether a picture arrives. Its class lets a blueprint offer only this sensor."""

    _attr_device_class = BinarySensorDeviceClass.CONNECTIVITY


class ProblemSensor(ProjectorBinarySensor):
    """Whether any fault stands, and which ones."""

    _attr_device_class = BinarySensorDeviceClass.PROBLEM

    @property
    @override
    def shown(self) -> object:
        return super().shown, self.projector.knowledge.faults

    @property
    @override
    def extra_state_attributes(self) -> dict[str, list[str]]:
        return {"faults": sorted(self.projector.knowledge.faults)}
