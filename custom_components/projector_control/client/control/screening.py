"""Keep requests from the wrong unit, and its answers from counting.

After a break in the link, another unit may be at the other end. So its marks, such as
its serial number, are read before its power report is believed and before it is sent
anything else. The gate judges them.
"""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
import math
from typing import Any, override

from ..engine.clock import now
from ..engine.polling.knowledge import Knowledge
from ..engine.power.evidence import Evidence
from ..engine.power.reading import PowerReader
from ..engine.power.status import Command
from ..engine.wire.sender import Priority, Sender, WithdrawnError
from ..vocabulary.errors import (
    NoReplyError,
    PasswordError,
    ProjectorError,
    RefusedError,
    StrangerError,
)
from ..vocabulary.gate import Gate, Marks
from ..vocabulary.messages import Kind, PowerState, Reply, Request
from ..vocabulary.profile import Brand
from ..vocabulary.settings import IDENTITY_KEYS, Setting

# One read can be garbled, so a mark counts once two reads agree, of at most this many.
_READS = 3
# A unit that tells no mark this often is not asked again.
_TRIES = 2
_STATES = {Evidence.REPORT_ON: PowerState.ON, Evidence.REPORT_OFF: PowerState.OFF}


class ScreenedSender(Sender):
    """Holds a request back, at the last moment, until the unit has been checked."""

    screening: Screening

    @override
    async def ask(
        self,
        request: Request,
        priority: Priority,
        wanted: Callable[[], bool] = lambda: True,
        **more: Any,
    ) -> Reply:
        screening, held_back = self.screening, False

        def may_go() -> bool:
            nonlocal held_back
            # Only now is it known whether the request has needed a new connection.
            held_back = screening.must_precede(request)
            return not held_back and wanted()

        try:
            try:
                return await super().ask(request, priority, may_go, **more)
            except WithdrawnError:
                if not held_back:
                    raise
            await screening.check_before_request()
            # Not held back again, as some units need a connection for every request.
            return await super().ask(request, priority, wanted, **more)
        except PasswordError:
            if screening.gate.suspects_stranger:
                screening.log_in_afresh()
                screening.gate.judge({})
            raise


