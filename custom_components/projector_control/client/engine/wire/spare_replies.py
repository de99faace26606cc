"""Keep a spare acknowledgement or refusal from answering the next request.

Some gateways add a line end to each command, and the projector answers that empty line
too. Some units acknowledge twice. Once such a spare reply has been seen, the next
request waits until the spare one has come. No other line is slowed down.
"""

from dataclasses import dataclass
import math

from ...vocabulary.messages import Outcome, Reply, Request
from .late_replies import DOUBLED

# A spare reply is no longer expected once it has stayed away this often in a row.
_MOST_MISSES = 3


@dataclass(slots=True)
class _Habit:
    """The spare reply that follows one kind of answer."""

    spare: Reply
    misses: int = 0


class SpareReplies:
    """Watches one line's replies, and says whether a spare one is on its way."""

    def __init__(self) -> None:
        self._habits: dict[Outcome, _Habit] = {}  # by the answer that it follows
        self._unanswered: Request | None = None
        self._last_answer = Outcome.VALUE
        self._answered_at = -math.inf
        self._due: _Habit | None = None

    def due_until(self, request: Request) -> float:
        """Return until when a spare reply may come that would fit the request."""
        if self._due is not None and request.fits(self._due.spare):
            return self._answered_at + DOUBLED
        return -math.inf

    def sending(self, request: Request) -> None:
        """Note that a request is going out."""
        self._unanswered = request

    def heard(self, reply: Reply, now: float) -> None:
        """Take each reply as it arrives."""
        if self._unanswered is not None and self._unanswered.fits(reply):
            self._answered(reply, now)
        elif reply.outcome is not Outcome.VALUE and now < self._answered_at + DOUBLED:
            self._habits[self._last_answer], self._due = _Habit(reply), None

    def _answered(self, reply: Reply, now: float) -> None:
        if self._due is not None:  # replies come in order, so it has stayed away
            self._due.misses += 1
            if self._due.misses == _MOST_MISSES:
                del self._habits[self._last_answer]
        self._unanswered, self._answered_at = None, now
        self._last_answer, self._due = reply.outcome, self._habits.get(reply.outcome)
