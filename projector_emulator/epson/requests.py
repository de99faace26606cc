"""What an ESC/VP21 line asks for."""

from dataclasses import replace
import re

from ..core.menu import Menu
from ..core.messages import Kind, Request
from ..core.table import Table
from .levels import WIRE_VALUES, to_menu
from .tables import EVERY_COMMAND, UNSCALED

_LINE = re.compile(rb"(\d?[A-Z][A-Z0-9]+)(\?)?(?: ([ -~]+))?\r")
_POWER: dict[bytes, Kind] = {
    b"PWR?\r": "power_query",
    b"PWR ON\r": "power_on",
    b"PWR OFF\r": "power_off",
}
# Commands whose first field says which setting is meant.
_TWO_WORDS = ("3DIMENSION", "POPMEM")

_SLOT = "0[1-9A]"
# Each reset's key, and the fields that it takes.
_RESETS = {
    "INITALL": ("all_settings", ""),
    "INITALL2": ("chosen_areas", "[0-9A-F]{1,8}"),
    "INITFACTORY": ("factory", r"\S+"),
    "PUSHLP": ("lens_memory_save", _SLOT),
    "ERASELP": ("lens_memory_erase", f"00|{_SLOT}"),
    "PUSHMEM": ("picture_memory_save", f"02 {_SLOT}"),
    "ERASEMEM": ("picture_memory_erase", f"00( ..)?|02 {_SLOT}"),
    "SPEED": ("baud_rate", "0[0-3]"),
}
_NEVER_PROBE = re.compile(r"(INIT|ERASE|PUSH).*|SPEED|LENSCALB|WDINIT|WDRESET")


def parse(table: Table, menu: Menu, raw: bytes) -> Request:
    """Decode a line. An empty one is junk, like one that is not shaped as a command."""
    if not (match := _LINE.fullmatch(raw)):
        return Request(raw, "junk")
    word, fields = match[1].decode(), (match[3] or b"").decode()
    if raw in _POWER:
        return Request(raw, _POWER[raw], code=word)
    if _NEVER_PROBE.fullmatch(word):
        return _reset(table, raw, word, "?" if match[2] else fields)
    if match[2]:
        return _read(table, raw, word, fields)
    if word in _TWO_WORDS:
        first, _, fields = fields.partition(" ")
        word = f"{word} {first}"
    if word in table.setters and fields != "INIT":
        return _level(table, menu, raw, word, fields)
    request = table.find_command(raw, word, fields)
    if not request.known:
        request = replace(EVERY_COMMAND.find_command(raw, word, fields), known=False)
    return replace(request, kind="reset") if "INIT" in fields.split() else request


def _reset(table: Table, raw: bytes, word: str, fields: str) -> Request:
    key, pattern = _RESETS.get(word, (None, ""))
    valid = bool(re.fullmatch(pattern, fields))
    return Request(
        raw, "reset", key, fields or None, word, known=key in table.resets, valid=valid
    )


def _read(table: Table, raw: bytes, word: str, fields: str) -> Request:
    address = (word, fields or None)
    if request := table.find_read(raw, *address):
        return request
    key = EVERY_COMMAND.reads.get(address)
    return Request(raw, "read", key, code=word, known=False)


def _level(table: Table, menu: Menu, raw: bytes, word: str, fields: str) -> Request:
    """Decode a step, or a write with its value as the menu shows it."""
    key = table.setters[word]
    refused = Request(raw, "write", key, code=word, valid=False)
    text, _, second_field = fields.partition(" ")
    # A level whose read has a field needs the same one after a written value.
    if (word, second_field or None) not in table.reads:
        return refused
    if not text.isdigit():
        return table.find_command(raw, word, text)
    if key in UNSCALED:
        return table.find_command(raw, word, int(text)) if len(text) == 2 else refused
    if int(text) >= WIRE_VALUES or not (limits := menu.limits(key)):
        return refused
    return table.find_command(raw, word, to_menu(int(text), *limits))
