"""The states of the power cycle, and the table of what moves them.

Projectors misreport their power. Many say "on" while they still warm up and "off"
while they still cool down, and some repeat their old state for a minute after a
command. So we keep more states than the four that a user sees.

A state here is only our best guess. `Readiness.basis` says whether the unit's own
reports bear it out.
"""

from enum import auto

from ...vocabulary.messages import PowerState
from ...vocabulary.profile import PowerDialect
from ..limits import LONGEST_TRANSITION
from .machine import GONE, REPORTS, Evidence, Move, Row, State


class Power(State):
    """Where the projector is in its power cycle."""

    UNKNOWN = auto()
    BUSY = auto()  # it is in a transition, and nobody saw which state it left

    NO_MAINS = auto()  # its socket is off
    OFF_LINE = auto()  # it cannot be reached, and the user has given a way to wake it
    WAKING = auto()  # that way has been used
    SILENT = auto()  # it says nothing, as it would in standby, but also if unplugged
    JUST_OFF = auto()  # it says off, and is probably still cooling
    TOLD_OFF = auto()  # it has announced standby, but its reports may lag behind that
    SAYS_OFF = auto()  # it says off, and might still be cooling
    STANDBY = auto()

    STARTING = auto()  # it seems to have begun warming, but no report says so yet
    WARMING = auto()

    SAYS_ON = auto()  # it has come on, but has answered no other read yet
    ANSWERING = auto()  # it answers reads, but may still refuse or ignore writes
    FOUND_ON = auto()  # like SAYS_ON, but nobody saw when it came on
    FOUND_ANSWERING = auto()  # so it has probably been on for long
    READY = auto()

    STOPPING = auto()  # it has accepted a power-off, but no report shows that yet
    COOLING_UNREPORTED = auto()  # it has announced that, or stopped answering since
    COOLING = auto()
    COOLING_OFF_LINE = auto()  # it left the line while cooling, too soon to be woken

    @property
    def shown(self) -> PowerState | None:
        """The state that a user sees, unless one of the `doubts` says otherwise."""
        return _SHOWN.get(self)

    @property
    def is_off_line(self) -> bool:
        """Whether it cannot answer until it has been woken."""
        return self in _ABSENT

    @property
    def may_refuse_reads(self) -> bool:
        """Whether a read without a value may only mean that it is still warming."""
        return self in _UNANSWERED

    @property
    def may_refuse_writes(self) -> bool:
        """Whether a refused write may only mean that it is still warming."""
        return self.may_refuse_reads or self is Power.ANSWERING

    @property
    def may_ignore_writes(self) -> bool:
        """Whether a write without an effect may only mean that it is still warming."""
        return self.may_refuse_writes or self is Power.FOUND_ANSWERING


# How long a projector may take to come onto the line after it was woken.
WAKE_TIME = 120
# How long one that is on may refuse writes, and how long one that only says so may
# refuse everything. The first is 29 s so that a call's last attempt ends within 30.
_SETTLING, _HIDDEN_WARM_UP = 29.0, 90.0

P, E = Power, Evidence

_UNSURE = {P.UNKNOWN, P.BUSY}
_ABSENT = {P.NO_MAINS, P.OFF_LINE, P.WAKING}
_OFF = {*_ABSENT, P.SILENT, P.JUST_OFF, P.TOLD_OFF, P.SAYS_OFF, P.STANDBY}
_WARMING = {P.STARTING, P.WARMING}
_UNANSWERED = {P.SAYS_ON, P.FOUND_ON}
_ON = {*_UNANSWERED, P.ANSWERING, P.FOUND_ANSWERING, P.READY}
_COOLING = {P.STOPPING, P.COOLING_UNREPORTED, P.COOLING, P.COOLING_OFF_LINE}
_ANY = set(Power)
_SHOWN = {
    **dict.fromkeys(_OFF, PowerState.OFF),
    **dict.fromkeys(_WARMING, PowerState.WARMING),
    **dict.fromkeys(_ON, PowerState.ON),
    **dict.fromkeys(_COOLING, PowerState.COOLING),
}

