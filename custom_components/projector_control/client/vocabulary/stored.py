"""The form in which what has been learned about a projector is stored."""

from typing import Any, NotRequired, TypedDict

# A setting, the value written (None for a step), and the seconds that it has to show.
type StoredChange = tuple[str, Any, float]


class StoredPower(TypedDict):
    """What a reload or a restart must not forget of the projector's power."""

    saved_at: float  # seconds since 1970
    was_on: bool | None
    # The stage, command and safety wait: each one's name, and for how many seconds.
    running: dict[str, tuple[str, float]]
    silent_for: float  # seconds for which it must still be sent nothing
    habits: list[str]
    timings: NotRequired[dict[str, list[float]]]  # of the last transitions, by state
    wrong_secrets: NotRequired[int]


class Stored(TypedDict):
    """The stored form. Users have it on disk, so it may only gain fields."""

    answered: list[str]
    ranges: dict[str, list[int]]
    values: dict[str, Any]
    reported: NotRequired[dict[str, list[str]]]
    lacking: NotRequired[list[str]]
    faults: NotRequired[list[str]]  # those that stand
    codes: NotRequired[dict[str, list[int | str]]]  # those that no table has
    pending: NotRequired[list[StoredChange]]  # those that no read has shown yet
