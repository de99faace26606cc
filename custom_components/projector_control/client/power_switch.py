"""Turn a projector on or off, whatever it is in the middle of."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

from .calls import QUEUE_LIMIT, deadline
from .clock import Signal, now
from .errors import LinkError, NoReplyError, ProjectorError, RefusedError
from .exchange import Exchange, Priority, WithdrawnError
from .messages import Outcome, PowerState, Request
from .power_reader import WATCH_INTERVAL, PowerReader
from .profile import PowerDialect

# Units that say "off" while cooling refuse power-on for up to two minutes.
_HIDDEN_COOLING = 150.0
# The old state may be reported for about 6 s after a power command.
_STALE_REPORTS = 8.0
_TRIES = 3
# The third wrong PIN shuts the unit down.
_PIN_TRIES = 2
_PIN_COOLING = 30.0


@dataclass(eq=False)
class _Order:
    """A wish for one direction, shared by everyone who is waiting for it."""

    on: bool
    callers: int = 0


class PowerSwitch:
    """Carries out the newest power request."""

    def __init__(
        self,
        exchange: Exchange,
        dialect: PowerDialect,
        reader: PowerReader,
        news: Signal,
    ) -> None:
        self._exchange = exchange
        self._dialect = dialect
        self._reader = reader
        self._machine = reader.machine
        self._news = news
        self._order: _Order | None = None
        self._turn = asyncio.Lock()
        self._refused_pins: list[float] = []  # when, since it was last on

    @property
    def wanted(self) -> bool | None:
        """The direction that a call is waiting for, if any is."""
        return self._order.on if self._order else None

    def abandon(self) -> None:
        """Wake the waiting calls, so that they find the line closed."""
        self._order = None
        self._news.fire()

    async def switch(self, *, on: bool) -> None:
        """Return once the projector has accepted, or a newer request has won."""
        if (order := self._order) is None or order.on != on:
            order = self._order = _Order(on)
        if order.callers >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)
        order.callers += 1
        self._news.fire()
        try:
            async with deadline(), self._turn:
                with suppress(WithdrawnError):
                    await self._pursue(on, lambda: self._order is order)
        finally:
            order.callers -= 1
            if self._order is order and not order.callers:
                self.abandon()

    async def _pursue(self, on: bool, current: Callable[[], bool]) -> None:
        forms = (self._dialect.on,) if on else self._dialect.off
        for attempt in count():
            if await self._await_stable(on, current):
                return
            try:
                await self._command(on, forms[attempt % len(forms)], current)
            except RefusedError, NoReplyError:
                if attempt + 1 >= _TRIES and not self._may_be_busy(on):
                    raise
            else:
                return
            if (attempt + 1) % len(forms) == 0:
                await self._pause(current)

    async def _await_stable(self, on: bool, current: Callable[[], bool]) -> bool:
        """Read afresh and sit out a transition. Return if nothing is left to do."""
        if not current():
            raise WithdrawnError
        try:
            await self._reader.read(Priority.COMMAND)
        except NoReplyError, LinkError:
            # Some units fall silent for part of a transition.
            if not self._machine.in_transition or self._has_reached(on):
                raise
        await self._news.until(
            lambda: (
                not self._machine.in_transition
                or self._has_reached(on)
                or not current()
            )
        )
        if not current():
            raise WithdrawnError
        if self._machine.state is None and not self._reader.booting:
            raise NoReplyError
        return self._has_reached(on)

    def _has_reached(self, on: bool) -> bool:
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

    async def _command(
        self, on: bool, request: Request, current: Callable[[], bool]
    ) -> None:
        """Send one power command, and raise unless it is known to have worked."""
        has_pin = self._exchange.line.codec.prepare(request).private
        if has_pin:
            await self._spare_the_pin(current)

        def going_out() -> bool:
            if wanted := current():
                self._reader.switching()
            return wanted

        try:
            reply = await self._exchange.ask(request, Priority.COMMAND, going_out)
        except NoReplyError:
            # Perhaps only the answer was lost. A toggle or PIN must not go twice.
            harmless = request.repeatable and not has_pin
            patience = _STALE_REPORTS if harmless else self._dialect.off_while_warming
            if await self._verify(on, patience, current):
                return
            if has_pin:
                raise ProjectorError(NoReplyError.cause) from None
            raise
        if reply.outcome is Outcome.REFUSED:
            if has_pin:
                self._refused_pins.append(now())
                raise ProjectorError("pin_refused")
            raise RefusedError
        await self._accepted(on, current)

    async def _accepted(self, on: bool, current: Callable[[], bool]) -> None:
        """Begin the transition, unless the acknowledgement may be an empty one."""
        if on:
            hidden = now() < self._machine.switched_off_at + _HIDDEN_COOLING
        else:
            hidden = not self._reader.proven
        if self._dialect.acknowledges_blindly and hidden:
            if not await self._verify(on, _STALE_REPORTS, current):
                raise RefusedError
        # An announcement may have overtaken a slow acknowledgement.
        elif not self._has_reached(on):
            self._reader.enter(PowerState.WARMING if on else PowerState.COOLING)

    async def _spare_the_pin(self, current: Callable[[], bool]) -> None:
        """Send a PIN only when a refusal can mean nothing but a wrong PIN."""
        powered_at = self._machine.powered_at
        self._refused_pins = [at for at in self._refused_pins if at > powered_at]
        if len(self._refused_pins) >= _PIN_TRIES:
            raise ProjectorError("pin_withheld")
        cooled = self._machine.switched_off_at + _PIN_COOLING
        if cooled > now():
            await self._news.until(lambda: not current(), cooled)

    async def _verify(
        self, on: bool, seconds: float, current: Callable[[], bool]
    ) -> bool:
        """Return whether the reports show the change within this time."""
        end = now() + seconds
        while True:
            with suppress(NoReplyError, LinkError):
                await self._reader.read(Priority.COMMAND)
            if self._has_reached(on) or now() >= end:
                return self._has_reached(on)
            await self._pause(current)

    async def _pause(self, current: Callable[[], bool]) -> None:
        if await self._news.until(lambda: not current(), now() + WATCH_INTERVAL):
            raise WithdrawnError
