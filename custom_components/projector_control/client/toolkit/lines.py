"""What the codecs of text protocols share: each message ends with a line end.

Some units leave that end out, for all replies or for a few. Such a reply is taken
after a pause. But `Ok1` may also be what is left of `Ok15`, so a value without its end
is believed only where the unit's other replies give no cause for doubt.
"""

from abc import abstractmethod
import re
from typing import ClassVar, override

from ..vocabulary.messages import (
    BUFFER_LIMIT,
    Addressing,
    Codec,
    Kind,
    Message,
    Outcome,
    Reply,
    Request,
)
from .bridge import LONGEST_PAUSE


class _LineEnds:
    """Which reads one unit answers with a line end."""

    def __init__(self) -> None:
        # Both are by the read's bytes.
        self._has_end: dict[bytes, bool] = {}
        self._doubted: dict[bytes, bytes] = {}  # the last line, if not believed

    def learn(self, read: Request, *, has_end: bool) -> None:
        """Note how a value that was believed has come."""
        self._has_end[read.body] = has_end
        self._doubted.pop(read.body, None)

    def believes(self, read: Request, line: bytes) -> bool:
        """Whether a line without its end is the whole answer to the read."""
        has_end = self._has_end.get(read.body)
        if has_end is False or not any(self._has_end.values()):
            return True
        # Only the power query is answered in standby too, where the form may differ.
        if has_end and read.kind is not Kind.POWER_QUERY:
            return False
        previous, self._doubted[read.body] = self._doubted.get(read.body), line
        return line == previous


class LineCodec(Codec):
    """Cuts what arrives into lines, for a brand's `_decode`."""

    line_end: ClassVar[re.Pattern[bytes]] = re.compile(rb"[\r\n]")

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self._request: Request | None = None  # the last that went out
        self._ends = _LineEnds()

    @property
    @override
    def quiet_time(self) -> float:
        return LONGEST_PAUSE

    @override
    def expect(self, request: Request) -> None:
        super().expect(request)
        self._request = request

    @override
    def feed(self, data: bytes) -> list[Message]:
        messages = [it for line in self._split(data) for it in self._decode(line)]
        self._learn(messages, has_end=True)
        return messages

    @override
    def idle(self) -> list[Message]:
        request, line = self._request, self._with_end(bytes(self._buffer))
        if request is None or not line:
            return []
        if request.reads and not self._ends.believes(request, line):
            return []
        messages = self._take_unended(line)
        self._learn(messages, has_end=False)
        return messages

    @abstractmethod
    def _decode(self, line: bytes) -> list[Message]:
        """Return the messages in one line."""

    def _split(self, data: bytes) -> list[bytes]:
        """Return the lines that the data completes, and keep the rest."""
        *lines, rest = self.line_end.split(bytes(self._buffer) + data)
        self._buffer[:] = rest[-BUFFER_LIMIT:]
        return [line[-BUFFER_LIMIT:] for line in lines]

    def _with_end(self, rest: bytes) -> bytes | None:
        """Return an unended line as `_decode` wants it, or None if it is not whole."""
        return rest

    def _take_unended(self, line: bytes) -> list[Message]:
        """Decode what is pending. If it means nothing, its rest may still come."""
        if messages := self._decode(line):
            self._buffer.clear()
        return messages

    def _learn(self, messages: list[Message], *, has_end: bool) -> None:
        if (read := self._request) is None or not read.reads:
            return
        for it in messages:
            if isinstance(it, Reply) and it.outcome is Outcome.VALUE and read.fits(it):
                self._ends.learn(read, has_end=has_end)
