"""Read one setting, for a poll or for a call, and store what the reply says.

Few protocols have a checksum, so a damaged reply can look sound. What could do lasting
harm is therefore read again at once, and counts only if the two reads agree.
"""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import cast

from ...vocabulary.errors import (
    NoReplyError,
    NoValueError,
    RefusedError,
    UnsupportedError,
)
from ...vocabulary.messages import Reply, Request
from ...vocabulary.profile import Profile
from ...vocabulary.settings import (
    NO_SIGNAL,
    SOURCE,
    Choice,
    Code,
    Flag,
    Level,
    Reading,
    Setting,
    Unit,
    UnknownCodeError,
    Value,
)
from .knowledge import Knowledge, Seen, UnknownCode

type Ask = Callable[[Request], Awaitable[Reply]]

# If two reads differ, a third shows which of them was damaged.
_MOST_READS = 3


@dataclass(frozen=True, slots=True)
class _Told:
    """What one reply tells."""

    values: dict[str, Seen]  # it can hold those of several settings
    faults: frozenset[str] | None = None
    came_twice: bool = False  # so it has had its second read


async def read_setting(
    knowledge: Knowledge,
    setting: Setting,
    ask: Ask,
    expected: Value | None = None,
    *,
    decides: bool = False,
) -> Seen:
    """Return its value.

    `expected` is what a call hopes to read. If the value `decides` what a call sends
    or reports, any other change of it needs a second read too.
    """
    reader = _Reader(knowledge, setting, ask, expected, decides)
    earlier = _Told({})
    for _ in range(_MOST_READS):
        told = await twice_if_unsupported(reader.read)
        if told.came_twice or not reader.is_in_doubt(told, earlier):
            if told.faults is not None:
                knowledge.take_faults(told.faults)
            taken = {key: knowledge.take(key, it) for key, it in told.values.items()}
            return taken[setting.key]
        earlier = told
    raise NoValueError


async def twice_if_unsupported[T](attempt: Callable[[], Awaitable[T]]) -> T:
    """Believe "this unit can never do that" only if it is said twice in a row."""
    with suppress(UnsupportedError):
        return await attempt()
    return await attempt()


def _could_do_harm(knowledge: Knowledge, row: Setting, new: Seen) -> bool:
    """Whether a changed value, if it were wrong, would outlast the next poll."""
    match row, new:
        case Level() as level, int(number):  # it widens the range
            low, high = knowledge.own_range(level)
            return not low <= number <= high
        case Reading(unit=Unit.HOURS), _:  # the long-term statistics keep a jump
            return True
    if row.describes:  # it takes back what the unit has said before, or sets a range
        return row.key in knowledge.values or _states_a_range(knowledge.profile, row)
    return row.key == SOURCE or type(row) is Flag  # a signal or a fault fires triggers


def _states_a_range(profile: Profile, description: Setting) -> bool:
    return any(
        row.key == description.key and isinstance(profile.settings.get(key), Level)
        for key, row in profile.descriptions.items()
    )


@dataclass(slots=True)
class _Reader:
    knowledge: Knowledge
    setting: Setting
    ask: Ask
    expected: Value | None
    decides: bool
    answered_by: Setting | None = None  # the row to repeat, once one has given a value

    def is_in_doubt(self, told: _Told, earlier: _Told) -> bool:
        """Whether a reply has weighty news that the one before it did not have."""
        if told.faults not in (None, self.knowledge.faults, earlier.faults):
            return True
        return any(
            seen != earlier.values.get(key) and self._needs_second_read(key, seen)
            for key, seen in told.values.items()
        )

    def _needs_second_read(self, key: str, seen: Seen) -> bool:
        """Whether one reply is too little to believe this."""
        knowledge = self.knowledge
        is_own = key == self.setting.key
        row = self.setting if is_own else knowledge.profile.settings[key]
        if isinstance(seen, UnknownCode):
            if knowledge.new_codes.may_learn(row, seen.code):
                return True
            if key not in knowledge.values:
                return False  # it was unknown before, too
        if seen == knowledge.values.get(key) or (is_own and self._is_as_sent(seen)):
            return False
        is_acted_on = is_own and self.decides and row.is_adjustable
        return is_acted_on or _could_do_harm(knowledge, row, seen)

    def _is_as_sent(self, seen: Seen) -> bool:
        """Whether it shows the change that has just gone out, which vouches for it."""
        return (
            self.expected is not None
            and bool(self.knowledge.pending.get(self.setting.key).changes)
            and self.setting.is_near(seen, self.expected)
        )

    async def read(self) -> _Told:
        """Read the setting, by its fallbacks if its own read gives nothing."""
        forms = self.knowledge.fallbacks.to_read(self.setting)
        *earlier, last = [self.answered_by] if self.answered_by else forms
        for form in earlier:
            with suppress(RefusedError, NoReplyError, ValueError):
                return await self._read_form(form)
        try:
            return await self._read_form(last)
        except ValueError:
            raise NoValueError from None

    async def _read_form(self, form: Setting) -> _Told:
        assert form.read is not None
        knowledge, setting = self.knowledge, self.setting
        reply = await self.ask(form.read)
        own = self._decode(setting, form, reply, self.expected)
        if any(knowledge.values.get(part.key) for part in setting.parts):
            own = True
        others: dict[str, Seen] = {}
        for other, its_form in knowledge.sharing(form.read, besides=setting.key):
            with suppress(ValueError):
                others[other.key] = self._decode(other, its_form, reply, None)
        changes = knowledge.pending.get(setting.key).changes
        if own == NO_SIGNAL and any(it.blanks_first for it in changes):
            others.clear()  # it may only be switching, which is no lost signal
        self.answered_by = form
        return _Told(others | {setting.key: own}, reply.faults, reply.came_twice)

    def _decode(
        self, setting: Setting, form: Setting, reply: Reply, expected: Value | None
    ) -> Seen:
        knowledge, key = self.knowledge, setting.key
        seen: Seen
        try:
            seen = form.decode(reply.value, expected or knowledge.likeliest(key))
        except UnknownCodeError as error:
            seen = self._unlisted(form, *error.args)
        if self.answered_by is None:  # a repeat says nothing new of the other rows
            knowledge.fallbacks.answered(setting, form)
        if isinstance(form, Choice) and form is setting:
            code = cast(Code, form.parse(reply.value))
            knowledge.reported_codes[key] = knowledge.notation.show(code)
        return seen

    def _unlisted(self, form: Setting, code: Code) -> Seen:
        """Return what a code that the row does not list stands for."""
        notation = self.knowledge.notation
        if form.key == SOURCE and code in cast(Choice, form).never_options:
            return NO_SIGNAL
        # This may be a fallback, or a row from before the code was learned.
        if self.knowledge.new_codes.knows(form.key, code):
            return self.knowledge.option_of(form.key, code)
        return UnknownCode(code, notation.show(code))
