"""How each kind of setting is read and written, once the projector takes commands."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass

from .channel import Channel
from .errors import NoReplyError, ProjectorError, RefusedError
from .exchange import Priority
from .knowledge import Knowledge
from .messages import Request
from .settings import Choice, Level, Setting, Toggle, Value

_ATTEMPTS = 3
# Steps between two reads. Reading after each one would halve a slider's speed.
_BURST = 32


def _stopped_at(value: Value | None) -> ProjectorError:
    return ProjectorError("not_reached", value="?" if value is None else value)


@dataclass
class Operation:
    """One attempt at reading or changing one setting."""

    channel: Channel
    knowledge: Knowledge
    setting: Setting
    readable: bool

    async def read(
        self, expected: Value | None = None, attempts: int = _ATTEMPTS
    ) -> Value | None:
        """Read the value from the projector. None is a code in no table."""
        assert self.setting.read is not None
        while True:
            attempts -= 1
            try:
                reply = await self.channel.ask(self.setting.read)
                return self.knowledge.take_reply(self.setting, reply.value, expected)
            except ValueError:
                if not attempts:
                    raise ProjectorError("no_value") from None
            except NoReplyError:
                if not attempts:
                    raise

    async def set(self, value: Value) -> None:
        """Bring the setting to a checked value."""
        match self.setting:
            case Toggle(may_flip=True) as toggle:
                await self._flip(toggle, bool(value))
            case Toggle(on=on, off=off):
                await self._write(on if value else off, value)
            case Choice(cycle=Request() as cycle):
                await self._cycle(cycle, value)
            case Choice(writes=writes):
                await self._write(writes[str(value)], value)
            case Level(write=write) as level:
                assert isinstance(value, int)
                if write is None:
                    await self._step(level, value)
                else:
                    await self._write(write(value), value)

    async def nudge(self, level: Level, *, up: bool) -> None:
        """Move a level by one step from wherever it is."""
        low, high = self.knowledge.range(level)
        before = self.knowledge.values.get(level.key)
        measured = False
        if self.readable:
            with suppress(RefusedError):
                before, measured = await self.read(), True
        request = level.up if up else level.down
        assert request is not None
        if up and high < level.maximum and not measured:
            # A step from a level that cannot be read could pass the user's maximum.
            if level.write is None:
                raise ProjectorError("no_value")
            target = min(before + 1, high) if isinstance(before, int) else high
            await self._write(level.write(target), target)
        elif not isinstance(before, int):
            await self.channel.ask(request)
        elif before < high if up else before > low:
            await self._write(request, before + (1 if up else -1))
        # The remote may have moved an assumed level away from its end.
        elif not self.readable:
            await self._write(request, before)

    async def _read_back(self, wanted: Value, attempts: int) -> bool | None:
        """Return whether it reads as wanted, or None if it cannot be read."""
        if self.readable:
            with suppress(ProjectorError):
                return await self.read(wanted, attempts) == wanted
        return None

    async def _write(self, request: Request, value: Value) -> None:
        """Write a value. An assumed one is forgotten if the outcome is not known."""
        try:
            await self._attempt_write(request, value)
        except NoReplyError, asyncio.CancelledError:
            if not self.readable:
                self.knowledge.set(self.setting.key, None)
            raise

    async def _attempt_write(self, request: Request, value: Value) -> None:
        """Only a write that is harmless twice is sent again."""
        attempts = _ATTEMPTS if self.channel.repeatable(request) else 1
        for attempt in range(1, attempts + 1):
            try:
                await self.channel.ask(request)
            except RefusedError:
                # Units also refuse to set what is already set, perhaps by a lost try.
                if await self._is_already(value):
                    return
                if attempt > 1 and not self.readable:
                    raise NoReplyError from None
                raise
            except NoReplyError:
                if await self._read_back(value, 1 if attempt < attempts else 2):
                    return
                if attempt == attempts:
                    raise
            else:
                if await self._read_back(value, 1) is None:
                    self.knowledge.set(self.setting.key, value)
                return

    async def _is_already(self, value: Value) -> bool:
        if (same := await self._read_back(value, _ATTEMPTS)) is not None:
            return same
        # With no read, the last accepted write is the only evidence there is.
        return (
            self.channel.proven
            and self.knowledge.is_assumed(self.setting)
            and self.knowledge.values.get(self.setting.key) == value
        )

    async def _flip(self, toggle: Toggle, value: bool) -> None:
        """Set a toggle whose "on" may invert it, so look before sending."""
        current = self.knowledge.values.get(toggle.key)
        if self.readable:
            try:
                current = await self.read()
            except RefusedError:
                if not self.knowledge.is_assumed(toggle):
                    current = None
        # An assumed "off" may be stale, and the code for off is harmless to repeat.
        if current == value and (value or self.readable):
            return
        try:
            await self._write(toggle.on if value else toggle.off, value)
        except RefusedError:
            if value or not current:
                raise
            await self._write(toggle.on, value)

    async def _cycle(self, request: Request, target: Value) -> None:
        """Press until the target shows or the options have come round."""
        assert isinstance(self.setting, Choice)
        start = current = await self.read(target)
        stuck = 0
        # Twice the table's length, as the unit may have options that it lacks.
        for _ in range(2 * len(self.setting.codes) + _ATTEMPTS):
            if current == target:
                return
            before, failure = current, await self._try(request)
            await self.channel.give_way()
            current = await self.read(target)
            stuck = stuck + 1 if current == before and current is not None else 0
            if stuck and (stuck >= _ATTEMPTS or not isinstance(failure, NoReplyError)):
                raise failure or _stopped_at(current)
            if not stuck and current == start and start is not None:
                break
        if current != target:
            raise _stopped_at(current)

    async def _step(self, level: Level, target: int) -> None:
        """Step toward the target, never sending more steps than it is away."""
        current = await self._read_level()
        stride, stuck = 0, 0
        while distance := target - current:
            request = level.up if distance > 0 else level.down
            assert request is not None
            # The first step is read back alone, to see how far one step goes.
            count = min(abs(distance) // stride, _BURST) if stride else 1
            if not count:
                raise _stopped_at(current)
            failure = None
            for _ in range(count):
                await self.channel.give_way()
                if failure := await self._try(request):
                    break
            before, current = current, await self._read_level()
            if moved := abs(current - before):
                stride, stuck = stride or moved, 0
                if abs(target - current) >= abs(distance):
                    raise _stopped_at(current)
            elif (stuck := stuck + 1) >= _ATTEMPTS or not isinstance(
                failure, NoReplyError
            ):
                if failure is None or (stride and isinstance(failure, RefusedError)):
                    raise _stopped_at(current)
                raise failure

    async def _read_level(self) -> int:
        value = await self.read()
        assert isinstance(value, int)
        return value

    async def _try(self, request: Request) -> ProjectorError | None:
        """Send a step. Whether it worked is for the next read to say."""
        try:
            await self.channel.ask(request, Priority.STEP)
        except (NoReplyError, RefusedError) as error:
            return error
        return None
