"""PJLink lines: `%1POWR ?` out, and `%1POWR=1` back. The digit is the class."""

import re
from typing import override

from ..toolkit.lines import LineCodec
from ..vocabulary.greeting import Greeting
from ..vocabulary.messages import (
    REFUSED,
    Addressing,
    Kind,
    Message,
    Outcome,
    Reason,
    Reply,
    Request,
    wrapped,
)
from .awol import Make
from .login import Login
from .reuse import Reuse
from .sound import HAS_SPEAKER
from .status import faults_in

# The unit closes a connection after 30 s without a request.
_IDLE_LIMIT = 25.0

# Padding and pieces of earlier replies may come first, so a line's last header counts.
_REPLY = re.compile(rb".*%[12]([A-Z0-9]{4})=(.*)", re.IGNORECASE)
_DENIAL = re.compile(rb"PJLINK ERRA", re.IGNORECASE)
_LACKS, _BAD_PARAMETER, _BUSY, _FAILED = b"ERR1", b"ERR2", b"ERR3", b"ERR4"
_OTHER_ERROR = re.compile(rb"ERR[0-9A-Z]?")
# To these commands, a bad parameter is a mute or an input that the unit lacks.
_PARAMETER_IS_FEATURE = ("AVMT", "INNM")


class PJLinkCodec(LineCodec):
    """Finds replies in any case, whatever surrounds them."""

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self._login = Login(addressing.password)
        self.guard = self._make = Make(self._login)
        self._reuse = Reuse()

    @property
    @override
    def idle_limit(self) -> float:  # type: ignore[override] # nobody assigns to it
        # In doubt the unit may or may not have the hash. Either guess can be refused.
        return 0 if self._login.in_doubt or self._reuse.is_used_up else _IDLE_LIMIT

    @property
    @override
    def takes_turns(self) -> bool:
        return self._make.is_awol

    @override
    def prepare(self, request: Request) -> Request:
        return wrapped(self._make.instead_of(request), b"", b"\r")

    @override
    def greet(self, *, network: bool) -> Greeting:
        self._buffer.clear()
        self._reuse.connecting()
        return self._login.greet(takes_turns=self.takes_turns)

    @override
    def seal(self, request: Request) -> bytes:
        return self._login.take_proof() + request.body

    @override
    def expect(self, request: Request) -> None:
        super().expect(request)
        self._reuse.sending()
        self._make.sending(request)
        self._login.denied = False

    @override
    def _with_end(self, rest: bytes) -> bytes | None:
        found = _REPLY.match(rest)
        return rest if (found and found[2]) or _DENIAL.search(rest) else None

    @override
    def _decode(self, line: bytes) -> list[Message]:
        if (found := _REPLY.match(line)) is None:
            return self._deny() if _DENIAL.search(line) else []
        # Zero bytes after a value are padding. Within it they are damage, and stay.
        command, value = found[1].upper().decode(), found[2].rstrip(b"\0 ").lstrip(b" ")
        if value.upper() == b"ERRA":
            return self._deny()
        request = self._request
        is_read = False
        if request is not None and command == request.tag:
            self._reuse.answered()
            is_read = request.reads
        elif request is not None and request.kind is Kind.RAW:
            return []  # any reply would be taken for its answer
        return [self._reply(command, value, is_read=is_read)]

    def _deny(self) -> list[Message]:
        self._login.denied = True
        return [REFUSED]

    def _reply(self, command: str, value: bytes, *, is_read: bool) -> Reply:
        word = value.upper()
        if word in (_BUSY, _FAILED):
            reason = Reason.BUSY if word == _BUSY else Reason.UNTOLD
            return Reply(Outcome.REFUSED, tag=command, reason=reason)
        if is_read and command == HAS_SPEAKER.tag:
            return Reply(Outcome.VALUE, word, command)  # the error is the answer
        if word in (_LACKS, _BAD_PARAMETER):
            never = word == _LACKS or command in _PARAMETER_IS_FEATURE
            reason = Reason.NEVER if never else Reason.NOT_UNDERSTOOD
            return Reply(Outcome.REFUSED, tag=command, reason=reason)
        if word == b"OK":
            # Around a power change, some units say this to a read.
            return Reply(Outcome.REFUSED if is_read else Outcome.ACCEPTED, tag=command)
        if _OTHER_ERROR.fullmatch(word):
            return Reply(Outcome.REFUSED, tag=command, reason=Reason.UNREADABLE)
        value = self._make.standard_value(command, value)
        return Reply(Outcome.VALUE, value, command, faults=faults_in(command, value))
