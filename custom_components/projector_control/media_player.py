"""The projector as a media player, which is also the target of the actions."""

from typing import override

from homeassistant.components.media_player import (
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityFeature,
    MediaPlayerState,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import SOURCE, Level, PowerState
from .const import DOMAIN
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .entity import PowerEntity, WatchedEntity

_VOLUME, _MUTE = "volume", "mute"
# The keys for a step. Where a protocol has no volume level, they are settings too.
_VOLUME_UP, _VOLUME_DOWN = "volume_up", "volume_down"
_Feature = MediaPlayerEntityFeature
_ALWAYS = _Feature.TURN_ON | _Feature.TURN_OFF | _Feature.SELECT_SOURCE
_FEATURES = {
    _VOLUME: _Feature.VOLUME_SET | _Feature.VOLUME_STEP,
    _VOLUME_UP: _Feature.VOLUME_STEP,
    _MUTE: _Feature.VOLUME_MUTE,
}
_STATES = {True: MediaPlayerState.ON, False: MediaPlayerState.OFF, None: None}
_TEXTS = f"component.{DOMAIN}.entity.media_player.projector.state_attributes"

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ProjectorConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the media player."""
    async_add_entities([ProjectorMediaPlayer(entry.runtime_data)])


class ProjectorMediaPlayer(PowerEntity, WatchedEntity, MediaPlayerEntity):
    """On while warming or waiting to start, off while cooling."""

    _attr_name = None
    _attr_device_class = MediaPlayerDeviceClass.PROJECTOR

    def __init__(self, coordinator: ProjectorCoordinator) -> None:
        super().__init__(coordinator, "projector")

    @property
    @override
    def supported_features(self) -> MediaPlayerEntityFeature:
        features = _ALWAYS
        for key, feature in _FEATURES.items():
            if self.projector.knowledge.has(key):
                features |= feature
        return features

    @property
    @override
    def shown(self) -> object:
        watched = self.extra_state_attributes
        always = self.state, self.source_list, self.supported_features, watched
        if not self.projector.is_on:  # an off player shows no source or volume
            return always
        return (
            always,
            self.media_title,
            self.source,
            self.volume_level,
            self.is_volume_muted,
        )

    @property
    def _top_volume(self) -> int:
        volume = self.projector.setting(_VOLUME)
        assert isinstance(volume, Level)
        return self.projector.knowledge.range(volume)[1]

    @property
    @override
    def state(self) -> MediaPlayerState | None:
        return _STATES[self.projector.is_on]

    @property
    @override
    def source(self) -> str | None:
        return self.coordinator.sources.label(self.projector.value(SOURCE))

    @property
    @override
    def media_title(self) -> str | None:
        """What it is waiting for, or its source. The frontend translates no title."""
        texts = self.platform_data.platform_translations
        if (waiting := self._waiting_for) is not None:
            return texts.get(f"{_TEXTS}.media_title.state.{waiting}", waiting)
        if (source := self.source) is None:
            return None
        return texts.get(f"{_TEXTS}.source.state.{source}", source)

    @property
    def _waiting_for(self) -> str | None:
        """What comes before the picture, while the player shows on without one."""
        if self.projector.power is PowerState.WARMING:
            # Some units list their sources only once they have been on.
            return "warming" if self.source_list else "warming_without_sources"
        if self.projector.status.is_lit:
            return None
        return "waking" if self.projector.is_waking else "cooling"

    @property
    @override
    def source_list(self) -> list[str]:
        return self.coordinator.sources.listed(self.projector.value(SOURCE))

    @property
    @override
    def volume_level(self) -> float | None:
        volume = self.projector.value(_VOLUME)
        if self._hides_level or not isinstance(volume, int):
            return None
        return min(max(volume / self._top_volume, 0), 1)

    @property
    @override
    def is_volume_muted(self) -> bool | None:
        muted = self.projector.value(_MUTE)
        return None if muted is None else bool(muted)

    @override
    async def async_select_source(self, source: str) -> None:
        with self.calling(SOURCE):
            await self.projector.set(SOURCE, self.coordinator.sources.slug(source))

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        async with self.springing_back():
            with self.calling(_VOLUME):
                await self._async_set_sound(_VOLUME, round(volume * self._top_volume))

    @override
    async def async_volume_up(self) -> None:
        await self._async_step_volume(_VOLUME_UP)

    @override
    async def async_volume_down(self) -> None:
        await self._async_step_volume(_VOLUME_DOWN)

    async def _async_step_volume(self, key: str) -> None:
        with self.calling(_VOLUME):
            await self.projector.tap(key, self.person)

    @override
    async def async_mute_volume(self, mute: bool) -> None:
        with self.calling(_MUTE):
            await self._async_set_sound(_MUTE, mute)

    async def _async_set_sound(self, key: str, value: int | bool) -> None:
        # Assist waits only 0.2 s for an error, and a scene turns a player on first.
        await self.projector.set(key, value, has_grace=False)
