"""PJLink's lines of text: cutting them out of a stream, and taking them apart."""

from collections.abc import Iterator
import re
from typing import NamedTuple

from ..core.framing import Frame

SHA256_INQUIRY = b"PJLINK 2\r"
# Valerion's login.
LONE_HASH = re.compile(rb"[0-9a-fA-F]{32}\r")

_REQUEST = re.compile(
    rb"([0-9a-fA-F]{32}|[0-9a-fA-F]{96}|)%([0-9][0-9A-Za-z]{4}) ([^\r]{0,128})\r"
)
_START_OF_REQUEST = re.compile(rb"[0-9a-fA-F]{0,96}(%([0-9][^\r]{0,133})?)?")


class Parts(NamedTuple):
    """A request line. Only the proof keeps its case."""

    # The hex digits before the request that prove the password, if there are any.
    proof: str
    # With its class digit, such as "1POWR".
    command: str
    parameter: str


def split(raw: bytes) -> Parts:
    """Take a request apart; anything else has three empty parts."""
    if not (found := _REQUEST.fullmatch(raw)):
        return Parts("", "", "")
    proof, command, parameter = found.groups()
    return Parts(
        proof.decode(), command.upper().decode(), parameter.upper().decode("latin-1")
    )


def _is_pjlink(line: bytes) -> bool:
    """Tell whether a whole line is PJLink, or an unfinished one could become so."""
    return SHA256_INQUIRY.startswith(line.upper()) or bool(
        _REQUEST.fullmatch(line)
        or LONE_HASH.fullmatch(line)
        or _START_OF_REQUEST.fullmatch(line)
    )


class RequestFramer:
    """Collects bytes up to a CR. Junk is reported at once, and spoils its line."""

    def __init__(self) -> None:
        self._held = b""
        self._since = 0.0
        self._spoiled = False

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""
        while data:
            text, end, data = data.partition(b"\r")
            line, self._held = self._held + text + end, b""
            if line == text + end:
                self._since = now
            if self._spoiled or not _is_pjlink(line):
                self._spoiled = not end
                yield Frame(line, self._since, junk=True)
            elif end:
                yield Frame(line, self._since)
            else:
                self._held = line
