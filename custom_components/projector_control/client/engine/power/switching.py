"""Take the requests to turn a projector on or off, and let the newest win."""

import asyncio
from collections.abc import Callable
import logging

from ...vocabulary.errors import NoValueError, ProjectorError
from ...vocabulary.messages import Request
from ...vocabulary.profile import PowerDialect
from ..clock import Signal, stop
from ..limits import QUEUE_LIMIT, deadline
from ..wire.sender import Sender
from .attempts import Attempts, Order, Wake
from .doubts import SAYS
from .reading import PowerReader
from .second_off import follow_power_off
from .states import Power

_LOGGER = logging.getLogger(__name__)

_LINGER = 1.5


class PowerSwitch:
    """Carries out the newest power request.

    A command that has gone out is followed to its end even if nobody waits for it any
    more. Otherwise the next request would act on a report from before it.
    """

    def __init__(
        self, sender: Sender, dialect: PowerDialect, reader: PowerReader, news: Signal
    ) -> None:
        self.wake: Wake | None = None
        self._sender = sender
        self._dialect = dialect
        self._reader = reader
        self._readiness = reader.readiness
        self._news = news
        self._order: Order | None = None
        self._worker: asyncio.Task[None] | None = None
        # Follows a power-off whose call has returned, where reports lag.
        self._follower: asyncio.Task[None] | None = None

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
        order = self._order_for(on=on)
        if order.callers >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)
        order.callers += 1
        self._reader.changed()
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._work(), name="projector switch")
        try:
            async with deadline():
                await self._news.until(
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
        if self._follower is not None and self._dialect.second_off_after < _LINGER:
            await asyncio.wait([self._follower], timeout=_LINGER)
        await stop(self._follower)

    def _order_for(self, *, on: bool) -> Order:
        """Return the order that stands for this direction, or replace the other's."""
        if self._order is None or self._order.on != on:
            if self._order is not None:
                self._order.has_ended = True
            if self._follower is not None:
                self._follower.cancel()
            self._order = Order(on, waking=on and self._readiness.is_off_line)
        return self._order

    def _was_announced(self, order: Order) -> bool:
        """Whether a notice shows the command at work before its slow answer does."""
        said_so = self._readiness.last_report is SAYS[order.on]
        return (
            order.is_on_the_wire and said_so and self._readiness.is_shown(on=order.on)
        )

    def _end(self, order: Order, error: Exception | None = None) -> None:
        if not order.has_ended:
            self._order, order.has_ended, order.error = None, True, error
            self._reader.changed()

    async def _work(self) -> None:
        while order := self._order:
            try:
                await self._carry_out(order)
            except Exception as error:  # noqa: BLE001 (the callers get it)
                self._end(order, error)
            self._end(order)

    async def _carry_out(self, order: Order) -> None:
        readiness = self._readiness
        taken = await Attempts(
            order, self._sender, self._dialect, self._reader, self._news, self.wake
        ).run()
        if taken is None or readiness.power is not Power.STOPPING or order.has_ended:
            return
        if not self._dialect.confirms_off:
            self._follower = asyncio.create_task(
                self._follow_unwatched(taken), name="projector power-off"
            )
            return
        await self._reader.poll()
        await self._follow(taken, lambda: not order.has_ended)
        if readiness.is_on:
            raise ProjectorError("stayed_on")
        if readiness.shown is None:
            raise NoValueError

    async def _follow_unwatched(self, request: Request) -> None:
        await self._follow(request, lambda: True)
        if self._readiness.is_on:
            _LOGGER.warning("The projector accepted a power-off but has stayed on")

    async def _follow(self, request: Request, wanted: Callable[[], bool]) -> None:
        await follow_power_off(
            request, self._sender, self._dialect, self._reader, self._news, wanted
        )
