"""The memories of a motorised lens, which few BenQ models have."""

from collections.abc import Mapping
from dataclasses import replace

from ..profile import Profile, table
from ..settings import Action, Value
from .requests import once
from .rows import EVERYDAY, EXTRA, INSTALLER, info

_SLOTS = range(1, 11)
_EVERYDAY_SLOTS = 4  # ten buttons would crowd the device page
_MEMORY = replace(info("lens_memory", "lensload"), describes=True)
_APPLY = [
    Action(
        key=f"lens_memory_apply_{slot}",
        tier=EVERYDAY if slot <= _EVERYDAY_SLOTS else EXTRA,
        request=once("lensload", f"m{slot}"),
    )
    for slot in _SLOTS
]
_APPLY_BY_ACTION = [replace(row, tier=INSTALLER) for row in _APPLY]

LENS = (_MEMORY, *_APPLY)
LENS_RESETS = {
    "lens_center": once("lensreset", "center"),
    **{f"lens_memory_save_{slot}": once("lenssave", f"m{slot}") for slot in _SLOTS},
}


def tailor(profile: Profile, values: Mapping[str, Value]) -> Profile:
    """Give buttons only to a unit that has answered the lens memory's read."""
    if _MEMORY.key in values:
        return profile
    return replace(profile, settings=table(profile.settings.values(), _APPLY_BY_ACTION))
