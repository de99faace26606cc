"""Send several commands, such as the keys of a walk through a menu, as one call."""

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
            if self._run not in (None, held.attempt.status.run):
                raise ProjectorOffError  # the remote has restarted it meanwhile
            await held.ask(request)
            self._run = held.attempt.status.run

        async with deadline():
            await HeldCall(self.commands, self.call).run(attempt)

    async def pause(self, seconds: float) -> None:
        """Let other calls pass. The pause does not count toward a deadline."""
        call = self.call
        call.rest(now() + seconds, aside=True)
        await self.commands.power.news.until(lambda: call.has_ended, call.rests_until)
