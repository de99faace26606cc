"""Read one setting, for a poll or for a call, and store what the reply says."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import cast

from ...vocabulary.errors import NoReplyError, NoValueError, RefusedError
from ...vocabulary.messages import Reply, Request
from ...vocabulary.settings import SOURCE, Code, Setting, UnknownCodeError, Value
from .knowledge import Knowledge, Seen, UnknownCode

type Ask = Callable[[Request], Awaitable[Reply]]


async def read_setting(
    knowledge: Knowledge, setting: Setting, ask: Ask, expected: Value | None = None
) -> Seen:
    """Return its value. A code that no table has counts only if it is read twice."""
    reader = _Reader(knowledge, ask, expected)
    seen = await reader.read(setting)
    if isinstance(seen, UnknownCode) and knowledge.new_codes.may_learn(
        setting, seen.code
    ):
        first, seen = seen, await reader.read(setting)
        if seen == first:
            seen = knowledge.learn_code(setting.key, first.code)
    if any(knowledge.values.get(part.key) for part in setting.parts):
        seen = True
    knowledge.take(setting.key, seen)
    return seen


@dataclass(slots=True)
class _Reader:
    knowledge: Knowledge
    ask: Ask
    expected: Value | None

    async def read(self, setting: Setting) -> Seen:
        """Read a setting, by its fallbacks if its own read gives nothing."""
        *earlier, last = self.knowledge.fallbacks.to_read(setting)
        for form in earlier:
            with suppress(RefusedError, NoReplyError, ValueError):
                return await self._read_form(setting, form)
        try:
            return await self._read_form(setting, last)
        except ValueError:
            raise NoValueError from None

    async def _read_form(self, setting: Setting, form: Setting) -> Seen:
        assert form.read is not None
        reply = await self.ask(form.read)
        # One reply can hold the values of several settings.
        for other, its_form in self.knowledge.sharing(form.read, besides=setting.key):
            with suppress(ValueError):
                seen = self._decode(other, its_form, reply, None)
                if not isinstance(seen, UnknownCode):  # that takes two reads of its own
                    self.knowledge.take(other.key, seen)
        return self._decode(setting, form, reply, self.expected)

    def _decode(
        self, setting: Setting, form: Setting, reply: Reply, expected: Value | None
    ) -> Seen:
        knowledge, key = self.knowledge, setting.key
        notation = knowledge.notation
        seen: Seen
        try:
            seen = form.decode(reply.value, expected or knowledge.values.get(key))
        except UnknownCodeError as error:
            (code,) = error.args
            # This may be a fallback, or a row from before the code was learned.
            if knowledge.new_codes.knows(key, code):
                seen = notation.slug(code)
            else:
                seen = UnknownCode(code, notation.show(code))
        knowledge.fallbacks.answered(setting, form)
        if key == SOURCE and form is setting:
            knowledge.source_code = notation.show(cast(Code, form.parse(reply.value)))
        return seen
