"""Sony's framing, and what a unit remembers about each line."""

from collections.abc import Iterator
from dataclasses import dataclass
import re
from typing import Literal

from ..core.framing import Frame

LONGEST_REQUEST = 512
_UNFINISHED_FOR = 60.0


def ended(text: str) -> bytes:
    """Return a line as it goes on the wire."""
    return f"{text}\r\n".encode()


@dataclass(slots=True)
class Session:
    """The state of one connection, or of the serial cable."""

    login: Literal["due", "accepted", "refused"] = "accepted"
    challenge: str = ""
    # When the reply to the last request will have been sent.
    answered_at: float = float("-inf")


class LineFramer:
    """Collects bytes up to each LF. Those without one spoil the next line."""

    def __init__(self) -> None:
        self._held = b""
        self._started = 0.0

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""
        if self._held and now - self._started > _UNFINISHED_FOR:
            yield Frame(self._held, self._started, junk=True)
            self._held = b""
        for piece in re.findall(rb"[^\n]*\n|[^\n]+", data):
            if not self._held:
                self._started = now
            self._held = (self._held + piece.removesuffix(b"\n"))[:LONGEST_REQUEST]
            if piece.endswith(b"\n"):
                line, self._held = self._held + b"\n", b""
                yield Frame(line, self._started)
