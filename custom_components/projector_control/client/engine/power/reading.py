"""When the projector is asked for its power, and when it counts as unreachable."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
import math
from operator import attrgetter

from ...vocabulary.errors import (
    NoReplyError,
    PasswordError,
    ProjectorError,
    StrangerError,
)
from ...vocabulary.messages import PowerState
from ...vocabulary.profile import PowerDialect
from ..clock import now, stop
from ..limits import OUTAGE
from ..wire.sender import Priority, Sender, WithdrawnError
from .asking import Asker
from .evidence import Evidence
from .habits import Habits
from .status import CLAIMS_OFF, UNSEEN, Command, PowerStatus, Stage, Wait
from .tracker import Tracker

# Seconds between two reads: in a transition, and where there is no hurry.
WATCH_INTERVAL = 1.0
RETRY_INTERVAL = 5.0
# A unit counts as unreachable after a silence of about `OUTAGE`. A shorter one must not
# show, as actions on an unavailable entity are skipped. The margins allow for a poll
# that ends just before that time, or begins just at it.
_LEAST_ABSENCE, _LONGEST_ABSENCE = OUTAGE - 1, OUTAGE + 0.5
_FAILURES_TO_UNREACHABLE = 3
_CONFIRMATIONS = 3
_LONGEST_TRY = 3.0
# A held call gets this long to go first, when the unit has just begun to say "on".
_HEAD_START = 0.05
_moving_parts = attrgetter("cycle", "command", "wait")


async def _pass(*_: object) -> None:
    """Stand in for a step that another part of the engine supplies."""


class PowerReader(Tracker):
    """Keeps the status true. While anything is under way, it reads by itself."""

    def __init__(self, sender: Sender, dialect: PowerDialect) -> None:
        super().__init__(dialect)
        self.dialect = dialect
        self.habits = Habits()
        self.failures = 0  # polls in a row
        self.can_be_woken = False
        # These raise for a report that is from another unit than ours.
        self.before_report: Callable[[Evidence, Priority], Awaitable[None]] = _pass
        self.after_report: Callable[[Evidence], Awaitable[None]] = _pass
        # Asks for something that only a warm unit answers.
        self.ask_warm_read: Callable[..., Awaitable[Evidence | None]] = _pass
        self._sender = sender
        self._asker = Asker(sender, self, self.habits)
        self._read_at = self._shared_at = self._warm_read_at = -math.inf
        self._missed_at = -math.inf
        self._failing_since = math.inf
        self._sharing = asyncio.Lock()
        self._watch: asyncio.Task[None] | None = None
        self.listeners += [self.habits.learn, self._follow_change]
        if dialect.times.boot:
            sender.on_heard = lambda: self.tell(Evidence.LINK_HEARD)
        sender.on_lost = self._link_lost

    @property
    def has_answered(self) -> bool:
        """Whether it has ever given a report."""
        return self._read_at > -math.inf

    @property
    def needs_poll(self) -> bool:
        """Whether a poll is to ask: not during a watch, nor faster than the pace."""
        # Polls are not punctual to the second.
        rested = now() > self._read_at + self._pace - 1
        has_work = self._needs_watch or not self.status.has_told
        watching = self._watch is not None and has_work
        return not watching and (rested or self.failures > 0)

    @property
    def next_read_at(self) -> float:
        """When a watch that is in no hurry would next read."""
        return self._read_at + max(RETRY_INTERVAL, self._pace)

    async def poll(self) -> None:
        """Read the state, counting a failure instead of raising it."""
        # Other requests may have gone unanswered just before.
        lately = max(self._sender.silent_since, now() - 2 * RETRY_INTERVAL)
        since = min(self._failing_since, lately, now())
        # The tries are cut short, as a unit that is gone must not go on showing as on.
        end = max(self._silent_since(since) + _LONGEST_ABSENCE, now() + _HEAD_START)
        try:
            async with asyncio.timeout_at(end if end < math.inf else None):
                await self.read(Priority.POWER_POLL)
        except TimeoutError:
            # It may only have waited for its turn.
            if now() >= self._silent_since(since) + _LEAST_ABSENCE:
                self._missed(self._asker.last_error, since)
        except ProjectorError as error:
            self._missed(error, since)

    async def read_shared(self) -> None:
        """Read the state once for all the calls of the same moment."""
        asked_at = now()
        async with self._sharing:
            if self._read_at < asked_at:
                await self.read(Priority.COMMAND)
        self._shared_at = now()

    async def read(self, priority: Priority) -> None:
        """Read the state, and again if it changed unasked."""
        is_warm, was_lit = False, self.status.is_lit
        for _ in range(_CONFIRMATIONS):
            try:
                report = await self._asker.report(priority)
                await self.before_report(report, priority)
                if report is Evidence.REPORT_ON and self._may_hide_warm_up:
                    is_warm = is_warm or await self._seems_warm(priority)
                    report = report if is_warm else Evidence.REPORT_WARMING
            except ProjectorError:
                self.tell(Evidence.NO_REPORT)
                raise
            self.tell(report)
            if self.status.candidate is None:
                break
        else:
            raise NoReplyError
        asked_at = max(self._read_at, self._missed_at)
        if not was_lit and now() > asked_at + self.dialect.times.warm_up:
            self.tell(Evidence.MAY_BE_WARM)
        await self.after_report(report)
        self.failures, self._failing_since, self._read_at = 0, math.inf, now()

    async def stop(self) -> None:
        """Stop reading and announcing."""
        self.close()
        await stop(self._watch)

    # Unreachable

    def _link_lost(self) -> None:
        self.tell(Evidence.LINK_LOST)
        self._start_watch()  # a poll may be stuck behind the call that has met this

    def _silent_since(self, since: float) -> float:
        """Return since when a unit that shows as on has been silent without cause."""
        sender, status = self._sender, self.status
        is_cut_off = sender.link_has_failed and not status.in_transition
        may_be_asleep = self.dialect.silent_standby and not is_cut_off
        may_be_silent = sender.keeps_connection or may_be_asleep
        if may_be_silent or status.failure is not None or not status.is_lit:
            return math.inf
        has_answered = math.isinf(sender.silent_since)
        return max(since, now() if has_answered else sender.silent_since)

    def _missed(self, error: ProjectorError, since: float) -> None:
        if self.is_closed:
            return
        self.failures, self._failing_since = self.failures + 1, since
        self._missed_at = now()
        is_final = isinstance(error, PasswordError | StrangerError)
        has_had_its_tries = self.failures >= _FAILURES_TO_UNREACHABLE
        absent_since = since if has_had_its_tries else self._silent_since(since)
        is_lasting = now() >= absent_since + _LEAST_ABSENCE
        if is_final or is_lasting or not self.has_answered or self.status.failure:
            self.unreachable(self._evidence_of(error), error)
        self._start_watch()

    def _evidence_of(self, error: ProjectorError) -> Evidence:
        if not self.can_be_woken or isinstance(error, PasswordError):
            return Evidence.UNREACHABLE
        is_sound = self._sender.connection.is_open and not self._sender.link_has_failed
        is_silent = is_sound and type(error) is NoReplyError  # noise is no silence
        return Evidence.GONE_SILENT if is_silent else Evidence.GONE

    # Whether "on" is true

    @property
    def _may_hide_warm_up(self) -> bool:
        """Whether a unit that is found on is to be asked for more than its word."""
        dialect = self.dialect
        may_ask = dialect.hides_warm_up and not dialect.has_safety_waits
        status = self.status
        was_just_on = status.stage is Stage.WAS_ON and status.failure is None
        return may_ask and status.stage in UNSEEN and not was_just_on

    async def _seems_warm(self, priority: Priority) -> bool:
        with suppress(WithdrawnError):  # a call has moved it on meanwhile
            for _ in range(2):
                ask = self.ask_warm_read(priority, lambda: self._may_hide_warm_up)
                if answer := await ask:
                    return answer is Evidence.READ_ANSWERED
                if self._sender.expects_late_reply:
                    break  # silence proves nothing, and is slow
        return True

    @property
    def _claims_to_be_on(self) -> bool:
        status = self.status
        return status.in_transition and status.may_refuse_reads and status.is_certain

    async def _check_warm_up(self) -> None:
        """Find out whether a unit that says "on" has ended its warm-up."""
        pause = RETRY_INTERVAL if self.dialect.has_safety_waits else 0
        if self._claims_to_be_on and now() >= self._warm_read_at + pause:
            await asyncio.sleep(_HEAD_START)
            self._warm_read_at = now()
            with suppress(WithdrawnError, ProjectorError):  # the next poll shows why
                # As a poll, it would never get past a call that is tried and tried.
                ask = self.ask_warm_read(
                    Priority.COMMAND, lambda: self._claims_to_be_on
                )
                if answer := await ask:
                    self.tell(answer)

    # Reading by itself

    def _follow_change(self, before: PowerStatus, status: PowerStatus) -> None:
        sender, spared = self._sender, self.dialect.keeps_connection
        sender.keeps_connection = status.in_transition and spared
        # What has woken it may have started it too.
        is_woken = status.command.state is Command.WOKEN
        sender.reconnects_slowly = (status.in_transition or is_woken) and spared
        is_over = status.report in (Evidence.REPORT_OFF, Evidence.NOTICE_OFF)
        if before.is_lit and status.shown is PowerState.COOLING and not is_over:
            sender.pacing.hush(now() + self.dialect.times.silence_after_off)
        self._start_watch()

    @property
    def _needs_watch(self) -> bool:
        status = self.status
        is_silent = self._silent_since(-math.inf) < now() - RETRY_INTERVAL
        is_in_doubt = is_silent or (self.failures > 0 and status.failure is None)
        is_open = status.command.state is not Command.NONE or bool(status.candidate)
        # A unit that is gone needs no reads besides the polls.
        is_gone = status.failure is not None or status.stage is Stage.NO_MAINS
        waits = not status.is_certain and not (
            is_gone and status.wait.state is Wait.UNHEARD
        )
        return status.in_transition or is_open or waits or is_in_doubt

    @property
    def _pace(self) -> float:
        shown = self.status.shown
        return self.dialect.times.pace.get(shown, 0) if shown else 0

    @property
    def _is_read_by_a_call(self) -> bool:
        """Whether a call is being tried, which reads the power after each refusal."""
        return self._claims_to_be_on and now() < self._shared_at + _LONGEST_TRY

    @property
    def _interval(self) -> float:
        """The seconds from one of the watch's reads to the next."""
        status = self.status
        is_timed = status.stage in CLAIMS_OFF
        is_open = status.command.state is not Command.NONE or status.candidate
        may_change = is_open or (
            status.in_transition and not (self._is_read_by_a_call or is_timed)
        )
        is_woken = status.command.state is Command.WOKEN
        in_a_hurry = is_woken or (may_change and not self.failures)
        pace = self._pace if status.in_transition else 0
        return max(WATCH_INTERVAL if in_a_hurry else RETRY_INTERVAL, pace)

    def _start_watch(self) -> None:
        if self._watch is None and self._needs_watch and not self.is_closed:
            self._watch = asyncio.create_task(
                self._read_while_needed(), name="projector power", eager_start=False
            )

    async def _read_while_needed(self) -> None:
        started = min(now(), self._failing_since, self._sender.silent_since)
        try:
            while True:
                await self._check_warm_up()
                has_moved = self._needs_watch and await self._rest(started)
                # A safety wait may have kept it from saying anything of use.
                if not (has_moved if self._needs_watch else self.status.has_told):
                    started = now()
                    if not self._is_read_by_a_call:
                        await self.poll()
                if not self._needs_watch:
                    return
        finally:
            self._watch = None

    async def _rest(self, last_start: float) -> bool:
        """Wait until the next read is due. Return True early if the status moves."""
        before = self.status
        # The last read may have been long, or a call's.
        pace = self._pace if before.in_transition else 0
        due = max(last_start + self._interval, self._read_at + pace)
        due = min(due, self._silent_since(self._failing_since) + OUTAGE)

        def has_moved() -> bool:
            return _moving_parts(self.status) != _moving_parts(before)

        return await self.news.until(has_moved, due)
