"""Rows for a projector's numbered memories, such as the positions of its lens."""

from collections.abc import Callable, Mapping
from typing import Any

from ..vocabulary.messages import Request
from ..vocabulary.settings import Action, Choice, Tier

LENS_POSITION, PICTURE_MEMORY = "lens_position", "picture_memory"
# The buttons' keys begin with these.
_BUTTONS = {LENS_POSITION: "lens_memory_apply", PICTURE_MEMORY: "picture_memory_apply"}


def option(slot: int) -> str:
    """Return the slug of a memory."""
    return f"memory_{slot}"


def select(
    key: str,
    tier: Tier,
    recalls: Mapping[int, Request],
    write_code: Callable[[Any], Request] | None = None,
) -> Choice:
    """Build the choice among the memories, from the command that recalls each."""
    writes = {option(slot): request for slot, request in recalls.items()}
    return Choice(key=key, tier=tier, writes=writes, write_code=write_code)


def buttons(key: str, tier: Tier, recalls: Mapping[int, Request]) -> list[Action]:
    """Build a command for each memory. Using one moves the choice too."""
    return [
        Action(
            key=f"{_BUTTONS[key]}_{slot}",
            tier=tier,
            request=request,
            selects=(key, option(slot)),
        )
        for slot, request in recalls.items()
    ]