_SAYS_OFF = {E.REPORT_OFF, E.REPORT_ASLEEP}
_SAYS_ON = {E.REPORT_ON, E.REPORT_AWAKE}
_SHOWS_COOLING = {E.REPORT_OFF, E.REPORT_COOLING, E.REPORT_SILENCE}
_REFUSED = {E.REPORT_ASLEEP, E.REPORT_BUSY}


def rows(dialect: PowerDialect) -> list[Row]:
    """Return the moves of a model's power cycle."""
    stale_off, stale_on = dialect.off_while_warming, dialect.on_while_cooling
    early_off = dialect.off_while_cooling
    refusing = _HIDDEN_WARM_UP if dialect.hides_warm_up else _SETTLING
    refusing += dialect.warm_up_wait or 0  # it is not asked before that
    # fmt: off
    return [
        # The first reports.
        ({P.UNKNOWN},  _SAYS_OFF,            Move(P.SAYS_OFF, twice=True)),
        ({P.UNKNOWN},  _SAYS_ON,             Move(P.FOUND_ON, twice=True)),
        ({P.UNKNOWN},  {E.REPORT_BUSY},      Move(P.BUSY, twice=True)),
        ({P.BUSY},     _SAYS_OFF,            Move(P.JUST_OFF, twice=True)),
        ({P.BUSY},     _SAYS_ON,             Move(P.SAYS_ON, twice=True)),

        # Coming on. After a move the same report is heard again, so "on" passes
        # through STARTING at once.
        (_ANY - _ON - {P.WARMING}, {E.ON_ACCEPTED},  Move(P.STARTING)),
        (_ON,          {E.ON_ACCEPTED_ANYWAY},       Move(P.STARTING)),
        (_OFF - {P.TOLD_OFF}, _SAYS_ON,              Move(P.STARTING, twice=True)),
        (_OFF - {P.NO_MAINS}, {E.REPORT_BUSY},       Move(P.STARTING, twice=True)),
        ({P.STARTING}, {E.REPORT_WARMING},   Move(P.WARMING)),
        (_WARMING,     {E.REPORT_ON},        Move(P.SAYS_ON)),
        # "Off" cannot be the old state once a report has shown a newer one.
        ({P.WARMING},  {E.REPORT_OFF},       Move(P.JUST_OFF, twice=True)),
        # Any other report may be the old state, until warm-up should be over.
        (_WARMING,     {E.REPORT_AWAKE},     Move(P.SAYS_ON, stale_off)),
        (_WARMING,     _SAYS_OFF,            Move(P.JUST_OFF, stale_off, twice=True)),
        (_WARMING,     {E.REPORT_SILENCE},   Move(P.SILENT, stale_off, twice=True)),

        # "On" is borne out by a write that works, by 30 s of answers, or by time.
        ({P.SAYS_ON},     {E.READ_ANSWERED},       Move(P.ANSWERING)),
        ({P.FOUND_ON},    {E.READ_ANSWERED},       Move(P.FOUND_ANSWERING)),
        (_ON - {P.READY}, {E.WRITE_TOOK_EFFECT},   Move(P.READY)),
        ({P.ANSWERING, P.FOUND_ANSWERING}, {E.TIME_UP}, Move(P.READY, _SETTLING)),
        (_UNANSWERED,     {E.TIME_UP},             Move(P.READY, refusing)),

        # Going off. "On" may be the old state, until a report has shown a newer one.
        (_ON | _WARMING | _UNSURE, {E.OFF_ACCEPTED},        Move(P.STOPPING)),
        ({P.STOPPING}, {E.OFF_ACCEPTED, E.SECOND_OFF_SENT}, Move(P.STOPPING)),
        ({P.STOPPING}, {E.REPORT_ON},        Move(P.SAYS_ON, stale_on, twice=True)),
        ({P.STOPPING}, _SHOWS_COOLING,       Move(P.COOLING)),
        ({P.STOPPING}, _REFUSED,             Move(P.COOLING, twice=True)),
        ({P.STOPPING}, {E.REPORT_AWAKE, E.UNREACHABLE}, Move(P.COOLING_UNREPORTED)),
        ({P.COOLING_UNREPORTED}, _SHOWS_COOLING | _REFUSED, Move(P.COOLING)),
        ({P.COOLING_UNREPORTED}, {E.TIME_UP}, Move(P.COOLING, stale_on)),
        ({P.COOLING},  {E.REPORT_ON},        Move(P.SAYS_ON, twice=True)),
        ({P.COOLING},  {E.REPORT_AWAKE},     Move(P.SAYS_ON, stale_on, twice=True)),
        ({P.COOLING},  {*_SAYS_OFF, E.REPORT_SILENCE}, Move(P.JUST_OFF, early_off)),
        (_ON,          _SAYS_OFF,            Move(P.JUST_OFF, twice=True)),
        (_ON,          {E.REPORT_BUSY},      Move(P.COOLING, twice=True)),
        (_ON | _UNSURE, {E.REPORT_SILENCE},  Move(P.SILENT, twice=True)),
        (_COOLING - {P.COOLING}, {E.NOTICE_OFF}, Move(P.TOLD_OFF)),
        ({P.TOLD_OFF}, _SAYS_OFF,            Move(P.SAYS_OFF)),
        ({P.TOLD_OFF}, {E.TIME_UP},          Move(P.SAYS_OFF, stale_on)),
        # Units that say "off" while cooling refuse a power-on for up to two minutes.
        ({P.JUST_OFF}, {E.TIME_UP},          Move(P.SAYS_OFF, 70)),
        ({P.SAYS_OFF}, {E.TIME_UP},          Move(P.STANDBY, 150)),

        # A transition that the remote control began.
        (_ANY - _WARMING, {E.REPORT_WARMING}, Move(P.WARMING, twice=True)),
        (_ANY - _COOLING, {E.REPORT_COOLING}, Move(P.COOLING, twice=True)),

        # Nothing is presumed for ever, even if no report says that it has ended.
        (_WARMING | {P.BUSY, P.STOPPING, P.COOLING},
                       {E.REPORT_NOTHING},   Move(P.UNKNOWN, LONGEST_TRANSITION)),
        (_ON,          {E.LONG_UNTOLD},      Move(P.UNKNOWN)),

        # A notice is believed at once. But "warming" takes seconds to come, and an
        # early "on" may have overtaken it.
        (_ANY - _WARMING - _UNANSWERED, {E.NOTICE_WARMING}, Move(P.STARTING)),
        (_ANY - _ON - {P.STOPPING},     {E.NOTICE_ON},      Move(P.SAYS_ON)),
        (_ANY - {P.COOLING, P.COOLING_UNREPORTED},
                                        {E.NOTICE_COOLING}, Move(P.COOLING_UNREPORTED)),
        (_ANY - {P.SAYS_OFF, P.STANDBY, P.NO_MAINS}, {E.NOTICE_OFF}, Move(P.SAYS_OFF)),

        # Leaving the line, and coming back. It may have restarted meanwhile.
        (_ANY - {P.NO_MAINS},     {E.MAINS_CUT},      Move(P.NO_MAINS)),
        ({P.NO_MAINS},            {E.MAINS_BACK},     Move(P.OFF_LINE)),
        (_COOLING - {P.COOLING_OFF_LINE}, GONE,       Move(P.COOLING_OFF_LINE)),
        ({P.COOLING_OFF_LINE},    REPORTS,            Move(P.COOLING_UNREPORTED)),
        ({P.COOLING_OFF_LINE},    {E.TIME_UP},        Move(P.OFF_LINE, 60)),
        (_ANY - _ABSENT - _COOLING, GONE,             Move(P.OFF_LINE)),
        (_OFF,                    {E.WOKEN},          Move(P.WAKING)),
        ({P.WAKING},              {E.TIME_UP},        Move(P.OFF_LINE, WAKE_TIME)),
        ({P.OFF_LINE, P.WAKING},  {E.REPORT_SILENCE}, Move(P.SILENT)),
        ({P.OFF_LINE, P.WAKING},  {E.REPORT_BOOTING}, Move(P.SAYS_OFF)),
        ({P.OFF_LINE, P.WAKING},  {E.REPORT_NOTHING}, Move(P.UNKNOWN, twice=True)),
        ({P.OFF_LINE, P.WAKING, P.SILENT}, _SAYS_OFF, Move(P.SAYS_OFF)),
        (_ON - _UNANSWERED,       {E.BACK},           Move(P.FOUND_ON)),
        (_ANY - _ABSENT,          {E.BACK_BOOTING},   Move(P.UNKNOWN)),
    ]
    # fmt: on
