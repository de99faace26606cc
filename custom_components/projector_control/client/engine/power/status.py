"""The one account of a projector's power. It does no I/O.

Projectors misreport their power. Many say "on" while they still warm up and "off" while
they still cool down, and some repeat their old state for a minute after a command. So
there are more stages than the four states that a user sees.

- Why is a state shown? Each `Stage` shows one, and `rows` lists what moves the stage.
- When may a call go out? See `PowerStatus.may_try_commands`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import auto
from typing import Generic, NamedTuple, TypeVar

from ...vocabulary.errors import ProjectorError
from ...vocabulary.messages import PowerState
from ...vocabulary.profile import PowerDialect
from .evidence import REPORTS, Evidence, Name

# A unit may report its old state for about 6 s after a power command.
USUAL_LAG = 8.0
# How long it may take to come onto the line after it was woken.
WAKE_TIME = 120
# How long one that has come on may still turn writes down. A call's last attempt then
# ends within 30 s.
_SETTLING = 29.0
# After this long, a unit that can be woken and was lost while it was on counts as off.
_LASTING_ABSENCE = 300


T = TypeVar("T", bound=Name, covariant=True)


class Stage(Name):
    """Where the projector is in its power cycle."""

    # Shown as unknown
    UNKNOWN = auto()
    WAS_ON = auto()  # before a restart or an outage, so its lamp may still be lit
    WAS_OFF = auto()
    BUSY = auto()  # in a transition, and nobody saw which state it left

    # Shown as off
    NO_MAINS = auto()  # its socket is off
    OFF_LINE = auto()  # it was off, and cannot be reached now
    PRESUMED_OFF = auto()  # only because it is gone, and there is a way to wake it
    SILENT = auto()  # it says nothing, as it would in standby, but also if unplugged
    ANNOUNCED_OFF = auto()  # unasked, but it may go on saying "on" for a while
    STANDBY = auto()

    # Shown as warming
    STARTING = auto()  # it seems to have begun, but no report says so yet
    WARMING = auto()  # it says so
    SAYS_ON = auto()  # too soon to be true, even if it answers reads
    NEARLY_WARM = auto()  # it says on, which is true once it answers another read

    # Shown as on
    SETTLING = auto()  # it has just come on, and may still refuse or ignore writes
    FOUND_ON = auto()  # nobody saw it come on, and it has answered no other read yet
    FOUND_ANSWERING = auto()  # so it has probably been on for long
    READY = auto()

    # Shown as cooling
    STOPPING = auto()  # it has accepted a power-off, but no report shows that yet
    COOLING_UNREPORTED = auto()  # it announced cooling, or left the line meanwhile
    COOLING = auto()  # it says so, and so it will say when that is over
    COOLING_HIDDEN = auto()  # it says off, so only time tells when that is over
    FELL_SILENT = auto()  # the same, on the way to SILENT

    @property
    def shown(self) -> PowerState | None:
        """The state that it shows."""
        return _SHOWN.get(self)

    @property
    def was_lit(self) -> bool | None:
        """Whether it was warming or on when that was last known."""
        return _LIT.get(self)


class Command(Name):
    """A power command whose effect is not known yet."""

    NONE = auto()
    ON_SENT = auto()
    OFF_SENT = auto()
    ON_UNCLEAR = auto()  # it may have worked, but only a report can tell
    OFF_UNCLEAR = auto()
    TOGGLED = auto()
    WOKEN = auto()


class Wait(Name):
    """A safety wait: a time in which more than the power query can hang the unit."""

    NONE = auto()
    WARM_UP = auto()
    COOL_DOWN = auto()
    UNHEARD = auto()  # the link is new or was lost, so mains may just have returned
    BOOT = auto()


class Wish(Name):
    """What a power call is waiting for."""

    NONE = auto()
    OFF = auto()
    ON = auto()
    ON_AFTER_COOLING = auto()
    ON_AFTER_WAKING = auto()


class Move(NamedTuple):
    """Where a piece of evidence leads."""

    to: Name
    after: float = 0  # the row applies only after this many seconds
    twice: bool = False  # two reports in a row must agree, as one may be damaged


S, C, W, E = Stage, Command, Wait, Evidence

_UNSURE = {S.UNKNOWN, S.WAS_ON, S.WAS_OFF}
UNSEEN = {*_UNSURE, S.PRESUMED_OFF}
_AWAY = {S.NO_MAINS, S.OFF_LINE, S.PRESUMED_OFF}
_OFF = {*_AWAY, S.SILENT, S.ANNOUNCED_OFF, S.STANDBY}
_CLAIMS_ON = {S.SAYS_ON, S.NEARLY_WARM}
_WARMING = {S.STARTING, S.WARMING, *_CLAIMS_ON}
_ON = {S.SETTLING, S.FOUND_ON, S.FOUND_ANSWERING, S.READY}
_GOING_OFF = {S.STOPPING, S.COOLING_UNREPORTED}
CLAIMS_OFF = {S.COOLING_HIDDEN, S.FELL_SILENT}
_COOLING = {*_GOING_OFF, S.COOLING, *CLAIMS_OFF}
_ANY = set(Stage)
_SHOWN = {
    **dict.fromkeys(_OFF, PowerState.OFF),
    **dict.fromkeys(_WARMING, PowerState.WARMING),
    **dict.fromkeys(_ON, PowerState.ON),
    **dict.fromkeys(_COOLING, PowerState.COOLING),
}
_LIT = {
    **dict.fromkeys((*_WARMING, *_ON, S.WAS_ON), True),
    **dict.fromkeys((*_COOLING, *_OFF, S.WAS_OFF), False),
}

_AS_OFF = {E.REPORT_OFF, E.REPORT_ASLEEP}
_AS_ON = {E.REPORT_ON, E.REPORT_AWAKE}
_LOST = {E.UNREACHABLE, E.GONE, E.GONE_SILENT}
_ACCEPTED = {E.ON_ACCEPTED, E.OFF_ACCEPTED}
# The reports that prove on (True) or off (False), and those that merely fit it.
_PROVES = {
    True: {*_AS_ON, E.REPORT_WARMING, E.NOTICE_ON, E.NOTICE_WARMING},
    False: {E.REPORT_OFF, E.REPORT_COOLING, E.NOTICE_OFF, E.NOTICE_COOLING},
}
_FITS = {
    True: {*_PROVES[True], E.REPORT_BUSY},
    False: {*_PROVES[False], E.REPORT_BUSY, E.REPORT_ASLEEP, E.REPORT_SILENCE},
}

type Row = tuple[Iterable[Name], Iterable[Evidence], Move]


def rows(dialect: PowerDialect) -> list[Row]:
    """Return a model's moves. The first row that applies holds, and none means no move.

    `after` counts from the start of the stage, or of the whole warm-up or cool-down.
    """
    times = dialect.times
    off_lag, on_lag = times.off_while_warming, times.on_while_cooling
    first_on = S.SAYS_ON if dialect.hides_warm_up else S.NEARLY_WARM
    first_off = S.COOLING_HIDDEN if dialect.hides_cool_down else S.COOLING
    stopped = S.COOLING_HIDDEN if dialect.hides_cool_down else S.STANDBY
    # For how long a unit that says "on" may refuse all else because it is warming.
    refuses_for = times.longest if dialect.hides_warm_up else _SETTLING
    max_warm = max(refuses_for, times.warm_up + _SETTLING)
    toggle_lag = max(USUAL_LAG, times.second_off_after)
    min_cool = dialect.cool_down_wait or 0
    seems_off = (_OFF - {S.ANNOUNCED_OFF}) | {S.COOLING_HIDDEN}
    may_boot = {W.NONE, W.BOOT} if times.boot else set()
    # fmt: off
    return [
        # After a restart or an outage it is as it says. That is no start and no stop.
        # An "on" from a unit that then refuses other reads arrives as REPORT_WARMING.
        (UNSEEN | {S.BUSY}, _AS_OFF,          Move(S.STANDBY, twice=True)),
        (UNSEEN,     _AS_ON,                  Move(S.FOUND_ON, twice=True)),
        (_UNSURE,    {E.REPORT_BUSY},         Move(S.BUSY, twice=True)),
        (_UNSURE | {S.BUSY}, {E.REPORT_SILENCE}, Move(S.SILENT, twice=True)),
        ({S.BUSY},   _AS_ON,                  Move(S.NEARLY_WARM, twice=True)),
        ({S.FOUND_ON}, {E.READ_ANSWERED},     Move(S.FOUND_ANSWERING)),
        ({S.FOUND_ON}, {E.TIME_UP},           Move(S.READY, refuses_for)),

        # A start, by our command or by the remote control.
        (_ANY - _ON - _WARMING, {E.ON_ACCEPTED, E.START_LIKELY}, Move(S.STARTING)),
        ({S.STARTING}, {E.ON_ACCEPTED, E.START_LIKELY},
                                              Move(S.STARTING)),  # it begins anew
        ({S.STARTING}, {E.START_FAILED},      Move(S.STANDBY)),
        (_ON,          {E.ON_ACCEPTED},       Move(S.FOUND_ON)),  # it may have been off
        (seems_off,    {E.REPORT_ON},         Move(first_on, twice=True)),
        ({S.COOLING},  {E.REPORT_ON},         Move(first_on, USUAL_LAG, twice=True)),
        (seems_off - {S.NO_MAINS}, {E.REPORT_BUSY, E.REPORT_AWAKE},
                                              Move(S.STARTING, twice=True)),
        ({S.STARTING}, {E.REPORT_WARMING},    Move(S.WARMING)),
        (_ANY - {S.WARMING}, {E.REPORT_WARMING}, Move(S.WARMING, twice=True)),
        (_ANY - _WARMING, {E.NOTICE_WARMING}, Move(S.STARTING)),

        # Warm-up ends when it says "on" and answers another read. Some units do both
        # from the start. If nothing else has shown a warm-up, its usual time decides.
        ({S.STARTING}, {E.REPORT_ON},         Move(S.NEARLY_WARM, USUAL_LAG)),
        ({S.STARTING}, {E.REPORT_ON},         Move(first_on)),
        ({S.WARMING},  {E.REPORT_ON},         Move(S.NEARLY_WARM)),
        ({S.STARTING, S.WARMING}, {E.REPORT_AWAKE}, Move(S.NEARLY_WARM, off_lag)),
        ({S.SAYS_ON},  {E.READ_REFUSED, E.MAY_BE_WARM}, Move(S.NEARLY_WARM)),
        ({S.SAYS_ON},  {E.TIME_UP},           Move(S.NEARLY_WARM, times.warm_up)),
        ({S.NEARLY_WARM}, {E.READ_ANSWERED},  Move(S.SETTLING)),
        ({S.NEARLY_WARM}, {E.TIME_UP},        Move(S.SETTLING, max_warm)),
        (_WARMING,     {E.NOTICE_ON},         Move(S.SETTLING)),
        (_CLAIMS_ON | (_ON - {S.READY}), {E.WRITE_TOOK_EFFECT}, Move(S.READY)),
        ({S.SETTLING, S.FOUND_ANSWERING}, {E.TIME_UP}, Move(S.READY, _SETTLING)),

        # A start that came to nothing. "Off" may be the old state until then.
        ({S.STARTING}, _AS_OFF,               Move(S.STANDBY, off_lag, twice=True)),
        ({S.STARTING, S.WARMING}, {E.REPORT_SILENCE},
                                              Move(S.SILENT, off_lag, twice=True)),

        # A stop, by our command or by the remote control.
        (_ANY - _OFF - _COOLING, {E.OFF_ACCEPTED}, Move(S.STOPPING)),
        ({S.STOPPING}, {E.OFF_ACCEPTED},      Move(S.STOPPING)),  # it begins anew
        (_ON | _CLAIMS_ON | {S.WARMING}, _AS_OFF, Move(first_off, twice=True)),
        (_ON | _CLAIMS_ON, {E.REPORT_SILENCE}, Move(S.FELL_SILENT, twice=True)),
        (_ON | _GOING_OFF, {E.REPORT_BUSY},   Move(S.COOLING, twice=True)),
        (_GOING_OFF,   {E.REPORT_COOLING},    Move(S.COOLING)),
        (_ANY - {S.COOLING}, {E.REPORT_COOLING}, Move(S.COOLING, twice=True)),
        ((_ANY - _COOLING) | {S.STOPPING}, {E.NOTICE_COOLING},
                                              Move(S.COOLING_UNREPORTED)),
        # Every stop passes through cooling. The next report of "off" ends this one.
        (_ON | _WARMING, {E.NOTICE_OFF},      Move(S.COOLING)),

        # Cool-down ends when a unit that reported it says "off", or announces standby.
        # Otherwise its usual time decides.
        (_GOING_OFF | {S.FELL_SILENT}, _AS_OFF, Move(stopped, twice=True)),
        (_GOING_OFF,   {E.REPORT_SILENCE},    Move(S.COOLING_HIDDEN)),
        (_GOING_OFF,   {E.REPORT_AWAKE},      Move(S.COOLING, twice=True)),
        ({S.STOPPING, S.COOLING}, _LOST,      Move(S.COOLING_UNREPORTED)),
        ({S.COOLING},  {*_AS_OFF, E.REPORT_SILENCE},
                                              Move(S.STANDBY, min_cool, twice=True)),
        (_COOLING,     {E.NOTICE_OFF},        Move(S.ANNOUNCED_OFF)),
        ({S.COOLING_HIDDEN, S.COOLING_UNREPORTED}, {E.TIME_UP},
                                              Move(S.STANDBY, times.cool_down)),
        ({S.FELL_SILENT}, {E.TIME_UP},        Move(S.SILENT, times.cool_down)),
        ({S.ANNOUNCED_OFF}, _AS_OFF,          Move(S.STANDBY)),
        ({S.ANNOUNCED_OFF}, {E.TIME_UP},      Move(S.STANDBY, on_lag)),

        # A stop that came to nothing. "On" may be the old state until then.
        (_GOING_OFF,   {E.REPORT_ON},         Move(S.FOUND_ON, on_lag, twice=True)),
        ({S.COOLING},  {E.REPORT_AWAKE},      Move(S.FOUND_ON, on_lag, twice=True)),
        ({S.COOLING},  {E.REPORT_ON},         Move(S.FOUND_ON, twice=True)),
        ({S.FELL_SILENT}, _AS_ON,             Move(S.FOUND_ON, twice=True)),

        # Out of reach. Some units are so for part of their warm-up.
        (_ON | {S.WAS_ON}, {E.GONE_SILENT},   Move(S.PRESUMED_OFF)),
        (_ON,          _LOST,                 Move(S.WAS_ON)),
        (_WARMING,     _LOST,                 Move(S.WAS_ON, times.longest)),
        ({S.WAS_ON},   {E.GONE},              Move(S.PRESUMED_OFF, _LASTING_ABSENCE)),
        ({S.UNKNOWN, S.BUSY}, {E.GONE, E.GONE_SILENT}, Move(S.PRESUMED_OFF)),
        ({S.BUSY},     {E.UNREACHABLE},       Move(S.UNKNOWN)),
        ((_OFF - _AWAY) | {S.WAS_OFF}, _LOST, Move(S.OFF_LINE)),
        (_ANY - {S.NO_MAINS}, {E.MAINS_CUT},  Move(S.NO_MAINS)),
        ({S.NO_MAINS}, {E.MAINS_BACK, E.WOKEN}, Move(S.OFF_LINE)),
        ({S.OFF_LINE, S.SILENT}, _AS_OFF,     Move(S.STANDBY)),
        ({S.OFF_LINE, S.PRESUMED_OFF}, {E.REPORT_SILENCE}, Move(S.SILENT)),

        # Answers without a meaning do not keep a state up for ever.
        ({S.OFF_LINE}, {E.REPORT_NOTHING},    Move(S.WAS_OFF)),
        ({S.PRESUMED_OFF}, {E.REPORT_NOTHING}, Move(S.UNKNOWN)),
        (_ANY - _UNSURE - {S.NO_MAINS}, {E.REPORT_NOTHING_FOR_LONG}, Move(S.UNKNOWN)),

        # A power command is open until it is answered, or else for as long as the
        # reports may lag. Sending an unclear one again leaves it unclear.
        (set(C) - {C.ON_UNCLEAR},  {E.ON_SENT},         Move(C.ON_SENT)),
        (set(C) - {C.OFF_UNCLEAR}, {E.OFF_SENT},        Move(C.OFF_SENT)),
        ({C.ON_SENT},              {E.COMMAND_UNCLEAR}, Move(C.ON_UNCLEAR)),
        ({C.OFF_SENT},             {E.COMMAND_UNCLEAR}, Move(C.OFF_UNCLEAR)),
        ({C.ON_SENT, C.OFF_SENT},  {E.COMMAND_CLOSED},  Move(C.NONE)),
        (set(C) - {C.NONE},  {*_ACCEPTED, E.MAINS_CUT}, Move(C.NONE)),
        ({C.ON_UNCLEAR},           {E.TIME_UP},         Move(C.NONE, off_lag)),
        ({C.OFF_UNCLEAR},          {E.TIME_UP},         Move(C.NONE, on_lag)),
        ({C.NONE, C.TOGGLED},      {E.TOGGLE_SENT},     Move(C.TOGGLED)),
        ({C.TOGGLED},              {E.TIME_UP},         Move(C.NONE, toggle_lag)),
        (set(C),                   {E.WOKEN},           Move(C.WOKEN)),
        ({C.WOKEN},                REPORTS,             Move(C.NONE)),
        ({C.WOKEN},                {E.TIME_UP},         Move(C.NONE, WAKE_TIME)),

        # Safety waits. `wait_for` begins those of a transition.
        ({W.WARM_UP},   {E.TIME_UP},    Move(W.NONE, times.warm_up)),
        ({W.COOL_DOWN}, {E.TIME_UP},    Move(W.NONE, times.cool_down)),
        ({W.WARM_UP, W.COOL_DOWN}, {E.MAINS_CUT}, Move(W.NONE)),
        (may_boot, {E.LINK_LOST, E.MAINS_CUT}, Move(W.UNHEARD)),
        ({W.UNHEARD},   {E.LINK_HEARD}, Move(W.BOOT)),
        ({W.BOOT},      {E.TIME_UP},    Move(W.NONE, times.boot)),
    ]
    # fmt: on


def wait_for(status: PowerStatus, stage: Stage, evidence: Evidence) -> Wait | None:
    """Return the safety wait that a move begins. Any sign of a transition does."""
    if not status.dialect.has_safety_waits:
        return None
    was_lit, is_lit = status.stage.was_lit, stage.was_lit
    # The outage may have been a power cut, after which some start by themselves.
    is_back = stage is S.FOUND_ON and status.failure is not None
    if evidence is E.ON_ACCEPTED or (is_lit and was_lit is False) or is_back:
        return W.WARM_UP
    went_off = was_lit and is_lit is False and status.stage is not S.STARTING
    if evidence is E.OFF_ACCEPTED or (went_off and stage not in _AWAY):
        return W.COOL_DOWN
    return None


@dataclass(frozen=True, slots=True)
class Timed(Generic[T]):  # noqa: UP046 (mypy infers no covariance for a dataclass)
    """A state, and the time at which it began."""

    state: T
    since: float = 0


@dataclass(frozen=True, slots=True)
class PowerStatus:
    """All that is known of a projector's power at one moment."""

    dialect: PowerDialect
    cycle: Timed[Stage] = Timed(Stage.UNKNOWN)
    command: Timed[Command] = Timed(Command.NONE)
    wait: Timed[Wait] = Timed(Wait.NONE)
    # The unit's last word. It is outdated by a command that it accepts, or a mains cut.
    report: Evidence | None = None
    candidate: Name | None = None  # where one more such report would lead
    failure: ProjectorError | None = None  # why it is unreachable, if it is
    run: int = 0  # it rises at each start
    wish: Wish = Wish.NONE

    # What is shown

    @property
    def stage(self) -> Stage:
        """Where it is in its power cycle."""
        return self.cycle.state

    @property
    def shown(self) -> PowerState | None:
        """The state that a user sees; None if it is unknown."""
        if self.failure is not None and self.stage in _WARMING:
            return None
        return self.stage.shown

    @property
    def is_on(self) -> bool | None:
        """What the power switch shows. It is on while a power-on has to wait, too."""
        if self.wish in (Wish.ON_AFTER_COOLING, Wish.ON_AFTER_WAKING):
            return True
        return None if self.shown is None else self.is_lit

    @property
    def is_lit(self) -> bool:
        """Whether it is warming or on."""
        return self.stage in _ON or self.stage in _WARMING

    @property
    def may_be_lit(self) -> bool:
        """Whether it was last known to be on, or a power-on may have worked since."""
        return self.stage.was_lit or self.is_unclear(on=True)

    @property
    def in_transition(self) -> bool:
        """Whether it is warming or cooling."""
        return self.stage in _WARMING or self.stage in _COOLING or self.stage is S.BUSY

    @property
    def is_away(self) -> bool:
        """Whether it counts as off, and cannot answer until it has been woken."""
        return self.stage in _AWAY

    # When a call may go out

    @property
    def is_certain(self) -> bool:
        """Whether no report or command awaits its proof, and no safety wait runs."""
        return (
            self.candidate is None
            and self.command.state is C.NONE
            and self.wait.state is W.NONE
        )

    @property
    def takes_commands(self) -> bool:
        """Whether it is on, so that settings are polled and sent."""
        return self.stage in _ON and self.is_certain

    @property
    def may_try_commands(self) -> bool:
        """Whether a call may send. Otherwise it is held, if the unit `may_come_on`.

        A call is tried as soon as the unit says "on", so that it loses no time. It is
        repeated for as long as the unit `may_refuse_writes`.
        """
        is_harmless = self.stage in _CLAIMS_ON and not self.dialect.has_safety_waits
        return (self.stage in _ON or is_harmless) and self.is_certain

    @property
    def may_come_on(self) -> bool:
        """Whether a held call has anything to wait for."""
        if self.wish is not Wish.NONE:
            return self.wish is not Wish.OFF
        undecided = self.stage is S.BUSY or (self.shown is None and self.candidate)
        is_booting = self.wait.state is W.BOOT
        return self.is_lit or self.may_have_started or bool(undecided) or is_booting

    @property
    def may_refuse_reads(self) -> bool:
        """Whether a read without a value may only mean that it is still warming."""
        return self.stage in _CLAIMS_ON or self.stage is S.FOUND_ON

    @property
    def may_refuse_writes(self) -> bool:
        """Whether a refused write may only mean that it is still warming."""
        return self.may_refuse_reads or self.stage is S.SETTLING

    @property
    def may_ignore_writes(self) -> bool:
        """Whether a write without an effect may only mean that it is still warming."""
        return self.may_refuse_writes or self.stage is S.FOUND_ANSWERING

    @property
    def is_fragile(self) -> bool:
        """Whether even a power command can hang it now."""
        in_safety_wait = self.wait.state in (W.WARM_UP, W.COOL_DOWN)
        return in_safety_wait or (self.dialect.has_safety_waits and self.in_transition)

    @property
    def may_be_booting(self) -> bool:
        """Whether mains may just have returned, so only the power query is safe."""
        return self.wait.state in (W.UNHEARD, W.BOOT)

    # Seen or presumed

    def is_seen(self, *, on: bool) -> bool:
        """Whether the unit has said that it is in that state, or on its way there.

        Only then may a power call end without a command, but for a power-off to a unit
        that counts as off and is gone. Anything else is presumed: a timer, an
        acknowledgement, a refusal, silence, or a report that we disbelieve.
        """
        undoubted = self.candidate is None and self.command.state is C.NONE
        return self.is_shown(on=on) and self.report in _PROVES[on] and undoubted

    def is_shown(self, *, on: bool) -> bool:
        """Whether it shows as in that state, or on its way there, even if presumed."""
        return self.stage in _SHOWN and self.is_lit == on

    def reports_fit(self, *, on: bool) -> bool:
        """Whether it shows so, and its last report fits. That confirms a command."""
        return self.is_shown(on=on) and self.report in _FITS[on]

    def is_unclear(self, *, on: bool) -> bool:
        """Whether such a power command may yet prove to have worked."""
        return self.command.state is (C.ON_UNCLEAR if on else C.OFF_UNCLEAR)

    @property
    def says_on(self) -> bool:
        """Whether its last word was "on" or "warming", believed or not."""
        return self.report in _PROVES[True]

    @property
    def has_told(self) -> bool:
        """Whether its last word had a meaning."""
        return self.report in _FITS[True] or self.report in _FITS[False]

    @property
    def in_standby(self) -> bool:
        """Whether it answers as it does in standby, and nothing speaks against that."""
        is_off = self.stage in (S.STANDBY, S.ANNOUNCED_OFF) and self.reports_fit(
            on=False
        )
        return is_off and self.is_certain

    @property
    def may_have_started(self) -> bool:
        """Whether a power-on has gone out whose effect is not known yet."""
        return self.command.state in (C.ON_SENT, C.ON_UNCLEAR)
