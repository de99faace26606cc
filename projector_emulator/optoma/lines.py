"""Optoma's framing: a command is a line that starts with a tilde."""

from collections.abc import Callable, Iterator
import re

from ..core.framing import LONGEST, Frame

_TELNET_OPTION = re.compile(rb"\xff[\xfb-\xfe].", re.DOTALL)


class LineFramer:
    """Collects bytes up to a CR. Junk spoils its line, however long ago it came."""

    def __init__(self, telnet: Callable[[], bool]) -> None:
        self._telnet = telnet
        self._line = b""
        self._started = 0.0
        self._spoiled = False

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""
        if self._telnet():
            data = _TELNET_OPTION.sub(b"", data).replace(b"\r\n", b"\r")
        for piece in re.findall(rb"[^\r]*\r|[^\r]+", data):
            if not self._line:
                self._started = now
            line, ended = self._line + piece, piece.endswith(b"\r")
            junk = self._spoiled or not line.startswith(b"~") or len(line) > LONGEST
            self._line = b"" if ended or junk else line
            self._spoiled = junk and not ended
            if (ended or junk) and line != b"\r":
                yield Frame(line, self._started, junk)
