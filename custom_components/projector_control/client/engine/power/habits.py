"""What is learned of one unit's power by watching it."""

from collections import deque
from enum import StrEnum, auto
from statistics import median

from ...vocabulary.messages import PowerState
from ..clock import now
from .evidence import Evidence
from .status import PowerStatus, Stage

_TIMINGS_KEPT = 3
_ENDS = {(PowerState.WARMING, PowerState.ON), (PowerState.COOLING, PowerState.OFF)}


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
            state: deque(maxlen=_TIMINGS_KEPT) for state, _ in sorted(_ENDS)
        }
        self._saw_start = False  # of the state that is shown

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
        busy_stages = Stage.STOPPING, Stage.COOLING, Stage.BUSY
        has_cause = status.stage.was_lit or status.stage in busy_stages
        return has_cause and Habit.BUSY_IN_STANDBY not in self.seen

    def note_standby(self, habit: Habit) -> None:
        """Note how it answers in standby, in place of what was known of that."""
        self.seen -= {Habit.SAYS_OFF_IN_STANDBY, Habit.BUSY_IN_STANDBY}
        self.seen.add(habit)

    def learn(self, before: PowerStatus, status: PowerStatus) -> None:
        """Take each change of the status."""
        if status.stage is Stage.STANDBY and status.report is Evidence.REPORT_OFF:
            self.note_standby(Habit.SAYS_OFF_IN_STANDBY)
        if before.stage is Stage.STARTING and status.stage is Stage.SAYS_ON:
            self.seen.add(Habit.SAYS_ON_WHILE_WARMING)
        # Only a transition that was watched from its start to its end is timed.
        step = before.shown, status.shown
        if step in _ENDS and self._saw_start and before.shown and not status.is_away:
            self.timings[before.shown].append(round(now() - before.cycle.since, 1))
        if before.shown is not status.shown:
            self._saw_start = None not in step

    def expected_end(self, status: PowerStatus) -> float | None:
        """Return when the present warm-up or cool-down should end, if there is one."""
        if (state := status.shown) is None or state not in self.timings:
            return None
        times = status.dialect.times
        usual = times.warm_up if state is PowerState.WARMING else times.cool_down
        return status.cycle.since + median(self.timings[state] or [usual])
