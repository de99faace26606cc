"""What the triggers and the condition share: whose state they watch, and the pace.

They watch attributes of a projector's media player. If that is disabled, the sensor of
its power state carries them instead.
"""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, override

from homeassistant.const import CONF_TARGET, Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.automation import DomainSpec
from homeassistant.helpers.target import TargetEntityChangeTracker, TargetSelection
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey
import probatio

from .const import DOMAIN

if TYPE_CHECKING:
    from .coordinator import ProjectorConfigEntry, ProjectorCoordinator

ATTR_POWER_STATE = "power_state"
ATTR_LAST_SOURCE = "last_source"
ATTR_SIGNAL = "signal_present"

_WATCHES: HassKey[list[Watch]] = HassKey(f"{DOMAIN}_watches")


def watched(attribute: str) -> dict[str, DomainSpec]:
    """Return what tells core's base classes to look at an attribute."""
    spec = DomainSpec(value_source=attribute)
    return {Platform.MEDIA_PLAYER: spec, Platform.SENSOR: spec}


def with_target(config: ConfigType) -> ConfigType:
    """Refuse an empty target, which core's schema lets pass."""
    if not TargetSelection(config[CONF_TARGET]).has_any_target:
        raise probatio.Invalid("choose a projector, or its area or label")
    return config


def _sibling(
    hass: HomeAssistant, entity_id: str, platform: Platform, key: str
) -> er.RegistryEntry | None:
    registry = er.async_get(hass)
    if (entity := registry.async_get(entity_id)) is None:
        return None
    unique_id = f"{entity.config_entry_id}_{key}"
    found = registry.async_get_entity_id(platform, DOMAIN, unique_id)
    return registry.async_get(found) if found else None


def player_of(hass: HomeAssistant, entity_id: str) -> er.RegistryEntry | None:
    """Return the media player of the projector that an entity belongs to, if any."""
    return _sibling(hass, entity_id, Platform.MEDIA_PLAYER, "projector")


def entry_of(hass: HomeAssistant, entity_id: str) -> ProjectorConfigEntry:
    """Return the entry of one of our entities."""
    entry_id = er.async_get(hass).entities[entity_id].config_entry_id
    return hass.config_entries.async_get_known_entry(entry_id or "")


def to_watch(hass: HomeAssistant, target: ConfigType, reached: set[str]) -> set[str]:
    """Return the entity to watch for each projector that a target has reached.

    A device, area or label must reach its player, as the editor counts players. But any
    of its entities stands for it if the target names that, or the player is disabled.
    """
    named, found = TargetSelection(target).entity_ids, set()
    for entity_id in reached:
        if (player := player_of(hass, entity_id)) is None:
            continue
        if player.disabled:
            if sensor := _sibling(hass, entity_id, Platform.SENSOR, ATTR_POWER_STATE):
                found.add(sensor.entity_id)
        elif entity_id == player.entity_id or entity_id in named:
            found.add(player.entity_id)
    return found


class Watch(TargetEntityChangeTracker):
    """Has the projectors in a target polled often, and for what an automation needs."""

    def __init__(
        self,
        hass: HomeAssistant,
        target: ConfigType,
        keys: Collection[str] = (),
        on_poll: Callable[[ProjectorCoordinator], None] = lambda coordinator: None,
    ) -> None:
        super().__init__(
            hass, TargetSelection(target), lambda it: to_watch(hass, target, it)
        )
        self.entry_ids: set[str] = set()
        self.keys = keys  # the settings that must be read for it
        self.on_poll = on_poll

    @override
    async def async_setup(self) -> CALLBACK_TYPE:
        watches = self._hass.data.setdefault(_WATCHES, [])
        watches.append(self)
        stop_tracking = await super().async_setup()

        @callback
        def stop() -> None:
            stop_tracking()
            watches.remove(self)

        return stop

    @callback
    @override
    def _handle_entities_update(self, tracked_entities: set[str]) -> None:
        before = self.entry_ids
        self.entry_ids = {entry_of(self._hass, it).entry_id for it in tracked_entities}
        for entry in self._hass.config_entries.async_loaded_entries(DOMAIN):
            if entry.entry_id in self.entry_ids and entry.entry_id not in before:
                entry.runtime_data.async_newly_watched()


@callback
def async_watches(hass: HomeAssistant, entry_id: str) -> list[Watch]:
    """Return the watches on one projector."""
    return [it for it in hass.data.get(_WATCHES, ()) if entry_id in it.entry_ids]
