"""Take a call through its stages: hold it, and make attempts until one ends it."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field
import math

from ...vocabulary.errors import (
    BusyError,
    IgnoredError,
    LinkError,
    NoReplyError,
    ProjectorError,
    ProjectorOffError,
    RefusedError,
)
from ...vocabulary.messages import Kind, Reply, Request
from ..clock import now
from ..limits import deadline
from ..power.evidence import Evidence
from ..power.folding import next_change
from ..power.lingering import may_have_changed
from ..power.reading import PowerReader
from ..power.status import Stage as PowerStage, Wish
from ..power.switching import PowerSwitch
from ..wire.sender import Priority, Sender, ShowsWritten, WithdrawnError
from .life import Call, Event, Purpose, Stage
from .queue import CallQueue
from .retrying import Attempt, Retries

# A scene's settings may be called this long before or after its power command.
_SCENE_GRACE = 2.0
# A scene's calls come in no order, but within this time of each other.
_GATHERING_TIME = 0.05
# A unit may be busy for this long with a change of source.
_SWITCHING_TIME = 5.0


@dataclass
class Commands:
    """Takes every call, and lets a power request overrule the others."""

    sender: Sender
    power: PowerReader
    switch: PowerSwitch
    queue: CallQueue
    # When it last accepted a source. That may have been just before a reload.
    source_sent_at: float = field(default_factory=now)
    _off_asked_at: float = -math.inf  # while that power-off stands

    @property
    def coming_on(self) -> bool:
        """Whether it is worth waiting for the projector."""
        return self.power.status.may_come_on

    @property
    def ready(self) -> bool:
        """Whether a call may send now. A power request may yet find the unit off."""
        status = self.power.status
        return status.may_try_commands and status.wish is Wish.NONE

    async def switch_power(self, *, on: bool, sparing: Call | None = None) -> None:
        """Turn on or off. A power-off ends every call but the one that it spares."""
        self._off_asked_at = -math.inf if on else now()
        if not on:
            self.queue.end_all(self.error_if_off, sparing)
        try:
            await self.switch.switch(on=on)
        except BaseException as error:
            if not on:
                self._off_asked_at = -math.inf
            elif isinstance(error, ProjectorError) and not self.coming_on:
                # "Turn it on first" would be poor advice to the calls that it held.
                failure = error
                self.queue.end_all(lambda call: failure)
            raise

    def error_if_off(self, call: Call) -> Exception | None:
        """Return what a projector that is off means to a call, if it is an error."""
        same_scene = abs(call.asked_at - self._off_asked_at) <= _SCENE_GRACE
        replaced = same_scene and call.purpose is not Purpose.OTHER
        return None if replaced or call.met_by_standby else ProjectorOffError()

    async def run[T](
        self, call: Call, action: Callable[[HeldCall], Awaitable[T]]
    ) -> T | None:
        """Run the action in its turn. Return None if the call was replaced."""
        with self.queue.join(call):
            async with deadline():
                return await HeldCall(self, call).run(action)


class HeldCall:
    """One call while it waits and runs. Its action reaches the projector through it.

    `WithdrawnError` unwinds an attempt that cannot go on. The call's stage then says
    whether another one follows.
    """

    attempt: Attempt

    def __init__(self, commands: Commands, call: Call) -> None:
        self.power = commands.power
        self._commands = commands
        self.call = call
        self._retries = Retries()

    async def run[T](self, action: Callable[[HeldCall], Awaitable[T]]) -> T | None:
        """Make attempts until the call has ended."""
        call = self.call
        while await self._reach_turn():
            self.attempt = self._new_attempt()
            try:
                return await action(self)
            except WithdrawnError:
                if self.attempt.may_have_acted and call.purpose is not Purpose.SET:
                    call.end(NoReplyError())
                call.move(Event.HELD_BACK)
            except (RefusedError, IgnoredError, NoReplyError, LinkError) as error:
                await self._after_failure(error)
        if call.error is not None:
            raise call.error
        return None

    # What an attempt can do

    def repeatable(self, request: Request) -> bool:
        """Whether the request, as this projector gets it, is harmless twice."""
        return self._commands.sender.prepare(request).repeatable

    async def ask(
        self,
        request: Request,
        priority: Priority = Priority.COMMAND,
        *,
        shows_written: ShowsWritten | None = None,
        on_send: Callable[[], None] | None = None,
    ) -> Reply:
        """Return an acknowledgement or a value; a refusal is raised."""
        sender = self._commands.sender
        prepared = sender.prepare(request)
        if prepared.guarded and self.attempt.status.may_refuse_reads:
            # A unit that is still warming would refuse it and count a wrong secret. So
            # it is not sent, and the call is retried as if it had been refused.
            raise RefusedError

        def is_wanted() -> bool:
            may_send = request.reads or not self.call.has_ended
            return may_send and self._commands.ready and self._is_same_run

        reply = None
        while reply is None:
            try:
                reply = await sender.ask(
                    request,
                    priority,
                    is_wanted,
                    shows_written=shows_written,
                    on_send=on_send,
                )
            except WithdrawnError:
                if not request.reads:
                    raise
                # A new attempt could repeat the step that this read is to judge.
                self.call.move(Event.HELD_BACK)
                await self._resume()
            except NoReplyError:
                self.attempt.may_have_acted |= not prepared.repeatable
                raise
        if request.kind is not Kind.RAW:
            reply.raise_if_refused()
        if request.reads and not request.any_time:
            self.power.tell(Evidence.READ_ANSWERED)
        if self.call.first and not request.reads:
            self._commands.source_sent_at = now()
        return reply

    async def give_way(self, seconds: float = 0) -> None:
        """Let waiting calls go first, and any that come within this time."""
        self.call.rest(now() + seconds, aside=True)
        await self._resume()

    async def pause(self, until: float) -> None:
        """Wait between two reads. Others go first, unless they too would be ignored."""
        call = self.call
        if self.attempt.status.may_ignore_writes:
            await self._commands.power.news.until(lambda: call.has_ended, until)
        else:
            call.rest(until, aside=True)
        await self._resume()

    async def make_sure_it_is_on(self) -> None:
        """Read the power state, as the remote may have switched it off unseen."""
        with suppress(NoReplyError, LinkError):
            await self._commands.power.read_shared()
        if not self._commands.ready:
            self.call.move(Event.HELD_BACK)
        await self._resume()

    async def _resume(self) -> None:
        """Get the projector back for this attempt, unless the attempt is void."""
        if not (await self._reach_turn() and self._is_same_run):
            raise WithdrawnError

    @property
    def _is_same_run(self) -> bool:
        """Whether the projector has stayed on since the attempt began."""
        return self.attempt.status.run == self.power.status.run

    def _new_attempt(self) -> Attempt:
        return Attempt(now(), self.power.status)

    # The stages

    async def _reach_turn(self) -> bool:
        """Go through the stages until it runs. Return False if it has ended."""
        while True:
            match self.call.stage:
                case Stage.ARRIVING:
                    await self._arrive()
                case Stage.WAITING | Stage.WAITING_ASIDE:
                    await self._wait()
                case Stage.RESTING | Stage.RESTING_ASIDE:
                    await self._rest()
                case Stage.RUNNING:
                    return True
                case Stage.LEAVING | Stage.ENDED:
                    return False

    async def _arrive(self) -> None:
        commands, call, power = self._commands, self.call, self.power
        look = self._new_attempt()
        # The remote may have switched it on since the last poll.
        resting = commands.sender.pacing.silent_until > look.started + _SCENE_GRACE
        no_mains = power.status.stage is PowerStage.NO_MAINS
        if not (commands.coming_on or no_mains or resting):
            try:
                await commands.power.read_shared()
                says_off = power.status.in_standby and not commands.coming_on
                if says_off and not call.met_by_standby:
                    await self._await_hidden_change()
            except (NoReplyError, LinkError) as error:
                # Some are silent while they cool, and some leave the line in standby.
                is_off = power.can_be_woken and power.status.is_shown(on=False)
                if not (power.status.in_transition or is_off):
                    self._rest_or_end(error, look)
                    return
        grace = _SCENE_GRACE if call.has_grace else 0
        await commands.power.news.until(
            lambda: commands.coming_on or call.has_ended, look.started + grace
        )
        if commands.coming_on:
            call.move(Event.PROJECTOR_COMING)
        else:
            call.end(commands.error_if_off(call))

    async def _await_hidden_change(self) -> None:
        commands, call = self._commands, self.call
        await may_have_changed(
            commands.sender, commands.power, lambda: not call.has_ended
        )

    def _rest_or_end(self, error: ProjectorError, look: Attempt) -> None:
        if self._retries.allow(error, look, self._commands.sender.down_at):
            self.call.rest(self._retries.next_start(error, look, now()), aside=False)
        else:
            self.call.end(error)

    async def _wait(self) -> None:
        commands, call, news = self._commands, self.call, self.power.news

        def is_its_turn() -> bool:
            return commands.ready and commands.queue.is_next(call)

        def is_in_vain() -> bool:
            return call.has_ended or not commands.coming_on

        gathers = call.stage is Stage.WAITING and call.follows_others
        while True:
            await news.until(lambda: is_in_vain() or is_its_turn())
            if is_in_vain() or not gathers:
                break
            # It waits a moment for a call that must go first. A scene, for one, asks
            # for its source only after its power-on has returned.
            if not await news.until(lambda: not is_its_turn(), now() + _GATHERING_TIME):
                break
        call.move(Event.TURN_CAME if commands.coming_on else Event.PROJECTOR_OFF)

    async def _rest(self) -> None:
        call = self.call
        if call.rests_until > now():
            await self._commands.power.news.until(
                lambda: call.has_ended, call.rests_until
            )
        call.move(Event.RESTED)

    async def _after_failure(self, error: ProjectorError) -> None:
        """End the call with the error, or let it rest before another attempt."""
        commands, call, attempt = self._commands, self.call, self.attempt
        if attempt.may_have_acted or call.has_ended:
            call.end(error)
            return
        # Unless its warm-up has just ended, the remote may have switched it off.
        if not (attempt.status.in_transition and self.power.status.takes_commands):
            with suppress(NoReplyError, LinkError):
                await commands.power.read_shared()
        explained = self._retries.allow(error, attempt, commands.sender.down_at)
        switching = attempt.started < commands.source_sent_at + _SWITCHING_TIME
        explained |= switching and isinstance(error, BusyError)
        if isinstance(error, BusyError) and not explained:
            await self._await_hidden_change()
        status = self.power.status
        if explained or not (status.may_try_commands and self._is_same_run):
            start = self._retries.next_start(error, attempt, now())
            aside = self._retries.steps_aside(error, attempt, call.first)
            call.rest(min(start, next_change(status)), aside=aside)
        else:
            call.end(error)
