"""The states of readiness, the evidence that moves them, and the table of moves.

Projectors misreport their power. Many say "on" while they still warm up and "off"
while they still cool down, and some repeat their old state for a minute after a
command. So we keep more states than the four that a user sees.

Three small machines hear the same evidence, side by side:

- `Power`: where the projector is in its cycle, and how well that is borne out.
- `Command`: whether a power command is under way whose effect is not yet known.
- `Boot`: whether a model that hangs when it is asked too early may be booting.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from ...messages import PowerState
from ...profile import PowerDialect


class Power(Enum):
    """Where the projector is in its power cycle."""

    UNKNOWN = auto()

    NO_MAINS = auto()  # its socket is off
    OFF_LINE = auto()  # it cannot be reached, and the user has given a way to wake it
    WAKING = auto()  # that way has been used
    SILENT = auto()  # it says nothing, as it would in standby, but also if unplugged
    JUST_OFF = auto()  # it says off, and is probably still cooling
    TOLD_OFF = auto()  # it has announced standby, but its reports may lag behind that
    SAYS_OFF = auto()  # it says off, and might still be cooling
    STANDBY = auto()

    WARMING = auto()

    SAYS_ON = auto()  # it has come on, but has answered no other read yet
    ANSWERING = auto()  # it answers reads, but may still refuse or ignore writes
    FOUND_ON = auto()  # like SAYS_ON, but nobody saw when it came on
    FOUND_ANSWERING = auto()  # so it has probably been on for long
    READY = auto()

    STOPPING = auto()  # it has accepted a power-off, but no report shows that yet
    COOLING = auto()
    COOLING_OFF_LINE = auto()  # it left the line while cooling, too soon to be woken

    @property
    def shown(self) -> PowerState | None:
        """The state that a user sees."""
        return _SHOWN.get(self)

    @property
    def may_refuse_reads(self) -> bool:
        """Whether a read without a value may only mean that it is still warming."""
        return self in (Power.SAYS_ON, Power.FOUND_ON)

    @property
    def may_refuse_writes(self) -> bool:
        """Whether a refused write may only mean that it is still warming."""
        return self.may_refuse_reads or self is Power.ANSWERING

    @property
    def may_ignore_writes(self) -> bool:
        """Whether a write without an effect may only mean that it is still warming."""
        return self.may_refuse_writes or self is Power.FOUND_ANSWERING


class Command(Enum):
    """What has become of the last power command."""

    SETTLED = auto()
    ON_SENT = auto()
    OFF_SENT = auto()
    ON_UNCLEAR = auto()  # it may have worked, but only a report can tell
    OFF_UNCLEAR = auto()
    TOGGLED = auto()  # a power key or a raw command, whose effect we do not follow


class Boot(Enum):
    """Whether mains may just have returned. Only for a dialect with a `boot_time`."""

    SAFE = auto()
    UNHEARD = auto()  # the link is new or was lost
    BOOTING = auto()
    BOOTED = auto()  # it may be asked now, but what we know dates from before


class Evidence(Enum):
    """Something that happened."""

    # The result of a power query
    REPORT_OFF = auto()
    REPORT_WARMING = auto()
    REPORT_ON = auto()
    REPORT_COOLING = auto()
    REPORT_ASLEEP = auto()  # it was refused, as some units do in standby
    REPORT_AWAKE = auto()  # a read was refused that standby would leave unanswered
    REPORT_SILENCE = auto()  # from a model that is silent in standby
    REPORT_NOTHING = auto()  # an answer without a meaning
    POLL_FAILED = auto()

    # What the projector said unasked
    NOTICE_OFF = auto()
    NOTICE_WARMING = auto()
    NOTICE_ON = auto()
    NOTICE_COOLING = auto()

    # Our power commands
    ON_SENT = auto()
    OFF_SENT = auto()
    ON_ACCEPTED = auto()
    OFF_ACCEPTED = auto()
    COMMAND_FAILED = auto()
    COMMAND_UNCLEAR = auto()  # no answer came, or one that this unit gives regardless
    COMMAND_SHOWN = auto()  # the power state has become what an unclear one asked for
    TOGGLE_SENT = auto()

    # Other traffic
    READ_ANSWERED = auto()
    WRITE_TOOK_EFFECT = auto()

    # The link and the socket
    LINK_LOST = auto()
    LINK_HEARD = auto()
    GONE = auto()  # it is unreachable, and there is a way to wake it
    BACK = auto()  # it answers after it was unreachable
    BACK_BOOTING = auto()  # the same, but it may not yet be asked whether it is on
    MAINS_CUT = auto()
    MAINS_BACK = auto()
    WOKEN = auto()

    TIME_UP = auto()  # the state has lasted as long as its rule says


type State = Power | Command | Boot


@dataclass(frozen=True)
class Move:
    """Where a piece of evidence leads."""

    to: State
    after: float = 0  # seconds in the state before which the evidence is ignored
    twice: bool = False  # two reports in a row must agree, as one may be a stray reply


type Table = dict[tuple[State, Evidence], Move]

# How long a projector may take to come onto the line after it was woken.
WAKE_TIME = 120
# The old state is often reported for about 6 s after a power command.
USUAL_LAG = 8.0

P, C, B, E = Power, Command, Boot, Evidence

_ABSENT = {P.NO_MAINS, P.OFF_LINE, P.WAKING}
_OFF = {*_ABSENT, P.SILENT, P.JUST_OFF, P.TOLD_OFF, P.SAYS_OFF, P.STANDBY}
_ON = {P.SAYS_ON, P.ANSWERING, P.FOUND_ON, P.FOUND_ANSWERING, P.READY}
_COOLING = {P.STOPPING, P.COOLING, P.COOLING_OFF_LINE}
_ANY = set(Power)
_SHOWN = {
    **dict.fromkeys(_OFF, PowerState.OFF),
    P.WARMING: PowerState.WARMING,
    **dict.fromkeys(_ON, PowerState.ON),
    **dict.fromkeys(_COOLING, PowerState.COOLING),
}

_SAYS_OFF = {E.REPORT_OFF, E.REPORT_ASLEEP}
_SAYS_ON = {E.REPORT_ON, E.REPORT_AWAKE}
_VAGUE = {E.REPORT_ASLEEP, E.REPORT_NOTHING}
_TELLING = {*_SAYS_OFF, *_SAYS_ON, E.REPORT_WARMING, E.REPORT_COOLING, E.REPORT_SILENCE}
REPORTS = frozenset({*_TELLING, E.REPORT_NOTHING})


def table(dialect: PowerDialect) -> Table:
    """Return a model's moves. Evidence that has no row changes nothing."""
    stale_off, stale_on = dialect.off_while_warming, dialect.on_while_cooling
    early_on, early_off = dialect.on_while_warming, dialect.off_while_cooling
    # fmt: off
    rows: list[tuple[Iterable[State], Iterable[Evidence], Move]] = [
        # The first reports.
        ({P.UNKNOWN},   _SAYS_OFF,           Move(P.SAYS_OFF, twice=True)),
        ({P.UNKNOWN},   _SAYS_ON,            Move(P.FOUND_ON, twice=True)),

        # Coming on. After a move the same report is heard again, so "on" passes
        # through WARMING at once, unless the dialect says to wait.
        (_OFF | _COOLING | {P.UNKNOWN}, {E.ON_ACCEPTED}, Move(P.WARMING)),
        (_OFF - {P.TOLD_OFF}, _SAYS_ON,      Move(P.WARMING, twice=True)),
        ({P.WARMING},   {E.REPORT_ON},       Move(P.SAYS_ON, early_on)),
        # Any other report is the old state, until warm-up should be over.
        ({P.WARMING},   {E.REPORT_AWAKE},    Move(P.SAYS_ON, stale_off)),
        ({P.WARMING},   _SAYS_OFF,           Move(P.JUST_OFF, stale_off, twice=True)),
        ({P.WARMING},   {E.REPORT_SILENCE},  Move(P.SILENT, stale_off, twice=True)),

        # "On" is borne out by a write that works, by 30 s of answers, or by time.
        # It is 29 s here so that a call's last attempt ends within those 30.
        ({P.SAYS_ON},   {E.READ_ANSWERED},   Move(P.ANSWERING)),
        ({P.FOUND_ON},  {E.READ_ANSWERED},   Move(P.FOUND_ANSWERING)),
        (_ON - {P.READY}, {E.WRITE_TOOK_EFFECT}, Move(P.READY)),
        ({P.ANSWERING, P.FOUND_ANSWERING}, {E.TIME_UP}, Move(P.READY, 29)),
        ({P.SAYS_ON, P.FOUND_ON},          {E.TIME_UP}, Move(P.READY, 90)),

        # Going off. For a while "on" is the old state, and "off" comes too early.
        (_ON | {P.WARMING, P.UNKNOWN}, {E.OFF_ACCEPTED}, Move(P.STOPPING)),
        ({P.STOPPING},  {E.REPORT_ON},       Move(P.SAYS_ON, stale_on, twice=True)),
        ({P.STOPPING},  _VAGUE,              Move(P.COOLING, twice=True)),
        ({P.STOPPING},  {*REPORTS, E.POLL_FAILED}, Move(P.COOLING)),
        ({P.COOLING},   _SAYS_ON,            Move(P.SAYS_ON, stale_on, twice=True)),
        ({P.COOLING},   {*_SAYS_OFF, E.REPORT_SILENCE}, Move(P.JUST_OFF, early_off)),
        (_ON,           _SAYS_OFF,           Move(P.JUST_OFF, twice=True)),
        (_ON | {P.UNKNOWN}, {E.REPORT_SILENCE}, Move(P.SILENT, twice=True)),
        (_COOLING,      {E.NOTICE_OFF},      Move(P.TOLD_OFF)),
        ({P.TOLD_OFF},  _SAYS_OFF,           Move(P.SAYS_OFF)),
        ({P.TOLD_OFF},  {E.TIME_UP},         Move(P.SAYS_OFF, stale_on)),
        # Units that say "off" while cooling refuse a power-on for up to two minutes.
        ({P.JUST_OFF},  {E.TIME_UP},         Move(P.SAYS_OFF, 70)),
        ({P.SAYS_OFF},  {E.TIME_UP},         Move(P.STANDBY, 150)),

        # A transition that the remote control began.
        (_ANY - {P.WARMING}, {E.REPORT_WARMING}, Move(P.WARMING, twice=True)),
        (_ANY - _COOLING,    {E.REPORT_COOLING}, Move(P.COOLING, twice=True)),

        # A notice is believed at once. But "warming" takes seconds to come, and an
        # early "on" may have overtaken it.
        (_ANY - {P.WARMING, P.SAYS_ON, P.FOUND_ON},
                                     {E.NOTICE_WARMING}, Move(P.WARMING)),
        (_ANY - _ON - {P.STOPPING},  {E.NOTICE_ON},      Move(P.SAYS_ON)),
        (_ANY - {P.COOLING},         {E.NOTICE_COOLING}, Move(P.COOLING)),
        (_ANY - {P.SAYS_OFF, P.STANDBY, P.NO_MAINS}, {E.NOTICE_OFF}, Move(P.SAYS_OFF)),

        # Leaving the line, and coming back. It may have restarted meanwhile.
        (_ANY - {P.NO_MAINS},     {E.MAINS_CUT},      Move(P.NO_MAINS)),
        ({P.NO_MAINS},            {E.MAINS_BACK},     Move(P.OFF_LINE)),
        ({P.STOPPING, P.COOLING}, {E.GONE},           Move(P.COOLING_OFF_LINE)),
        ({P.COOLING_OFF_LINE},    REPORTS,            Move(P.COOLING)),
        ({P.COOLING_OFF_LINE},    {E.TIME_UP},        Move(P.OFF_LINE, 60)),
        (_ANY - _ABSENT - _COOLING, {E.GONE},         Move(P.OFF_LINE)),
        (_OFF,                    {E.WOKEN},          Move(P.WAKING)),
        ({P.WAKING},              {E.TIME_UP},        Move(P.OFF_LINE, WAKE_TIME)),
        ({P.OFF_LINE, P.WAKING},  {E.REPORT_SILENCE}, Move(P.SILENT)),
        ({P.OFF_LINE, P.WAKING},  {E.REPORT_NOTHING}, Move(P.SAYS_OFF)),
        ({P.OFF_LINE, P.WAKING, P.SILENT}, _SAYS_OFF, Move(P.SAYS_OFF)),
        ({P.ANSWERING, P.FOUND_ANSWERING, P.READY}, {E.BACK}, Move(P.FOUND_ON)),
        (_ANY - _ABSENT,          {E.BACK_BOOTING},   Move(P.UNKNOWN)),

        # A power command. Sending an unclear one again leaves it unclear.
        (set(C) - {C.ON_UNCLEAR},  {E.ON_SENT},         Move(C.ON_SENT)),
        (set(C) - {C.OFF_UNCLEAR}, {E.OFF_SENT},        Move(C.OFF_SENT)),
        ({C.ON_SENT},              {E.COMMAND_UNCLEAR}, Move(C.ON_UNCLEAR)),
        ({C.OFF_SENT},             {E.COMMAND_UNCLEAR}, Move(C.OFF_UNCLEAR)),
        ({C.ON_SENT, C.OFF_SENT},  {E.COMMAND_FAILED},  Move(C.SETTLED)),
        (set(C), {E.ON_ACCEPTED, E.OFF_ACCEPTED, E.COMMAND_SHOWN}, Move(C.SETTLED)),
        ({C.ON_UNCLEAR, C.TOGGLED}, {E.MAINS_CUT, E.GONE}, Move(C.SETTLED)),
        ({C.ON_UNCLEAR},           {E.TIME_UP},         Move(C.SETTLED, stale_off)),
        ({C.OFF_UNCLEAR},          {E.TIME_UP},         Move(C.SETTLED, stale_on)),
        ({C.SETTLED, C.TOGGLED},   {E.TOGGLE_SENT},     Move(C.TOGGLED)),
        ({C.TOGGLED},              {E.TIME_UP},         Move(C.SETTLED, USUAL_LAG)),
    ]
    if dialect.boot_time:
        # Any lost link may be a mains cut. The boot is counted from its first answer.
        rows += [
            (set(B),      {E.LINK_LOST, E.MAINS_CUT}, Move(B.UNHEARD)),
            ({B.UNHEARD}, {E.LINK_HEARD},     Move(B.BOOTING)),
            ({B.BOOTING}, {E.TIME_UP},        Move(B.BOOTED, dialect.boot_time)),
            ({B.BOOTED},  _TELLING,           Move(B.SAFE)),
        ]
    # fmt: on
    # Where two rows cover the same case, the earlier one holds.
    return {
        (state, evidence): move
        for states, evidences, move in reversed(rows)
        for state in states
        for evidence in evidences
    }
