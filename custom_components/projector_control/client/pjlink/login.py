"""The greeting, and proving the password by MD5 or SHA-256.

The standard has no separate login: a hash goes in front of a connection's first
request, and a wrong one gets `ERRA` in place of the reply. A Valerion wants another
hash, on a line of its own. The greeting does not say which a unit takes. SHA-256 is
tried last, because asking for it can hang an older unit.
"""

from enum import Enum, auto
import hashlib
import re
import secrets
from typing import NoReturn, override

from ..vocabulary.errors import LinkError, NoReplyError, PasswordError, SendAgainError
from ..vocabulary.greeting import Greeting, Step
from ..vocabulary.messages import Guard, Reply, Request
from .power import POWER
from .requests import TIMEOUT

_GREETING = re.compile(rb"PJLINK (?:0|1 ([!-~]{1,32})) *[\r\n]", re.IGNORECASE)
_SHA256_INQUIRY = b"PJLINK 2\r"
_SHA256_OFFER = re.compile(rb"PJLINK 2 ([0-9a-f]{32})", re.IGNORECASE)
_ANSWER = re.compile(rb"(PJLINK |%)[^\r\n]*[\r\n]", re.IGNORECASE)
_POWER_REPLY = re.compile(rb"POWR=(?!ERRA)", re.IGNORECASE)
_LOGGED_IN = re.compile(rb"PJLINK 1 OK", re.IGNORECASE)
# How long another app may keep a unit's only connection before the unit counts as gone.
_LONGEST_TURN = 60.0
_PADDING = b"\0 \r\n"


class _Try(Enum):
    """A way to prove the password on one connection."""

    MD5 = auto()
    VALERION = auto()
    SHA256 = auto()
    # For a unit that turned out to lack SHA-256. Silence counts as a refusal here, as
    # the inquiry may have hung it.
    MD5_AFTER_INQUIRY = auto()


# A second controller's connection can void our salt, which looks like a wrong
# password. So the hash that is likely to be right gets two tries.
_FIRST_TRIES = (_Try.MD5, _Try.VALERION, _Try.SHA256, _Try.MD5_AFTER_INQUIRY)
_TRIES_AFTER_SUCCESS = {
    _Try.MD5: (_Try.MD5, _Try.MD5, _Try.SHA256),
    _Try.VALERION: (_Try.VALERION, _Try.VALERION, _Try.MD5),
    _Try.SHA256: (_Try.SHA256, _Try.SHA256, _Try.MD5),
}


def _md5(text: bytes) -> bytes:
    # The protocol prescribes it; the flag keeps it available on FIPS systems.
    return hashlib.md5(text, usedforsecurity=False).hexdigest().encode()


def _sha256(salt: bytes, password: bytes) -> bytes:
    ours = secrets.token_hex(16).encode()
    mixed = b"%032x" % (int(salt, 16) ^ int(ours, 16))
    return ours + hashlib.sha256(mixed + password).hexdigest().encode()


class Login(Guard):
    """Logs in on each connection, and stops for good once its tries are used up."""

    def __init__(self, password: str | None) -> None:
        self.denied = False  # the open request got `ERRA`
        self._password = (password or "").encode()
        self._tries: tuple[_Try, ...] = _FIRST_TRIES
        self._worked: _Try | None = None
        self._unconfirmed: _Try | None = None  # this connection's, until a reply
        self._proof = b""
        self._was_greeted = True  # on the last connection

    @property
    def in_doubt(self) -> bool:
        """Whether the hash has gone out and no reply shows that it arrived."""
        return self._unconfirmed is not None and not self._proof

    def take_proof(self) -> bytes:
        """Return what goes in front of a request. Some units refuse a second hash."""
        proof, self._proof = self._proof, b""
        return proof

    def greet(self, *, takes_turns: bool) -> Greeting:
        """Read the greeting, and get the proof ready if it asks for one.

        A unit that `takes_turns` greets only when the app before us has left.
        """
        self._proof, self._unconfirmed = b"", None
        wait = _LONGEST_TURN if takes_turns and self._was_greeted else TIMEOUT
        heard = yield Step(b"", _GREETING, wait)
        greeting = _GREETING.search(heard)
        self._was_greeted = greeting is not None
        if greeting is None:
            if heard.strip(_PADDING):
                raise LinkError("wrong_greeting")
            raise NoReplyError
        if (salt := greeting[1]) is None:
            return
        if not (self._password and self._tries):
            self._give_up()
        match self._tries[0]:
            case _Try.MD5:
                self._proof, self._unconfirmed = _md5(salt + self._password), _Try.MD5
            case _Try.VALERION:
                yield from self._log_in_to_valerion(salt)
            case _Try.SHA256:
                yield from self._ask_for_sha256()
            case _Try.MD5_AFTER_INQUIRY:
                yield from self._test_md5(salt)

    def _log_in_to_valerion(self, salt: bytes) -> Greeting:
        heard = yield Step(_md5(self._password + salt) + b"\r", _ANSWER, TIMEOUT)
        if not _LOGGED_IN.search(heard):
            self._fail_unless_lost(_Try.VALERION, heard)
        self._succeed(_Try.VALERION)

    def _ask_for_sha256(self) -> Greeting:
        heard = yield Step(_SHA256_INQUIRY, _ANSWER, TIMEOUT)
        if offer := _SHA256_OFFER.search(heard):
            self._proof = _sha256(offer[1], self._password)
            self._unconfirmed = _Try.SHA256
            self._tries = tuple(
                _Try.SHA256 if it is _Try.MD5_AFTER_INQUIRY else it
                for it in self._tries
            )
        else:
            self._fail_unless_lost(_Try.SHA256, heard)

    def _test_md5(self, salt: bytes) -> Greeting:
        line = _md5(salt + self._password) + POWER.query.body + b"\r"
        if not _POWER_REPLY.search((yield Step(line, _ANSWER, TIMEOUT))):
            self._fail()
        self._succeed(_Try.MD5)

    @override
    def allow(self, request: Request) -> None:
        if not self._tries:
            raise PasswordError

    @override
    def review(self, request: Request, reply: Reply) -> None:
        if self.denied:
            self._fail()
        self._succeed(self._unconfirmed or self._worked)

    def _succeed(self, method: _Try | None) -> None:
        self._worked, self._unconfirmed = method, None
        self._tries = _TRIES_AFTER_SUCCESS[method] if method else _FIRST_TRIES

    def _fail_unless_lost(self, method: _Try, heard: bytes) -> NoReturn:
        """Silence refuses a method, unless the unit is known to take that."""
        if self._worked is method and not heard.strip(_PADDING):
            raise NoReplyError
        self._fail()

    def _fail(self) -> NoReturn:
        """Go on to the next try. If there is none, `allow` ends the request."""
        self._tries = self._tries[1:]
        raise SendAgainError

    def _give_up(self) -> NoReturn:
        self._tries = ()
        raise PasswordError
