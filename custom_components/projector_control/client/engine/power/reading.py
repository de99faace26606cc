"""Ask for the power state in the model's dialect, and see whether it is reachable."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from itertools import cycle
import math
import time

from ...vocabulary.errors import (
    ConnectionLostError,
    NoReplyError,
    PasswordError,
    ProjectorError,
    StrangerError,
)
from ...vocabulary.messages import Outcome, PowerState, Request
from ...vocabulary.profile import PowerDialect
from ...vocabulary.stored import StoredPower
from ..clock import now, stop
from ..limits import LONGEST_TRANSITION
from ..wire.sender import Priority, Sender, WithdrawnError
from .machine import Evidence
from .readiness import Readiness
from .refusals import Refusals
from .states import Power

# Seconds between two reads: of a projector that does not answer, and in a transition.
RETRY_INTERVAL = 5.0
WATCH_INTERVAL = 1.0
_FAILURES_TO_UNREACHABLE = 3
# Actions on an unavailable entity are skipped, so a short outage must not show.
_LEAST_ABSENCE = 14.0
_ATTEMPTS = 3
_CONFIRMATIONS = 3
# What was stored longer ago says nothing about the projector's power now.
_MEMORY = 900

_REPORTS = {
    None: Evidence.REPORT_NOTHING,
    PowerState.OFF: Evidence.REPORT_OFF,
    PowerState.WARMING: Evidence.REPORT_WARMING,
    PowerState.ON: Evidence.REPORT_ON,
    PowerState.COOLING: Evidence.REPORT_COOLING,
}
_NOTICES = {
    PowerState.OFF: Evidence.NOTICE_OFF,
    PowerState.WARMING: Evidence.NOTICE_WARMING,
    PowerState.ON: Evidence.NOTICE_ON,
    PowerState.COOLING: Evidence.NOTICE_COOLING,
}


class _SilentStandbyError(Exception):
    """No answer came, as is this model's way of saying "off"."""


async def _pass(*_: object) -> None:
    """Let any unit's report count."""


