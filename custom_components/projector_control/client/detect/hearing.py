"""Tell what kind of thing is on a line where no projector was found."""

from collections import deque
from enum import StrEnum, auto
import re
from typing import override

from ..brands import BRANDS
from ..engine.wire.connection import Connection
from ..vocabulary.endpoints import Endpoint
from ..vocabulary.errors import NoReplyError
from ..vocabulary.messages import Codec
from .greeter import gives_away, greets

# What is kept: the bytes that follow one request, and how many such answers.
_ANSWER_LIMIT, _ANSWERS = 512, 128
# Opening a port can make up a few bytes. Fewer than these, heard once, are silence.
_LEAST_NOISE = 8
# An error page, or the alert with which an HTTPS server turns down plain bytes.
_WEB = re.compile(rb"HTTP/\d|<html|<!doctype|\A\x15\x03[\0-\4]\0\x02", re.IGNORECASE)
# What a gateway says by itself: Telnet's negotiation, and ser2net's usual banner.
_GATEWAY_TALK = re.compile(rb"\xff[\xfb-\xfe].|ser2net port[^\r\n]*", re.DOTALL)
_PRINTABLE = re.compile(rb"[\t\x1b -~]")
_WORD = re.compile(rb"[A-Za-z]{2}")


class Heard(StrEnum):
    """What came back in place of a projector's answer."""

    ECHO = auto()  # our own bytes
    GARBLED = auto()  # as at a wrong rate, parity or signal level
    WEB_SERVER = auto()
    OTHER_DEVICE = auto()  # readable text
    OTHER_BRAND = auto()  # a projector's words, but never its power state


class UnexpectedBytesError(NoReplyError):
    """Detection has heard something, but no projector's answer."""

    def __init__(self, heard: Heard, protocol: str | None = None) -> None:
        super().__init__()
        self.heard = heard
        self.protocol = protocol  # the one that it sounds like


class Transcript:
    """What one search has sent, and what came back after each request."""

    def __init__(self) -> None:
        self._sent: set[bytes] = set()
        self._answers: deque[bytes] = deque([b""], maxlen=_ANSWERS)

    def sent(self, data: bytes) -> None:
        """Note a request. What comes next is its answer."""
        self._sent.add(data)
        self._answers.append(b"")

    def received(self, data: bytes) -> None:
        """Note bytes that have come."""
        self._answers[-1] = (self._answers[-1] + data)[:_ANSWER_LIMIT]

    def finding(self) -> UnexpectedBytesError | None:
        """Say what was heard, or None if the line was silent."""
        answers = list(filter(None, self._answers))
        if any(map(_WEB.search, answers)):
            return UnexpectedBytesError(Heard.WEB_SERVER)
        everything = _without_padding(b"".join(answers))
        if len(self._without_ours(everything)) < len(everything) / 4:
            return UnexpectedBytesError(Heard.ECHO)
        if protocol := _sounds_like(answers):
            return UnexpectedBytesError(Heard.OTHER_BRAND, protocol)
        answers = [_GATEWAY_TALK.sub(b"", answer).strip(b"\r\n") for answer in answers]
        if _is_text(self._without_ours(_without_padding(b"".join(answers)))):
            return UnexpectedBytesError(Heard.OTHER_DEVICE)
        if sum(map(bool, answers)) > 1 or sum(map(len, answers)) >= _LEAST_NOISE:
            return UnexpectedBytesError(Heard.GARBLED)
        return None

    def _without_ours(self, data: bytes) -> bytes:
        for request in sorted(map(_without_padding, self._sent), key=len, reverse=True):
            data = data.replace(request, b"")
        return data


class TranscribedConnection(Connection):
    """A connection that shows a transcript every byte, those of a greeting too."""

    def __init__(
        self, endpoint: Endpoint, codec: Codec, transcript: Transcript
    ) -> None:
        super().__init__(endpoint, codec, lambda notice: None)
        self._transcript = transcript

    @override
    def write(self, data: bytes) -> None:
        self._transcript.sent(data)
        super().write(data)

    @override
    def _received(self, data: bytes) -> None:
        self._transcript.received(data)
        super()._received(data)


def _without_padding(data: bytes) -> bytes:
    """Drop the line ends and NULs, which a device that echoes may change."""
    return data.translate(None, b"\r\n\0")


def _sounds_like(answers: list[bytes]) -> str | None:
    """Return the protocol that half the answers suggest. One match may be noise."""
    for slug, brand in BRANDS.items():
        like_it = [it for it in answers if gives_away(brand, it) or greets(brand, it)]
        if like_it and len(like_it) >= len(answers) / 2:
            return slug
    return None


def _is_text(data: bytes) -> bool:
    is_printable = len(_PRINTABLE.findall(data)) >= 0.9 * len(data)
    return is_printable and _WORD.search(data) is not None
