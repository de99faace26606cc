"""The evidence about a projector's power, and a state machine that it moves."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
import math


class State(Enum):
    """A state of one of the machines."""

    # Tables are looked up for every reply, and Enum's own hash is slow.
    __hash__ = object.__hash__


class Evidence(Enum):
    """Something that happened."""

    __hash__ = object.__hash__

    # The result of a power query
    REPORT_OFF = auto()
    REPORT_WARMING = auto()
    REPORT_ON = auto()
    REPORT_COOLING = auto()
    REPORT_BUSY = auto()  # "not now", as some units say throughout a transition
    REPORT_ASLEEP = auto()  # it was refused, as some units do in standby
    REPORT_AWAKE = auto()  # a read was refused that standby would leave unanswered
    REPORT_SILENCE = auto()  # from a model that is silent in standby
    REPORT_BOOTING = auto()  # it answers, but may not yet be asked whether it is on
    REPORT_NOTHING = auto()  # "not understood", or an answer without a meaning
    NO_REPORT = auto()

    # What the projector said unasked
    NOTICE_OFF = auto()
    NOTICE_WARMING = auto()
    NOTICE_ON = auto()
    NOTICE_COOLING = auto()

    # Our power commands
    ON_SENT = auto()
    OFF_SENT = auto()
    SECOND_OFF_SENT = auto()
    ON_ACCEPTED = auto()
    ON_ACCEPTED_ANYWAY = auto()  # by a unit that we had only presumed to be on
    OFF_ACCEPTED = auto()
    COMMAND_FAILED = auto()
    COMMAND_UNCLEAR = auto()  # no answer came, or one that this unit gives regardless
    TOGGLE_SENT = auto()

    # Other traffic
    READ_ANSWERED = auto()
    WRITE_TOOK_EFFECT = auto()

    # The link and the socket
    LINK_LOST = auto()
    LINK_HEARD = auto()
    UNREACHABLE = auto()
    GONE = auto()  # its link is down, and there is a way to wake it
    GONE_SILENT = auto()  # the same, but the link is sound and only the unit is silent
    BACK = auto()  # it answers after it was unreachable
    BACK_BOOTING = auto()  # the same, but it may not yet be asked whether it is on
    MAINS_CUT = auto()
    MAINS_BACK = auto()
    WOKEN = auto()

    # What `Readiness` concludes from one machine's move, and tells the others
    CAME_ON = auto()
    WENT_OFF = auto()
    GONE_WHILE_ON = auto()
    LONG_UNTOLD = auto()  # it answers, but no answer has had a meaning for minutes
    COMMAND_SHOWN = auto()  # the reports show what an unclear command asked for

    TIME_UP = auto()  # the state has lasted as long as its rule says


REPORTS = frozenset(it for it in Evidence if it.name.startswith("REPORT_"))
GONE = frozenset({Evidence.GONE, Evidence.GONE_SILENT})


@dataclass(frozen=True)
class Move:
    """Where a piece of evidence leads."""

    to: State
    after: float = 0  # seconds in the state before which the evidence is ignored
    twice: bool = False  # two reports in a row must agree, as one may be a stray reply


type Row = tuple[Iterable[State], Iterable[Evidence], Move]
type Table = dict[tuple[State, Evidence], Move]


def table_of(rows: list[Row]) -> Table:
    """Spell the rows out. Where two cover the same case, the earlier one holds."""
    return {
        (state, evidence): move
        for states, evidences, move in reversed(rows)
        for state in states
        for evidence in evidences
    }


class Machine[S: State]:
    """Follows a table. Evidence that has no row changes nothing."""

    def __init__(self, moves: Table, state: S, now: float) -> None:
        self._moves = moves
        self.enter(state, now)

    def enter(self, state: State, now: float) -> None:
        """Be in this state, as from that time."""
        self.state: S = state  # type: ignore[assignment] # no row leaves its machine
        self.since = now
        self.candidate: State | None = None  # where one more such report would lead
        timed = self._moves.get((state, Evidence.TIME_UP))
        self.ends_at = now + timed.after if timed else math.inf

    def catch_up(self, now: float) -> None:
        """Make the moves that time alone has brought."""
        while now >= self.ends_at:
            self.enter(self._moves[self.state, Evidence.TIME_UP].to, self.ends_at)

    def hear(self, evidence: Evidence, now: float) -> bool:
        """Make the move that the evidence calls for. Return whether it changed."""
        move, candidate = self._moves.get((self.state, evidence)), self.candidate
        if candidate is not None and evidence in REPORTS:
            self.candidate = None
        if move is None or now < self.since + move.after:
            return candidate is not self.candidate
        if move.twice and move.to is not candidate:
            self.candidate = move.to
            return True
        self.enter(move.to, now)
        # The same report may lead on from there.
        if evidence in REPORTS:
            self.hear(evidence, now)
        return True
