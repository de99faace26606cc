"""Read or apply many settings as one call.

The settings go one by one, each as a call of its own. So a set of any size takes two
places in the queue, and other calls do not have to wait for all of it.
"""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from functools import partial

from ...vocabulary.errors import (
    InvalidInputError,
    LinkError,
    NoReplyError,
    NotSentError,
    PasswordError,
    ProjectorError,
    ProjectorOffError,
)
from ...vocabulary.order import rank_of
from ...vocabulary.settings import Setting, Value
from ..clock import now
from .calls import Calls
from .series import Series

# Turns a key and a value as the user has typed them into a row, and a value for it.
type Meaning = Callable[[str, object], tuple[Setting, object]]
# By key: why the setting failed, or None if it did not.
type Outcomes = dict[str, ProjectorError | None]
type _Wanted = Sequence[tuple[str, object]]


def _belongs_in_a_set(row: Setting) -> bool:
    return row.is_adjustable and not row.needs_admin


class Sets:
    """The sets of one projector. They take turns, so that two pictures never mix."""

    def __init__(self, calls: Calls) -> None:
        self._calls = calls
        self._knowledge = calls.knowledge
        self._turn = asyncio.Lock()

    async def read(self) -> dict[str, Value]:
        """Return each setting that can be read now and written back, in their order."""
        calls, knowledge, asked_at = self._calls, self._knowledge, now()
        values: dict[str, Value | None] = {}

        async def read_one(row: Setting) -> None:
            values[row.key] = await calls.get(row, asked_at=asked_at)

        with calls.series() as series:
            with series.aside():
                await calls.describe(lambda: None)
            rows = filter(self._is_worth_reading, knowledge.profile.settings.values())
            outcomes = await self._each(series, list(rows), read_one)
            for key, error in outcomes.items():
                was_lost = isinstance(error, NoReplyError) and key in knowledge.answered
                if error and (was_lost or self._ends_the_rest(series, error)):
                    raise error
        return {
            key: value
            for key, value in values.items()
            if value is not None and self._can_be_written_back(key, value)
        }

    async def apply(self, wanted: _Wanted, meaning: Meaning) -> Outcomes:
        """Check all settings, and only then set each. One that fails stops no other."""
        calls, asked_at = self._calls, now()
        values: dict[str, object] = {}

        async def set_one(row: Setting) -> None:
            # A value that was asked for meanwhile is newer, and so replaces this one.
            if calls.last_asked.get(row.key, asked_at) <= asked_at:
                await calls.set(row, values[row.key], asked_at=asked_at)

        keys = [key for key, _ in wanted]
        try:
            with calls.series() as series:
                if faults := await self._check(series, wanted, meaning):
                    return {**dict.fromkeys(keys, NotSentError()), **faults}
                meant = [meaning(key, typed) for key, typed in wanted]
                values.update((row.key, value) for row, value in meant)
                return await self._each(series, [row for row, _ in meant], set_one)
        except ProjectorError as error:
            return dict.fromkeys(keys, error)

    async def _check(
        self, series: Series, wanted: _Wanted, meaning: Meaning
    ) -> Outcomes:
        """Return what is wrong with a set, once the unit has said what it has."""
        with series.aside():
            await self._calls.describe(lambda: None)
        faults: Outcomes = {}
        for key, typed in wanted:
            try:
                await self._check_one(series, partial(meaning, key, typed))
            except InvalidInputError as error:
                faults[key] = error
        for key, times in Counter(key for key, _ in wanted).items():
            if times > 1:
                faults[key] = InvalidInputError("given_twice")
        return faults

    async def _check_one(
        self, series: Series, meant: Callable[[], tuple[Setting, object]]
    ) -> None:
        def check() -> None:
            self._check_value(*meant())  # a description changes the row

        row, _ = meant()
        if not _belongs_in_a_set(row):
            raise InvalidInputError("not_for_a_set")
        if self._calls.must_ask(row):
            with series.aside():
                await self._calls.describe(check, row.key)
        check()

    def _check_value(self, row: Setting, typed: object) -> None:
        value = self._calls.checked(row, typed)
        if not self._knowledge.fallbacks.to_write(row, value):
            raise InvalidInputError("option_read_only", value=value)

    def _is_worth_reading(self, row: Setting) -> bool:
        is_doubtful = row.doubtful or self._knowledge.is_withdrawn(row.key)
        is_readable = self._calls.schedule.worth_reading(row)
        return _belongs_in_a_set(row) and is_readable and not is_doubtful

    def _can_be_written_back(self, key: str, value: Value) -> bool:
        knowledge = self._knowledge
        row = knowledge.profile.settings.get(key)
        if row is None or knowledge.is_assumed(row) or knowledge.missing_mode(row):
            return False
        with suppress(InvalidInputError):
            self._check_value(row, value)
            return True
        return False

    async def _each(
        self,
        series: Series,
        rows: list[Setting],
        step: Callable[[Setting], Awaitable[None]],
    ) -> Outcomes:
        """Take the step for each row, in the unit's order."""
        rows = sorted(rows, key=rank_of)
        outcomes: Outcomes = {}
        with series.aside():
            await self._turn.acquire()
        try:
            for row in rows:
                try:
                    with series.aside():
                        await step(row)
                    self._check_still_on(series)
                except ProjectorError as error:
                    if self._ends_the_rest(series, error):
                        return {it.key: outcomes.get(it.key, error) for it in rows}
                    outcomes[row.key] = error
                else:
                    outcomes[row.key] = None
        finally:
            self._turn.release()
        return outcomes

    def _check_still_on(self, series: Series) -> None:
        """Raise after a power-off, as a call that it has replaced seems to succeed."""
        if series.call.has_ended or not self._calls.commands.coming_on:
            raise series.call.error or ProjectorOffError()

    def _ends_the_rest(self, series: Series, error: ProjectorError) -> bool:
        """Whether a failure is the projector's, so that all others would share it."""
        return (
            isinstance(error, ProjectorOffError | LinkError | PasswordError)
            or error.cause == "timed_out"
            or series.call.has_ended
            or self._calls.commands.power.status.failure is not None
        )
