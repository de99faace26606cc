"""Ask a unit what a command takes: `input ? --info`, which standby answers too.

What it says is stored as the value of a row: the command that answered, and its
`words` or its `min`, `max` and `step`. `? --range` is not used, as it gives only what
suits the present signal.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from ..vocabulary.settings import Action, Choice, Level, Reading, Setting, Toggle, Value
from .requests import info
from .rows import INSTALLER, command_of
from .values import as_number, is_word, of_type, parsed

type Description = dict[str, int | str]

_MOST_WORDS = 64
# Every other switch takes on and off on all models.
_SWITCHES_THAT_VARY = ("high_altitude", "osd_messages")


def description_key(key: str) -> str:
    """Return the key under which a setting's description is stored."""
    return f"{key}_description"


def _words(span: object, wanted: Callable[[object], bool] = is_word) -> Description:
    words = list(dict.fromkeys(filter(wanted, of_type(list, span))))
    if not words:
        raise ValueError("the reply lists no word")
    return {"words": " ".join(words[:_MOST_WORDS])}


def _bounds(span: object) -> Description:
    stated = {"step": 1} | of_type(dict, span)
    low, high, step = (as_number(stated.get(name)) for name in ("min", "max", "step"))
    if not (low < high and step > 0):
        raise ValueError("the reply states no range")
    return {"min": low, "max": high, "step": step}


def _row(key: str, command: str, take: Callable[[object], Description]) -> Reading:
    def parse(data: bytes) -> Value:
        span = of_type(dict, parsed(data)).get("range")
        return {"command": command, **take(span)}

    return Reading(
        key=description_key(key),
        tier=INSTALLER,
        read=info(command),
        parse=parse,
        describes=True,
    )


def description_of(row: Setting) -> Reading | None:
    """Return the row that asks about a setting, if there is anything to learn."""
    match row:
        case Choice():
            first, *others = (_row(row.key, command_of(it), _words) for it in row.forms)
            return replace(first, fallbacks=tuple(others))
        case Toggle() if row.key in _SWITCHES_THAT_VARY:
            return _row(row.key, command_of(row), _words)
        case Level():
            return _row(row.key, command_of(row), _bounds)
        case Action():  # it has no read, so only an answer shows that the unit has it
            return _row(row.key, row.request.body.decode(), lambda span: {})
    return None


def key_list(key: str, known: Collection[str]) -> Reading:
    """Return the row that asks which of these keys the unit has."""
    return _row(
        key, "key", partial(_words, wanted=lambda it: is_word(it) and it in known)
    )
