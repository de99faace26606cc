"""What has been learned about one unit, and the form in which it is stored."""

from collections.abc import Callable, Mapping
import logging
from typing import Any, TypedDict

from .profile import Profile
from .settings import (
    CORE_KEYS,
    PASSING_KEYS,
    Level,
    Setting,
    Tier,
    UnknownCodeError,
    Value,
)

_LOGGER = logging.getLogger(__name__)

_UNKNOWN_CODES_LIMIT = 100


class Stored(TypedDict):
    """The stored form. Users have it on disk, so it may only gain fields."""

    answered: list[str]
    ranges: dict[str, list[int]]
    values: dict[str, Any]


class Knowledge:
    """Which reads the unit answers, its real ranges, and its last values."""

    def __init__(
        self, profile: Profile, max_volume: int | None, changed: Callable[[], None]
    ) -> None:
        self.answered: set[str] = set()
        self.values: dict[str, Value] = {}
        self._profile = profile
        self._max_volume = max_volume
        self._changed = changed
        self._ranges: dict[str, tuple[int, int]] = {}
        self._unknown_codes: set[tuple[str, str]] = set()

    def offers(self, setting: Setting) -> bool:
        """Whether the setting should have an entity."""
        return setting.tier is not Tier.INSTALLER and (
            setting.key in CORE_KEYS
            or setting.key in self.answered
            or setting.read is None
            or setting.doubtful
        )

    def is_assumed(self, setting: Setting) -> bool:
        """Whether its value comes from our own last write, not from the unit."""
        return setting.read is None or (
            setting.key not in self.answered and setting.key in self.values
        )

    def range(self, level: Level) -> tuple[int, int]:
        """Return the level's lowest and highest value on this unit."""
        low, high = self._ranges.get(level.key, (level.minimum, level.maximum))
        if level.key == "volume" and self._max_volume is not None:
            high = self._max_volume
        return low, high

    def take_reply(
        self, setting: Setting, data: bytes, expected: Value | None = None
    ) -> Value | None:
        """Store a read's value. None is an unknown code; ValueError is no value."""
        try:
            value = setting.decode(data, expected or self.values.get(setting.key))
        except UnknownCodeError as error:
            value = None
            self._log_once(setting.key, str(error))
        if isinstance(setting, Level) and isinstance(value, int):
            self._widen(setting, value)
        if setting.key not in self.answered:
            self.answered.add(setting.key)
            self._changed()
        self.set(setting.key, value)
        return value

    def set(self, key: str, value: Value | None) -> None:
        """Store a value, or with None forget it."""
        if self.values.get(key) != value:
            if value is None:
                del self.values[key]
            else:
                self.values[key] = value
            self._changed()

    def in_standby(self, key: str) -> Value | None:
        """Return a setting's value while the projector is not on."""
        if key in PASSING_KEYS:
            return False
        setting = self._profile.settings.get(key)
        return None if setting and setting.is_measurement else self.values.get(key)

    def restarted(self) -> None:
        """Drop what a power-off has ended."""
        for key in list(self.values):
            self.set(key, self.in_standby(key))

    def forget_assumed(self) -> None:
        """Forget the values that cannot be read back, as after a factory reset."""
        for key in self.values.keys() - self.answered:
            self.set(key, None)

    def export(self) -> Stored:
        """Return everything in a form that JSON can hold."""
        return {
            "answered": sorted(self.answered),
            "ranges": {key: list(bounds) for key, bounds in self._ranges.items()},
            "values": dict(self.values),
        }

    def restore(self, stored: Stored) -> None:
        """Take back what `export` gave, as far as the profile has those settings."""
        settings: Mapping[str, Setting] = self._profile.settings
        self.answered = settings.keys() & stored["answered"]
        self.values = {k: v for k, v in stored["values"].items() if k in settings}
        for key, bounds in stored["ranges"].items():
            if isinstance(level := settings.get(key), Level):
                for bound in bounds:
                    self._widen(level, bound)

    def _widen(self, level: Level, value: int) -> None:
        low, high = self._ranges.get(level.key, (level.minimum, level.maximum))
        if not low <= value <= high:
            self._ranges[level.key] = min(low, value), max(high, value)

    def _log_once(self, key: str, code: str) -> None:
        seen = self._unknown_codes
        if (key, code) not in seen and len(seen) < _UNKNOWN_CODES_LIMIT:
            seen.add((key, code))
            _LOGGER.warning(
                "The projector reports %s as code %s, which is in no table; "
                "please report it with the diagnostics download",
                key,
                code,
            )