class PowerReader:
    """Keeps `readiness` informed. While a change is under way, it reads by itself."""

    def __init__(
        self, sender: Sender, dialect: PowerDialect, changed: Callable[[], None]
    ) -> None:
        self.readiness = Readiness(
            dialect, asyncio.get_running_loop().time, self._publish
        )
        self.failure: ProjectorError | None = None  # why it is unreachable
        self.failures = 0  # polls in a row
        self.can_be_woken = False
        self._back_at = -math.inf  # when it last ended an outage
        self._sender = sender
        self.dialect = dialect
        self.changed = changed
        # These raise for a report that is from another unit than ours.
        self.before_report: Callable[[Evidence, Priority], Awaitable[None]] = _pass
        self.after_report: Callable[[Evidence], Awaitable[None]] = _pass
        self.refusals = Refusals(dialect, self.readiness)
        self._shown: PowerState | None = None
        self._read_at = -math.inf
        self._failing_since = math.inf
        self._sharing = asyncio.Lock()
        self._watch: asyncio.Task[None] | None = None
        self._closed = False
        if dialect.boot_time:
            sender.on_lost = lambda: self.readiness.tell(Evidence.LINK_LOST)
            sender.on_heard = lambda: self.readiness.tell(Evidence.LINK_HEARD)

    @property
    def needs_poll(self) -> bool:
        """Whether a poll is to ask: not during a watch, nor faster than the pace."""
        # Polls are not punctual to the second.
        rested = now() > self._read_at + self._pace - 1
        return not self._watching and (rested or self.failures > 0)

    @property
    def may_have_restarted(self) -> bool:
        """Whether the last outage may have been a power cut, and it is warming now."""
        return now() < self._back_at + (self.dialect.warm_up_wait or 0)

    @property
    def _watching(self) -> bool:
        running = self._watch is not None and not self._watch.done()
        return running and not self.readiness.is_settled

    @property
    def _pace(self) -> float:
        return self.dialect.pace.get(self._shown, 0) if self._shown else 0

    def announced(self, state: PowerState) -> None:
        """Take a state that the projector has announced."""
        self.readiness.tell(_NOTICES[state])

    async def poll(self) -> None:
        """Read the state, counting a failure instead of raising it."""
        started = now()
        try:
            await self.read(Priority.POWER_POLL)
        except ProjectorError as error:
            if self._closed:
                return
            self.failures += 1
            self._failing_since = min(self._failing_since, started)
            refused = isinstance(error, PasswordError | StrangerError)
            hopeless = self._read_at == -math.inf or refused
            if hopeless or (
                self.failures >= _FAILURES_TO_UNREACHABLE
                and now() >= self._failing_since + _LEAST_ABSENCE
            ):
                self.failure = error
                self.give_up(error)
                self.changed()

    def give_up(self, error: ProjectorError) -> None:
        """Take it that the projector cannot be reached, for this reason."""
        readiness = self.readiness
        # A connection that is being spared may be dead without our knowing.
        is_sound = type(error) is NoReplyError and not self._sender.keeps_connection
        may_be_starting = (
            readiness.shown is PowerState.WARMING
            and readiness.seconds_in_state < LONGEST_TRANSITION
        )
        if not self.can_be_woken or isinstance(error, PasswordError):
            readiness.tell(Evidence.UNREACHABLE)
        elif not is_sound:
            readiness.tell(Evidence.GONE)
        elif not may_be_starting:  # some units are silent while they warm up
            readiness.tell(Evidence.GONE_SILENT)

    async def read_shared(self) -> None:
        """Read the state once for all the callers of the same moment."""
        asked_at = now()
        async with self._sharing:
            if self._read_at < asked_at:
                await self.read(Priority.COMMAND)

    async def read(self, priority: Priority) -> None:
        """Read the state, and again if it changed unasked."""
        readiness = self.readiness
        for _ in range(_CONFIRMATIONS):
            was_off_line = readiness.power.is_off_line
            try:
                report = await self._report(priority)
                await self.before_report(report, priority)
            except ProjectorError:
                readiness.tell(Evidence.NO_REPORT)
                raise
            readiness.tell(report)
            self.refusals.learn_from(report)
            if not readiness.needs_second_read:
                break
        else:
            raise NoReplyError
        await self.after_report(report)
        self.failures, self._failing_since, self._read_at = 0, math.inf, now()
        if self.failure is not None:
            if not was_off_line:
                booting = readiness.takes_only_power_query
                readiness.tell(Evidence.BACK_BOOTING if booting else Evidence.BACK)
            self.failure, self._back_at = None, now()
            self.changed()

    def export(self) -> StoredPower:
        """Return what a reload or a restart must not forget."""
        states = self.readiness.export()
        return {
            "was_on": states["was_on"],
            "running": states["running"],
            "saved_at": time.time(),
            "silent_for": max(self._sender.pacing.silent_until - now(), 0),
            "habits": self.refusals.export(),
        }

    def restore(self, stored: StoredPower) -> None:
        """Take back what `export` gave, less the time that has passed."""
        self.refusals.restore(stored["habits"])
        if (age := max(time.time() - stored["saved_at"], 0)) < _MEMORY:
            self._sender.pacing.hush(now() + stored["silent_for"] - age)
            self.readiness.restore(stored, age)
            # Its silence began with the stored state, and is not to begin again.
            self._shown = self.readiness.shown
            self.readiness.announce()

    async def close(self) -> None:
        """Stop following a change."""
        self._closed = True
        await stop(self._watch)

    def _publish(self) -> None:
        dialect, shown = self.dialect, self.readiness.shown
        sender = self._sender
        sender.keeps_connection = shown in dialect.keeps_connection
        # What has woken it may have started it too.
        likely = PowerState.WARMING if self.readiness.power is Power.WAKING else shown
        sender.reconnects_slowly = likely in dialect.keeps_connection
        if shown and shown is not self._shown and shown in dialect.silence:
            self._sender.pacing.hush(now() + dialect.silence[shown])
        self._shown = shown
        self._follow_if_unsettled()
        self.changed()

    def _follow_if_unsettled(self) -> None:
        if not (self.readiness.is_settled or self._watching or self._closed):
            self._watch = asyncio.create_task(self._follow(), name="projector power")

    async def _follow(self) -> None:
        readiness, started = self.readiness, now()
        while not readiness.is_settled:
            slow = self.failures or readiness.takes_only_power_query
            pace = self._pace if readiness.in_transition else 0
            due = started + max(RETRY_INTERVAL if slow else WATCH_INTERVAL, pace)
            due = max(due, self._read_at + pace)  # the last poll may have been long
            await asyncio.sleep(min(due, readiness.next_change) - now())
            started = now()
            readiness.announce()  # time alone may have moved a state
            if not readiness.is_settled:
                await self.poll()
        readiness.announce()

    async def _report(self, priority: Priority) -> Evidence:
        """Ask until something answers, or until silence is the answer."""
        dialect, readiness = self.dialect, self.readiness
        queries = [dialect.query]
        if dialect.standby_query is not None:
            queries.insert(int(readiness.is_on), dialect.standby_query)
        # One try is enough for a unit that has been gone a while and shows no life.
        gone = self.failure is not None and not readiness.needs_second_read
        attempts = len(queries) * (1 if gone else _ATTEMPTS)
        silences = self._silences_for_off(priority)
        in_turn = cycle(queries)
        while silences:
            try:
                return await self._ask(next(in_turn), priority)
            except _SilentStandbyError:
                silences -= 1
            except NoReplyError:
                if not (attempts := attempts - 1):
                    raise
        # Without `silent_standby`, only the awake query was silent. The power query
        # before it was answered, so the link is sound and the silence means "off".
        return (
            Evidence.REPORT_SILENCE if dialect.silent_standby else Evidence.REPORT_OFF
        )

    def _silences_for_off(self, priority: Priority) -> int:
        """Ask more often, the more a wrong "off" would cost."""
        shown = self.readiness.shown
        if shown in (PowerState.ON, PowerState.COOLING):
            return _ATTEMPTS
        first = shown is None and not self.readiness.needs_second_read
        return 2 if priority is Priority.COMMAND or first else 1

    async def _ask(self, query: Request, priority: Priority) -> Evidence:
        dialect = self.dialect
        try:
            reply = await self._sender.ask(query, priority)
        except NoReplyError as error:
            if dialect.silent_standby and not isinstance(error, ConnectionLostError):
                raise _SilentStandbyError from None
            raise
        if reply.outcome is Outcome.REFUSED:
            return self.refusals.meaning_of(reply.reason)
        state = None
        with suppress(ValueError):
            state = dialect.states.get(dialect.parse(reply.value))
        if state is PowerState.ON and dialect.awake_query is not None:
            return await self._ask_if_awake(dialect.awake_query, priority)
        return _REPORTS[state]

    async def _ask_if_awake(self, query: Request, priority: Priority) -> Evidence:
        """Put a second question to a unit that says "on" in standby too."""
        try:
            reply = await self._sender.ask(
                query, priority, lambda: not self.readiness.takes_only_power_query
            )
        except WithdrawnError:
            return Evidence.REPORT_BOOTING
        except ConnectionLostError:
            raise
        except NoReplyError:
            raise _SilentStandbyError from None
        if reply.outcome is Outcome.REFUSED:
            return Evidence.REPORT_AWAKE
        asleep = reply.value == self.dialect.asleep_answer
        return Evidence.REPORT_OFF if asleep else Evidence.REPORT_ON
