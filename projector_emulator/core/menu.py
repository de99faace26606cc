"""A unit's settings, and what requests do to them."""

from collections.abc import Callable
from fnmatch import fnmatchcase

from .messages import Request, Value
from .table import Table
from .traits import Traits

_KEY_STEPS = {
    "volume_down": ("volume", -1),
    "volume_up": ("volume", 1),
    "v_keystone_minus": ("vertical_keystone", -1),
    "v_keystone_plus": ("vertical_keystone", 1),
    "h_keystone_minus": ("horizontal_keystone", -1),
    "h_keystone_plus": ("horizontal_keystone", 1),
}
_KEY_TOGGLES = {"mute", "blank", "freeze"}


class Menu:
    """The values behind one unit's table."""

    def __init__(self, table: Table, traits: Traits, now: Callable[[], float]) -> None:
        self._table = table
        self._traits = traits
        self._now = now
        self.values = self._factory_values()
        # Values that were replaced, oldest first: until when each is still read.
        self._replaced: list[tuple[float, str, Value]] = []

    def limits(self, key: str) -> tuple[int, int] | None:
        """Return a level's range."""
        return self._traits.ranges.get(key) or self._table.ranges.get(key)

    def shown(self, key: str) -> Value:
        """Return a setting as the control port knows it, which may lag."""
        now = self._now()
        for until, replaced, value in self._replaced:
            if replaced == key and now < until:
                return value
        return self.values[key]

    def lacks(self, request: Request) -> bool:
        """Tell whether a request is a write that this unit does not have."""
        return request.kind == "write" and (
            request.key in self._traits.steps_only
            or request.value in self._missing(request.key)
        )

    def wire_value(self, key: str) -> Value:
        """Return a setting as it is read: options as codes, the rest unchanged."""
        value = self.shown(key)
        if not isinstance(value, bool | str):
            return value
        for codes in (self._traits.read_codes, self._table.read_codes):
            if value in codes.get(key, ()):
                return codes[key][value]
        return value

    def apply(self, request: Request) -> bool:
        """Carry out anything but a read; False if the unit refuses."""
        if not (delay := self._traits.read_back_delay):
            return self._carry_out(request)
        before, now = dict(self.values), self._now()
        accepted = self._carry_out(request)
        self._replaced = [row for row in self._replaced if now < row[0]] + [
            (now + delay, key, value)
            for key, value in before.items()
            if value != self.values[key]
        ]
        return accepted

    def reset(self, name: str) -> None:
        """Restore what one of the table's resets covers."""
        patterns = self._table.resets[name]
        for key, value in self._factory_values().items():
            if key in self._table.readings:
                if key in patterns:
                    self.values[key] = 0
            elif any(fnmatchcase(key, pattern) for pattern in patterns):
                self.values[key] = value

    def _carry_out(self, request: Request) -> bool:
        match request.kind, request.key, request.value:
            case "write", str(key), value if value is not None:
                return self._write(key, value)
            case "step", str(key), int(distance):
                return self._step(key, distance)
            case "key", _, str(name):
                self._press(name)
            case "reset", str(key), _:
                self.reset(key)
        return True

    def _factory_values(self) -> dict[str, Value]:
        values: dict[str, Value] = {}
        for key, limits in self._table.ranges.items():
            low, high = self._traits.ranges.get(key, limits)
            values[key] = 0 if low < 0 else (low + high) // 2
        return values | self._table.defaults

    def _missing(self, key: str | None) -> set[str]:
        return self._traits.missing_options.get(key or "", set())

    def _options(self, key: str) -> list[str]:
        missing = self._missing(key)
        return [
            name for name in self._table.options.get(key, ()) if name not in missing
        ]

    def _write(self, key: str, value: Value) -> bool:
        if (limits := self.limits(key)) and not (
            isinstance(value, int)
            and limits[0] <= value <= limits[1]
            and value % self._table.multiples.get(key, 1) == 0
        ):
            return False
        if self._traits.refuse_unchanged and self.values.get(key) == value:
            return False
        self.values[key] = value
        return True

    def _step(self, key: str, distance: int) -> bool:
        value = self.values[key]
        if options := self._options(key):
            index = options.index(value) if value in options else -1
            self.values[key] = options[(index + distance) % len(options)]
            return True
        low, high = self.limits(key) or (0, 0)
        if not isinstance(value, int) or (
            value >= high if distance > 0 else value <= low
        ):
            return not self._traits.refuse_unchanged
        self.values[key] = value + distance
        return True

    def _press(self, name: str) -> None:
        if name in _KEY_STEPS and _KEY_STEPS[name][0] in self.values:
            self._step(*_KEY_STEPS[name])
        elif name in _KEY_TOGGLES and name in self.values:
            self.values[name] = not self.values[name]
        elif name in self._options("source"):
            self.values["source"] = name
