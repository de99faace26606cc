"""What every entity shares, and adding entities as the unit answers."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager
from typing import Any, cast, override

from homeassistant.const import CONF_MODEL, EntityCategory
from homeassistant.core import Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .client import (
    LENS_POSITION,
    PICTURE_MEMORY,
    SOURCE,
    PowerState,
    Setting,
    Tier,
    Value,
)
from .const import DOMAIN
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .errors import POWER, translated
from .permissions import async_check_may_change
from .watching import ATTR_LAST_SOURCE, ATTR_POWER_STATE, ATTR_SIGNAL

# In this time a browser has drawn a state.
_REDRAW_TIME = 0.1
# What is used while watching. The rest is configuration or diagnostic, and so is every
# switch: turning on a room would otherwise mute, blank and freeze the projector.
_CONTROLS = {
    *(SOURCE, "aspect_ratio", "color_mode", "lamp_mode", "message", "volume"),
    *(LENS_POSITION, PICTURE_MEMORY),
}


class ProjectorEntity(CoordinatorEntity[ProjectorCoordinator]):
    """An entity of the projector's device. Its key is polled while it is enabled."""

    _attr_has_entity_name = True
    _written: object = None
    _hides_level = False  # for a moment, see `springing_back`

    def __init__(self, coordinator: ProjectorCoordinator, key: str) -> None:
        super().__init__(coordinator, key)
        entry_id = coordinator.config_entry.entry_id
        self.projector = coordinator.projector
        self._attr_unique_id = f"{entry_id}_{key}"
        self._attr_translation_key = key
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, entry_id)})

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.available

    @property
    def shown(self) -> object:
        """Everything of the projector's that this entity's state is made from."""
        return None

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        if (written := (self.available, self.shown)) != self._written:
            self._written = written
            self.async_write_ha_state()

    @contextmanager
    def calling(self, key: str) -> Iterator[None]:
        """Note a call about this setting or action, and word its failure."""
        entry, causes = self.coordinator.config_entry, self.coordinator.causes
        with translated(entry, key), causes.calling(key, self._context):
            yield

    @asynccontextmanager
    async def springing_back(self) -> AsyncIterator[None]:
        """Put a slider back after a failed call. Only a new value moves it."""
        try:
            yield
        except HomeAssistantError:
            self._hides_level = True
            try:
                self.async_write_ha_state()
                await asyncio.sleep(_REDRAW_TIME)
            finally:
                self._hides_level = False
                self.async_write_ha_state()
            raise


class WatchedEntity(ProjectorEntity):
    """An entity with the attributes that the triggers and the condition watch."""

    _power: PowerState | None = None
    _source: str | None = None

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        power, picture = self.projector.power, self.projector.picture
        attributes = {
            ATTR_POWER_STATE: power and power.value,
            ATTR_LAST_SOURCE: picture.source,
            ATTR_SIGNAL: picture.signal,
        }
        return {name: it for name, it in attributes.items() if it is not None}

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        """Write a new power state or source in the context of the call behind it."""
        causes, projector = self.coordinator.causes, self.projector
        if self._power is not projector.power:
            self.async_set_context(causes.of_power or Context())
        elif self._source != projector.picture.source:
            self.async_set_context(causes.of_setting(SOURCE) or Context())
        self._power, self._source = projector.power, projector.picture.source
        super()._handle_coordinator_update()


class PowerEntity(ProjectorEntity):
    """An entity that switches the projector."""

    @property
    def person(self) -> str | None:
        """The user who makes the present call; None for an automation."""
        return self._context.user_id if self._context else None

    async def async_turn_on(self, **kwargs: object) -> None:
        """Turn the projector on."""
        with self.calling(POWER):
            await self.coordinator.async_turn_on(self._context)

    async def async_turn_off(self, **kwargs: object) -> None:
        """Turn the projector off."""
        with self.calling(POWER):
            await self.coordinator.async_turn_off(self._context)

    async def async_toggle(self, **kwargs: object) -> None:
        """Switch the projector over, once however many entities one action reaches."""
        toggles = self.coordinator.toggles
        action = self._context.id if self._context else None
        on = toggles.setdefault(action, not self.projector.is_on)
        try:
            await (self.async_turn_on() if on else self.async_turn_off())
        finally:
            toggles.pop(action, None)


class SettingEntity[S: Setting](ProjectorEntity):
    """The entity of one table row."""

    _category = EntityCategory.CONFIG

    def __init__(self, coordinator: ProjectorCoordinator, setting: S) -> None:
        super().__init__(coordinator, setting.key)
        self._setting = setting
        self._attr_entity_registry_enabled_default = setting.tier is Tier.EVERYDAY
        if setting.key not in _CONTROLS:
            self._attr_entity_category = self._category

    @property
    def setting(self) -> S:
        """Its row, as tailored to what the projector has said about itself."""
        key = self._setting.key
        return cast(S, self.projector.profile.settings.get(key, self._setting))

    @property
    def last_value(self) -> Value | None:
        """What the projector last reported or accepted, if that still holds."""
        return self.projector.value(self.setting.key)

    @property
    @override
    def shown(self) -> object:
        return self.last_value, self.assumed_state

    @property
    @override
    def available(self) -> bool:
        is_withdrawn = self.projector.knowledge.is_withdrawn(self._setting.key)
        return super().available and not is_withdrawn

    async def async_apply(self, value: object = None) -> None:
        """Write the setting, and return once the projector has it."""
        with self.calling(self.setting.key):
            await async_check_may_change(self.coordinator, self._context, self.setting)
            await self.projector.set(self.setting.key, value)


class ControlEntity[S: Setting](SettingEntity[S]):
    """A setting that has a value to write, and perhaps no way to read it."""

    @property
    @override
    def assumed_state(self) -> bool:
        return self.projector.knowledge.is_assumed(self.setting)


@callback
def async_add_settings[S: Setting](
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    kind: type[S],
    entity: Callable[[ProjectorCoordinator, S], SettingEntity[S]],
) -> None:
    """Add an entity for each row of exactly this kind, once the unit offers it."""
    coordinator = entry.runtime_data
    projector = coordinator.projector
    waiting = [
        setting
        for setting in projector.brand.profiles[
            entry.data[CONF_MODEL]
        ].settings.values()
        if type(setting) is kind and setting.tier is not Tier.INSTALLER
    ]

    @callback
    def add_offered() -> None:
        if offered := [s for s in waiting if projector.knowledge.offers(s)]:
            keys = {setting.key for setting in offered}
            waiting[:] = [s for s in waiting if s.key not in keys]
            async_add_entities(entity(coordinator, setting) for setting in offered)

    add_offered()
    if waiting:
        entry.async_on_unload(coordinator.async_add_listener(add_offered))
