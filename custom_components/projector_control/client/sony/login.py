"""Begin a connection: with the greeting and login on Sony's own port, else plainly.

That port greets with `NOKEY` or a challenge. A serial gateway says nothing, and an
address does not tell the two apart, so the first connection waits for a greeting.
"""

from enum import Enum, auto
import hashlib
import re
from typing import NoReturn, override

from ..vocabulary.errors import LinkError, NoReplyError, PasswordError, SendAgainError
from ..vocabulary.greeting import Greeting, Step
from ..vocabulary.messages import Guard, Reply, Request
from .requests import TIMEOUT

GREETING = re.compile(rb"\A[\0\s]*(?:NOKEY|(?P<challenge>[0-9a-fA-F]{8}))\r\n")
# Real logs accept a login with `OK`, and three clients expect `ok`.
_VERDICT = re.compile(rb"(?P<accepted>OK)\r\n|err_auth", re.IGNORECASE)
# A greeting comes within 60 ms, unless the network has to repeat it.
_UNKNOWN_PORT_WAIT = 2.0


class _Port(Enum):
    """What is at the other end of a network connection."""

    UNKNOWN = auto()
    PROJECTOR = auto()
    GATEWAY = auto()


class Login(Guard):
    """Logs in on each connection. A refused password is never sent again."""

    def __init__(self, password: str | None) -> None:
        self.denied = False  # the open request got `err_auth`
        self._password = (password or "").encode()
        self._port = _Port.UNKNOWN
        self._password_refused = False
        self._has_logged_in_anew = False  # for the open request

    @property
    def is_own_port(self) -> bool:
        """Whether the other end has ever greeted."""
        return self._port is _Port.PROJECTOR

    def greet(self, *, network: bool) -> Greeting | None:
        """Return the greeting, unless the other end is known to have none."""
        return self._greet() if network and self._port is not _Port.GATEWAY else None

    def _greet(self) -> Greeting:
        wait = TIMEOUT if self.is_own_port else _UNKNOWN_PORT_WAIT
        heard = yield Step(b"", GREETING, wait, if_dropped=LinkError("host_not_listed"))
        if (greeting := GREETING.search(heard)) is None:
            if self.is_own_port:  # a request would count as a wrong password
                raise NoReplyError
            return
        self._port = _Port.PROJECTOR
        if greeting["challenge"]:
            yield from self._log_in(greeting["challenge"])

    def _log_in(self, challenge: bytes) -> Greeting:
        if not self._password:
            self._give_up()
        proof = hashlib.sha256(challenge + self._password).hexdigest().encode()
        verdict = _VERDICT.search((yield Step(proof + b"\r\n", _VERDICT, TIMEOUT)))
        if verdict is None:
            raise NoReplyError
        if not verdict["accepted"]:
            self._give_up()

    def greeted_late(self) -> None:
        """Note a greeting that came after the wait for it."""
        self._port = _Port.PROJECTOR

    @override
    def allow(self, request: Request) -> None:
        if self._password_refused:
            raise PasswordError

    @override
    def review(self, request: Request, reply: Reply) -> None:
        if self.denied:
            # The request was taken for the login, so this is no gateway after all.
            if self._has_logged_in_anew:
                self._give_up()
            self._port, self._has_logged_in_anew = _Port.PROJECTOR, True
            raise SendAgainError
        self._has_logged_in_anew = False
        if self._port is _Port.UNKNOWN:
            self._port = _Port.GATEWAY

    def _give_up(self) -> NoReturn:
        self._password_refused = True
        raise PasswordError
