"""Work out the status that follows a piece of evidence, by the table in `status`."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
import math

from ...vocabulary.messages import PowerState
from ...vocabulary.profile import PowerDialect
from .evidence import NOTICES, REPORTS, Evidence, Name
from .status import Command, Move, PowerStatus, Stage, Timed, rows, wait_for

# Each of these takes the place of the unit's last word.
_LAST_WORDS = {
    *(*REPORTS, *NOTICES.values(), Evidence.NO_REPORT),
    *(Evidence.ON_ACCEPTED, Evidence.OFF_ACCEPTED, Evidence.MAINS_CUT),
}


@lru_cache
def table(dialect: PowerDialect) -> dict[tuple[Name, Evidence], list[Move]]:
    """Spell a model's rows out. Its projectors share the result."""
    moves = defaultdict(list)
    for states, evidences, move in rows(dialect):
        for state in states:
            for evidence in evidences:
                moves[state, evidence].append(move)
    return dict(moves)


def fold(status: PowerStatus, evidence: Evidence, now: float) -> PowerStatus:
    """Return the status that follows. It is the same object if nothing has changed."""
    if _only_repeats(status, evidence):
        return status
    cycle, candidate = _next_stage(status, evidence, now)
    wait = _moved(status, status.wait, evidence, now)
    if begun := wait_for(status, cycle.state, evidence):
        wait = Timed(begun, now)
    has_started = cycle.state.was_lit is True and status.stage.was_lit is False
    is_believed = evidence in REPORTS and candidate is None
    new = PowerStatus(
        dialect=status.dialect,
        cycle=cycle,
        command=_moved(status, status.command, evidence, now),
        wait=wait,
        report=evidence if evidence in _LAST_WORDS else status.report,
        candidate=candidate,
        failure=None if is_believed else status.failure,
        run=status.run + has_started,
        wish=status.wish,
    )
    if new.is_unclear(on=new.is_lit) and new.reports_fit(on=new.is_lit):
        return replace(new, command=Timed(Command.NONE))
    return status if new == status else new


def next_change(status: PowerStatus) -> float:
    """Return when time alone will next change the status."""
    running: list[Timed[Name]] = [status.command, status.wait]
    if not _may_be_warming_again(status):
        running.append(status.cycle)
    moves = table(status.dialect)
    ends = (
        timed.since + move.after
        for timed in running
        for move in moves.get((timed.state, Evidence.TIME_UP), ())
    )
    return min(ends, default=math.inf)


def _only_repeats(status: PowerStatus, evidence: Evidence) -> bool:
    """Whether it is the last report again, as at most polls, and no row has it."""
    is_at_rest = status.is_certain and status.failure is None
    is_repeat = evidence is status.report and evidence in REPORTS
    return (
        is_repeat
        and is_at_rest
        and (status.stage, evidence) not in table(status.dialect)
    )


def _may_be_warming_again(status: PowerStatus) -> bool:
    """Whether time must not end its cool-down, as it would then show off."""
    may_be_on = status.may_have_started or status.says_on
    return status.shown is PowerState.COOLING and may_be_on


def _move(
    status: PowerStatus, timed: Timed[Name], evidence: Evidence, now: float
) -> Move | None:
    for move in table(status.dialect).get((timed.state, evidence), ()):
        if now >= timed.since + move.after:
            return move
    return None


def _moved[T: Name](
    status: PowerStatus, timed: Timed[T], evidence: Evidence, now: float
) -> Timed[T]:
    move = _move(status, timed, evidence, now)
    return timed if move is None else Timed(type(timed.state)(move.to), now)


def _next_stage(
    status: PowerStatus, evidence: Evidence, now: float
) -> tuple[Timed[Stage], Name | None]:
    """Return the stage, and where one more such report would lead."""
    move = _move(status, status.cycle, evidence, now)
    if move is None or (evidence is Evidence.TIME_UP and _may_be_warming_again(status)):
        return status.cycle, None if evidence in REPORTS else status.candidate
    if move.twice and move.to is not status.candidate:
        return status.cycle, move.to
    stage = Stage(move.to)
    goes_on = status.in_transition and stage.shown is status.stage.shown
    keeps_time = goes_on and stage is not status.stage
    return Timed(stage, status.cycle.since if keeps_time else now), None
