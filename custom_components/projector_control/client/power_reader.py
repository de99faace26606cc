"""Find out the power state in the model's dialect, and whether it is reachable."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from itertools import cycle
import math

from .clock import now, stop
from .errors import ConnectionLostError, NoReplyError, ProjectorError
from .exchange import Exchange, Priority, WithdrawnError
from .messages import Outcome, PowerState, Request
from .power import WARM_UP_WINDOW, Hint, PowerMachine, Report
from .profile import PowerDialect

RETRY_INTERVAL = 5.0
WATCH_INTERVAL = 1.0
# The old state may be reported for about 6 s after a power command.
STALE_REPORTS = 8.0
_FAILURES_TO_UNREACHABLE = 3
# Actions on an unavailable entity are skipped, so a short outage must not show.
_LEAST_ABSENCE = 14.0
# A unit that has answered reads for 30 s is warm. The last attempt fits in before that.
_ANSWERING_TIME = 29.0
_ATTEMPTS = 3
_CONFIRMATIONS = 3


class _SilentStandbyError(Exception):
    """No answer came, as is this model's way of saying "off"."""


class PowerReader:
    """Keeps the power machine fed, once a second during a transition."""

    def __init__(
        self, exchange: Exchange, dialect: PowerDialect, changed: Callable[[], None]
    ) -> None:
        self.machine = PowerMachine(dialect)
        self.failure: ProjectorError | None = None  # why it is unreachable
        self.failures = 0
        self.can_be_woken = False
        self.mains_cut = False
        self._failing_since = math.inf
        self._guessed_off = False  # by silence, which a pulled cable gives too
        self._answering_since = -math.inf  # the first read since it came on
        self._took_effect_at = -math.inf
        self.cooled_at = -math.inf  # when it last announced standby
        self._exchange = exchange
        self._dialect = dialect
        self._changed = changed
        self._read_at = -math.inf
        self._found_on_at = -math.inf
        self._distrusted_until = 0.0
        self._missed_probe = False  # the last read could not ask if it is awake
        self._sharing = asyncio.Lock()
        self._watch: asyncio.Task[None] | None = None
        self._closed = False

    @property
    def booting(self) -> bool:
        """Whether mains may have returned, to a unit that must then be left alone."""
        return self._fragile or self._missed_probe

    @property
    def off_line(self) -> bool:
        """Whether it counts as off, and must be woken before it can answer."""
        cut = self.mains_cut and not self.machine.is_on
        return self.can_be_woken and (cut or self.failure is not None)

    @property
    def in_standby(self) -> bool:
        """Whether it is certain that it is off, and reachable."""
        doubt = self.failures or self.off_line or self._unsettled or self._guessed_off
        return self.machine.state is PowerState.OFF and not doubt

    @property
    def takes_commands(self) -> bool:
        """Whether anything but power may go on the wire."""
        return self.machine.state is PowerState.ON and not self._unsettled

    @property
    def warm_by(self) -> float:
        """When it can no longer be warming, although it says "on"."""
        if self._took_effect_at > self._on_since:
            return self._took_effect_at
        if self._answering_since > self._on_since:
            return self._answering_since + _ANSWERING_TIME
        return self._on_since + WARM_UP_WINDOW

    @property
    def may_be_warming(self) -> bool:
        """Whether it may ignore a write that it accepts."""
        return now() < self.warm_by

    @property
    def just_powered(self) -> bool:
        """Whether a refusal may only mean that it is still warming."""
        # Found on, it may have been switched on a moment before; an answer says not.
        found = self._found_on_at >= self.machine.entered_at
        return self.may_be_warming and not (found and self.proven)

    @property
    def proven(self) -> bool:
        """Whether its "on" is borne out, by an answer or by time."""
        return self._answering_since > self._on_since or not self.may_be_warming

    @property
    def _on_since(self) -> float:
        return max(self.machine.entered_at, self._found_on_at)

    def answered(self) -> None:
        """Note that a read other than power was answered."""
        if not self.proven:
            self._answering_since = now()

    def took_effect(self) -> None:
        """Note that a write has changed what the unit reads."""
        self._took_effect_at = now()

    def announced(self, state: PowerState) -> None:
        """Take a state that the unit has announced."""
        self.machine.still_says_on = False
        self.enter(state)

    @property
    def watching(self) -> bool:
        """Whether a transition is being followed, so that a poll need not ask."""
        return self._unsettled and self._watch is not None and not self._watch.done()

    def distrust(self, seconds: float) -> None:
        """Send nothing but power for this long, as a power command has gone out."""
        self._distrusted_until = now() + seconds
        self._publish()

    def enter(self, state: PowerState) -> None:
        """Take a state that was announced, or that an accepted command begins."""
        self.machine.enter(state, now())
        if state is PowerState.OFF:
            self.cooled_at = now()
        self._publish()

    async def poll(self) -> None:
        """Read the state, counting a failure instead of raising it."""
        started = now()
        try:
            await self.read(Priority.POWER_POLL)
        except ProjectorError as error:
            if self._closed:
                return
            self.failures += 1
            self.machine.still_says_on = False
            self._failing_since = min(self._failing_since, started)
            never_heard = self._read_at == -math.inf
            if never_heard or (
                self.failures >= _FAILURES_TO_UNREACHABLE
                and now() >= self._failing_since + _LEAST_ABSENCE
            ):
                self.give_up(error)
            self._changed()

    def give_up(self, error: ProjectorError) -> None:
        """Take the projector for unreachable."""
        self.failure = error
        if self.can_be_woken:
            self.machine.enter(PowerState.OFF, now())
        self._changed()

    def mains_changed(self, *, present: bool) -> None:
        """Take what the projector's socket says."""
        self.mains_cut = not present
        if self.mains_cut:
            self._exchange.heard_since = None
            self.announced(PowerState.OFF)

    async def read_shared(self) -> None:
        """Read the state once for all the callers of the same moment."""
        asked_at = now()
        async with self._sharing:
            if self._read_at < asked_at:
                await self.read(Priority.COMMAND)

    async def read(self, priority: Priority) -> None:
        """Read the state, and again if it changed unasked."""
        known = self.machine.state is not None
        try:
            await self._observe(priority)
        finally:
            self._follow_if_unsettled()
        # Mains may have been cut: it may be booting, or have powered itself on.
        if self.failure is not None and self.booting:
            self.machine.enter(None, now())
        if self.machine.is_on and (self.failure is not None or not known):
            self._found_on_at = now()
        self.failure, self.failures, self._read_at = None, 0, now()
        self._failing_since = math.inf
        self._publish()

    async def close(self) -> None:
        """Stop following a transition."""
        self._closed = True
        await stop(self._watch)

    @property
    def _fragile(self) -> bool:
        since, boot_time = self._exchange.heard_since, self._dialect.boot_time
        return boot_time > 0 and (since is None or now() < since + boot_time)

    @property
    def _unsettled(self) -> bool:
        machine = self.machine
        return (
            machine.in_transition
            or machine.unconfirmed
            or now() < self._distrusted_until
            or self.booting
        )

    def _publish(self) -> None:
        self._follow_if_unsettled()
        self._changed()

    def _follow_if_unsettled(self) -> None:
        if self._unsettled and not self.watching and not self._closed:
            self._watch = asyncio.create_task(self._follow(), name="projector power")

    async def _follow(self) -> None:
        started = now()
        while self._unsettled:
            slow = self.failures or self._fragile
            interval = RETRY_INTERVAL if slow else WATCH_INTERVAL
            due, since = started + interval, self._exchange.heard_since
            if self._fragile and since is not None:
                due = min(due, since + self._dialect.boot_time)
            await asyncio.sleep(due - now())
            started = now()
            if self._unsettled:
                await self.poll()
        self._changed()  # distrust can end by time alone

    async def _observe(self, priority: Priority) -> None:
        for _ in range(_CONFIRMATIONS):
            report = await self._report(priority)
            self.machine.observe(report, now())
            self._missed_probe &= report is None
            if not self.machine.unconfirmed:
                return
        raise NoReplyError

    async def _report(self, priority: Priority) -> Report | None:
        """Ask until something answers. None means an answer that says nothing."""
        dialect, state = self._dialect, self.machine.state
        queries = [dialect.query]
        if dialect.standby_query is not None:
            queries.insert(int(self.machine.is_on), dialect.standby_query)
        # One try is enough for a unit that has been gone a while and shows no life.
        gone = self.failure is not None and not self.machine.unconfirmed
        attempts = len(queries) * (1 if gone else _ATTEMPTS)
        # The more a wrong "off" would cost, the more silences it takes.
        if state in (PowerState.ON, PowerState.COOLING):
            silences = _ATTEMPTS
        else:
            first = state is None and not self.machine.unconfirmed
            silences = 2 if priority is Priority.COMMAND or first else 1

        in_turn = cycle(queries)
        while silences:
            try:
                report = await self._ask(next(in_turn), priority)
            except _SilentStandbyError:
                silences -= 1
            except NoReplyError:
                if not (attempts := attempts - 1):
                    raise
            else:
                self._guessed_off = False
                return report
        if dialect.silent_standby and state is not PowerState.OFF:
            self._guessed_off = state is not PowerState.COOLING
        return PowerState.OFF

    async def _ask(self, query: Request, priority: Priority) -> Report | None:
        dialect = self._dialect
        probing = query is dialect.awake_query
        try:
            reply = await self._exchange.ask(
                query, priority, lambda: not (probing and self._fragile)
            )
        except NoReplyError as error:
            silent = dialect.silent_standby or probing
            if silent and not isinstance(error, ConnectionLostError):
                raise _SilentStandbyError from None
            raise
        refused = reply.outcome is Outcome.REFUSED
        if probing and not refused and reply.value == dialect.asleep_answer:
            return PowerState.OFF
        if probing:
            return Hint.AWAKE if refused else PowerState.ON
        if refused:
            return Hint.ASLEEP if dialect.refuses_in_standby else None
        state = None
        with suppress(ValueError):
            state = dialect.states.get(dialect.parse(reply.value))
        if state is not PowerState.ON or dialect.awake_query is None:
            return state
        try:
            return await self._ask(dialect.awake_query, priority)
        except WithdrawnError:
            self._missed_probe = True
            return None
