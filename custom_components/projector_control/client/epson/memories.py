"""Epson's lens and picture memories. No read tells which is in use, or if any exist."""

from dataclasses import replace
from functools import partial

from ..toolkit.memories import LENS_POSITION, PICTURE_MEMORY, buttons, select
from ..vocabulary.messages import Request
from ..vocabulary.settings import Setting
from .requests import SLOW, once
from .rows import EVERYDAY

_SLOTS = range(1, 11)
_COMMANDS = {LENS_POSITION: "POPLP", PICTURE_MEMORY: "POPMEM 02"}


def _recall(command: str, slot: int) -> Request:
    return once(f"{command} {slot:02X}", SLOW)


def _rows(key: str) -> list[Setting]:
    recall = partial(_recall, _COMMANDS[key])
    recalls = {slot: recall(slot) for slot in _SLOTS}
    return [select(key, EVERYDAY, recalls, recall), *buttons(key, EVERYDAY, recalls)]


def memories(*comes_with: str) -> list[Setting]:
    """Build the rows that apply a memory, for units with one of these settings."""
    return [
        replace(row, comes_with=comes_with) for key in _COMMANDS for row in _rows(key)
    ]


# Saving overwrites a slot, so it needs the same confirmation as erasing.
MEMORY_RESETS = {
    **{
        f"{what}_{slot}": once(f"{command} {slot:02X}", SLOW)
        for what, command in (
            ("lens_memory_save", "PUSHLP"),
            ("lens_memory_erase", "ERASELP"),
            ("picture_memory_save", "PUSHMEM 02"),
            ("picture_memory_erase", "ERASEMEM 02"),
        )
        for slot in _SLOTS
    },
    "lens_memory": once("ERASELP 00", SLOW),
    "picture_memory": once("ERASEMEM 00", SLOW),
}
