"""Hold a call until the projector can take it, and retry what warm-up refused."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
import math

from .calls import OUTAGE, Call, CallQueue, ReplacedError, deadline
from .clock import Signal, now
from .errors import (
    IgnoredError,
    LinkError,
    NoReplyError,
    ProjectorOffError,
    RefusedError,
)
from .exchange import Exchange, Priority, WithdrawnError
from .messages import Kind, Outcome, Reply, Request
from .power_reader import PowerReader
from .power_switch import PowerSwitch

# A scene's settings may be called this long before or after its power command.
_SCENE_GRACE = 2.0
_FIRST_RETRY, _SLOWEST_RETRY, _SLOWING = 0.7, 5.0, 1.5
# A unit may answer reads a little before it takes writes; the source stays first.
_SOURCE_ATTEMPTS = 5


@dataclass
class Dispatcher:
    """Runs everything that needs a projector that is on."""

    exchange: Exchange
    power: PowerReader
    switch: PowerSwitch
    queue: CallQueue
    news: Signal
    off_asked_at: float = -math.inf  # unless a power-on has been asked for since

    @property
    def coming_on(self) -> bool:
        """Whether it is worth waiting for the projector."""
        if self.switch.wanted is not None:
            return self.switch.wanted
        machine = self.power.machine
        return machine.is_on or (machine.state is None and self.power.booting)

    @property
    def ready(self) -> bool:
        """Whether a call may send now."""
        return self.power.takes_commands and self.switch.wanted is not False

    def power_asked(self, *, on: bool) -> None:
        """Note a power request. A power-off ends every call that waits."""
        self.off_asked_at = -math.inf if on else now()
        if not on:
            self.queue.fail(self.end_by_power_off)

    def end_by_power_off(self, call: Call) -> Exception:
        """Return what ends a call that needs a projector that is on."""
        same_scene = abs(call.asked_at - self.off_asked_at) <= _SCENE_GRACE
        return (
            ReplacedError() if call.is_setting and same_scene else ProjectorOffError()
        )

    async def run[T](
        self, call: Call, action: Callable[[Channel], Awaitable[T]]
    ) -> T | None:
        """Run the action in its turn. Return None if the call was replaced."""
        with self.queue.join(call), suppress(ReplacedError):
            async with deadline():
                return await Channel(self, call).run(action)
        return None


class Channel:
    """The projector as one call sees it."""

    def __init__(self, dispatcher: Dispatcher, call: Call) -> None:
        self._dispatcher = dispatcher
        self._power = dispatcher.power
        self._call = call
        # Something that must not happen twice may have happened.
        self._committed = False
        self._proven_attempts = 0
        self._may_refuse = False
        self._outage_since: float | None = None
        self.proven = False  # the unit was past warm-up when this attempt began
        self.may_be_warming = False  # it might then still ignore what it accepts

    @property
    def answers_reads(self) -> bool:
        """Whether the unit has answered any read since it came on."""
        return self._power.proven

    def took_effect(self) -> None:
        """Note that a write has changed what the unit reads."""
        self._power.took_effect()

    async def pause(self, until: float) -> None:
        """Wait between two reads. Others go first, unless the order still matters."""
        if self.may_be_warming:
            await self._dispatcher.news.until(lambda: self._call.end, until)
        else:
            self._call.aside = True
            await self._rest(until)
        await self._await_turn()

    def repeatable(self, request: Request) -> bool:
        """Whether the request, as this projector gets it, is harmless twice."""
        return self._dispatcher.exchange.line.codec.prepare(request).repeatable

    async def ask(
        self, request: Request, priority: Priority = Priority.COMMAND
    ) -> Reply:
        """Return an acknowledgement or a value; a refusal is raised."""
        dispatcher, call = self._dispatcher, self._call
        prepared = dispatcher.exchange.line.codec.prepare(request)
        if prepared.carries_pin and not self.proven:
            # A warming unit would refuse it, which would look like a wrong PIN.
            raise RefusedError
        try:
            reply = await dispatcher.exchange.ask(
                request,
                priority,
                lambda: dispatcher.ready and (request.reads or call.end is None),
            )
        except WithdrawnError:
            if request.reads:
                raise ProjectorOffError from None
            raise
        except NoReplyError:
            self._committed |= not prepared.repeatable
            raise
        if request.kind is Kind.RAW:
            return reply
        if reply.outcome is Outcome.REFUSED:
            raise RefusedError
        if request.reads:
            self._power.answered()
        return reply

    async def give_way(self) -> None:
        """Let waiting commands go first, and stop if this call has been replaced."""
        self._call.aside = True
        self._dispatcher.queue.release(self._call)
        await self._await_turn()

    async def run[T](self, action: Callable[[Channel], Awaitable[T]]) -> T:
        """Make attempts until one ends the call."""
        while True:
            started = now()
            try:
                await self._await_power()
            except NoReplyError, LinkError:
                if not self._outlasts_outage(started):
                    raise
                await self._rest(started + _FIRST_RETRY)
                continue
            await self._await_turn()
            started, self.proven = now(), self._power.proven
            self.may_be_warming = self._power.may_be_warming
            self._may_refuse = self._power.just_powered
            try:
                return await action(self)
            except WithdrawnError, ProjectorOffError:
                self._dispatcher.queue.release(self._call)
            except (RefusedError, IgnoredError, NoReplyError, LinkError) as error:
                if not await self._deserves_retry(error, started):
                    raise
                await self._rest_before_retry(error, started)

    async def _deserves_retry(self, error: Exception, started: float) -> bool:
        if self._committed:
            return False
        # The remote may have switched it off since the last poll.
        with suppress(NoReplyError, LinkError):
            await self._power.read_shared()
        if not self._dispatcher.ready:
            return True
        if isinstance(error, RefusedError):
            return self._may_refuse
        if isinstance(error, IgnoredError):
            return self.may_be_warming
        return self._outlasts_outage(started) or not self.proven

    def _outlasts_outage(self, started: float) -> bool:
        """Whether the link was down during an attempt, and not yet for too long."""
        if self._dispatcher.exchange.down_at < started:
            self._outage_since = None
            return False
        self._outage_since = self._outage_since or started
        return started < self._outage_since + OUTAGE

    async def _rest_before_retry(self, error: Exception, started: float) -> None:
        """Pause ever longer, keeping the order while it may still be warming."""
        call, pause = self._call, _FIRST_RETRY
        if self.proven and isinstance(error, RefusedError | IgnoredError):
            pause = min(pause * _SLOWING**self._proven_attempts, _SLOWEST_RETRY)
            self._proven_attempts += 1
            patience = _SOURCE_ATTEMPTS if call.first else 1
            refused = isinstance(error, RefusedError)
            call.aside = self._proven_attempts >= patience and (
                refused or not call.first
            )
            await self._rest(min(now() + pause, self._power.warm_by))
        else:
            call.aside = self.proven and not call.first
            await self._rest(started + pause)

    async def _rest(self, until: float) -> None:
        call = self._call
        call.resting = True
        self._dispatcher.queue.release(call)
        await self._dispatcher.news.until(lambda: call.end, until)
        call.resting = False

    async def _await_power(self) -> None:
        dispatcher, call = self._dispatcher, self._call
        if dispatcher.coming_on or call.end:
            return
        grace = now() + _SCENE_GRACE
        # The remote may have switched it on since the last poll.
        if not self._power.off_line:
            await self._power.read_shared()
        await dispatcher.news.until(lambda: dispatcher.coming_on or call.end, grace)

    async def _await_turn(self) -> None:
        dispatcher, call = self._dispatcher, self._call
        await dispatcher.news.until(
            lambda: (
                call.end
                or not dispatcher.coming_on
                or (dispatcher.ready and dispatcher.queue.take_turn(call))
            )
        )
        call.check()
        if not dispatcher.coming_on:
            raise dispatcher.end_by_power_off(call)
