"""BenQ's profiles. Models share their commands, and differ in a level's scale."""

from dataclasses import replace

from ..vocabulary.profile import Profile, table
from ..vocabulary.settings import Level
from .lens import LENS, LENS_RESETS, tailor
from .picture import PICTURE
from .power import POWER
from .system import KEYS, RESETS, SYSTEM

_GENERIC = Profile(
    power=POWER,
    gap=0.15,
    settings=table(SYSTEM, PICTURE, LENS),
    keys=KEYS,
    resets=RESETS | LENS_RESETS,
    tailor=tailor,
)


def _with_maximum(key: str, maximum: int) -> Profile:
    level = _GENERIC.settings[key]
    assert isinstance(level, Level)
    shorter = replace(level, maximum=maximum)
    return replace(_GENERIC, settings={**_GENERIC.settings, key: shorter})


PROFILES = {
    "generic": _GENERIC,
    # It loses steps that follow each other closely.
    "th530": replace(_with_maximum("volume", 10), gap=0.4),
    "tk700": _with_maximum("sharpness", 15),
}
