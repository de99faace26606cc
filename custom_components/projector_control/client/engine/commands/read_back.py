"""Read a setting for a call, and judge a write by what is read after it."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ...errors import (
    IgnoredError,
    NoReplyError,
    NoValueError,
    ProjectorError,
    ProjectorOffError,
)
from ...messages import Outcome, Reply, Request
from ...settings import NO_SIGNAL, Choice, Level, Setting, UnknownCodeError, Value
from ..clock import now
from ..polling.knowledge import Knowledge, Seen
from ..power.states import Evidence
from ..wire.sender import Hope
from .holding import HeldCall

ATTEMPTS = 3
# How long an accepted command may take to show in a read.
_EFFECT_TIME = 5.0
_FRESH = 6.0
_FIRST_PAUSE, _LONGEST_PAUSE = 0.2, 1.0


def _in_words(seen: Seen) -> object:
    return ("off", "on")[seen] if isinstance(seen, bool) else seen


@dataclass
class ReadBack:
    """One call's reads of one setting."""

    call: HeldCall
    knowledge: Knowledge
    setting: Setting
    readable: bool

    def hope_for(self, value: Value) -> Hope:
        """Return the test of whether a reply shows this value."""

        def shows_it(reply: Reply) -> bool:
            with suppress(ValueError, UnknownCodeError):
                is_value = reply.outcome is Outcome.VALUE
                return is_value and self.setting.decode(reply.value, value) == value
            return False

        return shows_it

    async def read(
        self, expected: Value | None = None, attempts: int = ATTEMPTS
    ) -> Seen:
        """Read the value from the projector."""
        hoped = None if expected is None else self.hope_for(expected)
        ask = partial(self.call.ask, hoped=hoped)
        while True:
            attempts -= 1
            try:
                return await self.knowledge.read(self.setting, ask, expected)
            except NoReplyError, NoValueError:
                if not attempts:
                    raise

    async def look(
        self, expected: Value | None = None, attempts: int = ATTEMPTS
    ) -> Seen | None:
        """Read the value, or return None if it cannot be read."""
        if not self.readable:
            return None
        answered = self.setting.key in self.knowledge.answered
        try:
            return await self.read(expected, attempts if answered else 1)
        except ProjectorOffError:  # it was not asked
            raise
        except ProjectorError:
            return None

    async def read_until(
        self, done: Callable[[Seen], bool], expected: Value | None = None
    ) -> Seen:
        """Read until `done`, or until a command has had its time to take effect."""
        return await self._repeat(lambda: self.read(expected), done)

    async def look_until(
        self, done: Callable[[Seen | None], bool], expected: Value
    ) -> Seen | None:
        """Do the same for a setting that perhaps cannot be read."""
        if not self.readable:
            return None
        return await self._repeat(lambda: self.look(expected, 2), done)

    async def before_write(self) -> Seen | None:
        """Return what it reads now, if that is known."""
        if not isinstance(self.setting, Level):
            return self.knowledge.last_read(self.setting.key)
        # Only a fresh value tells a level that was rounded from one that was ignored.
        before = self.knowledge.last_read(self.setting.key, since=now() - _FRESH)
        return await self.look(attempts=1) if before is None else before

    async def confirm(
        self, request: Request, wanted: Value, before: Seen | None
    ) -> None:
        """Raise if an accepted write leaves the setting reading as it did before."""
        readiness = self.call.readiness
        if before == wanted:
            before = None

        def settled(seen: Seen | None) -> bool:
            nonlocal before
            if seen is None:  # a unit that answers no read at all may be warming
                return not readiness.power.may_refuse_reads
            if seen in (wanted, NO_SIGNAL) or self._is_rounded(wanted, seen):
                return True
            # With nothing to compare with, the first answer stands for the old value.
            before = seen if before is None else before
            return seen != before

        seen = await self.look_until(settled, wanted)
        if seen is None:
            may_be_warming = self.readable and readiness.power.may_refuse_reads
            if may_be_warming and self.call.repeatable(request):
                raise IgnoredError(value="?")
            self.knowledge.assume(self.setting.key, wanted)
        elif not settled(seen):
            self._blame_the_table_or_fail(wanted, seen)
        elif before is not None and seen not in (before, NO_SIGNAL):
            readiness.tell(Evidence.WRITE_TOOK_EFFECT)

    def _is_rounded(self, wanted: Value, seen: Seen) -> bool:
        """Whether a level reads as near to the wanted value as the unit may get."""
        match self.setting, wanted, seen:
            case Level(tolerance=tolerance), int(target), int(reached):
                return abs(reached - target) <= tolerance
        return False

    def _blame_the_table_or_fail(self, wanted: Value, seen: Seen) -> None:
        """Bear with an option that this unit has never reported: tables are wrong."""
        key, knowledge = self.setting.key, self.knowledge
        if (
            self.call.attempt.power.may_ignore_writes
            or not isinstance(self.setting, Choice)
            or knowledge.has_reported(key, wanted)
        ):
            raise IgnoredError(value=_in_words(seen))
        knowledge.warn_of_table(key, f"accepted {key} {wanted} but still reads {seen}")

    async def _repeat[T](
        self, read: Callable[[], Awaitable[T]], done: Callable[[T], bool]
    ) -> T:
        end, pause = now() + _EFFECT_TIME, _FIRST_PAUSE
        while not done(seen := await read()) and now() < end:
            await self.call.pause(min(now() + pause, end))
            pause = min(2 * pause, _LONGEST_PAUSE)
        return seen
