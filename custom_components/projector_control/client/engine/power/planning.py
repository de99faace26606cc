"""What a power request must do next. It does no I/O.

Only a state that was seen lets a request end without a command. On a presumed state
the command is sent anyway if it is harmless twice; otherwise the request waits for a
report.
"""

from dataclasses import dataclass
from enum import Enum, auto
import math

from ...vocabulary.messages import Request
from ...vocabulary.profile import PowerDialect
from ..clock import now
from .doubts import USUAL_LAG, LastReport, SafetyWait
from .reading import PowerReader
from .states import Power


class Step(Enum):
    """What comes next. Before each step but the last, the state is read afresh."""

    NOTHING = auto()  # the request is met
    WAIT = auto()  # for a transition to end, or for a report that settles a doubt
    WAKE = auto()
    AWAIT_LINE = auto()  # it has been woken, and does not answer yet
    SEND = auto()
    # A power-off to a unit that seems to be off, and so may well refuse or ignore it.
    SEND_IN_CASE = auto()


@dataclass
class Plan:
    """Chooses the steps of one request."""

    reader: PowerReader
    dialect: PowerDialect
    on: bool
    request: Request  # as this projector would get it
    asked_at: float

    @property
    def patience(self) -> float:
        """Seconds for which a command whose effect is open is not sent again."""
        if not self.request.repeatable:
            return math.inf  # a toggle gets the longest possible lag
        # Sending it again too soon would land in the transition that it began.
        dialect = self.dialect
        rest = (dialect.warm_up_wait or 0) if self.on else dialect.second_off_after
        return max(USUAL_LAG, rest)

    def next_step(self, *, may_wake: bool) -> Step:
        """Return the step for the state as it stands."""
        readiness, on = self.reader.readiness, self.on
        power = readiness.power
        if power is Power.WAKING:  # it may start by itself, so a power-off waits too
            return Step.AWAIT_LINE
        resting = readiness.safety_wait is not SafetyWait.NONE
        if on and power.is_off_line:
            return Step.WAIT if resting else Step.WAKE
        # Its socket is off, or it left the line when it was off or going off.
        left_the_line = readiness.is_off_line or power is Power.COOLING_OFF_LINE
        if readiness.is_seen(on=on) or (left_the_line and not on):
            return Step.NOTHING
        at_work = (
            readiness.is_unclear(on=on) and readiness.seconds_unclear < self.patience
        )
        if (
            at_work
            or readiness.opposes(on=on)
            or readiness.last_report is LastReport.BUSY
        ):
            return Step.WAIT
        if readiness.is_shown(on=on):
            return self._if_presumed_on() if on else self._if_presumed_off()
        # Where standby is silent, nothing tells whether it is on the line, unless it
        # has only just gone off.
        if (
            on
            and may_wake
            and self.dialect.silent_standby
            and power is not Power.JUST_OFF
        ):
            return Step.WAKE
        # A secret counts as wrong when it is refused, and a cooling unit refuses all.
        may_be_cooling = self.request.guarded and power is Power.JUST_OFF
        return Step.WAIT if may_be_cooling or resting else Step.SEND

    def _if_presumed_on(self) -> Step:
        readiness = self.reader.readiness
        if not readiness.in_transition:
            return Step.SEND
        harmless = self.request.repeatable and not self.dialect.has_safety_waits
        answers = readiness.last_report is not LastReport.NONE
        overdue = readiness.seconds_in_state >= USUAL_LAG
        return Step.SEND if harmless and answers and overdue else Step.WAIT

    def _if_presumed_off(self) -> Step:
        readiness, dialect = self.reader.readiness, self.dialect
        if readiness.last_report is LastReport.ON:
            overdue = readiness.seconds_in_state >= dialect.second_off_after
            return Step.SEND if overdue else Step.WAIT
        if readiness.in_transition:
            answers = readiness.last_report is not LastReport.NONE
            harmless = answers and not dialect.has_safety_waits
            return Step.SEND_IN_CASE if harmless else Step.WAIT
        # The remote may just have started it, and it would not say so until it is warm.
        warm_by = self.asked_at + (dialect.warm_up_wait or 0)
        may_be_warming = self.reader.refusals.may_hide_a_start and now() < warm_by
        return Step.WAIT if may_be_warming else Step.SEND_IN_CASE
