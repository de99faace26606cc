"""What it means when a projector refuses the power query.

"Not understood" tells nothing about power. "Busy" tells of a transition, but some
units also say it throughout standby. Which kind a unit is, is learned by watching it.
"""

from enum import StrEnum, auto
import math

from ...vocabulary.messages import PowerState, Reason
from ...vocabulary.profile import PowerDialect
from ..clock import now
from .doubts import USUAL_LAG
from .machine import Evidence
from .readiness import Readiness
from .states import Power


class Habit(StrEnum):
    """Something that a unit has been seen to do."""

    SAYS_OFF_IN_STANDBY = auto()
    BUSY_IN_STANDBY = auto()
    SAYS_ON_WHILE_WARMING = auto()


class Refusals:
    """Reads one unit's refusals in the light of its habits."""

    def __init__(self, dialect: PowerDialect, readiness: Readiness) -> None:
        self._dialect = dialect
        self._readiness = readiness
        self._habits: set[Habit] = set()
        self._busy_since = math.inf
        self._started_at = -math.inf  # when it last accepted a power-on

    @property
    def may_hide_a_start(self) -> bool:
        """Whether a unit that does not say "on" may be warming up all the same."""
        return Habit.SAYS_ON_WHILE_WARMING not in self._habits

    def meaning_of(self, reason: Reason) -> Evidence:
        """Return the report that a refused power query stands for."""
        if reason is Reason.BUSY and self._busy_means_transition():
            return Evidence.REPORT_BUSY
        if reason is Reason.NOT_UNDERSTOOD or not self._dialect.refuses_in_standby:
            return Evidence.REPORT_NOTHING
        if reason is Reason.BUSY:
            self._habits.add(Habit.BUSY_IN_STANDBY)
            self._habits.discard(Habit.SAYS_OFF_IN_STANDBY)
        return Evidence.REPORT_ASLEEP

    def _busy_means_transition(self) -> bool:
        self._busy_since = min(self._busy_since, now())
        if now() > self._busy_since + self._dialect.busy_time:
            return False
        if not self._dialect.refuses_in_standby:
            return True
        if Habit.SAYS_OFF_IN_STANDBY in self._habits:
            return True
        # With its standby unknown, only a unit that was just on has cause to be busy.
        has_cause = self._readiness.power.shown not in (None, PowerState.OFF)
        return has_cause and Habit.BUSY_IN_STANDBY not in self._habits

    def started(self) -> None:
        """Note that it has accepted a power-on, so that it is certainly warming."""
        self._started_at = now()

    def learn_from(self, report: Evidence) -> None:
        """Take each report, after `Readiness` has."""
        readiness = self._readiness
        if report not in (Evidence.REPORT_BUSY, Evidence.REPORT_NOTHING):
            self._busy_since = math.inf
        if report is Evidence.REPORT_OFF:
            # Sooner than this it may be cooling, and answer otherwise afterwards.
            if readiness.power in (Power.SAYS_OFF, Power.STANDBY):
                self._habits.add(Habit.SAYS_OFF_IN_STANDBY)
                self._habits.discard(Habit.BUSY_IN_STANDBY)
        elif report is Evidence.REPORT_ON and now() < self._started_at + USUAL_LAG:
            self._habits.add(Habit.SAYS_ON_WHILE_WARMING)

    def export(self) -> list[str]:
        """Return the habits in a form that JSON can hold."""
        return sorted(self._habits)

    def restore(self, stored: list[str]) -> None:
        """Take back what `export` gave."""
        self._habits = {habit for habit in Habit if habit in stored}
