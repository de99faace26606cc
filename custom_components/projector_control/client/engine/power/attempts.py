"""Carry out one power request, by the steps that `planning` picks."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
import math

from ...vocabulary.errors import (
    BusyError,
    LinkError,
    NoReplyError,
    NoValueError,
    ProjectorError,
    RefusedError,
)
from ...vocabulary.messages import PowerState, Request
from ...vocabulary.profile import PowerDialect
from ..clock import Signal, now
from ..limits import OUTAGE
from ..wire.sender import Priority, Sender, WithdrawnError
from .doubts import LastReport
from .hidden_change import may_have_changed
from .machine import Evidence
from .planning import Plan, Step
from .reading import RETRY_INTERVAL, WATCH_INTERVAL, PowerReader
from .states import WAKE_TIME, Power

_TRIES = 3
# A unit that is silent in standby gives no sign of having booted.
_SILENT_BOOT = 10.0

# Brings a projector onto the line. It returns False if there was nothing to do.
type Wake = Callable[[], Awaitable[bool]]


@dataclass(eq=False)
class Order:
    """A wish for one direction, shared by everyone who is waiting for it."""

    on: bool
    waking: bool  # the projector shows on for its sake
    asked_at: float = field(default_factory=now)
    callers: int = 0
    is_on_the_wire: bool = False  # its command has gone out, and has no answer yet
    has_ended: bool = False
    error: Exception | None = None

    async def wait(
        self,
        news: Signal,
        condition: Callable[[], bool] = lambda: False,
        until: float | None = None,
    ) -> None:
        """Wait for the condition or the time. Raise if the order ends first."""
        await news.until(lambda: self.has_ended or condition(), until)
        self.check()

    def check(self) -> None:
        """Raise if it has ended, so that nothing more is done for it."""
        if self.has_ended:
            raise WithdrawnError


class Attempts:
    """Works on one order until the projector has taken it, or it cannot be done."""

    def __init__(
        self,
        order: Order,
        sender: Sender,
        dialect: PowerDialect,
        reader: PowerReader,
        news: Signal,
        wake: Wake | None,
    ) -> None:
        self._order = order
        self._sender = sender
        self._dialect = dialect
        self._reader = reader
        self._readiness = reader.readiness
        self._news = news
        self._wake = wake  # None once it is used: infrared may be a toggle
        self._forms = (dialect.on,) * dialect.on_attempts if order.on else dialect.off
        self._prepared = sender.prepare(self._forms[0])
        self._plan = Plan(reader, dialect, order.on, self._prepared, order.asked_at)
        self._failures = 0
        self._was_lit = self._readiness.is_on
        self._may_start_unseen = False  # it was woken, and is silent until it is warm

    async def run(self) -> Request | None:
        """Return the command that the projector took, or None if it needed none."""
        while True:
            await self._look()
            self._order.check()
            match step := self._next_step():
                case Step.NOTHING:
                    if not await self._was_changing():
                        await self._tell_a_silent_unit()
                        return None
                case Step.WAIT:
                    await self._sit_out()
                case Step.WAKE:
                    await self._use_waker()
                case Step.AWAIT_LINE:
                    await self._await_line()
                case Step.SEND | Step.SEND_IN_CASE:
                    if taken := await self._try_each_form(step):
                        return taken

    def _next_step(self) -> Step:
        return self._plan.next_step(may_wake=self._wake is not None)

    async def _was_changing(self) -> bool:
        order = self._order
        return await may_have_changed(
            self._sender, self._reader, lambda: not order.has_ended
        )

    async def _look(self) -> None:
        """Read the state afresh, outlasting an outage unless that means "off"."""
        readiness, give_up_at = self._readiness, now() + OUTAGE
        for tries in count(1):
            self._order.check()
            if readiness.power in (Power.NO_MAINS, Power.WAKING):
                return
            started = now()
            try:
                await self._reader.read(Priority.COMMAND)
            except (NoReplyError, LinkError) as error:
                if self._goes_on_without_report(error, patient=started <= give_up_at):
                    return
            else:
                told = readiness.last_report is not LastReport.NONE
                if told or readiness.takes_only_power_query or tries >= _TRIES:
                    return
            await self._order.wait(self._news, until=started + WATCH_INTERVAL)

    def _goes_on_without_report(self, error: ProjectorError, *, patient: bool) -> bool:
        """Return True to plan without a report, or False to ask again. Or raise."""
        readiness, on = self._readiness, self._order.on
        if readiness.opposes(on=on):  # some units fall silent for part of a transition
            return True
        # A power-off that was asked of a lit unit fails unless it gets through.
        may_be_lit = readiness.may_be_lit or (self._was_lit and not on)
        if readiness.power is Power.NO_MAINS:
            return True
        if self._reader.can_be_woken and not may_be_lit:
            self._reader.give_up(error)
            return True
        if patient:
            return False
        if readiness.in_transition and isinstance(error, NoReplyError):
            return True
        if on and self._reader.can_be_woken:
            self._reader.give_up(error)
            return True
        raise error

    async def _tell_a_silent_unit(self) -> None:
        """Send a power-off to a unit that only its silence makes count as off."""
        is_silent = (
            self._readiness.power is Power.OFF_LINE and self._sender.connection.is_open
        )
        if is_silent and not self._dialect.has_safety_waits:
            with suppress(RefusedError, NoReplyError, LinkError):
                await self._ask(self._forms[0], lambda: None)

    async def _sit_out(self) -> None:
        def is_over() -> bool:
            return self._next_step() is not Step.WAIT

        # Some waits end by time alone, which brings no news.
        while not is_over():
            await self._order.wait(self._news, is_over, now() + WATCH_INTERVAL)

    async def _use_waker(self) -> None:
        wake, self._wake = self._wake, None
        if wake is None:
            raise ProjectorError("did_not_wake", seconds=WAKE_TIME)
        self._order.waking = True
        self._reader.changed()
        readiness, started = self._readiness, now()
        acted = await wake()
        changed_meanwhile = readiness.seconds_in_state <= now() - started
        if changed_meanwhile and readiness.power is Power.NO_MAINS:
            raise ProjectorError("mains_cut")  # its socket has been switched off again
        if not acted:
            self._order.check()
        if acted or readiness.power.is_off_line:
            readiness.tell(Evidence.WOKEN)
        if acted and self._dialect.silent_standby:
            self._may_start_unseen = True
            await self._order.wait(self._news, until=now() + _SILENT_BOOT)

    async def _await_line(self) -> None:
        readiness = self._readiness
        self._wake = None  # an earlier request has used it
        while readiness.power is Power.WAKING:
            started = now()
            with suppress(NoReplyError, LinkError):
                await self._reader.read(Priority.COMMAND)
            await self._order.wait(
                self._news,
                lambda: readiness.power is not Power.WAKING,
                started + WATCH_INTERVAL,
            )
        # A power-off fails too, as the waker may have lit the lamp.
        is_met = readiness.power is Power.NO_MAINS and not self._order.on
        if readiness.power.is_off_line and not is_met:
            raise ProjectorError("did_not_wake", seconds=WAKE_TIME)

    async def _try_each_form(self, step: Step) -> Request | None:
        """Send the command's forms in turn, with no read between them."""
        readiness, on = self._readiness, self._order.on
        blind = readiness.last_report is LastReport.NONE
        if blind and not (
            self._prepared.repeatable or readiness.takes_only_power_query
        ):
            raise NoValueError  # it may be a toggle, and nothing says what it would do
        for request in self._forms:
            try:
                await (self._send if step is Step.SEND else self._send_in_case)(request)
            except (RefusedError, NoReplyError, LinkError) as error:
                self._count_failure(error)
            else:
                return request
            if self._next_step() is not step:
                return None
        # A unit that refuses because it is on its way there needs no hurried asking.
        pause = RETRY_INTERVAL if readiness.is_shown(on=on) else WATCH_INTERVAL
        await self._order.wait(
            self._news, lambda: self._next_step() is not step, now() + pause
        )
        return None

    def _count_failure(self, error: ProjectorError) -> None:
        """Raise the error, unless the command is worth sending again."""
        readiness, on = self._readiness, self._order.on
        self._failures += 1
        if self._prepared.guarded and not isinstance(error, LinkError):
            raise error  # it may have counted as a wrong secret
        earlier_at_work = isinstance(error, RefusedError) and (
            readiness.is_unclear(on=on) or readiness.in_transition
        )
        busy_until = self._order.asked_at + self._dialect.busy_time
        says_busy = isinstance(error, BusyError) and now() < busy_until
        explained = says_busy or earlier_at_work or readiness.may_secretly_oppose(on=on)
        if self._failures >= _TRIES and not explained:
            raise error

    async def _ask(self, request: Request, sent: Callable[[], None]) -> None:
        order = self._order
        try:
            reply = await self._sender.ask(
                request, Priority.COMMAND, lambda: not order.has_ended, on_send=sent
            )
        finally:
            order.is_on_the_wire = False
        reply.raise_if_refused()

    def _note_sent(self) -> None:
        self._order.is_on_the_wire = True
        self._readiness.tell(Evidence.ON_SENT if self._order.on else Evidence.OFF_SENT)

    async def _send(self, request: Request) -> None:
        """Send one power command, and raise unless it is known to have worked."""
        readiness, on = self._readiness, self._order.on
        presumed_on = on and readiness.shown is PowerState.ON
        try:
            await self._ask(request, self._note_sent)
        except NoReplyError:  # perhaps only the answer was lost
            if not await self._shows_in_reports():
                raise
            return
        except Exception:
            readiness.tell(Evidence.COMMAND_FAILED)
            raise
        if on:
            self._reader.refusals.started()
        if presumed_on:
            readiness.tell(Evidence.ON_ACCEPTED_ANYWAY)
        if not self._acknowledgement_proves_nothing():
            readiness.tell(Evidence.ON_ACCEPTED if on else Evidence.OFF_ACCEPTED)
        elif not await self._shows_in_reports():
            raise RefusedError

    def _acknowledgement_proves_nothing(self) -> bool:
        """Whether the command may have met a transition that the unit hides."""
        dialect, on = self._dialect, self._order.on
        if self._may_start_unseen and not self._prepared.repeatable:
            return True  # a toggle may have switched it off again
        quick_to_check = dialect.confirms_off and dialect.hides_warm_up and not on
        doubted = dialect.acknowledges_blindly or quick_to_check
        return doubted and self._readiness.may_secretly_oppose(on=on)

    async def _shows_in_reports(self) -> bool:
        """Return whether a command whose answer says nothing proves to have worked."""
        readiness, on, patience = self._readiness, self._order.on, self._plan.patience
        end = now() + patience if math.isfinite(patience) else None
        readiness.tell(Evidence.COMMAND_UNCLEAR)
        with suppress(NoReplyError, LinkError):
            await self._reader.read(Priority.COMMAND)
        # The reader keeps asking for as long as the command is unclear.
        await self._news.until(lambda: not readiness.is_unclear(on=on), end)
        return readiness.reports_show(on=on)

    async def _send_in_case(self, request: Request) -> None:
        """Send a power-off. A refusal or silence is fine, if standby explains it."""
        readiness = self._readiness
        try:
            await self._ask(request, lambda: None)
        except RefusedError, NoReplyError:
            await self._reader.read(Priority.COMMAND)
            if not readiness.reports_show(on=False):
                raise
        else:
            readiness.tell(Evidence.OFF_ACCEPTED)
