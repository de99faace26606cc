"""ADCP's replies: `ok`, an error word or a JSON value, each on a line of its own."""

import math
import re
from typing import override

from ..toolkit.lines import LineCodec
from ..vocabulary.greeting import Greeting
from ..vocabulary.messages import (
    ACCEPTED,
    UNREADABLE,
    Addressing,
    Kind,
    Message,
    Outcome,
    Reason,
    Reply,
    Request,
    wrapped,
)
from .faults import Faults
from .login import GREETING, Login
from .requests import is_read_of
from .status import NO_SIGNAL_REPLY, SIGNAL_READ
from .values import parsed

# The unit closes a connection after 60 s without a request.
_IDLE_LIMIT = 50.0

_ERROR = re.compile(rb"err_[a-z0-9_]+")
_DENIAL = b"err_auth"
_REASONS = {
    b"err_cmd": Reason.NOT_RECOGNIZED,
    b"err_option": Reason.BAD_VALUE,
    b"err_val": Reason.BAD_VALUE,
    **dict.fromkeys((b"err_inactive", b"err_internal1", b"err_internal2"), Reason.BUSY),
}


class SonyCodec(LineCodec):
    """Takes whole lines, and passes over those that are no reply."""

    line_end = re.compile(rb"\n")

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self.guard = self._login = Login(addressing.password)
        self._faults = Faults()
        # A command has had no reply yet, so that an `ok` may be for that.
        self._owes_verdict = False

    @property
    @override
    def idle_limit(self) -> float:  # type: ignore[override] # nobody assigns to it
        return _IDLE_LIMIT if self._login.is_own_port else math.inf

    @override
    def prepare(self, request: Request) -> Request:
        return wrapped(request, b"", b"\r\n")

    @override
    def greet(self, *, network: bool) -> Greeting | None:
        self._buffer.clear()
        self._request = None
        return self._login.greet(network=network)

    @override
    def expect(self, request: Request) -> None:
        super().expect(request)
        self._owes_verdict |= not request.reads
        self._login.denied = False

    @override
    def _decode(self, line: bytes) -> list[Message]:
        if GREETING.match(line + b"\n"):
            self._login.greeted_late()
            return []
        line = line.strip(b"\0\r ")
        if line == b"ok":
            return [self._meaning_of_ok()]
        if line == _DENIAL:
            self._login.denied = True
        if _ERROR.fullmatch(line):
            self._note_reply()
            return [Reply(Outcome.REFUSED, reason=self._reason(line))]
        try:
            parsed(line)
        except ValueError:
            return []
        self._note_reply()
        return self._faults.messages(self._request, line)

    def _note_reply(self) -> None:
        if self._request is not None and not self._request.reads:
            self._owes_verdict = False

    def _meaning_of_ok(self) -> Reply:
        """Accept a command. Some units also say it to a read that has no value."""
        request = self._request
        is_owed, self._owes_verdict = self._owes_verdict, False
        if is_owed or request is None or not request.reads:
            return ACCEPTED
        if is_read_of(request, SIGNAL_READ):
            return Reply(Outcome.VALUE, NO_SIGNAL_REPLY)
        return UNREADABLE

    def _reason(self, error: bytes) -> Reason:
        reason = _REASONS.get(error, Reason.UNTOLD)
        # There "busy" would tell of a transition, but those have words of their own.
        asks_power = self._request and self._request.kind is Kind.POWER_QUERY
        return Reason.UNTOLD if asks_power and reason is Reason.BUSY else reason
