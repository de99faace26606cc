"""Acer's framing: a request is a line that ends in CR."""

from collections.abc import Iterator
import re

from ..core.framing import LONGEST, Frame
from ..core.messages import Code
from .tables import SECOND_POWER_ON

CR = b"\r"

_REQUEST = re.compile(rb"\* 0 (?:IR (\d{3})|([A-Z][a-z]+2?(?: \?)?))\r")
_SECOND_POWER_ON = SECOND_POWER_ON.encode() + CR


def code_of(line: bytes) -> Code | None:
    """Return a request's number or words; None unless it is spelled exactly."""
    if line == _SECOND_POWER_ON:
        return SECOND_POWER_ON
    if not (found := _REQUEST.fullmatch(line)):
        return None
    return int(found[1]) if found[1] else found[2].decode()


class LineFramer:
    """Collects bytes up to a CR. Junk spoils its line, however long ago it came."""

    def __init__(self) -> None:
        self._held = b""
        self._started = 0.0
        self._spoiled = False

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""
        for piece in re.findall(rb"[^\r]*\r|[^\r]+", data):
            if not self._held:
                self._started = now
            line, self._held = self._held + piece, b""
            too_long = len(line) > LONGEST
            if line.endswith(CR):
                junk, self._spoiled = self._spoiled or code_of(line) is None, False
                # The log keeps only the start of junk, and the CR must stay in it.
                yield Frame(line[-LONGEST:], self._started, junk)
            elif self._spoiled or not line.startswith((b"*", b"O")) or too_long:
                self._spoiled = True
                yield Frame(line, self._started, junk=True)
            else:
                self._held = line
