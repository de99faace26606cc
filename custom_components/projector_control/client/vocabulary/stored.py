"""The form in which what has been learned about a projector is stored."""

from typing import Any, NotRequired, TypedDict

# What was last witnessed of the power cycle, and for how many seconds.
type StoredPhase = tuple[str, float]
# A setting, the value written (None for a step), and the seconds that it has to show.
type StoredChange = tuple[str, Any, float]


class StoredStates(TypedDict):
    """The power states that the first reports after a restart cannot tell."""

    was_on: bool | None
    # By state machine: the state that it is in, and for how many seconds.
    running: dict[str, tuple[str, float]]


class StoredPower(StoredStates):
    """What a reload or a restart must not forget of the projector's power."""

    saved_at: float  # seconds since 1970
    silent_for: float  # seconds for which it must still be sent nothing
    habits: list[str]
    phase: NotRequired[StoredPhase]


class Stored(TypedDict):
    """The stored form. Users have it on disk, so it may only gain fields."""

    answered: list[str]
    ranges: dict[str, list[int]]
    values: dict[str, Any]
    reported: NotRequired[dict[str, list[str]]]
    lacking: NotRequired[list[str]]
    codes: NotRequired[dict[str, list[int | str]]]  # those that no table has
    pending: NotRequired[list[StoredChange]]  # those that no read has shown yet
