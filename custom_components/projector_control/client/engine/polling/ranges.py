"""The ranges of the levels that have read beyond what their rows state."""

from collections.abc import Mapping

from ...vocabulary.settings import Level, Setting


class Ranges:
    """Widens a level's range to hold whatever the unit has reported."""

    def __init__(self) -> None:
        self._widened: dict[str, tuple[int, int]] = {}

    def of(self, level: Level) -> tuple[int, int]:
        """Return the level's lowest and highest value."""
        return self._widened.get(level.key, (level.minimum, level.maximum))

    def widen(self, level: Level, value: int) -> None:
        """Make room for a value."""
        low, high = self.of(level)
        if not low <= value <= high:
            self._widened[level.key] = min(low, value), max(high, value)

    def export(self) -> dict[str, list[int]]:
        """Return the ranges in a form that JSON can hold."""
        return {key: list(bounds) for key, bounds in self._widened.items()}

    def restore(
        self, stored: Mapping[str, list[int]], settings: Mapping[str, Setting]
    ) -> None:
        """Take back what `export` gave, as far as these settings are levels."""
        self._widened.clear()
        for key, bounds in stored.items():
            if isinstance(level := settings.get(key), Level):
                for bound in bounds:
                    self.widen(level, bound)
