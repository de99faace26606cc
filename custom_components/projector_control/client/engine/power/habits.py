"""What is learned of one unit's power by watching it."""

from collections import deque
from enum import StrEnum, auto
import math
from statistics import median

from ...vocabulary.messages import PowerState
from ..clock import now
from .evidence import Evidence
from .status import USUAL_LAG, PowerStatus, Stage

_TIMINGS_KEPT = 3
# The state that each transition leaves, and the one that it leads to.
_TRANSITIONS = {
    PowerState.WARMING: (PowerState.OFF, PowerState.ON),
    PowerState.COOLING: (PowerState.ON, PowerState.OFF),
}


class Habit(StrEnum):
    """Something that a unit has been seen to do. The values are stored."""

    SAYS_OFF_IN_STANDBY = auto()
    BUSY_IN_STANDBY = auto()
    SAYS_ON_WHILE_WARMING = auto()


class Habits:
    """One unit's habits, and how long its last transitions took."""

    def __init__(self) -> None:
        self.seen: set[Habit] = set()
        self.timings: dict[PowerState, deque[float]] = {
            state: deque(maxlen=_TIMINGS_KEPT) for state in _TRANSITIONS
        }
        self._began_at = -math.inf  # of the last transition whose start was watched

    def forget(self) -> None:
        """Begin anew, as another unit has taken this one's place."""
        self.seen.clear()
        for timings in self.timings.values():
            timings.clear()

    def busy_means_transition(self, status: PowerStatus) -> bool:
        """Whether "busy" tells of a transition. Some units also say it in standby."""
        if Habit.SAYS_OFF_IN_STANDBY in self.seen:
            return True
        # With its standby unknown, only a unit that was just on has cause to be busy.
        has_cause = status.is_lit or status.stage in (Stage.STOPPING, Stage.COOLING)
        return has_cause and Habit.BUSY_IN_STANDBY not in self.seen

    def note_standby(self, habit: Habit) -> None:
        """Note how it answers in standby, in place of what was known of that."""
        self.seen -= {Habit.SAYS_OFF_IN_STANDBY, Habit.BUSY_IN_STANDBY}
        self.seen.add(habit)

    def learn(self, before: PowerStatus, status: PowerStatus) -> None:
        """Take each change of the status."""
        if status.stage is Stage.STANDBY and status.report is Evidence.REPORT_OFF:
            self.note_standby(Habit.SAYS_OFF_IN_STANDBY)
        is_early = now() < before.cycle.since + USUAL_LAG
        if (
            before.stage is Stage.STARTING
            and status.stage is Stage.SAYS_ON
            and is_early
        ):
            self.seen.add(Habit.SAYS_ON_WHILE_WARMING)
        for state, (origin, goal) in _TRANSITIONS.items():
            if status.shown is state and before.shown in (origin, state):
                if before.shown is origin or before.cycle.since == self._began_at:
                    self._began_at = status.cycle.since
            elif (before.shown, status.shown) == (state, goal) and (
                before.cycle.since == self._began_at and not status.is_away
            ):
                self.timings[state].append(round(now() - self._began_at, 1))

    def expected_end(self, status: PowerStatus) -> float | None:
        """Return when the present warm-up or cool-down should end, if there is one."""
        if (state := status.shown) is None or state not in _TRANSITIONS:
            return None
        times = status.dialect.times
        usual = times.warm_up if state is PowerState.WARMING else times.cool_down
        return status.cycle.since + median(self.timings[state] or [usual])