class Screening:
    """Reads the unit's marks when that is needed and harmless."""

    def __init__(
        self,
        sender: ScreenedSender,
        power: PowerReader,
        knowledge: Knowledge,
        brand: Brand,
    ) -> None:
        self._sender = sender
        self._power = power
        self._dialect = power.dialect
        self._knowledge = knowledge
        self._brand = brand
        self._one_check = asyncio.Lock()
        self._reading: Request | None = None
        self._checked_at_break = -1  # the sender's count of breaks, at the last check
        self._keeps_connection = True  # it does not close after each reply
        self._says_on_since = math.inf
        self._reported: PowerState | None = None  # last, even if it is not believed yet
        self._must_be_sure = False
        self._still_so: Callable[[], bool] = lambda: True  # the running check's state
        self._has_asked = False  # for the marks, before the present report
        self._misses: Counter[object] = Counter()
        sender.screening = self
        power.before_report, power.after_report = (
            self._before_report,
            self._after_report,
        )

    @property
    def gate(self) -> Gate:
        """What decides whether the unit may pass."""
        return self._sender.connection.gate

    def log_in_afresh(self) -> None:
        """Forget that the password was refused, as that was another unit's doing."""
        if self._brand.password_limit:
            connection = self._sender.connection
            connection.codec = self._brand.codec(connection.codec.addressing)

    def make_sure(self) -> None:
        """Have the next report checked even if it is of standby."""
        self._must_be_sure = True

    async def _before_report(self, report: Evidence, priority: Priority) -> None:
        """Raise unless a power report comes from a unit that may pass."""
        status, state = self._power.status, _STATES.get(report)
        is_on, suspect = state is PowerState.ON, self.gate.suspects_stranger
        self._says_on_since = min(self._says_on_since, now()) if is_on else math.inf
        self._reported = state
        must_be_sure, self._must_be_sure = self._must_be_sure, False
        if self._is_checked and not suspect:
            return
        # After a power command whose effect is open, "on" may be the old state.
        changing = status.in_transition or status.command.state is not Command.NONE
        if status.may_be_booting or (changing and not suspect):
            may_ask = False
        elif is_on:
            may_ask = now() >= self._says_on_since + (self._dialect.warm_up_wait or 0)
        else:  # standby is left in peace, unless something hangs on whose it is
            acts_on_it = must_be_sure or priority is Priority.COMMAND
            may_ask = suspect or acts_on_it or status.may_be_lit
        self._has_asked = may_ask and is_on
        await self._check(state if may_ask else None)

    async def _after_report(self, report: Evidence) -> None:
        """Catch up on a check for which the projector has only now become ready."""
        if (
            not self._is_checked
            and self._state is PowerState.ON
            and not self._has_asked
        ):
            await self._check_as_it_stands()
        if report is not Evidence.REPORT_SILENCE:
            self.gate.answered()

    def must_precede(self, request: Request) -> bool:
        """Whether a check is due before this request."""
        suspect = self.gate.suspects_stranger
        if (self._is_checked and not suspect) or self._is_own(request):
            return False
        if suspect:
            return True
        worth_it = self._keeps_connection or not request.reads
        return worth_it and bool(self._askable(self._state))

    async def check_before_request(self) -> None:
        """Raise unless the unit may have a request that has been held back."""
        await self._check_as_it_stands()

    async def _check_as_it_stands(self) -> None:
        """Check it in its present state, for as long as no report shows another."""
        state = self._reported = self._state
        await self._check(state, lambda: self._reported is self._state is state)

    async def learn(self) -> None:
        """Read the marks that the gate lacks, behind every command."""
        values = self._knowledge.values
        told: dict[str, str] = {}
        with suppress(ProjectorError):  # the next poll will show what is wrong
            for row in self._rows(
                self.gate.missing_marks if self._answers_reads else ()
            ):
                # Where polling reads it too, one more read has only to confirm that.
                is_polled = row.key in IDENTITY_KEYS
                if self._misses[row.key] < _TRIES and (
                    row.key in values or not is_polled
                ):
                    mark = await self._read(row, values.get(row.key), Priority.POLL)
                    self._misses[row.key] += 1
                    told |= {row.key: mark} if mark else {}
        if told:
            if not self.gate.marks:  # checking them against themselves proves nothing
                self._checked_at_break = self._sender.breaks
            self.gate.learn(told)

    @property
    def _is_checked(self) -> bool:
        return self._checked_at_break == self._sender.breaks or not self.gate.marks

    @property
    def _answers_reads(self) -> bool:
        status = self._power.status
        return status.takes_commands and not status.may_refuse_reads

    @property
    def _state(self) -> PowerState | None:
        """The state in which it may be asked now, if any."""
        if self._power.status.may_try_commands:
            return PowerState.ON
        return PowerState.OFF if self._power.status.in_standby else None

    def _is_own(self, request: Request) -> bool:
        """Whether it is part of a power report or of a check."""
        awake_query = self._dialect.awake_query
        return request.kind is Kind.POWER_QUERY or request in (
            awake_query,
            self._reading,
        )

    def _rows(self, keys: Iterable[str]) -> list[Setting]:
        rows = self._knowledge.profile.settings
        return [rows[key] for key in keys if key in rows and not rows[key].doubtful]

    def _askable(self, state: PowerState | None) -> list[Setting]:
        """Return the rows of the marks that the unit tells in this state."""
        keys = self.gate.marks.keys()
        if state is PowerState.ON:
            return self._rows(keys)
        worth_it = self._misses[state] < _TRIES or self.gate.suspects_stranger
        if state is PowerState.OFF and worth_it:
            return self._rows(keys & self._brand.marks_in_standby)
        return []

    async def _check(
        self, state: PowerState | None, still_so: Callable[[], bool] = lambda: True
    ) -> None:
        async with self._one_check:
            self._still_so = still_so
            told: Marks = {}
            if not self._is_checked or self.gate.suspects_stranger:
                told = await self._ask_for_marks(state)
            try:
                self.gate.judge(told)
            except StrangerError:
                # Its own controller may need its only connection.
                await self._sender.connection.close()
                raise

    async def _ask_for_marks(self, state: PowerState | None) -> Marks:
        if not (rows := self._askable(state)):
            return {}
        sender, told = self._sender, {}
        breaks, known = sender.breaks, self.gate.marks
        if await self._may_ask_for_marks():
            for row in rows:
                if mark := await self._read_at_once(row, known[row.key]):
                    told[row.key] = mark
        self._keeps_connection = sender.breaks == breaks
        # A unit that has just come on may refuse all reads, which counts for nothing.
        self._misses[state] += state is PowerState.OFF or self._answers_reads
        if told or (state is PowerState.ON and self._misses[state] >= _TRIES):
            self._checked_at_break = sender.breaks
            del self._misses[state]
        return told

    async def _may_ask_for_marks(self) -> bool:
        """Whether the unit on the line is of the kind that understands the question."""
        for row in self._rows(self._brand.marks_need):
            as_before = str(self._knowledge.values.get(row.key))
            if await self._read_at_once(row, as_before) != as_before:
                return False
        return True

    async def _read_at_once(self, row: Setting, expected: str) -> str | None:
        """Read as part of a check, which no check need precede."""
        self._reading = row.read
        try:
            return await self._read(row, expected, Priority.COMMAND)
        finally:
            self._reading = None

    async def _read(
        self, row: Setting, expected: object, priority: Priority
    ) -> str | None:
        """Return what is read if it is as expected, or is read twice."""
        assert row.read is not None
        seen = [expected]

        def is_wanted() -> bool:
            if priority is Priority.POLL:
                return self._power.status.takes_commands
            return self._still_so()

        with suppress(RefusedError, NoReplyError, WithdrawnError):
            for _ in range(_READS):
                reply = await self._sender.ask(row.read, priority, is_wanted)
                reply.raise_if_refused()
                with suppress(ValueError):
                    if (mark := str(row.decode(reply.value))) in seen:
                        return mark
                    seen.append(mark)
        return None
