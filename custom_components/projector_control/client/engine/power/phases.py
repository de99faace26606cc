"""When a warm-up or a cool-down has really ended.

`Readiness` says what to show and what may be sent, so it also moves on a guess: a lost
link shows as off after a while, and its return as a start. The table here follows only
what we witnessed, so that an outage or a restart is no event. It does no I/O.
"""

from enum import Enum, StrEnum, auto

from ...vocabulary.events import EventKind


class Phase(StrEnum):
    """What we last witnessed. The values are stored."""

    UNKNOWN = auto()
    WAS_OFF = auto()  # before a restart
    WAS_ON = auto()  # before a restart or an outage, or since nobody knows when
    ABSENT = auto()  # it counts as off only because it cannot be reached
    OFF = auto()
    CALLED = auto()  # it was woken or told to start, and has shown no sign of that yet
    STARTING = auto()
    READY = auto()
    STOPPING = auto()  # it seems to go off, but may yet stay on
    COOLING = auto()  # it says so, and so it will say when that is over
    COOLING_UNSEEN = auto()  # only time can tell when that is over


class Sight(Enum):
    """How the projector looks at one moment."""

    NO_MAINS = auto()
    UNREACHABLE = auto()
    OFF_LINE = auto()  # the same, and it counts as off as there is a way to wake it
    WOKEN = auto()
    ACCEPTED_ON = auto()
    SAYS_WARMING = auto()
    SAYS_ON = auto()
    ONLY_SAYS_ON = auto()  # and has answered nothing else for a while, as in a warm-up
    ANSWERS = auto()  # it is on, answers other reads, and needs no more rest
    SEEMS_TO_STOP = auto()
    SAYS_COOLING = auto()
    LEFT_COOLING = auto()  # it became unreachable after a power-off
    SAYS_OFF = auto()
    COOLED = auto()  # it has announced standby, or has been off for long enough


type Step = tuple[Phase, EventKind | None]

P, S = Phase, Sight
_READY, _COOLED = EventKind.BECAME_READY, EventKind.FINISHED_COOLING

_ANY = set(Phase)
_UNSURE = {P.UNKNOWN, P.WAS_OFF, P.WAS_ON, P.ABSENT}
_LIT = {P.STARTING, P.READY, P.STOPPING}
_COOLING = {P.COOLING, P.COOLING_UNSEEN}
_GONE = {S.UNREACHABLE, S.OFF_LINE}
_ON = {S.SAYS_ON, S.ONLY_SAYS_ON, S.ANSWERS}

# fmt: off
_ROWS: list[tuple[set[Phase], set[Sight], Phase, EventKind | None]] = [
    (_ANY,                         {S.NO_MAINS},      P.OFF, None),

    # A start counts if it was off before, or shows that it is warming.
    ({*_UNSURE, P.OFF},            {S.WOKEN},         P.CALLED, None),
    ({P.UNKNOWN, P.WAS_OFF, P.OFF}, {S.ACCEPTED_ON},  P.CALLED, None),
    ({P.CALLED},                   {S.SAYS_OFF},      P.OFF, None),
    (_ANY,                         {S.SAYS_WARMING},  P.STARTING, None),
    ({P.OFF, P.CALLED, *_COOLING}, _ON,               P.STARTING, None),
    ({P.ABSENT},                   {S.ONLY_SAYS_ON},  P.STARTING, None),
    ({P.STARTING},                 {S.ANSWERS},       P.READY, _READY),

    # It is found on or off, or has stayed on after all.
    ({*_UNSURE, P.STOPPING},       {S.ANSWERS},       P.READY, None),
    ({P.UNKNOWN, P.WAS_OFF, P.STOPPING}, _ON,         P.WAS_ON, None),
    (_UNSURE,                      {S.SAYS_OFF},      P.OFF, None),

    # Going off.
    ({P.READY, P.WAS_ON},          {S.SEEMS_TO_STOP}, P.STOPPING, None),
    (_ANY - {P.OFF},               {S.SAYS_COOLING},  P.COOLING, None),
    (_LIT,                         {S.SAYS_OFF},      P.COOLING_UNSEEN, None),
    ({*_LIT, P.COOLING},           {S.LEFT_COOLING},  P.COOLING_UNSEEN, None),
    ({P.STOPPING, P.COOLING},      _GONE,             P.COOLING_UNSEEN, None),
    ({P.COOLING},                  {S.SAYS_OFF},      P.OFF, _COOLED),
    ({P.COOLING_UNSEEN},           {S.COOLED},        P.OFF, _COOLED),

    # Out of reach. Many units are so throughout standby, and a start is still to come.
    ({P.WAS_OFF, P.CALLED, P.STARTING}, _GONE,        P.OFF, None),
    ({P.READY},                    _GONE,             P.WAS_ON, None),
    ({P.UNKNOWN, P.WAS_ON},        {S.OFF_LINE},      P.ABSENT, None),
]
# fmt: on

# Where two rows cover the same case, the earlier one holds.
STEPS: dict[tuple[Phase, Sight], Step] = {
    (phase, sight): (to, event)
    for phases, sights, to, event in reversed(_ROWS)
    for phase in phases
    for sight in sights
    if to is not phase
}

# A transition goes on after a short break, such as a reload. Its end is no news after
# a long one, and nor is anything else that happened while nobody was looking.
TRANSITIONS = {P.CALLED, P.STARTING, P.STOPPING, *_COOLING}
AFTER_A_BREAK = {
    **dict.fromkeys((P.OFF, P.STOPPING, *_COOLING), P.WAS_OFF),
    **dict.fromkeys((P.ABSENT, P.CALLED, P.STARTING, P.READY), P.WAS_ON),
}
