"""Begin a connection: with the ESC/VP.net handshake on Epson's own port, else plainly.

An address does not tell that port from a serial gateway's, so both forms are tried
until one has answered.
"""

from enum import Enum, auto
import re
import struct
from typing import override

from ..vocabulary.errors import LinkError, PasswordError, ProjectorError
from ..vocabulary.greeting import Greeting, Step
from ..vocabulary.messages import Guard, Request

PASSWORD_LIMIT = 16

# Version 1.0, the message type CONNECT, two reserved bytes, and no status. The number
# of headers follows, and then the headers.
_CONNECT = b"ESC/VP.net\x10\x03\x00\x00\x00"
_HEADER = struct.Struct(f"BB{PASSWORD_LIMIT}s")
_PASSWORD_IN_CLEAR = (1, 1)
# Without a status it is only an echo of our own message.
ANSWER = re.compile(rb"ESC/VP\.net.{4}(?P<status>[^\0])(?P<headers>.)", re.DOTALL)
_ACCEPTED = 0x20

_COLON = re.compile(b":")
_ANSWER_OR_COLON = re.compile(ANSWER.pattern + b"|:", re.DOTALL)
# Seconds to wait. A gateway never answers the handshake, and some units ignore a CR.
_KNOWN_PORT_WAIT, _UNKNOWN_PORT_WAIT = 5.0, 2.0
_GATEWAY_WAIT, _SERIAL_WAIT = 1.0, 0.5


class _Port(Enum):
    """What is at the other end of a network connection."""

    UNKNOWN = auto()
    PROJECTOR = auto()
    GATEWAY = auto()


def _refusal(status: int) -> ProjectorError:
    match status:
        case 0x40:
            return LinkError("handshake_bad_request")
        case 0x41 | 0x43:  # it is missing, or wrong
            return PasswordError()
        case 0x45:
            return LinkError("handshake_not_allowed")
        case 0x53:
            return LinkError("handshake_busy")
        case 0x55:
            return LinkError("handshake_version")
    return LinkError("handshake_refused", status=f"{status:02X}")


class Handshake(Guard):
    """Remembers which form has answered, and whether the password was refused."""

    def __init__(self, password: str | None) -> None:
        self._request = _CONNECT + b"\x00"
        if password:
            header = _HEADER.pack(*_PASSWORD_IN_CLEAR, password.encode())
            self._request = _CONNECT + b"\x01" + header
        self._port = _Port.UNKNOWN
        self._password_refused = False

    @override
    def allow(self, request: Request) -> None:
        if self._password_refused:
            raise PasswordError

    def answered(self) -> None:
        """Note that the port has answered the handshake, however late."""
        self._port = _Port.PROJECTOR

    def value_read(self) -> None:
        """Note that a read has worked. Without a handshake, that shows a gateway."""
        if self._port is _Port.UNKNOWN:
            self._port = _Port.GATEWAY

    def greet(self, *, network: bool) -> Greeting:
        """Shake hands, or else end whatever half line the projector has received."""
        if not network or self._port is _Port.GATEWAY:
            yield Step(b"\r", _COLON, _GATEWAY_WAIT if network else _SERIAL_WAIT)
            return
        known = self._port is _Port.PROJECTOR
        wait = _KNOWN_PORT_WAIT if known else _UNKNOWN_PORT_WAIT
        if answer := ANSWER.search((yield Step(self._request, ANSWER, wait))):
            yield from self._finish(answer)
        elif known:
            raise LinkError("handshake_unanswered")
        elif answer := ANSWER.search(
            (yield Step(b"\r", _ANSWER_OR_COLON, _GATEWAY_WAIT))
        ):
            # It was only slow, and now owes a colon for the CR.
            yield from self._finish(answer)
            yield Step(b"", _COLON, _GATEWAY_WAIT)

    def _finish(self, answer: re.Match[bytes]) -> Greeting:
        """Raise if the answer is a refusal, and else read past its headers."""
        self.answered()
        if (status := ord(answer["status"])) != _ACCEPTED:
            error = _refusal(status)
            self._password_refused = isinstance(error, PasswordError)
            raise error
        if size := ord(answer["headers"]) * _HEADER.size:
            yield Step(b"", re.compile(rb"\A.{%d}" % size, re.DOTALL), _GATEWAY_WAIT)
