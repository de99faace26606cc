"""The memories of a motorised lens, which few BenQ models have."""

from collections.abc import Mapping
from dataclasses import replace

from ..toolkit.memories import LENS_POSITION, buttons, option, select
from ..vocabulary.profile import Profile, table
from ..vocabulary.settings import Value
from .requests import once, read
from .rows import EVERYDAY, EXTRA, INSTALLER, info, number

_SLOTS = range(1, 11)
_EVERYDAY_SLOTS = 4  # ten buttons would crowd the device page
_RECALLS = {slot: once("lensload", f"m{slot}") for slot in _SLOTS}


def _slot(data: bytes) -> str:
    """Parse `M2` or `2`. No reply is on record; with any other, the slot is assumed."""
    if (slot := number(data.lstrip(b"Mm"))) not in _SLOTS:
        raise ValueError("the reply names no memory")
    return f"m{slot}"


_MEMORY = replace(info("lens_memory", "lensload"), describes=True)
_POSITION = replace(
    select(LENS_POSITION, EVERYDAY, _RECALLS, lambda code: once("lensload", code)),
    read=read("lensload"),
    parse=_slot,
    codes={option(slot): (f"m{slot}",) for slot in _SLOTS},
    comes_with=(_MEMORY.key,),
)
_BUTTONS = [
    row if slot <= _EVERYDAY_SLOTS else replace(row, tier=EXTRA)
    for slot, row in enumerate(buttons(LENS_POSITION, EVERYDAY, _RECALLS), 1)
]
_BY_ACTION = [replace(row, tier=INSTALLER) for row in (_POSITION, *_BUTTONS)]

LENS = (_MEMORY, _POSITION, *_BUTTONS)
LENS_RESETS = {
    "lens_center": once("lensreset", "center"),
    **{f"lens_memory_save_{slot}": once("lenssave", f"m{slot}") for slot in _SLOTS},
}


def tailor(profile: Profile, values: Mapping[str, Value]) -> Profile:
    """Give entities only to a unit that has answered the lens memory's read."""
    if _MEMORY.key in values:
        return profile
    return replace(profile, settings=table(profile.settings.values(), _BY_ACTION))
