"""Send several commands as one call: a walk through a menu, or a reset and a reboot."""

from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ...vocabulary.errors import ProjectorOffError
from ...vocabulary.messages import Request
from ..clock import now
from ..limits import deadline
from .holding import Commands, HeldCall
from .life import Call


@dataclass
class Series:
    """A call that stays in the queue between its commands.

    So whatever ends a call ends all the rest of it, even during a pause.
    """

    commands: Commands
    call: Call
    _run: int | None = None  # in which its first command was taken

    async def send(self, request: Request) -> None:
        """Send the next command in its turn."""

        async def attempt(held: HeldCall) -> None:
            self._check_run()
            reply = await held.ask(request)
            reply.raise_if_refused()  # `ask` returns the refusal of a typed command
            self._run = held.attempt.status.run

        await self.run(attempt)

    async def run(self, action: Callable[[HeldCall], Awaitable[None]]) -> None:
        """Run the next step in its turn."""
        async with deadline():
            await HeldCall(self.commands, self.call).run(action)

    async def pause(self, seconds: float) -> None:
        """Let other calls pass. The pause does not count toward a deadline."""
        call = self.call
        call.rest(now() + seconds, aside=True)
        await self.commands.power.news.until(lambda: call.has_ended, call.rests_until)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Make way for a step that is a call of its own. Fail if the series is over."""
        if self.call.error is not None:
            raise self.call.error
        self._check_run()
        self.call.rest(now(), aside=True)
        yield
        if (status := self.commands.power.status).takes_commands:
            self._run = status.run

    async def reboot(self) -> None:
        """Switch off and on again, unless another power-off comes meanwhile."""
        self.call.rest(now(), aside=True)
        await self.commands.switch_power(on=False, sparing=self.call)
        if not self.call.has_ended:
            await self.commands.switch_power(on=True)

    def _check_run(self) -> None:
        if self._run not in (None, self.commands.power.status.run):
            raise ProjectorOffError  # the remote has switched it off meanwhile
