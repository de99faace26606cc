"""Carry out one power call, by the steps that `planning` picks."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import ExitStack, suppress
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
    UnreadableReplyError,
)
from ...vocabulary.messages import PowerState, Request
from ..clock import now
from ..limits import OUTAGE
from ..wire.sender import Priority, Sender, WithdrawnError
from .evidence import Evidence
from .lingering import may_have_changed
from .planning import Plan, Step
from .reading import RETRY_INTERVAL, WATCH_INTERVAL, PowerReader
from .status import WAKE_TIME, Command, Stage, Wish

_TRIES = 3
# A unit that is silent in standby gives no sign of having booted.
_SILENT_BOOT = 10.0
# A model whose power-on has a longer time-out answers it only once it has started.
_SLOW_ANSWER = 10.0

# Brings a projector onto the line. It returns False if there was nothing to do.
type Wake = Callable[[], Awaitable[bool]]


@dataclass(eq=False)
class Order:
    """A wish for one direction, shared by everyone who is waiting for it."""

    on: bool
    asked_at: float = field(default_factory=now)
    callers: int = 0
    has_ended: bool = False
    error: Exception | None = None


class Attempts:
    """Works on one order until the projector has taken it, or it cannot be done.

    `WithdrawnError` unwinds it once the order has ended.
    """

    def __init__(
        self, order: Order, sender: Sender, power: PowerReader, wake: Wake | None
    ) -> None:
        dialect = power.dialect
        self._order = order
        self._sender = sender
        self._power = power
        self._wake = wake  # None once it is used: infrared may be a toggle
        self._forms = (dialect.on, *dialect.on_again) if order.on else dialect.off
        self._prepared = sender.prepare(self._forms[0])
        self._plan = Plan(power, order.on, self._prepared, order.asked_at)
        self._failures = 0
        self._was_lit = power.status.is_lit
        self._was_woken = self._may_be_opposed = False
        self._start_is_presumed = False  # it shows as warming on our word alone

    async def run(self) -> Request | None:
        """Return the command that the projector took, or None if it needed none."""
        try:
            return await self._take_steps()
        except ProjectorError:
            self._take_back_start()
            raise

    async def _take_steps(self) -> Request | None:
        while True:
            await self._look()
            self._check()
            match step := self._next_step():
                case Step.NOTHING:
                    if await self._is_met():
                        return None
                case Step.WAIT:
                    await self._sit_out()
                case Step.WAKE:
                    await self._use_waker()
                case Step.SEND | Step.SEND_IN_CASE:
                    if taken := await self._try_each_form(step):
                        return taken

    def _next_step(self) -> Step:
        return self._plan.next_step(may_wake=self._wake is not None)

    def _check(self) -> None:
        if self._order.has_ended:
            raise WithdrawnError

    async def _pause(self, until: float, step: Step | None = None) -> None:
        """Wait until then, or until the next step is no longer this one."""

        def is_over() -> bool:
            return self._order.has_ended or step not in (None, self._next_step())

        await self._power.news.until(is_over, until)
        self._check()

    async def _look(self) -> None:
        """Read the state afresh, outlasting an outage unless that means "off"."""
        power, give_up_at = self._power, now() + OUTAGE
        for tries in count(1):
            self._check()
            status, started = power.status, now()
            if status.stage is Stage.NO_MAINS or status.command.state is Command.WOKEN:
                return
            try:
                await power.read(Priority.COMMAND)
            except (NoReplyError, LinkError) as error:
                if self._goes_on_without_report(error, patient=started <= give_up_at):
                    return
            else:
                if (
                    power.status.has_told
                    or power.status.may_be_booting
                    or tries >= _TRIES
                ):
                    return
            await self._pause(started + WATCH_INTERVAL)

    def _goes_on_without_report(self, error: ProjectorError, *, patient: bool) -> bool:
        """Return True to plan without a report, or False to ask again. Or raise."""
        status, on = self._power.status, self._order.on
        # Some units fall silent for part of a transition, or leave the line in it.
        is_cooling = status.shown is PowerState.COOLING
        if self._plan.is_opposed or is_cooling or status.stage is Stage.NO_MAINS:
            return True
        # A power-off that was asked of a lit unit fails unless it gets through.
        may_be_lit = status.may_be_lit or (self._was_lit and not on)
        if self._power.can_be_woken and not may_be_lit:
            return True
        if patient:
            return False
        is_silent_start = status.in_transition and isinstance(error, NoReplyError)
        if on and (is_silent_start or self._power.can_be_woken):
            return True
        raise error

    async def _is_met(self) -> bool:
        """Make sure of a state that needs no command."""
        status, order = self._power.status, self._order
        if status.has_told or status.stage is Stage.NO_MAINS:
            return not await may_have_changed(
                self._sender, self._power, lambda: not order.has_ended
            )
        if self._was_woken:  # which may have lit the lamp
            raise ProjectorError("did_not_wake", seconds=WAKE_TIME)
        # Only its silence makes it count as off, and it may still hear.
        is_harmless = not (status.dialect.has_safety_waits or status.in_transition)
        if self._sender.connection.is_open and is_harmless:
            with suppress(RefusedError, NoReplyError, LinkError):
                await self._ask(self._forms[0])
        return True

    async def _sit_out(self) -> None:
        status = self._power.status
        if status.command.state is Command.WOKEN:  # perhaps for an earlier call
            self._wake, self._was_woken = None, True
        if self._was_woken and status.wish is Wish.ON and not status.is_lit:
            self._power.wish(Wish.ON_AFTER_WAKING)
        # Some waits end by time alone, which brings no news.
        while self._next_step() is Step.WAIT:
            await self._pause(now() + WATCH_INTERVAL, Step.WAIT)

    async def _use_waker(self) -> None:
        power, (wake, self._wake) = self._power, (self._wake, None)
        if wake is None:
            raise ProjectorError("did_not_wake", seconds=WAKE_TIME)
        power.wish(Wish.ON_AFTER_WAKING)
        started, acted = now(), await wake()
        status = power.status
        if status.stage is Stage.NO_MAINS and status.cycle.since >= started:
            raise ProjectorError("mains_cut")  # its socket has been switched off again
        if not acted:
            self._check()
        if acted or not status.has_told:
            self._was_woken = True
            power.tell(Evidence.WOKEN)
        if acted and power.dialect.silent_standby:
            await self._pause(now() + _SILENT_BOOT)

    async def _try_each_form(self, step: Step) -> Request | None:
        """Send the command's forms in turn, with no read between them."""
        status = self._power.status
        if not (status.has_told or self._prepared.repeatable or status.may_be_booting):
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
        is_on_its_way = self._power.status.is_shown(on=self._order.on)
        await self._pause(
            now() + (RETRY_INTERVAL if is_on_its_way else WATCH_INTERVAL), step
        )
        return None

    def _count_failure(self, error: ProjectorError) -> None:
        """Raise the error, unless the command is worth sending again."""
        status, order = self._power.status, self._order
        self._failures += 1
        if self._prepared.guarded and not isinstance(error, LinkError):
            raise error  # it may have counted as a wrong secret
        earlier_at_work = isinstance(error, RefusedError) and (
            status.is_unclear(on=order.on) or status.in_transition
        )
        # A start that is only presumed says nothing against a hidden cool-down.
        if not self._start_is_presumed:
            self._may_be_opposed = self._plan.may_be_opposed
        explained = (
            isinstance(error, BusyError) or earlier_at_work or self._may_be_opposed
        )
        is_overdue = now() > order.asked_at + status.dialect.times.longest
        is_hopeless = is_overdue or isinstance(error, UnreadableReplyError)
        if self._failures >= _TRIES and (is_hopeless or not explained):
            raise error

    async def _ask(
        self, request: Request, on_send: Callable[[], None] | None = None
    ) -> None:
        order = self._order
        reply = await self._sender.ask(
            request, Priority.COMMAND, lambda: not order.has_ended, on_send=on_send
        )
        reply.raise_if_refused()

    async def _send(self, request: Request) -> None:
        """Send one power command, and raise unless it is known to have worked."""
        power, on = self._power, self._order.on
        is_doubted = self._acknowledgement_proves_nothing()
        was_lit = power.status.is_lit
        try:
            await self._ask_to_switch(request)
        except NoReplyError:  # perhaps only the answer was lost
            is_off = power.status.shown is PowerState.OFF or self._start_is_presumed
            if on and is_off and request.may_go_unanswered:
                self._presume_start()
            if not await self._shows_in_reports():
                raise
            return
        except Exception:
            power.tell(Evidence.COMMAND_CLOSED)
            if not was_lit:
                self._take_back_start()
            raise
        if is_doubted:
            if (
                on
                and power.status.shown is PowerState.OFF
                and self._prepared.repeatable
            ):
                self._presume_start()
            if not await self._shows_in_reports():
                raise RefusedError
        elif on and power.status.is_lit and not was_lit:  # the start is timed already
            power.tell(Evidence.COMMAND_CLOSED)
        else:
            power.tell(Evidence.ON_ACCEPTED if on else Evidence.OFF_ACCEPTED)

    async def _ask_to_switch(self, request: Request) -> None:
        """Send it. If its answer takes long, the lack of a refusal shows a start."""
        on, loop = self._order.on, asyncio.get_running_loop()
        with ExitStack() as timers:

            def note_sent() -> None:
                self._power.tell(Evidence.ON_SENT if on else Evidence.OFF_SENT)
                if on and request.timeout > _SLOW_ANSWER:
                    timer = loop.call_later(WATCH_INTERVAL, self._presume_start)
                    timers.callback(timer.cancel)

            await self._ask(request, note_sent)

    def _presume_start(self) -> None:
        self._start_is_presumed |= not self._power.status.is_lit
        self._power.tell(Evidence.START_LIKELY)

    def _take_back_start(self) -> None:
        if self._start_is_presumed and not self._power.status.says_on:
            self._start_is_presumed = False
            self._power.tell(Evidence.START_FAILED)

    def _acknowledgement_proves_nothing(self) -> bool:
        """Whether the command may meet a transition that the unit hides."""
        dialect, on = self._power.dialect, self._order.on
        if self._was_woken and dialect.silent_standby and not self._prepared.repeatable:
            return True  # it may have started unseen, and a toggle switches it off
        quick_to_check = dialect.confirms_off and dialect.hides_warm_up and not on
        is_doubted = dialect.acknowledges_blindly or quick_to_check
        return is_doubted and (self._plan.may_be_opposed or self._start_is_presumed)

    async def _shows_in_reports(self) -> bool:
        """Return whether a command whose answer says nothing proves to have worked."""
        power, on, patience = self._power, self._order.on, self._plan.patience
        end = now() + patience if math.isfinite(patience) else None
        power.tell(Evidence.COMMAND_UNCLEAR)
        with suppress(NoReplyError, LinkError):
            await power.read(Priority.COMMAND)
        # The reader keeps asking for as long as the command is unclear.
        await power.news.until(lambda: not power.status.is_unclear(on=on), end)
        return power.status.reports_fit(on=on)

    async def _send_in_case(self, request: Request) -> None:
        """Send a power-off. A refusal or silence is fine, if standby explains it."""
        try:
            await self._ask(request)
        except RefusedError, NoReplyError:
            await self._power.read(Priority.COMMAND)
            if not self._power.status.reports_fit(on=False):
                raise
        else:
            self._power.tell(Evidence.OFF_ACCEPTED)
