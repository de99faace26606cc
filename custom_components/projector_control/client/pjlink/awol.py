"""Recognise AWOL's and Valerion's projectors, which depart from the standard.

They report standby as `2`, which on any other make means cooling. So a unit that says
`2` before it has named its maker is asked for that, and then for its power again.
"""

from dataclasses import replace
from typing import override

from ..vocabulary.errors import SendAgainError
from ..vocabulary.messages import Guard, Kind, Outcome, Reply, Request
from .login import Login
from .power import POWER
from .requests import read

_MAKER_READ = read("1INF1")
_AWOL = b"AWOL VISION"
_STANDBY, _COOLING = b"0", b"2"
# A unit that stays silent this often when asked for its maker is no AWOL.
_MOST_QUESTIONS = 3


class Make(Guard):
    """Logs in, and learns from the replies whether the unit is an AWOL."""

    def __init__(self, login: Login) -> None:
        self.is_awol = False
        self._login = login
        self._questions_left = _MOST_QUESTIONS
        self._asks_next = False

    def instead_of(self, request: Request) -> Request:
        """Return the question for the maker in a power query's place, if it is due."""
        if self._asks_next and request.kind is Kind.POWER_QUERY:
            return replace(request, body=_MAKER_READ.body, tag=_MAKER_READ.tag)
        return request

    def sending(self, request: Request) -> None:
        """Count the question as it goes out."""
        if _is_question(request):
            self._asks_next = False
            self._questions_left -= 1

    def standard_value(self, command: str, value: bytes) -> bytes:
        """Return a value as the standard has it."""
        is_standby = self.is_awol and (command, value) == (POWER.query.tag, _COOLING)
        return _STANDBY if is_standby else value

    @override
    def allow(self, request: Request) -> None:
        self._login.allow(request)

    @override
    def review(self, request: Request, reply: Reply) -> None:
        self._login.review(request, reply)
        if request.tag == _MAKER_READ.tag and request.reads:
            self._learn(reply)
        if _is_question(request):
            raise SendAgainError
        is_unclear = request.kind is Kind.POWER_QUERY and reply.value == _COOLING
        if is_unclear and self._questions_left > 0:
            self._asks_next = True
            raise SendAgainError

    def _learn(self, reply: Reply) -> None:
        """Take the maker's name. An AWOL would never refuse to tell it."""
        if reply.value.isascii():  # else it was damaged
            self._questions_left = 0
        if reply.outcome is Outcome.VALUE and reply.value.upper() == _AWOL:
            self.is_awol = True


def _is_question(request: Request) -> bool:
    return request.kind is Kind.POWER_QUERY and request.tag == _MAKER_READ.tag
