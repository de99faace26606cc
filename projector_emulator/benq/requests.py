"""What a line asks a BenQ for."""

from dataclasses import replace
import re

from ..core.messages import Request
from ..core.table import Table
from .tables import READ, build

_REQUEST = re.compile(rb"[\r\n]*\*([a-z0-9]+)(?:=([a-z0-9?+.:_-]+))?#\r\n?")
_NUMBER = re.compile(r"-?\d+")
_SETS_SERIAL_NUMBER = re.compile(rb"[\r\n]*\*?v99n")
# These are resets whatever their argument, unless they are read.
_RESETS = {
    "baud": "baud_rate",
    "lenssave": "lens_memory_save",
    "lensreset": "lens_center",
}
# Names a request in the log, even where the model does not have it.
_EVERY_COMMAND = build()


def parts(raw: bytes) -> tuple[str, str | None] | None:
    """Return the command and argument of a well-formed line, in lower case."""
    if not (match := _REQUEST.fullmatch(raw.lower())):
        return None
    return match[1].decode(), match[2].decode() if match[2] else None


def decode(raw: bytes, table: Table, words: dict[str, dict[str, str]]) -> Request:
    """Decode a line for a model with this table and these words of its own."""
    if _SETS_SERIAL_NUMBER.match(raw.lower()):
        return Request(raw, "reset", "serial_number", known=False)
    if not (found := parts(raw)):
        return Request(raw, "junk")
    command, argument = found
    key = table.reads.get((command, READ))
    own_words = words.get(key or "", {})
    for option, word in own_words.items():
        if word.lower() == argument:
            return Request(raw, "write", key, option, command)
    if request := _find(raw, table, command, argument):
        renamed = request.key == key and request.value in own_words
        return replace(request, known=not renamed)
    request = _find(raw, _EVERY_COMMAND, command, argument)
    return replace(request or _unlisted(raw, command, argument), known=False)


def _find(
    raw: bytes, table: Table, command: str, argument: str | None
) -> Request | None:
    if read := table.find_read(raw, command, argument):
        return read
    if (command, argument) in table.commands:
        return table.find_command(raw, command, argument)
    if command in table.setters:
        number = _NUMBER.fullmatch(argument or "")
        return table.find_command(raw, command, int(number[0]) if number else argument)
    return None


def _unlisted(raw: bytes, command: str, argument: str | None) -> Request:
    if argument == READ:
        return Request(raw, "read", code=command)
    if command in _RESETS:
        return Request(raw, "reset", _RESETS[command], code=command)
    key = _EVERY_COMMAND.reads.get((command, READ))
    return Request(raw, "write" if argument else "action", key, argument, command)
