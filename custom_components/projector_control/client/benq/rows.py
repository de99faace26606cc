"""Build table rows from BenQ's command names and words."""

from dataclasses import replace
from functools import partial
from itertools import zip_longest
import re

from ..vocabulary.settings import Choice, Level, Reading, Tier, Toggle
from .requests import once, read, write

EVERYDAY, EXTRA, INSTALLER = Tier.EVERYDAY, Tier.EXTRA, Tier.INSTALLER

_NUMBER = re.compile(rb"[+-]?[0-9]{1,9}")
_TEXT = re.compile(rb"[!-~]([ -~]*[!-~])?")
# No reply without a signal is on record. These would plainly be one.
_NO_SIGNAL = ("nosignal", "no_signal", "no-signal", "none", "null")


def text(data: bytes) -> str:
    """Parse free text, and keep its case."""
    if not _TEXT.fullmatch(data):
        raise ValueError("the reply holds no text")
    return data.decode("ascii")


def word(data: bytes) -> str:
    """Parse an option's word, which comes in either case."""
    return text(data).lower()


def number(data: bytes) -> int:
    """Parse `5`, `+05` or `- 2`."""
    if not _NUMBER.fullmatch(digits := data.replace(b" ", b"")):
        raise ValueError("the reply is not a number")
    return int(digits)


def _truth(data: bytes) -> bool:
    if (state := word(data)) not in ("on", "off"):
        raise ValueError("the reply is neither on nor off")
    return state == "on"


def _name(data: bytes) -> str:
    if word(data) in ("on", "off"):
        raise ValueError("the reply is the end of another one")
    return text(data)


def toggle(key: str, tier: Tier, name: str) -> Toggle:
    """Build a setting that is on or off."""
    return Toggle(
        key=key,
        tier=tier,
        read=read(name),
        parse=_truth,
        on=write(name, "on"),
        off=write(name, "off"),
    )


def choice(key: str, tier: Tier, name: str, options: dict[str, str]) -> Choice:
    """Build a choice. Where models differ, an option lists its words with spaces.

    Any of them is understood in a reply, and they are written in turn.
    """
    codes = {slug: tuple(words.split()) for slug, words in options.items()}
    first, *others = (
        Choice(
            key=key,
            tier=tier,
            writes={
                slug: write(name, code)
                for slug, code in zip(codes, column, strict=True)
                if code is not None
            },
        )
        for column in zip_longest(*codes.values())
    )
    return replace(
        first,
        read=read(name),
        parse=word,
        codes=codes,
        fallbacks=tuple(others),
        write_code=partial(write, name),
        never_options=_NO_SIGNAL,
    )


def stepped(
    key: str, tier: Tier, name: str, low: int, high: int, *, rest: float = 0
) -> Level:
    """Build a level that takes only steps, with `rest` seconds between them."""
    return Level(
        key=key,
        tier=tier,
        read=read(name),
        parse=number,
        minimum=low,
        maximum=high,
        up=replace(once(name, "+"), rest=rest),
        down=replace(once(name, "-"), rest=rest),
    )


def level(
    key: str, tier: Tier, name: str, low: int, high: int, *, rest: float = 0
) -> Level:
    """Build a level that takes a number or, on older units, only steps."""
    steps = stepped(key, tier, name, low, high, rest=rest)
    by_steps = replace(steps, read=None)
    return replace(steps, write=partial(write, name), fallbacks=(by_steps,))


def info(key: str, name: str, *other_names: str) -> Reading:
    """Build a text that is read on request, by the first name that the unit knows."""
    others = tuple(info(key, other) for other in other_names)
    return Reading(
        key=key, tier=INSTALLER, read=read(name), parse=_name, fallbacks=others
    )
