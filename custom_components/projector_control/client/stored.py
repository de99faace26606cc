"""The form in which what has been learned about a projector is stored."""

from typing import Any, NotRequired, TypedDict


class Stored(TypedDict):
    """The stored form. Users have it on disk, so it may only gain fields."""

    answered: list[str]
    ranges: dict[str, list[int]]
    values: dict[str, Any]
    reported: NotRequired[dict[str, list[str]]]
    lacking: NotRequired[list[str]]
