"""Turn a projector on or off, whatever it is in the middle of."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
import logging
import math

from .calls import OUTAGE, QUEUE_LIMIT, deadline
from .clock import Signal, now, stop
from .errors import IgnoredError, LinkError, NoReplyError, ProjectorError, RefusedError
from .exchange import Exchange, Priority, WithdrawnError
from .messages import Outcome, PowerState, Request
from .power_reader import STALE_REPORTS, WATCH_INTERVAL, PowerReader
from .profile import STALE_LIMIT, PowerDialect

_LOGGER = logging.getLogger(__name__)

# Units that say "off" while cooling refuse power-on for up to two minutes.
_HIDDEN_COOLING = 150.0
# How long a PIN waits for the message that cool-down is over, if none comes.
_PIN_COOLING = 90.0
_TRIES = 3
# Some units accept a power-off and act only on a second one.
_SECOND_OFF_AFTER = 5.0
# How long a projector may take to come onto the line after it was woken.
WAKE_TIME = 120
# One that is silent in standby gives no sign of having booted.
_SILENT_BOOT = 10.0


@dataclass(eq=False)
class _Order:
    """A wish for one direction, shared by everyone who is waiting for it."""

    on: bool
    callers: int = 0
    waking: bool = False
    doubted: bool = False
    error: Exception | None = None


class PowerSwitch:
    """Carries out the newest power request.

    A command that has gone out is followed to its end even if nobody waits for it any
    more. Otherwise the next request would act on a report from before it.
    """

    def __init__(
        self,
        exchange: Exchange,
        dialect: PowerDialect,
        reader: PowerReader,
        news: Signal,
        changed: Callable[[], None],
    ) -> None:
        self._exchange = exchange
        self._dialect = dialect
        self._reader = reader
        self._machine = reader.machine
        self._news = news
        self._changed = changed
        self.wake: Callable[[], Awaitable[None]] | None = None
        self._woken_at = -math.inf
        # By direction: until when a command may prove to have worked after all.
        self._in_doubt_until = {True: -math.inf, False: -math.inf}
        self._seeing_off: asyncio.Task[None] | None = None
        self._order: _Order | None = None
        self._worker: asyncio.Task[None] | None = None

    @property
    def wanted(self) -> bool | None:
        """The direction that a call is waiting for, if any is."""
        return self._order.on if self._order else None

    @property
    def waking(self) -> bool:
        """Whether a call is bringing the projector onto the line and on."""
        return self._order is not None and self._order.waking

    async def switch(self, *, on: bool) -> None:
        """Return once the projector has accepted, or a newer request has won."""
        if (order := self._order) is None or order.on != on:
            order = self._order = _Order(on, waking=on and self._reader.off_line)
        if order.callers >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)
        order.callers += 1
        self._changed()
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._work(), name="projector switch")
        try:
            async with deadline():
                await self._news.until(lambda: self._order is not order)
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
        await stop(self._seeing_off)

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
        forms = (self._dialect.on,) if order.on else self._dialect.off
        for attempt in count(1):
            request = forms[(attempt - 1) % len(forms)]
            has_pin = self._exchange.line.codec.prepare(request).carries_pin
            await self._await_stable(order)
            if self._has_reached(order.on) and not self._reader.off_line:
                await self._outwait_doubt(order)
            if self._has_reached(order.on):
                self._in_doubt_until[order.on] = -math.inf
                return
            if has_pin:
                await self._await_cool(order)
            try:
                await self._command(order, request, has_pin=has_pin)
            except (RefusedError, NoReplyError, LinkError) as error:
                used_pin = has_pin and not isinstance(error, LinkError)
                busy = self._may_be_busy(order.on) or (
                    isinstance(error, RefusedError)
                    and now() < self._in_doubt_until[order.on]
                )
                if used_pin or (attempt >= _TRIES and not busy):
                    raise
            else:
                if self._machine.still_says_on:
                    await self._await_off(order, request)
                return
            if attempt % len(forms) == 0:
                await self._wait(order, until=now() + WATCH_INTERVAL)

    async def _outwait_doubt(self, order: _Order) -> None:
        """Wait until an earlier command the other way has shown, or no longer can."""
        while now() < self._in_doubt_until[not order.on] and self._has_reached(
            order.on
        ):
            await self._wait(order, until=now() + WATCH_INTERVAL)
            await self._await_stable(order)
        self._in_doubt_until[not order.on] = -math.inf

    async def _await_off(self, order: _Order, request: Request) -> None:
        """Follow an accepted power-off. The call waits only where that is quick."""
        await stop(self._seeing_off)
        self._seeing_off = asyncio.create_task(
            self._see_off(request), name="projector power-off"
        )
        if self._dialect.confirms_off:
            await self._wait(order, self._is_off_settled)
            if self._machine.state is PowerState.ON:
                raise IgnoredError(value=PowerState.ON)

    def _is_off_settled(self) -> bool:
        machine = self._machine
        return machine.state is not PowerState.COOLING or not machine.still_says_on

    async def _see_off(self, request: Request) -> None:
        """Send the power-off once more if the unit goes on saying "on"."""

        def needed() -> bool:
            return not self._is_off_settled() and not self.wanted

        due = now() + _SECOND_OFF_AFTER
        if self._dialect.confirms_off:
            await self._reader.poll()
            self._news.fire()
        await self._news.until(lambda: not needed(), due)
        if request.repeatable:
            with suppress(WithdrawnError, ProjectorError):
                if needed():
                    await self._exchange.ask(request, Priority.COMMAND, needed)
        await self._news.until(lambda: not needed())
        if self._machine.state is PowerState.ON:
            _LOGGER.warning("The projector accepted a power-off but has stayed on")

    async def _await_stable(self, order: _Order) -> None:
        """Read afresh, and sit out a transition that goes the other way."""
        machine = self._machine

        def opposed() -> bool:
            return machine.in_transition and machine.is_on != order.on

        reader, patience = self._reader, now() + OUTAGE
        while True:
            if reader.off_line and not await self._await_line(order):
                return
            started = now()
            try:
                await reader.read(Priority.COMMAND)
            except (NoReplyError, LinkError) as error:
                # Some units fall silent for part of a transition.
                if not opposed():
                    if reader.can_be_woken and not machine.is_on and order.on:
                        reader.give_up(error)
                    elif started > patience:
                        raise
                    await self._wait(order, until=started + WATCH_INTERVAL)
                    continue
            await self._wait(order, lambda: not opposed())
            if not reader.off_line:
                break
        if machine.state is None and not reader.booting:
            raise NoReplyError

    async def _await_line(self, order: _Order) -> bool:
        """Wake a projector that is wanted on. Return whether it has come."""
        reader = self._reader
        if order.on:
            assert self.wake is not None
            order.waking = True
            self._changed()
            await self.wake()
            self._woken_at = now()
            if self._dialect.silent_standby:
                await self._wait(order, until=now() + _SILENT_BOOT)
        # It may start by itself once woken, so a power-off waits for it too.
        while now() < self._woken_at + WAKE_TIME and (order.on or not reader.mains_cut):
            started = now()
            with suppress(NoReplyError, LinkError):
                await reader.read(Priority.COMMAND)
            if not reader.off_line:
                self._woken_at = -math.inf
                return True
            await self._wait(order, until=started + WATCH_INTERVAL)
        if order.on:
            raise ProjectorError("did_not_wake", seconds=WAKE_TIME)
        return False

    async def _await_cool(self, order: _Order) -> None:
        """Send a PIN only when a refusal can mean nothing but a wrong PIN."""
        off_at = self._machine.switched_off_at
        await self._wait(
            order, lambda: self._reader.cooled_at >= off_at, until=off_at + _PIN_COOLING
        )

    async def _wait(
        self,
        order: _Order,
        condition: Callable[[], bool] = lambda: False,
        until: float | None = None,
    ) -> None:
        await self._news.until(lambda: self._order is not order or condition(), until)
        if self._order is not order:
            raise WithdrawnError

    def _has_reached(self, on: bool) -> bool:
        if self._reader.off_line:
            return not on
        if self._reader.booting and not self._machine.in_transition:
            return False  # what is known dates from before the mains cut
        return self._machine.state is not None and self._machine.is_on == on

    def _may_be_busy(self, on: bool) -> bool:
        """Whether the unit may be in a transition that it does not report."""
        if self._reader.booting:
            return True
        if on:
            return now() < self._machine.entered_at + _HIDDEN_COOLING
        return self._reader.just_powered

    async def _command(self, order: _Order, request: Request, *, has_pin: bool) -> None:
        """Send one power command, and raise unless it is known to have worked."""
        on, dialect = order.on, self._dialect

        def going_out() -> bool:
            if wanted := self._order is order:
                self._reader.distrust(math.inf)
            return wanted

        try:
            reply = await self._exchange.ask(request, Priority.COMMAND, going_out)
        except NoReplyError:
            # Perhaps only the answer was lost. A toggle or PIN must not go twice.
            harmless = request.repeatable and not has_pin
            patience = STALE_REPORTS if harmless else dialect.off_while_warming
            self._doubt(order)
            if not await self._verify(on, patience):
                raise
        else:
            if reply.outcome is Outcome.REFUSED:
                raise RefusedError
            if dialect.acknowledges_blindly and self._may_be_busy(on):
                self._doubt(order)
                if not await self._verify(on, STALE_REPORTS):
                    raise RefusedError
            # An announcement may have overtaken a slow acknowledgement.
            elif not self._has_reached(on):
                self._machine.still_says_on = not on
                self._reader.enter(PowerState.WARMING if on else PowerState.COOLING)
        finally:
            self._reader.distrust(0)
        self._in_doubt_until[on] = -math.inf

    def _doubt(self, order: _Order) -> None:
        if not order.doubted:
            order.doubted = True
            self._in_doubt_until[order.on] = now() + STALE_LIMIT

    async def _verify(self, on: bool, seconds: float) -> bool:
        """Return whether the reports show the change within this time."""
        end = now() + seconds
        with suppress(NoReplyError, LinkError):
            await self._reader.read(Priority.COMMAND)
        # The reader keeps asking for as long as the state is distrusted.
        return await self._news.until(lambda: self._has_reached(on), end)
