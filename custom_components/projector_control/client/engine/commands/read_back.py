"""Read a setting for a call, and judge a write by what is read after it."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ...vocabulary.errors import (
    IgnoredError,
    NoReplyError,
    NoValueError,
    ProjectorError,
    RefusedError,
)
from ...vocabulary.messages import Outcome, Reply, Request
from ...vocabulary.settings import (
    NO_SIGNAL,
    Choice,
    Level,
    Setting,
    UnknownCodeError,
    Value,
)
from ..clock import now
from ..polling.knowledge import Knowledge, Seen, UnknownCode
from ..polling.pending import EFFECT_TIME, Effect
from ..polling.reading import read_setting
from ..power.evidence import Evidence
from ..power.status import Stage
from ..wire.sender import Priority, ShowsWritten
from .holding import HeldCall

ATTEMPTS = 3
_FRESH = 6.0
_FIRST_PAUSE, _LONGEST_PAUSE = 0.2, 1.0


def _in_words(seen: Seen) -> object:
    return ("off", "on")[seen] if isinstance(seen, bool) else seen


class Patience:
    """The pauses between reads, for as long as a command may take to show in one."""

    def __init__(self, call: HeldCall, seconds: float = EFFECT_TIME) -> None:
        self._call = call
        self._end = now() + seconds
        self._pause = _FIRST_PAUSE

    async def pause(self) -> bool:
        """Wait before the next read. Return False if the time is up."""
        if now() >= self._end:
            return False
        await self._call.pause(min(now() + self._pause, self._end))
        self._pause = min(2 * self._pause, _LONGEST_PAUSE)
        return True


@dataclass
class ReadBack:
    """One call's reads of one setting."""

    call: HeldCall
    knowledge: Knowledge
    setting: Setting
    readable: bool

    @property
    def _switching_time(self) -> float:
        return self.setting.switching_time if isinstance(self.setting, Choice) else 0

    @property
    def _effect_time(self) -> float:
        """How long a change of this setting may take to show in a read."""
        return max(EFFECT_TIME, self._switching_time)

    def check_for(self, value: Value) -> ShowsWritten:
        """Return the test of whether a reply shows this value."""

        def shows_it(reply: Reply) -> bool:
            with suppress(ValueError, UnknownCodeError):
                is_value = reply.outcome is Outcome.VALUE
                return is_value and self.setting.decode(reply.value, value) == value
            return False

        return shows_it

    async def send(
        self,
        request: Request,
        effect: Effect,
        priority: Priority = Priority.COMMAND,
        shows_written: ShowsWritten | None = None,
    ) -> None:
        """Send a change. Until its effect shows, reads may give the old value."""
        key, pending = self.setting.key, self.knowledge.pending
        earlier = pending.get(key)
        blanks = bool(self._switching_time)
        note = partial(pending.add, key, effect, self._effect_time, blanks_first=blanks)
        try:
            await self.call.ask(
                request, priority, shows_written=shows_written, on_send=note
            )
        except RefusedError:
            pending.put(key, earlier)
            raise

    async def read(
        self, expected: Value | None = None, attempts: int = ATTEMPTS
    ) -> Seen:
        """Read the value from the projector."""
        shows_written = None if expected is None else self.check_for(expected)
        ask = partial(self.call.ask, shows_written=shows_written)
        while True:
            attempts -= 1
            try:
                return await read_setting(
                    self.knowledge, self.setting, ask, expected, decides=True
                )
            except NoReplyError, NoValueError:
                if not attempts:
                    raise

    async def current(
        self, expected: Value | None = None, attempts: int = ATTEMPTS
    ) -> Seen:
        """Read until every change so far shows, or has had its time to.

        Whatever decides what to send next must rest on this, not on a single read.
        """
        patience = Patience(self.call, self._effect_time)
        while True:
            seen = await self.read(expected, attempts)
            if not (self.is_pending and await patience.pause()):
                return seen

    async def look(
        self, expected: Value | None = None, attempts: int = ATTEMPTS
    ) -> Seen | None:
        """Do as `read`, but return None if it cannot be read."""
        with suppress(ProjectorError):
            if self.readable:
                return await self.read(expected, self._if_ever_answered(attempts))
        return None

    async def look_at_current(self, expected: Value | None = None) -> Seen | None:
        """Do as `current`, but return None if it cannot be read."""
        with suppress(ProjectorError):
            if self.readable:
                return await self.current(expected, self._if_ever_answered(ATTEMPTS))
        return None

    @property
    def is_pending(self) -> bool:
        """Whether a change has gone out that no read has shown yet."""
        return bool(self.knowledge.pending.get(self.setting.key).changes)

    def follows_another(self, wanted: Value) -> bool:
        """Whether a read may yet show an earlier change to some other value."""
        changes = self.knowledge.pending.get(self.setting.key).changes
        return any(it.effect != wanted for it in changes)

    def _if_ever_answered(self, attempts: int) -> int:
        return attempts if self.setting.key in self.knowledge.answered else 1

    async def before_write(self, wanted: Value) -> Seen | None:
        """Return what it reads now, if that is known."""
        if (
            self.follows_another(wanted)
            and self.setting.key in self.knowledge.answered
            and self.knowledge.pending.get(self.setting.key).stale in (None, wanted)
        ):
            # Once overwritten, the earlier change could never be seen to have passed.
            await self.look(attempts=1)
        if not isinstance(self.setting, Level):
            return self.knowledge.last_read(self.setting.key)
        # Only a fresh value tells a level that was rounded from one that was ignored.
        before = self.knowledge.last_read(self.setting.key, since=now() - _FRESH)
        return await self.look(attempts=1) if before is None else before

    async def confirm(
        self, request: Request, wanted: Value, before: Seen | None, *, overlaps: bool
    ) -> None:
        """Raise unless an accepted write shows in a read, or no read can tell.

        While it `overlaps` an earlier change, a read may tell of that one, or of the
        time before it.
        """
        power, patience = self.call.power, Patience(self.call, self._effect_time)
        may_repeat = self._may_be_ignored and self.call.repeatable(request)
        old = None if before == wanted else before
        last: Seen | None = None  # after one, a failed read is no reason to assume
        while True:
            seen = await self.look(wanted, 2)
            if seen is None and last is None:
                # A unit that answers no read at all may still be warming.
                worth_waiting = self.readable and power.status.may_refuse_reads
                if not (worth_waiting and await patience.pause()):
                    return await self._assume(request, wanted)
                continue
            if seen == NO_SIGNAL and not (may_repeat or self.is_pending):
                # It names no input, so the acknowledgement is all there is to go by.
                self.knowledge.hidden[self.setting.key] = wanted
                return await self.call.make_sure_it_is_on()
            if seen is not None:
                has_moved = not overlaps and old not in (None, seen)
                earlier = self.knowledge.pending.get(self.setting.key).earlier
                overlaps, is_due = bool(earlier), all(it.is_excused for it in earlier)
                if has_moved and (seen == wanted or self._may_stand_for(wanted, seen)):
                    break
                if is_due and self._matches(wanted, seen):
                    break
                # With no value from before, the first answer stands for it.
                old = last = seen
            if not await patience.pause():
                assert last is not None
                return await self._fail_or_blame_the_table(wanted, last)
        return self._accept(wanted, old, seen)

    @property
    def _may_be_ignored(self) -> bool:
        """Whether the unit may still be warming, and so acknowledge what it drops."""
        return self.call.attempt.status.may_ignore_writes

    def _matches(self, wanted: Value, seen: Seen) -> bool:
        """Whether a read shows the wanted value."""
        # In a mode where the write may do nothing, a near value may be the old one.
        if self.knowledge.missing_mode(self.setting) is not None:
            return seen == wanted
        return self.setting.is_near(seen, wanted)

    def _may_stand_for(self, wanted: Value, seen: Seen) -> bool:
        """Whether a read could be this unit's way to report the wanted value.

        It may round a level. For an option it may have a code that our table lacks,
        unless it has reported that option before.
        """
        row, knowledge = self.setting, self.knowledge
        if not isinstance(row, Choice):
            return isinstance(row, Level)
        if seen == NO_SIGNAL or knowledge.has_reported(row.key, wanted):
            return False
        if isinstance(seen, UnknownCode) or knowledge.new_codes.shows(row.key, seen):
            return True
        # The table may have one option under two names: the wanted one, which cannot
        # be read, and the one that was read, which cannot be written.
        return not row.codes.get(str(wanted)) and not row.can_write(seen)

    def _accept(self, wanted: Value, old: Seen | None, seen: Seen) -> None:
        """Take a read for the write's effect, though it may not be the wanted value."""
        key, pending = self.setting.key, self.knowledge.pending
        pending.excuse(key)
        if old is None or seen == old:
            return
        if old != NO_SIGNAL:  # or it was there all along, and only the signal is new
            self.call.power.tell(Evidence.WRITE_TOOK_EFFECT)
        # It may be a late read, and a step from too low a one could pass the maximum.
        is_low = isinstance(seen, int) and isinstance(wanted, int) and seen < wanted
        if not (is_low and self.knowledge.is_capped(self.setting)):
            pending.clear(key)

    async def _assume(self, request: Request, wanted: Value) -> None:
        """Take the acknowledgement's word for a write that cannot be read back."""
        may_be_warming = self.readable and self.call.power.status.may_refuse_reads
        # Some units acknowledge and drop a write while they warm up. If this one has
        # answered no read yet, it may be doing that, so fail this attempt: the call
        # then sends the write again. That needs a write that is harmless twice.
        was_too_soon = self.call.attempt.status.stage is Stage.SAYS_ON
        if (may_be_warming or was_too_soon) and self.call.repeatable(request):
            raise IgnoredError(value="?")
        # It has given this value before. Perhaps the remote has just switched it off.
        if self.setting.key in self.knowledge.answered:
            await self.call.make_sure_it_is_on()
        self.knowledge.assume(self.setting.key, wanted)

    async def _fail_or_blame_the_table(self, wanted: Value, seen: Seen) -> None:
        """Fail a write that no read has shown, unless our table may be at fault."""
        is_choice = isinstance(self.setting, Choice)
        if self._may_be_ignored or not (
            is_choice and self._may_stand_for(wanted, seen)
        ):
            raise IgnoredError(value=_in_words(seen))
        await self.call.make_sure_it_is_on()
        key = self.setting.key
        finding = f"accepted {key} {wanted} but still reads {seen}"
        self.knowledge.warn_of_table(key, finding)
