"""Turning the command line's name=value words into traits and faults."""

from contextlib import suppress
from dataclasses import fields
import json
from typing import Any, Literal, get_args, get_origin

from .core.faults import KINDS
from .core.traits import Traits, alternatives, check_traits, describe, fits
from .core.unit import Unit

_FAULT_OPTIONS: dict[str, Any] = {
    "times": int | None,
    "key": str,
    "request": str,
    "every": int,
    "chance": float,
    "seed": int,
}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_READERS: dict[Any, Any] = {
    type(None): lambda text: {"none": None}[text.lower()],
    bool: lambda text: _TRUTH[text.lower()],
    int: int,
    float: float,
    str: str,
    bytes: bytes.fromhex,
    set: lambda text: set(text.replace(",", " ").split()),
    dict: json.loads,
}


def parse_traits(kind: type[Traits], words: list[str]) -> dict[str, Any]:
    """Read words such as "two_state=true"."""
    types = {trait.name: trait.type for trait in fields(kind)}
    traits = dict(_pair(word, types) for word in words)
    check_traits(kind, traits)
    return traits


def add_fault(unit: Unit[Any], word: str) -> None:
    """Read a word such as "late,delay=3,key=source"; by default it never ends."""
    kind, *words = word.split(",")
    types = _FAULT_OPTIONS | {n: type(v) for n, v in KINDS.get(kind, {}).items()}
    options: dict[str, Any] = {"times": None}
    options.update(_pair(word, types) for word in words)
    key = options.get("key")
    if key is not None and key not in unit.table.all_keys():
        raise ValueError(f"{unit.brand} {unit.model} has no setting {key!r}")
    unit.faults.add(kind, **options)


def _pair(word: str, types: dict[str, Any]) -> tuple[str, Any]:
    name, equals, text = (part.strip() for part in word.partition("="))
    if not equals:
        raise ValueError(f"write {word!r} as name=value")
    if name not in types:
        return name, text  # for whoever knows the names to reject
    # "none" must be tried before it can pass for text.
    for one in sorted(alternatives(types[name]), key=lambda one: one is not type(None)):
        with suppress(ValueError, KeyError):
            if get_origin(one) is Literal:
                return name, {str(option): option for option in get_args(one)}[text]
            if fits(value := _READERS[get_origin(one) or one](text), one):
                return name, value
    raise ValueError(f"{name} takes {describe(types[name])}, not {text!r}")
