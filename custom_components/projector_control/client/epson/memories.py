"""Epson's lens and picture memories. No read tells which is in use, or if any exist."""

from ..settings import Action
from .requests import SLOW, once
from .rows import EVERYDAY

_SLOTS = range(1, 11)


def memories(*comes_with: str) -> list[Action]:
    """Build the commands that apply a memory, for units with one of these settings."""
    return [
        Action(
            key=f"{kind}_memory_apply_{slot}",
            tier=EVERYDAY,
            request=once(f"{command} {slot:02X}", SLOW),
            comes_with=comes_with,
        )
        for kind, command in (("lens", "POPLP"), ("picture", "POPMEM 02"))
        for slot in _SLOTS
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
