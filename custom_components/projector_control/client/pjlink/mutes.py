"""Blank, mute and freeze.

`AVMT xy` mutes (y is 1) or unmutes (0) the picture (x is 1), the sound (2) or both
(3). Some units ignore y and flip, so a mute is read first and then written once. For
the same reason no write can test whether a unit has a mute: its first use shows that.
"""

from dataclasses import replace
from functools import partial

from ..vocabulary.settings import Tier, Toggle
from .requests import once, read, write
from .values import matching

_PICTURE, _SOUND, _BOTH = "1", "2", "3"
# For this long after a mute, an Optoma may still report the old state. A second call
# that believed it would flip the wrong way, or not at all.
_OPTOMA_LAG = 2.0


def _is_muted(part: str, data: bytes) -> bool:
    return matching(rb"[123][01]", data) in (f"{part}1", f"{_BOTH}1")


def _mute(key: str, part: str, lag: float) -> Toggle:
    on, off = (
        # The units that flip do not acknowledge this form.
        replace(once("1AVMT", part + state), rest=lag, may_go_unanswered=part == _BOTH)
        for state in "10"
    )
    return Toggle(key=key, tier=Tier.EVERYDAY, on=on, off=off, may_flip=True)


def mutes(maker: str = "") -> tuple[Toggle, Toggle]:
    """Return the rows of blank and mute."""
    lag = _OPTOMA_LAG if "optoma" in maker.casefold() else 0
    blank = replace(
        _mute("blank", _PICTURE, lag),
        read=read("1AVMT"),
        parse=partial(_is_muted, _PICTURE),
        fallbacks=(_mute("blank", _BOTH, lag),),
        strict_fallbacks=True,
    )
    mute = replace(
        _mute("mute", _SOUND, lag),
        read=read("1AVMT"),
        parse=partial(_is_muted, _SOUND),
        optional=True,
    )
    return blank, mute


FREEZE = Toggle(
    key="freeze",
    tier=Tier.EVERYDAY,
    read=read("2FREZ"),
    parse=lambda data: matching(rb"[01]", data) == "1",
    on=write("2FREZ", "1"),
    off=write("2FREZ", "0"),
)
