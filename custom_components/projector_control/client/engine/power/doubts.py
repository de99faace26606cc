"""The reasons not to trust, or not yet to act on, a state of the power cycle.

Each is a small machine of its own, because it can overlap any of those states.
"""

from enum import auto

from ...vocabulary.profile import PowerDialect
from .machine import GONE, REPORTS, Evidence, Move, Row, State


class LastReport(State):
    """What the unit itself said last, whatever we made of it."""

    NONE = auto()  # no answer, none with a meaning, or one from before a command
    ON = auto()  # or warming
    OFF = auto()  # or cooling
    BUSY = auto()
    AS_IN_STANDBY = auto()  # a refusal or a silence, which can have other causes


class Command(State):
    """What has become of the last power command."""

    SETTLED = auto()
    ON_SENT = auto()
    OFF_SENT = auto()
    ON_UNCLEAR = auto()  # it may have worked, but only a report can tell
    OFF_UNCLEAR = auto()
    TOGGLED = auto()  # a power key or a raw command, whose effect we do not follow


class SafetyWait(State):
    """The time for which a model that hides its transitions must be left alone."""

    NONE = auto()
    WARM_UP = auto()
    COOL_DOWN = auto()


class Absence(State):
    """Whether a projector that can be woken has left the line for no known reason."""

    NONE = auto()
    UNEXPLAINED = auto()  # it was last seen on, so its lamp may still be lit


class Boot(State):
    """Whether mains may just have returned. Only for a dialect with a `boot_time`."""

    SAFE = auto()
    UNHEARD = auto()  # the link is new or was lost
    BOOTING = auto()
    BOOTED = auto()  # it may be asked now, but what we know dates from before


SAYS = {True: LastReport.ON, False: LastReport.OFF}
# The old state is often reported for about 6 s after a power command.
USUAL_LAG = 8.0
# After this long, a projector that left the line while it was on counts as off.
ABSENCE_TIME = 300

R, C, S, A, B, E = LastReport, Command, SafetyWait, Absence, Boot, Evidence

_TELLING = REPORTS - {E.REPORT_NOTHING, E.REPORT_BOOTING}
_MEANINGS = {
    R.ON: {E.REPORT_ON, E.REPORT_WARMING, E.REPORT_AWAKE,
           E.NOTICE_ON, E.NOTICE_WARMING},
    R.OFF: {E.REPORT_OFF, E.REPORT_COOLING, E.NOTICE_OFF, E.NOTICE_COOLING},
    R.BUSY: {E.REPORT_BUSY},
    R.AS_IN_STANDBY: {E.REPORT_ASLEEP, E.REPORT_SILENCE},
    R.NONE: {E.REPORT_NOTHING, E.REPORT_BOOTING, E.NO_REPORT, *GONE,
             E.ON_ACCEPTED, E.OFF_ACCEPTED, E.MAINS_CUT},
}  # fmt: skip


def rows(dialect: PowerDialect) -> list[Row]:
    """Return the moves of these machines for one model."""
    stale_off, stale_on = dialect.off_while_warming, dialect.on_while_cooling
    toggle_lag = max(USUAL_LAG, dialect.second_off_after)
    # fmt: off
    moves: list[Row] = [
        *((set(R) - {to}, evidence, Move(to)) for to, evidence in _MEANINGS.items()),

        # A power command. Sending an unclear one again leaves it unclear.
        (set(C) - {C.ON_UNCLEAR},  {E.ON_SENT},         Move(C.ON_SENT)),
        (set(C) - {C.OFF_UNCLEAR}, {E.OFF_SENT},        Move(C.OFF_SENT)),
        ({C.ON_SENT},              {E.COMMAND_UNCLEAR}, Move(C.ON_UNCLEAR)),
        ({C.OFF_SENT},             {E.COMMAND_UNCLEAR}, Move(C.OFF_UNCLEAR)),
        ({C.ON_SENT, C.OFF_SENT},  {E.COMMAND_FAILED},  Move(C.SETTLED)),
        (set(C), {E.ON_ACCEPTED, E.OFF_ACCEPTED, E.COMMAND_SHOWN}, Move(C.SETTLED)),
        ({C.ON_UNCLEAR, C.OFF_UNCLEAR, C.TOGGLED}, GONE, Move(C.SETTLED)),
        (set(C),                   {E.MAINS_CUT},       Move(C.SETTLED)),
        ({C.ON_UNCLEAR},           {E.TIME_UP},         Move(C.SETTLED, stale_off)),
        ({C.OFF_UNCLEAR},          {E.TIME_UP},         Move(C.SETTLED, stale_on)),
        ({C.SETTLED, C.TOGGLED},   {E.TOGGLE_SENT},     Move(C.TOGGLED)),
        ({C.TOGGLED},              {E.TIME_UP},         Move(C.SETTLED, toggle_lag)),

        ({A.NONE},        {E.GONE_WHILE_ON},        Move(A.UNEXPLAINED)),
        ({A.UNEXPLAINED}, {*_TELLING, E.MAINS_CUT}, Move(A.NONE)),
        ({A.UNEXPLAINED}, {E.ON_ACCEPTED, E.OFF_ACCEPTED, E.GONE_SILENT}, Move(A.NONE)),
        ({A.UNEXPLAINED}, {E.TIME_UP},              Move(A.NONE, ABSENCE_TIME)),
    ]
    if dialect.has_safety_waits:
        # A wait counts from the first sign of a transition, whoever began it.
        moves += [
            (set(S),        {E.CAME_ON, E.ON_ACCEPTED_ANYWAY}, Move(S.WARM_UP)),
            (set(S),        {E.WENT_OFF, E.OFF_ACCEPTED, E.SECOND_OFF_SENT},
                                           Move(S.COOL_DOWN)),
            (set(S),        {E.MAINS_CUT}, Move(S.NONE)),
            ({S.WARM_UP},   {E.TIME_UP},   Move(S.NONE, dialect.warm_up_wait or 0)),
            ({S.COOL_DOWN}, {E.TIME_UP},   Move(S.NONE, dialect.cool_down_wait or 0)),
        ]
    if dialect.boot_time:
        # Any lost link may be a mains cut. The boot is counted from its first answer.
        moves += [
            (set(B),      {E.LINK_LOST, E.MAINS_CUT}, Move(B.UNHEARD)),
            ({B.UNHEARD}, {E.LINK_HEARD},     Move(B.BOOTING)),
            ({B.BOOTING}, {E.TIME_UP},        Move(B.BOOTED, dialect.boot_time)),
            ({B.BOOTED},  _TELLING,           Move(B.SAFE)),
        ]
    # fmt: on
    return moves
