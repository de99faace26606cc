"""The gap between requests, widened for a unit that cannot keep up."""

from collections import deque
import logging
import math

from ...vocabulary.messages import QUIET, Kind, Request

_LOGGER = logging.getLogger(__name__)

# The slowest unit on record needs 0.9 s.
_WIDER_GAPS = (0.3, 1.0)
_LOSSES_IN_A_ROW = 3
_RESTED_MEMORY = 16
# A reply this much slower than usual suggests that its request was held up on the way.
# Less is noise, which the gaps allow for; more is a slow answer.
_JITTER = (0.01, 0.5)
# Polled reads start on a beat, which is a multiple of a fixed time. A read may start
# this late, and the next one still makes the following beat.
_SLACK = 0.02
# The beats to choose from. Each divides a second, as polls repeat in whole seconds.
_BEATS = (0.02, 0.125, 0.2, 0.25)


class Pacing:
    """Says when the next request may start."""

    def __init__(self, gap: float) -> None:
        self.gap = gap
        self._started_at = -math.inf
        self.silent_until = -math.inf
        self._quickest: dict[Request | None, float] = {}  # by read; None is any write
        self._hurried = False  # the last request came close behind the one before
        self._hurried_losses = 0
        # Of the last requests that came after a pause, which ones went unanswered.
        self._rested_losses: deque[bool] = deque(maxlen=_RESTED_MEMORY)

    @property
    def next_start(self) -> float:
        """The earliest start of the next request."""
        return max(self._started_at + self.gap, self.silent_until)

    def on_the_beat(self, start: float) -> float:
        """Put off a polled read until the next beat, which comes about once a gap.

        All projectors of a model then wake the event loop together, at far less cost.
        """
        beat = next((it for it in _BEATS if it >= self.gap + _SLACK), _BEATS[0])
        return start + -start % beat

    def started(self, now: float) -> None:
        """Note that a request is going out."""
        self._hurried = now < self._started_at + _WIDER_GAPS[-1]
        self._started_at = now

    def replied(self, request: Request, now: float) -> None:
        """Lengthen this gap if the request was held up on its way.

        The unit counts the gap from a request's arrival. A reply that is slower than
        the quickest so far shows by how much that may have been delayed.
        """
        key, took = request if request.reads else None, now - self._started_at
        delay = took - self._quickest.setdefault(key, took)
        if delay < 0:
            self._quickest[key] = took
        elif _JITTER[0] < delay < _JITTER[1]:
            self._started_at += delay

    def doubted(self, request: Request) -> None:
        """Leave time for the request's own reply, as the one that came may not be."""
        slowest = max(self._quickest.values(), default=0)  # if this one is not known
        usual = self._quickest.get(request if request.reads else None, slowest)
        # A power-on may have taken half a minute, which no other request does.
        self.rest(min(usual, request.timeout) + 2 * QUIET)

    def rest(self, seconds: float) -> None:
        """Keep the line silent for this long after the last request's start."""
        self.hush(self._started_at + seconds)

    def hush(self, until: float) -> None:
        """Keep the line silent until then."""
        self.silent_until = max(self.silent_until, until)

    def finished(self, request: Request, *, answered: bool) -> None:
        """Widen the gap if only requests close behind another go unanswered."""
        if not self._hurried:
            self._rested_losses.append(not answered)
        # In some dialects silence is a power query's answer.
        elif request.kind is not Kind.POWER_QUERY:
            self._hurried_losses = 0 if answered else self._hurried_losses + 1
        if self._hurried_losses >= _LOSSES_IN_A_ROW and not any(self._rested_losses):
            self._hurried_losses = 0
            self.gap = next((gap for gap in _WIDER_GAPS if gap > self.gap), self.gap)
            _LOGGER.info("Replies are being dropped; the gap is now %s s", self.gap)
