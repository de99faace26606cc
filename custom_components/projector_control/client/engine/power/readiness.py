"""Whether the projector can take a command now. It runs the table in `states`.

It does no I/O. The rest of the engine tells it what happened, and asks it.
"""

from collections.abc import Callable
import math

from ...messages import PowerState
from ...profile import PowerDialect
from .states import REPORTS, Boot, Command, Evidence, Power, State, Table, table

_UNCLEAR = {True: Command.ON_UNCLEAR, False: Command.OFF_UNCLEAR}


class _Machine[S: State]:
    """One of the three machines."""

    def __init__(self, moves: Table, state: S, now: float) -> None:
        self._moves = moves
        self.candidate: State | None = None  # where one more such report would lead
        self._since = now
        self._enter(state, now)

    def catch_up(self, now: float) -> S:
        """Return the state, after the moves that time alone has brought."""
        while now >= self.ends_at:
            self._enter(self._moves[self.state, Evidence.TIME_UP].to, self.ends_at)
        return self.state

    def hear(self, evidence: Evidence, now: float) -> None:
        """Make the move that the evidence calls for, if there is one."""
        move = self._moves.get((self.catch_up(now), evidence))
        candidate = self.candidate
        if evidence in REPORTS:
            self.candidate = None
        if move is None or now < self._since + move.after:
            return
        if move.twice and move.to is not candidate:
            self.candidate = move.to
            return
        self._enter(move.to, now)
        if evidence in REPORTS:
            self.hear(evidence, now)

    def _enter(self, state: State, now: float) -> None:
        self.state: S = state  # type: ignore[assignment] # no row leaves its machine
        self.candidate, self._since = None, now
        timed = self._moves.get((state, Evidence.TIME_UP))
        self.ends_at = now + timed.after if timed else math.inf


class Readiness:
    """What is known of one projector's power. `changed` follows each move."""

    def __init__(
        self,
        dialect: PowerDialect,
        clock: Callable[[], float],
        changed: Callable[[], None] = lambda: None,
    ) -> None:
        moves, now = table(dialect), clock()
        self._clock = clock
        self._changed = changed
        self._power = _Machine(moves, Power.UNKNOWN, now)
        self._command = _Machine(moves, Command.SETTLED, now)
        self._boot = _Machine(moves, Boot.SAFE, now)
        self._machines = self._power, self._command, self._boot
        self._boot.hear(Evidence.LINK_LOST, now)

    def tell(self, evidence: Evidence) -> None:
        """Take a piece of evidence."""
        now = self._clock()
        before = [(machine.state, machine.candidate) for machine in self._machines]
        for machine in self._machines:
            machine.hear(evidence, now)
        for on, unclear in _UNCLEAR.items():
            if self._command.state is unclear and self.has_reached(on=on):
                self._command.hear(Evidence.COMMAND_SHOWN, now)
        if before != [(machine.state, machine.candidate) for machine in self._machines]:
            self._changed()

    @property
    def power(self) -> Power:
        """Where it is in its power cycle."""
        return self._power.catch_up(self._clock())

    @property
    def command(self) -> Command:
        """What has become of the last power command."""
        return self._command.catch_up(self._clock())

    @property
    def boot(self) -> Boot:
        """Whether it may be booting."""
        return self._boot.catch_up(self._clock())

    @property
    def next_change(self) -> float:
        """When time alone will next move a state."""
        for machine in self._machines:
            machine.catch_up(self._clock())
        return min(machine.ends_at for machine in self._machines)

    @property
    def needs_second_read(self) -> bool:
        """Whether the last report showed a change that nobody asked for."""
        return self._power.candidate is not None

    @property
    def is_on(self) -> bool:
        """Whether it is on or warming."""
        return self.power.shown in (PowerState.WARMING, PowerState.ON)

    @property
    def in_transition(self) -> bool:
        """Whether it is warming or cooling."""
        return self.power.shown in (PowerState.WARMING, PowerState.COOLING)

    @property
    def is_settled(self) -> bool:
        """Whether no change is under way. If one is, its power is watched closely."""
        return (
            not (self.in_transition or self.needs_second_read)
            and self.command is Command.SETTLED
            and self.boot is Boot.SAFE
        )

    @property
    def takes_commands(self) -> bool:
        """Whether anything but power may go on the wire."""
        return self.power.shown is PowerState.ON and self.is_settled

    @property
    def may_come_on(self) -> bool:
        """Whether a held command has anything to wait for."""
        return self.is_on or (self.power is Power.UNKNOWN and not self.is_settled)

    @property
    def takes_only_power_query(self) -> bool:
        """Whether any other read could hang it."""
        return self.boot in (Boot.UNHEARD, Boot.BOOTING)

    @property
    def is_off_line(self) -> bool:
        """Whether it counts as off, and cannot answer until it has been woken."""
        return self.power in (Power.NO_MAINS, Power.OFF_LINE, Power.WAKING)

    @property
    def in_standby(self) -> bool:
        """Whether it has said that it is off, and nothing speaks against that."""
        heard = self.power is not Power.SILENT and not self.is_off_line
        return self.power.shown is PowerState.OFF and heard and self.is_settled

    def has_reached(self, *, on: bool) -> bool:
        """Whether it is in the wanted state, or on its way there."""
        if self.is_off_line:
            return not on
        outdated = self.boot is not Boot.SAFE and not self.in_transition
        return not outdated and self.power is not Power.UNKNOWN and self.is_on == on

    def is_unclear(self, *, on: bool) -> bool:
        """Whether such a power command may yet prove to have worked."""
        return self.command is _UNCLEAR[on]

    def opposes(self, *, on: bool) -> bool:
        """Whether it is, or may be, on its way to the other state."""
        return (self.in_transition and self.is_on != on) or self.is_unclear(on=not on)

    def may_secretly_oppose(self, *, on: bool) -> bool:
        """Whether it may be in a transition the other way that it does not report."""
        if self.boot is not Boot.SAFE:
            return True
        if on:
            return (
                self.power.shown is PowerState.OFF and self.power is not Power.STANDBY
            )
        return self.power.may_refuse_writes
