"""Turn a projector on or off, whatever it is in the middle of."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

from ...errors import (
    LinkError,
    NoReplyError,
    NoValueError,
    ProjectorError,
    RefusedError,
)
from ...messages import Request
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


# Brings a projector onto the line. It returns False if there was nothing to do.
type Wake = Callable[[], Awaitable[bool]]


@dataclass(eq=False)
class _Order:
    """A wish for one direction, shared by everyone who is waiting for it."""

    on: bool
    was_on: bool  # the projector, when this was asked for
    waking: bool  # the projector shows on for its sake
    has_woken: bool = False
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
        self.wake: Wake | None = None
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
            waking = on and self._readiness.is_off_line
            order = self._order = _Order(on, self._readiness.is_on, waking)
        if order.callers >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)

        def overtaken() -> bool:
            """Whether a notice has come before a slow acknowledgement."""
            readiness = self._readiness
            sent = Command.ON_SENT if on else Command.OFF_SENT
            begun = Power.WARMING if on else Power.COOLING
            return readiness.command is sent and readiness.power is begun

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

    def mains_cut(self) -> None:
        """Fail a waiting power-on, which would switch the socket on again."""
        if self._order is not None and self._order.on:
            self._end(self._order, ProjectorError("mains_cut"))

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
        for attempt in count():
            request = forms[attempt % len(forms)]
            prepared = self._sender.prepare(request)
            if attempt % len(forms) == 0:
                await self._wait(order, until=now() + WATCH_INTERVAL * bool(attempt))
                await self._await_stable(order)
            known = self._reader.is_informed or readiness.is_off_line
            if known and readiness.has_reached(on=on):
                break
            if not (known or prepared.repeatable):
                raise NoValueError  # it may be a toggle
            if prepared.guarded and readiness.power is Power.JUST_OFF:
                # Its refusal must not be one that cooling could explain.
                await self._wait(
                    order,
                    lambda: readiness.power is not Power.JUST_OFF,
                    readiness.next_change,
                )
            try:
                await self._command(order, request)
                break
            except (RefusedError, NoReplyError, LinkError) as error:
                spent = prepared.guarded and not isinstance(error, LinkError)
                tired = attempt + 1 >= _TRIES and not self._may_be_busy(error, on=on)
                if spent or tired:
                    raise
        if readiness.power is Power.STOPPING and not on:
            await self._follow_off(order, request)

    def _may_be_busy(self, error: Exception, *, on: bool) -> bool:
        """Whether a transition that no report shows can explain the error."""
        # A refusal may mean that an earlier attempt is at work.
        at_work = isinstance(error, RefusedError) and self._readiness.is_unclear(on=on)
        return at_work or self._readiness.may_secretly_oppose(on=on)

    async def _await_stable(self, order: _Order) -> None:
        """Read afresh, sit out a transition the other way, and wake it if need be."""
        readiness = self._readiness
        while True:
            if readiness.power not in (Power.NO_MAINS, Power.WAKING):
                await self._read_afresh(order)
            await self._wait(order, lambda: not readiness.opposes(on=order.on))
            # Where standby is silent, nothing tells whether it is on the line.
            unheard = self._dialect.silent_standby and not readiness.is_on
            if order.on and (readiness.is_off_line or unheard):
                await self._wake(order)
            if readiness.power is not Power.WAKING:
                break
            # It may start by itself once woken, so a power-off waits for it too.
            await self._await_line(order)
        if order.on and readiness.is_off_line:
            raise ProjectorError("did_not_wake", seconds=WAKE_TIME)

    async def _read_afresh(self, order: _Order) -> None:
        """Read the state, outlasting an outage unless that counts as being off."""
        reader, readiness = self._reader, self._readiness
        give_up_at = now() + OUTAGE
        for tries in count(1):
            started = now()
            try:
                await reader.read(Priority.COMMAND)
                if reader.is_informed or tries >= _TRIES:
                    return
            except NoReplyError, LinkError:
                # Some units fall silent for part of a transition.
                if readiness.opposes(on=order.on) or readiness.power is Power.NO_MAINS:
                    return
                may_be_lit = readiness.is_on or (order.was_on and not order.on)
                if reader.can_be_woken and not may_be_lit:
                    readiness.tell(Evidence.GONE)
                    return
                if started > give_up_at:
                    raise
            await self._wait(order, until=started + WATCH_INTERVAL)

    async def _wake(self, order: _Order) -> None:
        """Use the user's means, but only once: infrared may be a toggle."""
        if self.wake is None or order.has_woken:
            return
        order.waking = order.has_woken = True
        self._changed()
        if self._readiness.power is not Power.WAKING:
            acted = await self.wake()
            if acted or self._readiness.is_off_line:
                self._readiness.tell(Evidence.WOKEN)
            if acted and self._dialect.silent_standby:
                await self._wait(order, until=now() + _SILENT_BOOT)

    async def _await_line(self, order: _Order) -> None:
        readiness = self._readiness
        while readiness.power is Power.WAKING:
            started = now()
            with suppress(NoReplyError, LinkError):
                await self._reader.read(Priority.COMMAND)
            await self._wait(
                order, lambda: not readiness.is_off_line, started + WATCH_INTERVAL
            )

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
        dialect = self._dialect
        checks = dialect.acknowledges_blindly or (dialect.confirms_off and not on)
        if checks and readiness.may_secretly_oppose(on=on):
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
        if self._second_off is None or self._second_off.done():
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
                raise ProjectorError("stayed_on")

    async def _wait(
        self,
        order: _Order,
        condition: Callable[[], bool] = lambda: False,
        until: float | None = None,
    ) -> None:
        await self._news.until(lambda: self._order is not order or condition(), until)
        if self._order is not order:
            raise WithdrawnError
