"""Take the calls to turn a projector on or off, and let the newest win."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import logging

from ...vocabulary.errors import NoValueError, ProjectorError
from ...vocabulary.messages import Request
from ..clock import stop
from ..limits import QUEUE_LIMIT, deadline
from ..wire.sender import Priority, Sender, WithdrawnError
from .attempts import Attempts, Order, Wake
from .evidence import NOTICES, Evidence
from .reading import PowerReader
from .status import Command, Stage, Wish

_LOGGER = logging.getLogger(__name__)

_LINGER = 1.5
# An "on" that comes this much later than a second power-off was due may be a new start.
_LATEST_SECOND_OFF = 24.0


class PowerSwitch:
    """Carries out the newest power call.

    A command that has gone out is followed to its end even if nobody waits for it any
    more. Otherwise the next call would act on a report from before it.
    """

    def __init__(self, sender: Sender, power: PowerReader, name: str) -> None:
        self._name = name
        self.wake: Wake | None = None
        self._sender = sender
        self._power = power
        self._order: Order | None = None
        self._worker: asyncio.Task[None] | None = None
        # Follows a power-off whose call has returned, where reports lag.
        self._follower: asyncio.Task[None] | None = None

    async def switch(self, *, on: bool) -> None:
        """Return once the projector has taken it, or a newer call has won."""
        order = self._order_for(on=on)
        if order.callers >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)
        order.callers += 1
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._work(), name="projector switch")
        try:
            async with deadline():
                await self._power.news.until(
                    lambda: order.has_ended or self._was_announced(order)
                )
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
        # Its call has succeeded, so a second off that is about due still goes out.
        is_due_soon = self._power.dialect.times.second_off_after < _LINGER
        if self._follower is not None and is_due_soon:
            await asyncio.wait([self._follower], timeout=_LINGER)
        await stop(self._follower)

    def _order_for(self, *, on: bool) -> Order:
        """Return the order that stands for this direction, or replace the other's."""
        if (order := self._order) is not None and order.on == on:
            return order
        if order is not None:
            order.has_ended = True
        if self._follower is not None:
            self._follower.cancel()
        order = self._order = Order(on)
        self._power.wish(Wish.ON if on else Wish.OFF)
        return order

    def _was_announced(self, order: Order) -> bool:
        """Whether a notice shows the command at work before its slow answer does."""
        status = self._power.status
        sent = Command.ON_SENT if order.on else Command.OFF_SENT
        said_so = status.report in NOTICES.values() and status.reports_fit(on=order.on)
        return status.command.state is sent and said_so

    def _end(self, order: Order, error: Exception | None = None) -> None:
        if not order.has_ended:
            self._order, order.has_ended, order.error = None, True, error
            self._power.wish(Wish.NONE)

    async def _work(self) -> None:
        while order := self._order:
            try:
                await self._carry_out(order)
            except Exception as error:  # noqa: BLE001 (the callers get it)
                self._end(order, error)
            self._end(order)

    async def _carry_out(self, order: Order) -> None:
        power = self._power
        taken = await Attempts(order, self._sender, power, self.wake).run()
        if taken is None or power.status.stage is not Stage.STOPPING or order.has_ended:
            return
        if not power.dialect.confirms_off:
            self._follower = asyncio.create_task(
                self._follow_unwatched(taken), name="projector power-off"
            )
            return
        await power.poll()
        await self._follow(taken, lambda: not order.has_ended)
        if power.status.is_lit:
            raise ProjectorError("stayed_on")
        if power.status.shown is None:
            raise NoValueError

    async def _follow_unwatched(self, request: Request) -> None:
        await self._follow(request, lambda: True)
        if self._power.status.is_lit:
            _LOGGER.warning("%s accepted a power-off but has stayed on", self._name)

    async def _follow(self, request: Request, wanted: Callable[[], bool]) -> None:
        """Wait for the reports on an accepted power-off, while it is still `wanted`.

        Some units act only on a second one, so one that goes on saying "on" gets it.
        """
        power = self._power

        def is_over() -> bool:
            return power.status.stage is not Stage.STOPPING or not wanted()

        def is_ignored() -> bool:
            # A report that needs a second one shows a change, such as a new start.
            says_on = power.status.says_on and power.status.candidate is None
            return says_on and not is_over()

        due = power.status.cycle.since + power.dialect.times.second_off_after
        await power.news.until(is_over, due)
        # No report may have come yet: the reader asks for one as often as it may.
        await power.news.until(
            lambda: is_ignored() or is_over(), due + _LATEST_SECOND_OFF
        )
        if request.repeatable and is_ignored():
            with suppress(WithdrawnError, ProjectorError):
                await self._sender.ask(
                    request,
                    Priority.COMMAND,
                    is_ignored,
                    on_send=lambda: power.tell(Evidence.OFF_ACCEPTED),
                )
        await power.news.until(is_over)
