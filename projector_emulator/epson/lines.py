"""Epson's framing, and what a unit remembers about each line."""

from collections.abc import Iterator
from dataclasses import dataclass
import re

from ..core.framing import INCOMPLETE, LONGEST, NO_FRAME, Frame
from . import handshake


@dataclass(slots=True)
class Session:
    """The state of one connection, or of the serial cable."""

    needs_handshake: bool
    # When the reply to the last request will have been sent.
    answered_at: float = float("-inf")
    last_reply: bytes = b""


class LineFramer:
    """Collects a handshake if one is due, then bytes up to each CR.

    Bytes without a CR spoil the next line, however long ago they came.
    """

    def __init__(self, *, handshake_first: bool) -> None:
        self._handshake_first = handshake_first
        self._held = b""
        self._started = 0.0

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""
        if self._handshake_first:
            self._held += data
            if (size := handshake.measure(self._held)) == INCOMPLETE:
                return
            data, self._held, self._handshake_first = self._held, b"", False
            if size == NO_FRAME:
                yield Frame(data, now, junk=True)
                return
            yield Frame(data[:size], now)
            data = data[size:]
        for piece in re.findall(rb"[^\r]*\r|[^\r]+", data):
            if not self._held:
                self._started = now
            # An overlong line loses its CR here, and so is no command.
            self._held = (self._held + piece)[:LONGEST]
            if piece.endswith(b"\r"):
                line, self._held = self._held, b""
                yield Frame(line, self._started)
