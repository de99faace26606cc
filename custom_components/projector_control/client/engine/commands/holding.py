"""Hold a call until the projector can take it, and make attempts until one ends it."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
import math

from ...errors import (
    IgnoredError,
    LinkError,
    NoReplyError,
    ProjectorError,
    ProjectorOffError,
    RefusedError,
)
from ...messages import Kind, Reply, Request
from ..clock import Signal, now
from ..limits import deadline
from ..power.reading import PowerReader
from ..power.states import Evidence, Power
from ..power.switching import PowerSwitch
from ..wire.sender import Hope, Priority, Sender, WithdrawnError
from .queue import Call, CallQueue, ReplacedError
from .retrying import Attempt, Retries

# A scene's settings may be called this long before or after its power command.
_SCENE_GRACE = 2.0


@dataclass
class Commands:
    """Takes every call, and lets a power request overrule the others."""

    sender: Sender
    power: PowerReader
    switch: PowerSwitch
    queue: CallQueue
    news: Signal
    _off_asked_at: float = -math.inf  # while that power-off stands

    @property
    def coming_on(self) -> bool:
        """Whether it is worth waiting for the projector."""
        wanted = self.switch.wanted
        return self.power.readiness.may_come_on if wanted is None else wanted

    @property
    def ready(self) -> bool:
        """Whether a call may send now."""
        return self.power.readiness.takes_commands and self.switch.wanted is not False

    async def switch_power(self, *, on: bool) -> None:
        """Turn on or off. A power-off ends every call that waits."""
        self._off_asked_at = -math.inf if on else now()
        if not on:
            self.queue.fail(self.end_by_power_off)
        try:
            await self.switch.switch(on=on)
        except BaseException:
            if not on:
                self._off_asked_at = -math.inf
            raise

    def end_by_power_off(self, call: Call) -> Exception:
        """Return what ends a call that needs a projector that is on."""
        same_scene = abs(call.asked_at - self._off_asked_at) <= _SCENE_GRACE
        if call.is_setting and same_scene:
            return ReplacedError()
        return ProjectorOffError()

    async def run[T](
        self, call: Call, action: Callable[[HeldCall], Awaitable[T]]
    ) -> T | None:
        """Run the action in its turn. Return None if the call was replaced."""
        with self.queue.join(call), suppress(ReplacedError):
            async with deadline():
                return await HeldCall(self, call).run(action)
        return None


class HeldCall:
    """One call while it waits and runs. Its action reaches the projector through it."""

    def __init__(self, commands: Commands, call: Call) -> None:
        self.readiness = commands.power.readiness
        self.attempt = Attempt(now(), Power.UNKNOWN)
        self._commands = commands
        self._call = call
        self._retries = Retries()
        # Something that must not happen twice may have happened.
        self._committed = False

    def repeatable(self, request: Request) -> bool:
        """Whether the request, as this projector gets it, is harmless twice."""
        return self._commands.sender.prepare(request).repeatable

    async def ask(
        self,
        request: Request,
        priority: Priority = Priority.COMMAND,
        *,
        hoped: Hope | None = None,
    ) -> Reply:
        """Return an acknowledgement or a value; a refusal is raised."""
        commands, call = self._commands, self._call
        prepared = commands.sender.prepare(request)
        if prepared.guarded and self.attempt.power.may_refuse_reads:
            raise RefusedError  # as a warming unit would, but at no cost
        while True:
            try:
                reply = await commands.sender.ask(
                    request,
                    priority,
                    lambda: commands.ready and (request.reads or call.end is None),
                    hoped=hoped,
                )
                break
            except WithdrawnError:
                if not request.reads:
                    raise
                # Starting the attempt anew could repeat a step that this reads back.
                await self._await_turn()
            except NoReplyError:
                self._committed |= not prepared.repeatable
                raise
        if request.kind is not Kind.RAW:
            reply.raise_if_refused()
        if request.reads and not request.any_time:
            self.readiness.tell(Evidence.READ_ANSWERED)
        return reply

    async def give_way(self) -> None:
        """Let waiting commands go first, and stop if this call has been replaced."""
        self._call.aside = True
        self._commands.queue.release(self._call)
        await self._await_turn()

    async def pause(self, until: float) -> None:
        """Wait between two reads. Others go first, unless they too would be ignored."""
        if self.attempt.power.may_ignore_writes:
            await self._commands.news.until(lambda: self._call.end, until)
        else:
            await self._rest(until, aside=True)
        await self._await_turn()

    async def run[T](self, action: Callable[[HeldCall], Awaitable[T]]) -> T:
        """Make attempts until one ends the call."""
        while True:
            self.attempt = Attempt(now(), Power.UNKNOWN)
            try:
                await self._await_power()
            except (NoReplyError, LinkError) as error:
                await self._await_retry(error, allowed=self._allows_retry(error))
                continue
            await self._await_turn()
            self.attempt = Attempt(now(), self.readiness.power)
            try:
                return await action(self)
            except WithdrawnError, ProjectorOffError:
                self._commands.queue.release(self._call)
            except (RefusedError, IgnoredError, NoReplyError, LinkError) as error:
                if self._committed:
                    raise
                # The remote may have switched it off since the last poll.
                with suppress(NoReplyError, LinkError):
                    await self._commands.power.read_shared()
                allowed = self._allows_retry(error) or not self._commands.ready
                await self._await_retry(error, allowed=allowed)

    def _allows_retry(self, error: ProjectorError) -> bool:
        return self._retries.allow(error, self.attempt, self._commands.sender.down_at)

    async def _await_retry(self, error: ProjectorError, *, allowed: bool) -> None:
        if not allowed:
            raise error
        retries, attempt = self._retries, self.attempt
        start = retries.next_start(error, attempt, now())
        await self._rest(
            min(start, self.readiness.next_change),
            aside=retries.steps_aside(error, attempt, self._call.first),
        )

    async def _rest(self, until: float, *, aside: bool) -> None:
        call = self._call
        call.aside, call.resting = aside, True
        self._commands.queue.release(call)
        await self._commands.news.until(lambda: call.end, until)
        call.resting = False

    async def _await_power(self) -> None:
        commands, call = self._commands, self._call
        if commands.coming_on or call.end:
            return
        grace = now() + _SCENE_GRACE
        # The remote may have switched it on since the last poll.
        if not self.readiness.is_off_line:
            await commands.power.read_shared()
        await commands.news.until(lambda: commands.coming_on or call.end, grace)

    async def _await_turn(self) -> None:
        commands, call = self._commands, self._call
        await commands.news.until(
            lambda: (
                call.end
                or not commands.coming_on
                or (commands.ready and commands.queue.take_turn(call))
            )
        )
        call.check()
        if not commands.coming_on:
            raise commands.end_by_power_off(call)
