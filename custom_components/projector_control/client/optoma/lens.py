"""Optoma's motorised lens."""

from ..toolkit.memories import LENS_POSITION, buttons, select
from ..vocabulary.messages import Request
from ..vocabulary.settings import Action, Choice, Tier, Toggle
from .codec import once, read
from .rows import (
    EXTRA,
    INSTALLER,
    action,
    actions,
    doubtful,
    level,
    toggle,
    truth,
    with_fallback,
)


def _lock(key: str, command: int, on: int, off: int, argument: int) -> Toggle:
    """Build a lock. Its read says whether the lens may move, so 0 is locked."""
    return toggle(
        key,
        INSTALLER,
        command,
        read(545, argument),
        on=on,
        off=off,
        parse=lambda data: not truth(data),
    )


def _recall(slot: int) -> Request:
    return once(359, slot)


def _recalls(slots: range) -> dict[int, Request]:
    return {slot: _recall(slot) for slot in slots}


def _memory(slots: range, tier: Tier) -> list[Action]:
    """Build the commands that apply and save these memories."""
    return [
        *buttons(LENS_POSITION, tier, _recalls(slots)),
        *(action(f"lens_memory_save_{slot}", INSTALLER, 360, slot) for slot in slots),
    ]


def lens_position(memories: int) -> Choice:
    """Build the choice among this many memories."""
    return select(LENS_POSITION, EXTRA, _recalls(range(1, memories + 1)), _recall)


LENS = (
    *actions("lens_shift", EXTRA, 84, up=3, down=4, left=5, right=6),
    *actions("lens_zoom", EXTRA, 307, plus=1, minus=2),
    *actions("lens_focus", EXTRA, 308, plus=1, minus=2),
    *actions("lens_calibration", INSTALLER, 525, start=1, cancel=0),
    doubtful(action("lens_calibration_start_ust", INSTALLER, 525, 3)),
    level("lens_iris", INSTALLER, 216, 1, 12),
    toggle("shutter", INSTALLER, 325),
    with_fallback(
        _lock("lens_lock", 349, on=1, off=2, argument=4),
        toggle("lens_lock", INSTALLER, 85, on=1, off=2),
    ),
    _lock("lens_function_lock", 85, on=1, off=2, argument=4),
    _lock("lens_zoom_lock", 85, on=3, off=4, argument=1),
    _lock("lens_focus_lock", 85, on=5, off=6, argument=2),
    _lock("lens_shift_lock", 84, on=1, off=2, argument=3),
    *_memory(range(1, 6), EXTRA),
    lens_position(10),
)

UPPER_MEMORY = _memory(range(6, 11), INSTALLER)  # not in every list
