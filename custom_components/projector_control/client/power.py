"""The power state machine. It does no I/O and is told the time."""

from enum import Enum, auto
import math

from .messages import PowerState
from .profile import PowerDialect

# For this long after power-on, "on" may be a lie and a refusal is worth retrying.
WARM_UP_WINDOW = 90.0

_OFF, _WARMING, _ON, _COOLING = PowerState


class Hint(Enum):
    """A refusal, which says less than a report does."""

    ASLEEP = auto()  # of the power query
    AWAKE = auto()  # of a read that standby would leave unanswered


type Report = PowerState | Hint

_MEANING: dict[Report, PowerState] = {
    **{state: state for state in PowerState},
    Hint.ASLEEP: _OFF,
    Hint.AWAKE: _ON,
}
# These end a transition as expected, so one read is enough. Any other change is one
# that nobody asked for, and needs a second read.
_EXPECTED = {(_WARMING, _ON), (_COOLING, _OFF)}


class PowerMachine:
    """Turns a unit's unreliable reports into a state that does not flicker."""

    def __init__(self, dialect: PowerDialect) -> None:
        self.state: PowerState | None = None
        self.powered_at = -math.inf
        self.switched_off_at = -math.inf
        self.entered_at = -math.inf
        self.still_says_on = False  # in spite of an accepted power-off
        self._candidate: PowerState | None = None
        # (state, report): seconds into the state for which the report is ignored.
        self._disbelief: dict[tuple[PowerState | None, Report], float] = {
            (_WARMING, _OFF): dialect.off_while_warming,
            (_WARMING, Hint.ASLEEP): WARM_UP_WINDOW,
            (_WARMING, Hint.AWAKE): WARM_UP_WINDOW,
            (_COOLING, _ON): dialect.on_while_cooling,
            (_COOLING, Hint.AWAKE): dialect.on_while_cooling,
            (_COOLING, _OFF): dialect.off_while_cooling,
            (_COOLING, Hint.ASLEEP): dialect.off_while_cooling,
        }

    @property
    def is_on(self) -> bool:
        """Whether it is on or on its way there."""
        return self.state in (_WARMING, _ON)

    @property
    def in_transition(self) -> bool:
        """Whether it is warming or cooling."""
        return self.state in (_WARMING, _COOLING)

    @property
    def unconfirmed(self) -> bool:
        """Whether the last report showed a change that needs a second read."""
        return self._candidate is not None

    def observe(self, report: Report | None, now: float) -> None:
        """Take the answer to a power query; None is one that says nothing."""
        candidate, self._candidate = self._candidate, None
        self.still_says_on &= report is _ON
        if report is None:
            return
        state = _MEANING[report]
        disbelief = self._disbelief.get((self.state, report), 0)
        if state is self.state or now - self.entered_at < disbelief:
            return
        if state is candidate or (self.state, state) in _EXPECTED:
            self.enter(state, now)
        else:
            self._candidate = state

    def enter(self, state: PowerState | None, now: float) -> None:
        """Take a state that is certain: announced, or begun by an accepted command."""
        self._candidate = None
        if state is self.state:
            return
        was_on, was_known = self.is_on, self.state is not None
        self.state, self.entered_at = state, now
        if self.is_on and not was_on and (was_known or state is _WARMING):
            self.powered_at = now
        elif was_on and state in (_COOLING, _OFF):
            self.switched_off_at = now
