"""Whether a call's failed attempt gets another, and when. It does no I/O."""

from dataclasses import dataclass

from ...vocabulary.errors import IgnoredError, ProjectorError, RefusedError
from ..limits import OUTAGE
from ..power.status import PowerStatus

_FIRST_PAUSE, _LONGEST_PAUSE, _GROWTH = 0.7, 5.0, 1.5
# A unit may answer reads a little before it takes writes, so the call that goes first
# keeps its place for this many refusals.
_REFUSALS_IN_FRONT = 5


@dataclass
class Attempt:
    """When an attempt began, and how the projector stood then."""

    started: float
    status: PowerStatus
    # A command that must not happen twice went unanswered.
    may_have_acted: bool = False


class Retries:
    """One call's failed attempts."""

    def __init__(self) -> None:
        self._rebuffs = 0  # refused or ignored by a unit that is past its warm-up
        self._outage_since: float | None = None

    def allow(self, error: ProjectorError, attempt: Attempt, down_at: float) -> bool:
        """Whether warm-up or an outage can explain the error.

        `down_at` is when the link last seemed to be down.
        """
        if isinstance(error, RefusedError):
            return attempt.status.may_refuse_writes and not error.is_final
        if isinstance(error, IgnoredError):
            return attempt.status.may_ignore_writes
        if down_at < attempt.started:
            self._outage_since = None
        elif self._outage_since is None:
            self._outage_since = attempt.started
        since = self._outage_since
        short_outage = since is not None and attempt.started < since + OUTAGE
        return short_outage or attempt.status.may_refuse_reads

    def next_start(self, error: ProjectorError, attempt: Attempt, now: float) -> float:
        """Return when to try again. Pauses grow, unless warm-up may end any moment."""
        rebuffed = isinstance(error, RefusedError | IgnoredError)
        dialect = attempt.status.dialect
        in_a_hurry = dialect.hides_warm_up and not dialect.has_safety_waits
        if (in_a_hurry and attempt.status.may_refuse_reads) or not rebuffed:
            return attempt.started + _FIRST_PAUSE
        self._rebuffs += 1
        return now + min(_FIRST_PAUSE * _GROWTH ** (self._rebuffs - 1), _LONGEST_PAUSE)

    def steps_aside(self, error: ProjectorError, attempt: Attempt, first: bool) -> bool:
        """Whether the calls behind it may pass. While all would fail, order is kept."""
        if attempt.status.may_refuse_reads:
            return False
        refused = isinstance(error, RefusedError)
        return not first or (refused and self._rebuffs >= _REFUSALS_IN_FRONT)
