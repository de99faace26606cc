"""How each kind of setting is changed, once the projector takes commands."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass

from .errors import (
    IgnoredError,
    InvalidInputError,
    NoReplyError,
    ProjectorError,
    RefusedError,
)
from .exchange import Priority
from .messages import Request
from .read_back import ATTEMPTS, Reader
from .settings import Choice, Level, Setting, Toggle, Value

# Steps between two reads. Reading after each one would halve a slider's speed.
_BURST = 32


def _stopped_at(value: object) -> ProjectorError:
    return ProjectorError("not_reached", value=value)


@dataclass
class Operation(Reader):
    """One attempt at changing one setting."""

    async def set(self, value: Value) -> None:
        """Bring the setting to a checked value, by its fallbacks if it is refused."""
        forms = [form for form in self.setting.forms if form.can_write(value)]
        if not forms:
            if await self.read(value) != value:
                raise InvalidInputError("option_read_only", value=value)
            return
        for form in forms[:-1]:
            with suppress(RefusedError):
                await self._set(form, value)
                return
        await self._set(forms[-1], value)

    async def _set(self, form: Setting, value: Value) -> None:
        match form:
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
        measured = await self.look()
        before = self.knowledge.values.get(level.key)
        request = level.up if up else level.down
        assert request is not None
        if up and high < level.maximum and measured is None:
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
        elif measured is None:
            await self._write(request, before)

    async def _write(self, request: Request, value: Value) -> None:
        """Write a value. An assumed one is forgotten if the outcome is not known."""
        before = await self.before_write()
        try:
            if await self._deliver(request, value):
                await self.confirm(value, before)
        except NoReplyError, asyncio.CancelledError:
            if not self.readable:
                self.knowledge.assume(self.setting.key, None)
            raise

    async def _deliver(self, request: Request, value: Value) -> bool:
        """Return True if it is acknowledged, or False if it reads as wanted anyway.

        Only a write that is harmless twice is sent again.
        """
        attempts = ATTEMPTS if self.channel.repeatable(request) else 1
        for attempt in range(1, attempts + 1):
            try:
                await self.channel.ask(request)
            except RefusedError:
                # Units also refuse to set what is already set, perhaps by a lost try.
                if await self._is_already(value):
                    return False
                if attempt > 1 and not self.readable:
                    raise NoReplyError from None
                raise
            except NoReplyError:
                # What cannot be sent again gets the whole time to show.
                patient = attempt == attempts
                seen = await self.look_until(
                    lambda seen: seen in (value, None) or not patient,  # noqa: B023
                    value,
                )
                if seen == value:
                    return False
                if patient:
                    raise
            else:
                return True
        raise NoReplyError

    async def _is_already(self, value: Value) -> bool:
        if (seen := await self.look(value)) is not None:
            return seen == value
        # With no read, the last accepted write is the only evidence there is.
        return (
            self.channel.proven
            and self.knowledge.is_assumed(self.setting)
            and self.knowledge.values.get(self.setting.key) == value
        )

    async def _flip(self, toggle: Toggle, value: bool) -> None:
        """Set a toggle whose "on" may invert it, so look before sending."""
        current: object = self.knowledge.values.get(toggle.key)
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
        for _ in range(2 * len(self.setting.codes) + ATTEMPTS):
            if current == target:
                return
            before, failure = current, await self._try(request)
            await self.channel.give_way()
            current = await self.read_until(
                lambda seen: seen != before or failure is not None,  # noqa: B023
                target,
            )
            stuck = stuck + 1 if current == before else 0
            if stuck and (stuck >= ATTEMPTS or not isinstance(failure, NoReplyError)):
                raise failure or IgnoredError(value=current)
            if not stuck and current == start:
                break
        if current != target:
            raise _stopped_at(current)

    async def _step(self, level: Level, target: int) -> None:
        """Step toward the target, never sending more steps than it is away."""
        current = await self.read()
        assert isinstance(current, int)
        stride, stuck = 0, 0
        while distance := target - current:
            request = level.up if distance > 0 else level.down
            assert request is not None
            # The first step is read back alone, to see how far one step goes.
            count = min(abs(distance) // stride, _BURST) if stride else 1
            if not count:
                raise _stopped_at(current)
            before = current
            current, failure = await self._burst(request, count, before, stride or 1)
            if moved := abs(current - before):
                stride, stuck = stride or moved, 0
                if abs(target - current) >= abs(distance):
                    raise _stopped_at(current)
            elif (stuck := stuck + 1) >= ATTEMPTS or not isinstance(
                failure, NoReplyError
            ):
                if stride and not isinstance(failure, NoReplyError):
                    raise _stopped_at(current)
                raise failure or IgnoredError(value=current)

    async def _burst(
        self, request: Request, count: int, before: int, stride: int
    ) -> tuple[int, ProjectorError | None]:
        """Send steps until one fails. Return where they led, and that failure."""
        accepted, failure = 0, None
        while accepted < count:
            await self.channel.give_way()
            if failure := await self._try(request):
                break
            accepted += 1
        seen = await self.read_until(
            lambda seen: (
                isinstance(seen, int) and abs(seen - before) >= accepted * stride
            )
        )
        assert isinstance(seen, int)
        return seen, failure

    async def _try(self, request: Request) -> ProjectorError | None:
        """Send a step. Whether it worked is for the next read to say."""
        try:
            await self.channel.ask(request, Priority.STEP)
        except (NoReplyError, RefusedError) as error:
            return error
        return None
