"""Which projectors the triggers and conditions of automations are aimed at.

A watch names entries by their id, so it can begin before an entry is loaded, and it
outlives a reload.
"""

from collections.abc import Callable, Collection
from typing import override

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.target import (
    TargetEntityChangeTracker,
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalTypeFormat
import probatio

from .client import Event
from .const import DOMAIN

_WATCHES: HassKey[list[Watch]] = HassKey(f"{DOMAIN}_watches")
# Sent, by entry id, when an automation begins to watch a projector.
NEWLY_WATCHED: SignalTypeFormat[()] = SignalTypeFormat(f"{DOMAIN}_watched_{{}}")


def _not_empty(target: ConfigType) -> ConfigType:
    if not TargetSelection(target).has_any_target:
        raise probatio.Invalid("choose a projector, or its area or label")
    return target


TARGET = probatio.All(cv.TARGET_FIELDS, _not_empty)


@callback
def async_players(hass: HomeAssistant, target: ConfigType) -> dict[str, str]:
    """Return the media player of each projector in a target, by its entry's id."""
    registry = er.async_get(hass)
    selected = async_extract_referenced_entity_ids(
        hass, TargetSelection(target), expand_group=False
    )
    # Any of a projector's entities stands for it, if it is named directly.
    named = map(registry.async_get, selected.referenced)
    named_entries = {entity.config_entry_id for entity in named if entity}
    players = {}
    for entry in hass.config_entries.async_entries(DOMAIN):
        entity_id = registry.async_get_entity_id(
            Platform.MEDIA_PLAYER, DOMAIN, f"{entry.entry_id}_projector"
        )
        if (player := registry.async_get(entity_id or "")) is not None and (
            entry.entry_id in named_entries
            or entity_id in selected.indirectly_referenced
            # Home Assistant leaves a device's disabled entities out.
            or (player.disabled and player.device_id in selected.referenced_devices)
        ):
            players[entry.entry_id] = player.entity_id
    return players


class Watch(TargetEntityChangeTracker):
    """One trigger's or condition's interest in the projectors of its target."""

    def __init__(
        self,
        hass: HomeAssistant,
        target: ConfigType,
        *,
        keys: Collection[str] = (),
        on_event: Callable[[str, Event], None] = lambda entry_id, event: None,
        on_poll: Callable[[str], None] = lambda entry_id: None,
    ) -> None:
        super().__init__(hass, TargetSelection(target), lambda entities: entities)
        self.players: dict[str, str] = {}
        self.keys = keys  # the settings that must be read for it
        self.on_event = on_event
        self.on_poll = on_poll
        self._target = target

    @override
    async def async_setup(self) -> Callable[[], None]:
        self._hass.data.setdefault(_WATCHES, []).append(self)
        return await super().async_setup()

    @override
    def _unsubscribe(self) -> None:
        super()._unsubscribe()
        if self in (watches := self._hass.data[_WATCHES]):
            watches.remove(self)

    @callback
    @override
    def _handle_entities_update(self, tracked_entities: set[str]) -> None:
        before, self.players = self.players, async_players(self._hass, self._target)
        for entry_id in self.players.keys() - before.keys():
            async_dispatcher_send(self._hass, NEWLY_WATCHED.format(entry_id))


@callback
def async_watches(hass: HomeAssistant, entry_id: str) -> list[Watch]:
    """Return the watches on one projector."""
    return [it for it in hass.data.get(_WATCHES, ()) if entry_id in it.players]


@callback
def async_tell_watches(hass: HomeAssistant, entry_id: str, event: Event) -> None:
    """Pass an event on to the watches on its projector."""
    for watch in async_watches(hass, entry_id):
        watch.on_event(entry_id, event)
