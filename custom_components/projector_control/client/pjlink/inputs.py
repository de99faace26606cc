"""The inputs, which each unit lists and, from class 2, names.

A code is a kind and an index, such as 32 for the second digital input. It does not
say which socket that is, and some units take unlisted codes as other commands.
"""

from collections.abc import Mapping, Sequence
from functools import partial
import re

from ..toolkit.labels import INPUT_LIMIT, distinct_labels
from ..vocabulary.notation import Notation
from ..vocabulary.settings import SOURCE, Choice, Reading, Tier
from .requests import read, write
from .values import matching, printable

_KINDS = dict(
    zip(
        "123456",
        ("rgb", "video", "digital", "storage", "network", "internal"),
        strict=True,
    )
)
_CODE = "[1-9][0-9A-Z]"  # the standard has the kinds up to 6, and no index 0

NOTATION = Notation(f"({_CODE})", str.upper, "{}", "31")
# Class 2 also allows the indexes A to Z. Those work too, but have no translated name.
USUAL_CODES = tuple(kind + index for kind in _KINDS for index in "123456789")


def slug(code: str) -> str:
    """Return an input's slug."""
    kind = _KINDS.get(code[0])
    return f"{kind}_{code[1].lower()}" if kind else NOTATION.slug(code)


def codes_in(listed: str) -> list[str]:
    """Return each input code of a list once."""
    codes = (word for word in listed.upper().split() if re.fullmatch(_CODE, word))
    return list(dict.fromkeys(codes))[:INPUT_LIMIT]


def _parse_list(data: bytes) -> str:
    if not (codes := codes_in(data.decode("ascii", "replace"))):
        raise ValueError("the reply lists no input")
    return " ".join(codes)


def _list(key: str, command: str) -> Reading:
    return Reading(
        key=key,
        tier=Tier.INSTALLER,
        read=read(command),
        parse=_parse_list,
        describes=True,
    )


CLASS_1_LIST = _list("inputs", "1INST")
CLASS_2_LIST = _list("class_2_inputs", "2INST")


def name_row(code: str) -> Reading:
    """Return the row of an input's name. An input without one goes by its slug."""
    return Reading(
        key=f"input_name_{slug(code)}",
        tier=Tier.INSTALLER,
        read=read("2INNM", code),
        parse=lambda data: printable(data) or slug(code),
        describes=True,
    )


def source_row(command: str, codes: Sequence[str], names: Mapping[str, str]) -> Choice:
    """Return the row that selects among these codes, with their names by code."""

    def parse(data: bytes) -> str:
        if not codes:
            raise ValueError("the unit has yet to list its inputs")
        return matching(_CODE.encode(), data)

    return Choice(
        key=SOURCE,
        tier=Tier.EVERYDAY,
        read=read(command),
        parse=parse,
        codes={slug(code): (code,) for code in codes},
        writes={slug(code): write(command, code) for code in codes},
        write_code=partial(write, command),
        labels=distinct_labels(
            {slug(code): name for code, name in names.items()}, map(slug, codes)
        ),
    )
