"""Cutting BenQ's stream into lines, and noting how each one arrived."""

from collections.abc import Iterator
from dataclasses import dataclass
import re

from ..core.framing import LONGEST, Frame
from .traits import BenQTraits

CR, LF = b"\r", b"\n"
# The unit waits this long for the rest of a line.
LINE_TIMEOUT = 5.0

_LINE_END = re.compile(rb"(\r\n|\r|\n)")


@dataclass(slots=True)
class Session:
    """What a unit remembers about one cable or connection."""

    # The latest line came in one piece with a leading CR.
    in_one_piece: bool = True
    # The latest line before this one was a lone CR.
    after_lone_cr: bool = False
    # When the latest line came, if it was no request.
    spoiled_at: float = float("-inf")
    lines_heard: int = 0


class Lines:
    """Yields each line with its end, and with its leading CR if that came along.

    A CR that nothing follows in the same piece is a line of its own.
    """

    def __init__(self, session: Session, traits: BenQTraits) -> None:
        self._session = session
        self._traits = traits
        self._partial = b""
        self._started = self._last = 0.0

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""
        patience = self._traits.line_memory or LINE_TIMEOUT
        if self._partial and now - self._last > patience:
            yield Frame(self._partial, self._started, junk=True)
            self._partial = b""
        continued, self._last = bool(self._partial), now
        if not continued:
            self._started = now
        first, *rest = _LINE_END.split(data)
        self._hold(first)
        for end, following in zip(rest[::2], rest[1::2], strict=True):
            leads = bool(following) and end.startswith(CR)
            if self._partial or not leads:
                line = self._partial + end
                self._session.in_one_piece = line.startswith(CR) and not continued
                yield Frame(line, self._started)
            self._partial, self._started, continued = end if leads else b"", now, False
            self._hold(following)

    def _hold(self, text: bytes) -> None:
        self._partial = (self._partial + text)[: LONGEST - len(CR + LF)]
