"""Change a setting, once the projector takes commands."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ...vocabulary.errors import (
    IgnoredError,
    InvalidInputError,
    NoReplyError,
    NoValueError,
    RefusedError,
    UnsupportedError,
)
from ...vocabulary.messages import Request
from ...vocabulary.settings import (
    CORE_KEYS,
    HIDING_KEYS,
    Choice,
    Level,
    Setting,
    Toggle,
    Value,
)
from ..clock import now
from ..polling.knowledge import Seen
from ..polling.reading import twice_if_unsupported
from .read_back import ATTEMPTS, ReadBack
from .stepping import cycle_to, step_once, step_to

# Where an unknown volume starts, as a share of the user's maximum.
_QUIET_SHARE = 0.25
# A read that is this many seconds old is as good as a new one.
_JUST_NOW = 0.1


@dataclass
class Writer(ReadBack):
    """One attempt at changing one setting."""

    async def set(self, value: Value) -> None:
        """Bring the setting to a checked value, by its fallbacks if need be."""
        forms = self.knowledge.fallbacks.to_write(self.setting, value)
        if not forms:
            if await self.current(value) != value:
                raise InvalidInputError("option_read_only", value=value)
            return
        for form in forms:
            try:
                await twice_if_unsupported(partial(self._set, form, value))
            except (RefusedError, IgnoredError) as error:
                never = isinstance(error, UnsupportedError)
                if form is forms[-1] or (self.setting.strict_fallbacks and not never):
                    raise
            else:
                self.knowledge.written_by(self.setting, form)
                return

    async def _set(self, form: Setting, value: Value) -> None:
        match form:
            case Toggle(may_flip=True) as toggle:
                await self._flip(toggle, bool(value))
            case Toggle(on=on, off=off):
                await self._write(on if value else off, value)
            case Choice(cycle=Request() as cycle):
                await cycle_to(self, cycle, value)
            case Choice() as choice:
                await self._choose(choice, str(value))
            case Level() as level:
                assert isinstance(value, int)
                await self._set_level(level, value)

    async def _choose(self, choice: Choice, option: str) -> None:
        """Write an option. A write that may step or flip needs a known start."""
        request, lead_in = choice.writes[option], choice.lead_ins.get(option)
        if self.call.repeatable(request) or not choice.may_move_on:
            return await self._write(request, option)
        if self.call.attempt.status.may_refuse_reads:
            raise RefusedError  # a warming unit may drop it unseen, so the call waits
        if lead_in:
            # A read may not tell the last step from the one before, so each of them
            # must be acknowledged.
            for step in (*lead_in, request):
                await self.send(step, option)
            return await self.confirm(request, option, None, overlaps=False)
        if await self.current() != option:
            await self._write(request, option)
        return None

    async def _set_level(self, level: Level, target: int) -> None:
        """Write a level, or step to it where the unit has no direct write."""
        if level.write is not None and not self.knowledge.must_step(level):
            try:
                return await self._write(level.write(target), target)
            except RefusedError:
                if not self._may_step(level):
                    raise
            if not await self._refuses_every_write(level, level.write, target):
                return await self._write(level.write(target), target)
        return await step_to(self, level, target)

    def _may_step(self, level: Level) -> bool:
        """Whether steps are worth a try. They need a read, and fallbacks go first."""
        was_read = self.knowledge.last_read(level.key) is not None
        return level.up is not None and was_read and not level.fallbacks

    async def _refuses_every_write(
        self, level: Level, write: Callable[[int], Request], target: int
    ) -> bool:
        """Find out, and remember, whether a refusal was for the command itself.

        It may have been for the value, or for the moment. So take one step, and write
        the old level back: the unit takes changes now, and has just had that value.
        """
        before = await step_once(self, level, target)
        try:
            await self._write(write(before), before)
        except RefusedError:
            self.knowledge.lacks_direct_write(level)
            return True
        return False

    async def nudge(self, level: Level, *, up: bool) -> None:
        """Move a level by one step from wherever it is."""
        low, high = self.knowledge.range(level)
        measured = self._just_read
        if measured is None:
            measured = await self.look_at_current()
        before = self.knowledge.values.get(level.key)
        request = level.up if up else level.down
        assert request is not None
        if up and self.knowledge.is_capped(level) and measured is None:
            await self._raise_unread(level, request, before)
        elif not isinstance(before, int):
            await self.call.ask(request)
        elif before < high if up else before > low:
            await self._write(request, before + (1 if up else -1))
        # The remote may have moved an assumed level away from its end.
        elif measured is None:
            await self._write(request, before)

    @property
    def _just_read(self) -> Seen | None:
        """What another call read while this one waited, as in a run of steps."""
        since = max(self.call.call.asked_at, now() - _JUST_NOW)
        seen = self.knowledge.last_read(self.setting.key, since)
        return None if self.is_pending else seen

    async def _raise_unread(self, level: Level, step: Request, before: object) -> None:
        """Raise a level that cannot be read, and that the user has set a maximum to."""
        low, high = self.knowledge.range(level)
        # Steps can be counted only where the unit's are as large as ours.
        can_count = self.knowledge.is_assumed(level) and not level.tolerance
        if isinstance(before, int) and can_count:
            # The remote may have lowered it long ago, so writing a level could be loud.
            if before < high:
                await self._write(step, before + 1)
            return
        if level.write is None or self.knowledge.must_step(level):
            raise NoValueError
        # A step from a level that is not known could pass the maximum.
        quiet_start = max(int(high * _QUIET_SHARE), min(low + 1, high))
        target = min(before + 1, high) if isinstance(before, int) else quiet_start
        await self._write(level.write(target), target)

    async def _write(self, request: Request, value: Value) -> None:
        """Write a value. An assumed one is forgotten if the outcome is not known."""
        before = await self.before_write(value)
        overlaps = self.follows_another(value)
        try:
            if await self._deliver(request, value):
                await self.confirm(request, value, before, overlaps=overlaps)
        except NoReplyError, asyncio.CancelledError:
            if not self.readable or self.knowledge.is_assumed(self.setting):
                self.knowledge.assume(self.setting.key, None)
            raise

    async def _deliver(self, request: Request, value: Value) -> bool:
        """Return True if it is acknowledged, or False if it reads as wanted anyway.

        Only a write that is harmless twice is sent again.
        """
        attempts = ATTEMPTS if self.call.repeatable(request) else 1
        provable = attempts > 1 and self.setting.key in self.knowledge.answered
        shows_written = self.check_for(value) if provable else None
        for attempt in range(1, attempts + 1):
            try:
                await self.send(
                    request,
                    value,
                    shows_written=shows_written if attempt == 1 else None,
                )
            except RefusedError:
                # Units also refuse to set what is already set, perhaps by a lost try.
                if await self._is_already(value):
                    return False
                if attempt > 1 and not self.readable:
                    raise NoReplyError from None
                raise
            except NoReplyError as error:
                unanswered = error
                if await self._shows_unanswered(value, is_last=attempt == attempts):
                    return False
            else:
                return True
        raise unanswered

    async def _shows_unanswered(self, value: Value, *, is_last: bool) -> bool:
        """Whether an unanswered write has worked. The last try gets more time."""
        if is_last:
            return await self.look_at_current(value) == value
        return await self.look(value, 2) == value and not self.is_pending

    async def _is_already(self, value: Value) -> bool:
        # Warm-up explains the refusal, and a slow read would delay the next try.
        if self.call.attempt.status.in_transition:
            return False
        if (seen := await self.look_at_current(value)) is not None:
            return seen == value
        if self.call.attempt.status.may_refuse_reads or not self._was_last(value):
            return False
        await self.call.make_sure_it_is_on()
        return True

    def _was_last(self, value: Value) -> bool:
        """Whether it had this value last, and nothing can have changed that unseen.

        Without a signal, some units refuse a setting and its read alike.
        """
        knowledge, key = self.knowledge, self.setting.key
        if knowledge.values.get(key) != value:
            return False
        if knowledge.is_assumed(self.setting):
            return True  # the last accepted write is the only evidence there is
        return not self.follows_another(value) and (
            (key in CORE_KEYS and knowledge.last_read(key) == value)  # at each poll
            or (key in HIDING_KEYS and value is False)  # no start or source sets these
        )

    async def _flip(self, toggle: Toggle, value: bool) -> None:
        """Set a toggle whose "on" may invert it, so look before sending."""
        current: object = self.knowledge.values.get(toggle.key)
        if self.readable:
            try:
                current = await self.current()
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
