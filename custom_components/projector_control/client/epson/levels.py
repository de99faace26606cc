"""Levels. On the wire each runs from 0 to 255, however many steps its menu has.

That number differs by model and cannot be read. So a row shows the scale of its
profile, and bears with a unit that rounds a write to a step of its own.
"""

from dataclasses import replace
import math

from ..vocabulary.settings import Level, Tier
from .requests import once, read, write
from .values import number

_WIRE_STEPS = 256
_WHITE_BALANCE = {
    "red_gain": "GAINR",
    "green_gain": "GAING",
    "blue_gain": "GAINB",
    "red_offset": "OFFSETR",
    "green_offset": "OFFSETG",
    "blue_offset": "OFFSETB",
}

# Each command's numbers of steps, as seen on any model.
_KNOWN_STEPS = {
    "VOL": (11, 21, 41),
    "LUMLEVEL": (11, 21, 101),  # a guess: no document gives them
    "BRIGHT": (49, 101),
    "CONTRAST": (49, 101),
    "DENSITY": (65, 101),
    "TINT": (65, 101),
    "SHARP": (11, 21),  # 11 is a guess
    "CTEMP": (10, 14),
    "VKEYSTONE": (61,),
    "HKEYSTONE": (61,),
    **dict.fromkeys(_WHITE_BALANCE.values(), (49, 101)),  # a guess: as for BRIGHT
}


def _to_wire(step: int, steps: int) -> int:
    return step * _WIRE_STEPS // steps


def _to_step(wire: int, steps: int) -> int:
    return min(round(wire * steps / _WIRE_STEPS), steps - 1)


def _tolerance(steps: int, unit_steps: int) -> int:
    """Return how far from a written step a unit with another scale may read."""

    def reads_as(step: int) -> int:
        taken = math.ceil(_to_wire(step, steps) * unit_steps / _WIRE_STEPS)
        return _to_step(_to_wire(min(taken, unit_steps - 1), unit_steps), steps)

    return max(abs(reads_as(step) - step) for step in range(steps))


def level(
    key: str, tier: Tier, name: str, minimum: int, maximum: int, part: str = ""
) -> Level:
    """Build a level with its menu's range. `part` is a field that some units want."""
    steps = maximum - minimum + 1

    def parse(data: bytes) -> int:
        if (wire := number(data)) >= _WIRE_STEPS:
            raise ValueError("the level is out of range")
        return minimum + _to_step(wire, steps)

    def command(value: int | str) -> str:
        return f"{name} {value} {part}".strip()

    return Level(
        key=key,
        tier=tier,
        read=read(name, part),
        parse=parse,
        minimum=minimum,
        maximum=maximum,
        tolerance=max(_tolerance(steps, other) for other in _KNOWN_STEPS[name]),
        write=lambda value: write(command(_to_wire(value - minimum, steps))),
        up=once(command("INC")),
        down=once(command("DEC")),
    )


def white_balance(minimum: int, maximum: int) -> list[Level]:
    """Build each colour's gain and offset. No source shows that they take steps."""
    return [
        replace(level(key, Tier.EXTRA, name, minimum, maximum), up=None, down=None)
        for key, name in _WHITE_BALANCE.items()
    ]


def or_by_steps(row: Level) -> Level:
    """Let a level be reached by steps on a unit that ignores a written value."""
    return replace(row, fallbacks=(replace(row, read=None, write=None),))


def unscaled(key: str, tier: Tier, name: str, minimum: int, maximum: int) -> Level:
    """Build one of the few levels that go on the wire as the menu shows them."""
    return Level(
        key=key,
        tier=tier,
        read=read(name),
        parse=number,
        minimum=minimum,
        maximum=maximum,
        write=lambda value: write(f"{name} {value:02}"),
    )
