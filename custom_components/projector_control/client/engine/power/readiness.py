"""What is known of a projector's power, and whether that was seen or is presumed.

A presumed state may decide what is shown and how long a call waits. Only a seen one
may decide that a call has nothing to do.

It does no I/O. The rest of the engine tells it what happened, and asks it.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from ...vocabulary.messages import PowerState
from ...vocabulary.profile import PowerDialect
from ...vocabulary.stored import StoredStates
from ..limits import LONGEST_TRANSITION
from . import doubts, states
from .doubts import SAYS, Absence, Boot, Command, LastReport, SafetyWait
from .machine import Evidence, Machine, State, Table, table_of
from .states import Power


class Basis(Enum):
    """What a state rests on."""

    SEEN = auto()  # the unit said so, and nothing makes us doubt it
    # A timer, an acknowledgement, a refusal, silence, or a report that we disbelieve.
    PRESUMED = auto()


_LIT = (PowerState.WARMING, PowerState.ON)
_TRANSITIONS = (PowerState.WARMING, PowerState.COOLING)
_UNCLEAR = {True: Command.ON_UNCLEAR, False: Command.OFF_UNCLEAR}
# The reports that fit a state, even if they do not prove it.
_AGREES = {
    True: (LastReport.ON, LastReport.BUSY),
    False: (LastReport.OFF, LastReport.BUSY, LastReport.AS_IN_STANDBY),
}
# What is shown while a safety wait outlasts the reported transition.
_WHILE_WAITING: dict[tuple[PowerState | None, SafetyWait], PowerState] = {
    (PowerState.ON, SafetyWait.WARM_UP): PowerState.WARMING,
    (PowerState.OFF, SafetyWait.COOL_DOWN): PowerState.COOLING,
}
# The states that outlive a restart. The first reports find all the others again.
_KEPT = {
    *(Power.WAKING, Power.STARTING, Power.STOPPING, Power.JUST_OFF),
    *(Power.COOLING_UNREPORTED, Power.COOLING_OFF_LINE),
    *(set(Command) - {Command.SETTLED}),
    *(SafetyWait.WARM_UP, SafetyWait.COOL_DOWN, Absence.UNEXPLAINED),
}
# Each state as it is stored. One that has just come on may still be warming.
_STORED_AS: dict[State, State] = {
    **{state: state for state in _KEPT},
    **dict.fromkeys((Power.SAYS_ON, Power.ANSWERING), Power.BUSY),
}


@lru_cache
def table(dialect: PowerDialect) -> Table:
    """Return the moves of all the machines. Projectors of one model share them."""
    return table_of([*states.rows(dialect), *doubts.rows(dialect)])


class Readiness:
    """Runs the machines of `states` and `doubts`. `changed` follows each move."""

    def __init__(
        self,
        dialect: PowerDialect,
        clock: Callable[[], float],
        changed: Callable[[], None] = lambda: None,
    ) -> None:
        moves, now = table(dialect), clock()
        self._clock = clock
        self._changed = changed
        self._power = Machine(moves, Power.UNKNOWN, now)
        self._report = Machine(moves, LastReport.NONE, now)
        self._command = Machine(moves, Command.SETTLED, now)
        self._wait = Machine(moves, SafetyWait.NONE, now)
        self._absence = Machine(moves, Absence.NONE, now)
        self._boot = Machine(moves, Boot.SAFE, now)
        self._machines: tuple[Machine[Any], ...] = (
            *(self._power, self._report, self._command),
            *(self._wait, self._absence, self._boot),
        )
        self._kept: dict[str, Machine[Any]] = {  # across a restart, by stored name
            "cycle": self._power,
            "command": self._command,
            "safety_wait": self._wait,
            "absence": self._absence,
        }
        self._shown: PowerState | None = None
        self._was_on: bool | None = None  # when that was last known
        self._power_before = Power.UNKNOWN
        self._runs = 0
        self._has_news = False
        self._boot.hear(Evidence.LINK_LOST, now)
        self._conclude(now)

    # Being told

    def tell(self, evidence: Evidence) -> None:
        """Take a piece of evidence."""
        now = self._catch_up()
        moved = False
        if evidence is Evidence.GONE and self._was_or_may_be_on():
            moved = self._hear(Evidence.GONE_WHILE_ON, now)
        elif evidence is Evidence.REPORT_NOTHING and self._has_long_told_nothing(now):
            moved = self._hear(Evidence.LONG_UNTOLD, now)
        if self._hear(evidence, now) or moved:
            self._conclude(now)
        self.announce()

    def announce(self) -> None:
        """Call `changed` if anything has moved since the last time, by time too."""
        self._catch_up()
        if self._has_news:
            self._has_news = False
            self._changed()

    def _hear(self, evidence: Evidence, now: float) -> bool:
        moved = False
        for machine in self._machines:
            moved |= machine.hear(evidence, now)
        return moved

    def _catch_up(self) -> float:
        if (now := self._clock()) >= self._next_change:
            for machine in self._machines:
                machine.catch_up(now)
            self._conclude(now)
        return now

    def _was_or_may_be_on(self) -> bool:
        return bool(self._was_on) or self._command.state is Command.ON_UNCLEAR

    def _has_long_told_nothing(self, now: float) -> bool:
        report = self._report
        is_untold = report.state is LastReport.NONE
        return is_untold and now >= report.since + LONGEST_TRANSITION

    def _conclude(self, now: float) -> None:
        """Tell the machines of each other's moves, and work out what follows."""
        power, report = self._power.state, self._report.state
        known = power.shown is not None and self._absence.state is Absence.NONE
        if known:
            self._note_change(on=power.shown in _LIT, now=now)
        self._power_before = power

        on = bool(self._was_on)
        if known and self._command.state is _UNCLEAR[on] and report in _AGREES[on]:
            self._hear(Evidence.COMMAND_SHOWN, now)

        shown = power.shown if known else None
        shown = _WHILE_WAITING.get((shown, self._wait.state), shown)
        self._runs += shown is PowerState.ON and self._shown is not PowerState.ON
        self._shown = shown
        self._settled = (
            not (shown in _TRANSITIONS or power is Power.BUSY)
            and self._power.candidate is None
            and self._command.state is Command.SETTLED
            and self._boot.state is Boot.SAFE
        )
        self._next_change: float = min(it.ends_at for it in self._machines)
        self._has_news = True

    def _note_change(self, *, on: bool, now: float) -> None:
        was_on, self._was_on = self._was_on, on
        never_lit = self._power_before is Power.STARTING
        if was_on is False and on:
            self._hear(Evidence.CAME_ON, now)
        elif was_on and not (on or never_lit or self._power.state.is_off_line):
            self._hear(Evidence.WENT_OFF, now)

    # The machines' states

    @property
    def power(self) -> Power:
        """Where it is in its power cycle."""
        self._catch_up()
        return self._power.state

    @property
    def seconds_in_state(self) -> float:
        """How long it has been there."""
        return self._catch_up() - self._power.since

    @property
    def last_report(self) -> LastReport:
        """What the unit itself said last."""
        return self._report.state

    @property
    def command(self) -> Command:
        """What has become of the last power command."""
        self._catch_up()
        return self._command.state

    @property
    def seconds_unclear(self) -> float:
        """How long the effect of an unclear power command has been open."""
        return self._catch_up() - self._command.since

    @property
    def safety_wait(self) -> SafetyWait:
        """The time of rest that is running, if one is."""
        self._catch_up()
        return self._wait.state

    @property
    def boot(self) -> Boot:
        """Whether it may be booting."""
        self._catch_up()
        return self._boot.state

    @property
    def next_change(self) -> float:
        """When time alone will next move a state."""
        self._catch_up()
        return self._next_change

    # What follows from them

    @property
    def shown(self) -> PowerState | None:
        """The state that a user sees; None if it is unknown."""
        self._catch_up()
        return self._shown

    @property
    def basis(self) -> Basis:
        """Whether the unit's own last report bears out that it is on, or off."""
        outdated = self.boot is not Boot.SAFE and not self.in_transition
        seen = (
            self.shown is not None
            and self.last_report is SAYS[self.is_on]
            and self.command is Command.SETTLED
            and not (outdated or self.needs_second_read)
        )
        return Basis.SEEN if seen else Basis.PRESUMED

    @property
    def is_on(self) -> bool:
        """Whether it shows as on or warming. That may be presumed."""
        return self.shown in _LIT

    @property
    def may_be_lit(self) -> bool:
        """Whether it was last known to be on, or a power-on may have worked since."""
        self._catch_up()
        return self._was_or_may_be_on()

    @property
    def run(self) -> int:
        """A number that rises each time that it comes on."""
        self._catch_up()
        return self._runs

    @property
    def needs_second_read(self) -> bool:
        """Whether the last report showed a change that nobody asked for."""
        return self._power.candidate is not None

    @property
    def in_transition(self) -> bool:
        """Whether it is warming or cooling."""
        return self.shown in _TRANSITIONS or self.power is Power.BUSY

    @property
    def is_settled(self) -> bool:
        """Whether no change is under way. If one is, its power is watched closely."""
        self._catch_up()
        return self._settled

    @property
    def takes_commands(self) -> bool:
        """Whether anything but power may go on the wire."""
        return self.shown is PowerState.ON and self._settled

    @property
    def may_come_on(self) -> bool:
        """Whether a held command has anything to wait for."""
        starting = self.command in (Command.ON_SENT, Command.ON_UNCLEAR)
        # While it may be booting, it cannot be asked whether it has been started.
        unasked = self.boot in (Boot.BOOTING, Boot.BOOTED)
        unknown = self.shown is None and not self._settled
        return self.is_on or starting or unasked or unknown

    @property
    def takes_only_power_query(self) -> bool:
        """Whether any other read could hang it."""
        return self.boot in (Boot.UNHEARD, Boot.BOOTING)

    @property
    def is_off_line(self) -> bool:
        """Whether it counts as off, and cannot answer until it has been woken."""
        return self.power.is_off_line and self._shown is not None

    @property
    def in_standby(self) -> bool:
        """Whether it answers as it does in standby, and nothing speaks against that."""
        answers = self.last_report in (LastReport.OFF, LastReport.AS_IN_STANDBY)
        heard = answers and self.power is not Power.SILENT and not self.is_off_line
        return heard and self.shown is PowerState.OFF and self._settled

    def is_seen(self, *, on: bool) -> bool:
        """Whether the unit has said that it is in that state, or on its way there."""
        return self.is_on == on and self.basis is Basis.SEEN

    def is_shown(self, *, on: bool) -> bool:
        """Whether it shows as in that state, or on its way there, even if presumed."""
        return self.shown is not None and self.is_on == on

    def reports_show(self, *, on: bool) -> bool:
        """Whether it shows so, and its last report fits. That confirms a command."""
        return self.is_shown(on=on) and self.last_report in _AGREES[on]

    def is_unclear(self, *, on: bool) -> bool:
        """Whether such a power command may yet prove to have worked."""
        return self.command is _UNCLEAR[on]

    def opposes(self, *, on: bool) -> bool:
        """Whether it is, or may be, on its way to the other state."""
        other_way = self.in_transition and not self.is_shown(on=on)
        return other_way or self.is_unclear(on=not on)

    def may_secretly_oppose(self, *, on: bool) -> bool:
        """Whether it may be in a transition the other way that it does not report."""
        if self.boot is not Boot.SAFE:
            return True
        if on:
            return self.shown is PowerState.OFF and self.power is not Power.STANDBY
        return self.power.may_refuse_writes

    # Across a reload or a restart

    def export(self) -> StoredStates:
        """Return what the first reports after a restart cannot tell."""
        now = self._catch_up()
        running = {
            name: (_STORED_AS[machine.state].name.lower(), now - machine.since)
            for name, machine in self._kept.items()
            if machine.state in _STORED_AS
        }
        return {"was_on": self._was_on, "running": running}

    def restore(self, stored: StoredStates, age: float) -> None:
        """Go on from what `export` gave `age` seconds ago."""
        now = self._clock()
        self._was_on = stored["was_on"]
        for name, (state_name, seconds) in stored["running"].items():
            if (machine := self._kept.get(name)) is None:
                continue
            if state := type(machine.state).__members__.get(state_name.upper()):
                machine.enter(state, now - seconds - age)
        # A command that was on the wire will never have its answer.
        self._hear(Evidence.COMMAND_UNCLEAR, now)
        self._power_before = self._power.state
        self._conclude(now)
