"""What an ADCP line asks for.

A request is not `known` where it earns err_cmd, and not `valid` where it earns
err_option. One that asks for a description is a read of the key "info" or "range",
whose value is the key of the setting.
"""

from dataclasses import replace
import re

from ..core.messages import Kind, Request
from ..core.table import Table
from .commands import CALIBRATIONS, PER_HDMI_INPUT
from .lines import LONGEST_REQUEST
from .tables import key_of

# A name, perhaps a target, and the rest.
_LINE = re.compile(
    rb"([a-z0-9_]{1,40}(?: --(?!rel\b|reset\b)[a-z0-9_.]+)?)(?: ([ -~]*))?\r\n"
)
_WORD = re.compile(r'"([^"]*)"')
_NUMBER = re.compile(r"(--rel )?(-?\d{1,9})")
_DESCRIPTIONS = {"? --info": "info", "? --range": "range"}
_NEVER_PROBE = re.compile(
    "picture_mode_reset|pic_pos_(save|del).*|complete_maintenance|ipv4_.*|hdbt_.*|"
    + "|".join(("setting_lock", *" ".join(CALIBRATIONS.values()).split()))
)


def parse(table: Table, raw: bytes) -> Request:
    """Decode a line."""
    if len(raw) > LONGEST_REQUEST or not (match := _LINE.fullmatch(raw)):
        return Request(raw, "junk")
    command, rest = match[1].decode(), (match[2] or b"").decode()
    if rest == "? --info" and command in PER_HDMI_INPUT:
        command += " --hdmi1"
    meaning = next((c for (n, _), c in table.commands.items() if n == command), None)
    known = bool(meaning) or (command, None) in table.reads
    key = meaning.key if meaning else key_of(command)
    if rest in _DESCRIPTIONS:
        return Request(raw, "read", _DESCRIPTIONS[rest], key, command, known=known)
    if known and (request := _well_formed(table, raw, command, rest)):
        return request
    if (command, rest) == ("power", "?"):
        known = False
    kind = _intent(command, rest)
    return Request(raw, kind, key, code=command, known=known, valid=False)


def _well_formed(table: Table, raw: bytes, command: str, rest: str) -> Request | None:
    if command == "power_status":
        return Request(raw, "power_query", code=command) if rest == "?" else None
    if rest == "?":
        return table.find_read(raw, command, None)
    key = table.reads.get((command, None))
    if rest == "--reset" and key in table.resets and key not in table.readings:
        return Request(raw, "reset", key, code=command)
    if command in table.setters and (number := _NUMBER.fullmatch(rest)):
        request = table.find_command(raw, command, int(number[2]))
        return replace(request, kind="step") if number[1] else request
    word = _WORD.fullmatch(rest)
    argument = word[1] if word else None
    if (word or not rest) and (command, argument) in table.commands:
        return table.find_command(raw, command, argument)
    return None


def _intent(command: str, rest: str) -> Kind:
    """Say what a request was meant to be, which the unit will refuse."""
    if rest.startswith("?"):
        return "read"
    if rest == "--reset" or _NEVER_PROBE.fullmatch(command):
        return "reset"
    if command == "key":
        return "key"
    return "write" if rest else "action"
