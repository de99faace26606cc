"""The stages in the life of a call, and the table of what moves it between them.

Only `Call` changes a stage. A call sends a command only while it is `RUNNING`, and no
move leads back from an end, so nothing more is sent of a call that has ended.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from ...vocabulary.order import Rank
from ..clock import Signal, now


class Stage(Enum):
    """Where a call is."""

    ARRIVING = auto()  # it finds out whether the projector is on, or coming on
    WAITING = auto()  # for the projector to take commands, and for its turn
    RUNNING = auto()  # it has the projector to itself
    RESTING = auto()  # after a failed attempt; the calls behind it wait too
    RESTING_ASIDE = auto()  # the same or between two reads, while others may pass
    WAITING_ASIDE = auto()  # for its turn again, which comes after everyone else's
    LEAVING = auto()  # it was ended while it ran, and may finish the read under way
    ENDED = auto()


class Event(Enum):
    """What happens to a call."""

    PROJECTOR_COMING = auto()  # it is on, warming, or about to be turned on
    PROJECTOR_OFF = auto()
    TURN_CAME = auto()
    HELD_BACK = auto()  # the projector stopped taking commands before one went out
    MUST_REST = auto()
    STEPPED_ASIDE = auto()
    RESTED = auto()
    ENDED = auto()  # it has succeeded, failed, been replaced or been cancelled


S, E = Stage, Event
_AT_REST = (S.ARRIVING, S.WAITING, S.RESTING, S.RESTING_ASIDE, S.WAITING_ASIDE)

# An event that has no row changes nothing.
# fmt: off
MOVES: dict[tuple[Stage, Event], Stage] = {
    (S.ARRIVING,      E.PROJECTOR_COMING): S.WAITING,
    (S.ARRIVING,      E.MUST_REST):        S.RESTING,  # the link is down
    (S.ARRIVING,      E.STEPPED_ASIDE):    S.RESTING_ASIDE,  # see `Series.aside`
    (S.WAITING,       E.TURN_CAME):        S.RUNNING,
    (S.WAITING_ASIDE, E.TURN_CAME):        S.RUNNING,
    # A scene's power-on may be about to come, so it gets the same grace as a new call.
    (S.WAITING,       E.PROJECTOR_OFF):    S.ARRIVING,
    (S.WAITING_ASIDE, E.PROJECTOR_OFF):    S.ARRIVING,
    (S.RUNNING,       E.HELD_BACK):        S.WAITING,
    (S.RUNNING,       E.MUST_REST):        S.RESTING,
    (S.RUNNING,       E.STEPPED_ASIDE):    S.RESTING_ASIDE,
    (S.RESTING,       E.RESTED):           S.ARRIVING,
    (S.RESTING_ASIDE, E.RESTED):           S.WAITING_ASIDE,
    **{(stage,        E.ENDED):            S.ENDED for stage in _AT_REST},
    (S.RUNNING,       E.ENDED):            S.LEAVING,
}
# fmt: on


class Purpose(Enum):
    """What a call is for, which decides how it meets the others."""

    SET = auto()  # it replaces the older calls for its setting
    NUDGE = auto()  # it moves a setting on from where the older calls for it leave it
    OTHER = auto()  # a key, a read, a reset or a raw command


@dataclass(eq=False)
class Call:
    """One caller's request, from joining the queue until it leaves."""

    purpose: Purpose = Purpose.OTHER
    key: str | None = None  # the setting that it changes
    rank: Rank = Rank.INDEPENDENT  # of the setting that it changes or reads
    met_by_standby: bool = False  # it switches off what a power-off has ended anyway
    # In standby it waits a moment, as its scene's power-on may be about to come.
    has_grace: bool = True
    # Whether its value is known to be one that can be set. Until then it replaces none.
    is_valid: Callable[[], bool] = lambda: True
    asked_at: float = field(default_factory=now)
    news: Signal = field(default_factory=Signal)  # fired at each move
    stage: Stage = Stage.ARRIVING
    rests_until: float = 0
    error: Exception | None = None  # what its caller gets, once it has ended

    @property
    def first(self) -> bool:
        """Whether it changes the source, and so goes before all others."""
        return self.purpose is Purpose.SET and self.rank is Rank.INPUT

    @property
    def follows_others(self) -> bool:
        """Whether there are settings that must be changed before its own."""
        return self.rank not in (Rank.INPUT, Rank.INDEPENDENT)

    @property
    def has_ended(self) -> bool:
        """Whether it may send no further command."""
        return self.stage in (Stage.LEAVING, Stage.ENDED)

    @property
    def has_projector(self) -> bool:
        """Whether every other call must wait for it."""
        return self.stage in (Stage.RUNNING, Stage.LEAVING)

    def move(self, event: Event) -> None:
        """Go to the stage that the table gives."""
        self.stage = MOVES.get((self.stage, event), self.stage)
        self.news.fire()

    def rest(self, until: float, *, aside: bool) -> None:
        """Give up the projector until then."""
        self.rests_until = until
        self.move(Event.STEPPED_ASIDE if aside else Event.MUST_REST)

    def end(self, error: Exception | None = None) -> None:
        """End it, unless it has ended. With no error, its caller sees a success."""
        if not self.has_ended:
            self.error = error
            self.move(Event.ENDED)
