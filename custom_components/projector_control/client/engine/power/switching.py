"""Turn a projector on or off, whatever it is in the middle of."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

from ...errors import (
    IgnoredError,
    LinkError,
    NoReplyError,
    ProjectorError,
    RefusedError,
)
from ...messages import PowerState, Request
from ...profile import PowerDialect
from ..clock import Signal, now, stop
from ..limits import OUTAGE, QUEUE_LIMIT, deadline
from ..wire.sender import Priority, Sender, WithdrawnError
from .reading import WATCH_INTERVAL, PowerReader
from .second_off import send_off_again
from .states import USUAL_LAG, WAKE_TIME, Command, Evidence, Power

_TRIES = 3
# A unit that is silent in standby gives no sign of having booted.
_SILENT_BOOT = 10.0


@dataclass(eq=False)
class _Order:
    """A wish for one direction, shared by everyone who is waiting for it."""

    on: bool
    waking: bool
    callers: int = 0
    error: Exception | None = None


class PowerSwitch:
    """Carries out the newest power request.

    A command that has gone out is followed to its end even if nobody waits for it any
    more. Otherwise the next request would act on a report from before it.
    """

    def __init__(
        self,
        sender: Sender,
        dialect: PowerDialect,
        reader: PowerReader,
        news: Signal,
        changed: Callable[[], None],
    ) -> None:
        self.wake: Callable[[], Awaitable[None]] | None = None
        self._sender = sender
        self._dialect = dialect
        self._reader = reader
        self._readiness = reader.readiness
        self._news = news
        self._changed = changed
        self._order: _Order | None = None
        self._worker: asyncio.Task[None] | None = None
        self._second_off: asyncio.Task[None] | None = None

    @property
    def wanted(self) -> bool | None:
        """The direction that a call is waiting for, if any is."""
        return self._order.on if self._order else None

    @property
    def waking(self) -> bool:
        """Whether a call is bringing the projector onto the line and on."""
        return self._order is not None and self._order.waking

    async def switch(self, *, on: bool) -> None:
        """Return once the projector has taken it, or a newer request has won."""
        if (order := self._order) is None or order.on != on:
            order = self._order = _Order(on, on and self._readiness.is_off_line)
        if order.callers >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)

        def overtaken() -> bool:
            """Whether a notice has come before a slow acknowledgement."""
            sent = on and self._readiness.command is Command.ON_SENT
            return sent and self._readiness.power is Power.WARMING

        order.callers += 1
        self._changed()
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._work(), name="projector switch")
        try:
            async with deadline():
                await self._news.until(lambda: self._order is not order or overtaken())
        finally:
            order.callers -= 1
            if not order.callers:
                self._end(order)
        if order.error is not None:
            raise order.error

    async def close(self) -> None:
        """Fail the waiting calls."""
        if self._order is not None:
            self._end(self._order, ProjectorError("unloaded"))
        await stop(self._worker)
        await stop(self._second_off)

    def _end(self, order: _Order, error: Exception | None = None) -> None:
        if self._order is order:
            self._order, order.error = None, error
            self._changed()

    async def _work(self) -> None:
        while order := self._order:
            try:
                await self._pursue(order)
            except Exception as error:  # noqa: BLE001 (the callers get it)
                self._end(order, error)
            self._end(order)

    async def _pursue(self, order: _Order) -> None:
        readiness, dialect, on = self._readiness, self._dialect, order.on
        forms = (dialect.on,) * dialect.on_attempts if on else dialect.off
        for attempt in count(1):
            request = forms[(attempt - 1) % len(forms)]
            guarded = self._sender.prepare(request).guarded
            if (attempt - 1) % len(forms) == 0:
                await self._await_stable(order)
            if readiness.has_reached(on=on):
                return
            if guarded and readiness.power is Power.JUST_OFF:
                # Its refusal must not be one that cooling could explain.
                await self._wait(
                    order,
                    lambda: readiness.power is not Power.JUST_OFF,
                    readiness.next_change,
                )
            try:
                await self._command(order, request)
            except (RefusedError, NoReplyError, LinkError) as error:
                spent = guarded and not isinstance(error, LinkError)
                if spent or (attempt >= _TRIES and not self._may_be_busy(error, on=on)):
                    raise
            else:
                if readiness.power is Power.STOPPING:
                    await self._follow_off(order, request)
                return
            if attempt % len(forms) == 0:
                await self._wait(order, until=now() + WATCH_INTERVAL)

    def _may_be_busy(self, error: Exception, *, on: bool) -> bool:
        """Whether a transition that no report shows can explain the error."""
        # A refusal may mean that an earlier attempt is at work.
        at_work = isinstance(error, RefusedError) and self._readiness.is_unclear(on=on)
        return at_work or self._readiness.may_secretly_oppose(on=on)

    async def _await_stable(self, order: _Order) -> None:
        """Read afresh, and sit out a transition that goes the other way."""
        reader, readiness, on = self._reader, self._readiness, order.on
        give_up_at = now() + OUTAGE
        while not readiness.is_off_line or await self._await_line(order):
            started = now()
            try:
                await reader.read(Priority.COMMAND)
            except (NoReplyError, LinkError) as error:
                # Some units fall silent for part of a transition.
                if not readiness.opposes(on=on):
                    if on and reader.can_be_woken and not readiness.is_on:
                        reader.give_up(error)
                    elif started > give_up_at:
                        raise
                    await self._wait(order, until=started + WATCH_INTERVAL)
                    continue
            await self._wait(order, lambda: not readiness.opposes(on=on))
            if readiness.power is Power.UNKNOWN and not readiness.may_come_on:
                raise NoReplyError
            if not readiness.is_off_line:
                return

    async def _await_line(self, order: _Order) -> bool:
        """Wake a projector that is wanted on. Return whether it has come."""
        readiness = self._readiness
        if order.on and self.wake is not None:
            order.waking = True
            self._changed()
            await self.wake()
            readiness.tell(Evidence.WOKEN)
            if self._dialect.silent_standby:
                await self._wait(order, until=now() + _SILENT_BOOT)
        # It may start by itself once woken, so a power-off waits for it too.
        while readiness.power is Power.WAKING:
            started = now()
            with suppress(NoReplyError, LinkError):
                await self._reader.read(Priority.COMMAND)
            await self._wait(
                order, lambda: not readiness.is_off_line, started + WATCH_INTERVAL
            )
        if order.on and readiness.is_off_line:
            raise ProjectorError("did_not_wake", seconds=WAKE_TIME)
        return not readiness.is_off_line

    async def _command(self, order: _Order, request: Request) -> None:
        """Send one power command, and raise unless it is known to have worked."""
        readiness, on = self._readiness, order.on

        def going_out() -> bool:
            if wanted := self._order is order:
                readiness.tell(Evidence.ON_SENT if on else Evidence.OFF_SENT)
            return wanted

        try:
            reply = await self._sender.ask(request, Priority.COMMAND, going_out)
            reply.raise_if_refused()
        except NoReplyError:  # perhaps only the answer was lost
            if not await self._shows_in_reports(order, request):
                raise
            return
        except Exception:
            readiness.tell(Evidence.COMMAND_FAILED)
            raise
        if self._dialect.acknowledges_blindly and readiness.may_secretly_oppose(on=on):
            if not await self._shows_in_reports(order, request):
                raise RefusedError
        else:
            readiness.tell(Evidence.ON_ACCEPTED if on else Evidence.OFF_ACCEPTED)

    async def _shows_in_reports(self, order: _Order, request: Request) -> bool:
        """Return whether a command whose answer says nothing proves to have worked."""
        readiness, on = self._readiness, order.on
        # What must not go twice, such as a toggle, gets the longest possible lag.
        end = now() + USUAL_LAG if self._sender.prepare(request).repeatable else None
        readiness.tell(Evidence.COMMAND_UNCLEAR)
        with suppress(NoReplyError, LinkError):
            await self._reader.read(Priority.COMMAND)
        # The reader keeps asking for as long as the command is unclear.
        await self._news.until(lambda: not readiness.is_unclear(on=on), end)
        return readiness.has_reached(on=on)

    async def _follow_off(self, order: _Order, request: Request) -> None:
        """See that a power-off works. The call waits only where that is quick."""
        readiness = self._readiness
        await stop(self._second_off)
        self._second_off = asyncio.create_task(
            send_off_again(
                request, self._sender, self._reader, self._news, lambda: self.wanted
            ),
            name="projector power-off",
        )
        if self._dialect.confirms_off:
            await self._reader.poll()
            await self._wait(order, lambda: readiness.power is not Power.STOPPING)
            if readiness.is_on:
                raise IgnoredError(value=PowerState.ON)

    async def _wait(
        self,
        order: _Order,
        condition: Callable[[], bool] = lambda: False,
        until: float | None = None,
    ) -> None:
        await self._news.until(lambda: self._order is not order or condition(), until)
        if self._order is not order:
            raise WithdrawnError
