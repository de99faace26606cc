"""The rules for a command that the user has typed, for `send_raw` or for a button."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace

from ..engine.commands.calls import Calls
from ..engine.commands.series import Series
from ..engine.power.evidence import Evidence
from ..engine.wire.sender import Priority
from ..vocabulary.errors import ProjectorError
from ..vocabulary.messages import Kind, Reply, Request
from ..vocabulary.profile import Profile

_POWER_KEYS = ("power", "power_off")


def _same_as(request: Request, *known: Request | None) -> Request | None:
    return next((it for it in known if it and it.body == request.body), None)


@dataclass
class RawCommands:
    """Sends them. One that concerns power must not get past the rules for power."""

    calls: Calls

    @property
    def _profile(self) -> Profile:
        return self.calls.knowledge.profile

    async def send(self, request: Request) -> Reply:
        """Return all that comes back for it, even a refusal."""
        request, dialect = replace(request, verbatim=True), self._profile.power
        queries = (dialect.query, dialect.standby_query)
        switches = (dialect.on, *dialect.on_again, *dialect.off)
        if known := _same_as(request, *queries, *switches):
            return await self._send_in_any_state(known)
        await self.check(request)
        with self._if_power_key(request):
            reply = await self.calls.send(request)
        assert reply is not None
        return reply

    async def check(self, request: Request) -> None:
        """Raise for a typed command that this unit must not get."""
        if self._needs_check(request):
            await self.calls.describe(lambda: self._check_now(request))
            self._check_now(request)

    def _needs_check(self, request: Request) -> bool:
        return request.kind is Kind.RAW and self._profile.check_raw is not None

    def _check_now(self, request: Request) -> None:
        if self._profile.check_raw is not None:
            self._profile.check_raw(request)

    async def press(self, request: Request, series: Series) -> None:
        """Send the next key of a series. A power command becomes a power call."""
        dialect = self._profile.power
        on = _same_as(request, dialect.on, *dialect.on_again) is not None
        if on or _same_as(request, *dialect.off):
            with series.aside():
                await self.calls.commands.switch_power(on=on)
            return
        if self._needs_check(request):
            with series.aside():  # the check may have to ask the unit
                await self.check(request)
        with self._if_power_key(request):
            await self.calls.press(request, series)

    async def _send_in_any_state(self, known: Request) -> Reply:
        """Pass a power request whenever it does no harm."""
        commands = self.calls.commands
        if commands.power.status.is_fragile and not known.reads:
            raise ProjectorError("in_transition")
        request = replace(known, kind=Kind.RAW, verbatim=True)
        with nullcontext() if known.reads else self._toggling():
            return await commands.sender.ask(request, Priority.COMMAND)

    def _if_power_key(self, request: Request) -> AbstractContextManager[None]:
        power_keys = map(self._profile.keys.get, _POWER_KEYS)
        return self._toggling() if _same_as(request, *power_keys) else nullcontext()

    @contextmanager
    def _toggling(self) -> Iterator[None]:
        """Doubt the power state after a command that may switch it, however it ends."""
        try:
            yield
        finally:
            self.calls.commands.power.tell(Evidence.TOGGLE_SENT)
