"""What a power call must do next. It does no I/O.

Only a state that was seen lets a call end without a command. On a presumed state the
command is sent anyway if it is harmless twice; otherwise the call waits for a report.
"""

from dataclasses import dataclass
from enum import Enum, auto
import math

from ...vocabulary.messages import PowerState, Request
from ...vocabulary.profile import Lingering
from ..clock import now
from .evidence import Evidence
from .habits import Habit
from .reading import PowerReader
from .status import CLAIMS_OFF, USUAL_LAG, Command, PowerStatus, Stage


class Step(Enum):
    """What comes next. Before each step, the state is read afresh."""

    NOTHING = auto()  # the call is met
    WAIT = auto()  # for a transition to end, or for a report that settles a doubt
    WAKE = auto()
    SEND = auto()
    # A power-off to a unit that seems to be off, and so may well refuse or ignore it.
    SEND_IN_CASE = auto()


@dataclass
class Plan:
    """Chooses the steps of one call."""

    power: PowerReader
    on: bool
    request: Request  # as this projector would get it
    asked_at: float

    @property
    def patience(self) -> float:
        """Seconds for which a command whose effect is open is not sent again."""
        if not self.request.repeatable:
            return math.inf  # a toggle gets the longest possible lag
        # Sending it again too soon would land in the transition that it began.
        dialect = self.power.dialect
        if not self.on:
            return max(USUAL_LAG, dialect.times.second_off_after)
        says_off = dialect.lingering.get(PowerState.OFF, Lingering(0)).seconds
        return max(USUAL_LAG, dialect.warm_up_wait or 0, says_off)

    @property
    def is_opposed(self) -> bool:
        """Whether it is on its way to the other state, and would not take the call."""
        status, on = self.power.status, self.on
        if status.is_unclear(on=not on):
            return True
        # Where only our estimate says so, the command is worth a try. But a secret
        # counts as wrong when it is refused, and a cooling unit refuses all.
        if status.stage in CLAIMS_OFF and on:
            is_too_soon = _age(status) < status.dialect.times.off_while_cooling
            return is_too_soon or self.request.guarded or not status.has_told
        is_estimate = status.stage is Stage.SAYS_ON
        return status.in_transition and not (status.is_shown(on=on) or is_estimate)

    @property
    def may_be_opposed(self) -> bool:
        """Whether it may be in a transition the other way that it does not report."""
        status = self.power.status
        if not self.on:
            return status.may_be_booting or status.may_refuse_writes
        has_rested = _age(status) >= status.dialect.times.longest
        is_cool = status.stage is Stage.STANDBY and has_rested
        return status.may_be_booting or (status.is_shown(on=False) and not is_cool)

    def next_step(self, *, may_wake: bool) -> Step:
        """Return the step for the status as it stands."""
        status, on = self.power.status, self.on
        # A unit that was woken may start by itself, so a power-off waits for it too.
        if status.command.state is Command.WOKEN or self.is_opposed:
            return Step.WAIT
        if status.report is Evidence.NO_REPORT or status.stage is Stage.NO_MAINS:
            # It has left the line. A unit that was off by then needs no power-off.
            if on:
                return (
                    Step.WAIT
                    if status.is_fragile or status.in_transition
                    else Step.WAKE
                )
            return Step.WAIT if status.stage is Stage.STOPPING else Step.NOTHING
        if status.is_seen(on=on):
            return Step.NOTHING
        at_work = (
            status.is_unclear(on=on) and now() < status.command.since + self.patience
        )
        is_toggled = status.command.state is Command.TOGGLED
        if at_work or is_toggled or status.report is Evidence.REPORT_BUSY:
            return Step.WAIT
        if status.is_shown(on=on):
            return self._if_presumed_on() if on else self._if_presumed_off()
        # Where standby is silent, nothing tells whether it is on the line, unless it
        # has only just been switched off.
        is_silent = status.dialect.silent_standby
        if on and may_wake and is_silent and status.stage is not Stage.COOLING_HIDDEN:
            return Step.WAKE
        return Step.WAIT if status.is_fragile else Step.SEND

    def _if_presumed_on(self) -> Step:
        status = self.power.status
        if not status.in_transition:
            return Step.SEND
        harmless = self.request.repeatable and not status.dialect.has_safety_waits
        overdue = _age(status) >= self.patience
        return Step.SEND if harmless and status.has_told and overdue else Step.WAIT

    def _if_presumed_off(self) -> Step:
        status, dialect = self.power.status, self.power.dialect
        if status.says_on:
            overdue = _age(status) >= dialect.times.second_off_after
            return Step.SEND if overdue else Step.WAIT
        if not dialect.has_safety_waits:
            is_blind = status.in_transition and not status.has_told
            return Step.WAIT if is_blind else Step.SEND_IN_CASE
        # The remote may just have started it, and it would not say so until it is warm.
        may_hide_a_start = Habit.SAYS_ON_WHILE_WARMING not in self.power.habits.seen
        may_be_warming = (
            may_hide_a_start and now() < self.asked_at + dialect.times.warm_up
        )
        return (
            Step.WAIT if may_be_warming or status.in_transition else Step.SEND_IN_CASE
        )


def _age(status: PowerStatus) -> float:
    return now() - status.cycle.since
