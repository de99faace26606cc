"""Keep requests from the wrong unit, and its answers from counting.

After a break in the link, another unit may be at the other end. So its marks, such as
its serial number, are read before its power report is believed and before it is sent
anything else. Reading them and having the gate judge them is called a check.
"""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from functools import partial
import math
from typing import Any, override

from ..engine.clock import now
from ..engine.polling.knowledge import Knowledge
from ..engine.power.evidence import Evidence
from ..engine.power.reading import PowerReader
from ..engine.power.status import Command
from ..engine.wire.sender import Priority, Sender, WithdrawnError
from ..vocabulary import errors
from ..vocabulary.gate import Gate, Marks
from ..vocabulary.messages import Kind, PowerState, Reply, Request
from ..vocabulary.profile import Brand
from ..vocabulary.settings import IDENTITY_KEYS, Setting

# One read can be garbled, so a mark counts once two reads agree, of at most this many.
_READS = 3
# A unit that tells no mark this often is not asked again.
_TRIES = 2
_STATES = {Evidence.REPORT_ON: PowerState.ON, Evidence.REPORT_OFF: PowerState.OFF}

type _Ask = Callable[[Request], Awaitable[Reply]]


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
        def may_go() -> bool:
            # Only in its turn is it known whether it has needed a new connection.
            return not self.screening.must_precede(request) and wanted()

        try:
            with suppress(WithdrawnError):
                return await super().ask(request, priority, may_go, **more)
            if not wanted():
                raise WithdrawnError
            await self.screening.check()
            # Not held back again, as some units need a connection for every request.
            return await super().ask(request, priority, wanted, **more)
        except errors.PasswordError:
            if self.connection.gate.suspects_stranger:
                self.screening.log_in_afresh()
                self.connection.gate.judge({})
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
        self._knowledge = knowledge
        self._brand = brand
        self._one_check = asyncio.Lock()
        self._checked_at_break = -1  # the sender's count of breaks, at the last check
        self._keeps_connection = True  # it does not close after each reply
        self._says_on_since = math.inf
        self._reported: PowerState | None = None  # last, even if it is not believed yet
        self._has_asked = False  # for its marks, before the last report of "on"
        # Tries without a result: of checks by power state, and of learning by key.
        self._misses: Counter[object] = Counter()
        sender.screening = self
        power.before_report = self._before_report
        power.after_report = self._after_report

    def log_in_afresh(self) -> None:
        """Forget that the password was refused, as that was another unit's doing."""
        if self._brand.password_limit:
            connection = self._sender.connection
            connection.codec = self._brand.codec(connection.codec.addressing)

    def must_precede(self, request: Request) -> bool:
        """Whether a check must come before this request."""
        if not self._is_due or request.kind is Kind.POWER_QUERY:
            return False
        if request == self._power.dialect.awake_query:  # it is part of a power report
            return False
        # A unit that closes after each reply would be checked before every read.
        is_worth_it = self._keeps_connection or not request.reads
        can_check = is_worth_it and bool(self._rows_for(self._state))
        return can_check or self._gate.suspects_stranger

    async def check(self) -> None:
        """Raise unless the unit may pass, asking what it can tell in its state."""
        self._reported = self._state
        await self._check(self._state)

    async def learn(self) -> None:
        """Read the marks that the gate lacks, behind every command."""
        if not self._is_warm():
            return
        values, told = self._knowledge.values, dict[str, str]()
        ask = partial(self._sender.ask, priority=Priority.POLL, wanted=self._is_warm)
        with suppress(errors.ProjectorError):  # the next poll will show what is wrong
            for row in self._rows(self._gate.missing_marks):
                # Polling reads some marks too. One more read then confirms its value.
                awaits_poll = row.key in IDENTITY_KEYS and row.key not in values
                if not awaits_poll and self._misses[row.key] < _TRIES:
                    told |= await _read(ask, row, values.get(row.key))
                    self._misses[row.key] += 1
            if told:
                if not self._gate.marks:  # there is nothing to check them against
                    self._checked_at_break = self._sender.breaks
                await self._judge(told)

    async def _before_report(self, report: Evidence, priority: Priority) -> None:
        """Raise unless a power report comes from a unit that may pass."""
        status, state = self._power.status, _STATES.get(report)
        is_on, suspect = state is PowerState.ON, self._gate.suspects_stranger
        self._says_on_since = min(self._says_on_since, now()) if is_on else math.inf
        self._reported = state
        if not self._is_due:
            return
        # While a power command is under way, the report may be of the old state.
        changing = status.in_transition or status.command.state is not Command.NONE
        if status.may_be_booting or (changing and not suspect):
            may_ask = False
        elif is_on:  # a unit with a safety wait may be warming, and hang if asked
            may_ask = now() >= self._says_on_since + (status.dialect.warm_up_wait or 0)
        else:  # standby is left in peace, unless it matters whose it is
            may_ask = suspect or priority is Priority.COMMAND or status.may_be_lit
        self._has_asked = may_ask and is_on
        await self._check(state if may_ask else None)

    async def _after_report(self, report: Evidence) -> None:
        """Check a unit which this very report has shown to take commands."""
        if self._is_due and self._state is PowerState.ON and not self._has_asked:
            await self.check()
        if report is not Evidence.REPORT_SILENCE:
            self._gate.answered()

    @property
    def _gate(self) -> Gate:
        return self._sender.connection.gate

    @property
    def _is_due(self) -> bool:
        """Whether the unit is suspect, or has not been checked since the last break."""
        after_break = self._checked_at_break != self._sender.breaks
        return self._gate.suspects_stranger or (after_break and bool(self._gate.marks))

    @property
    def _state(self) -> PowerState | None:
        """The state in which it may be asked now, if any."""
        if self._power.status.may_try_commands:
            return PowerState.ON
        return PowerState.OFF if self._power.status.in_standby else None

    def _is_warm(self) -> bool:
        status = self._power.status
        return status.takes_commands and not status.may_refuse_reads

    def _rows(self, keys: Iterable[str]) -> list[Setting]:
        rows = self._knowledge.profile.settings
        return [rows[key] for key in keys if key in rows and not rows[key].doubtful]

    def _rows_for(self, state: PowerState | None) -> list[Setting]:
        """Return the rows of the known marks that the unit tells in this state."""
        keys = self._gate.marks.keys()
        if state is PowerState.OFF:
            is_worth_it = self._misses[state] < _TRIES or self._gate.suspects_stranger
            return self._rows(
                keys & self._brand.marks_in_standby if is_worth_it else ()
            )
        return self._rows(keys if state else ())

    async def _check(self, state: PowerState | None) -> None:
        """Read the marks that it tells in this state, and have the gate judge them."""
        async with self._one_check:
            sender = self._sender
            told: Marks = {}
            if self._is_due and (rows := self._rows_for(state)):
                breaks = sender.breaks
                told = await self._read_marks(rows, state)
                self._keeps_connection = sender.breaks == breaks
                # A unit that has just come on may refuse all reads: that is no miss.
                self._misses[state] += state is PowerState.OFF or self._is_warm()
                if told or (state is PowerState.ON and self._misses[state] >= _TRIES):
                    self._checked_at_break = sender.breaks
                    del self._misses[state]
            await self._judge(told)

    async def _judge(self, told: Marks) -> None:
        try:
            self._gate.judge(told)
        except errors.StrangerError:
            # Its own controller may need its only connection.
            await self._sender.connection.close()
            raise

    async def _read_marks(self, rows: list[Setting], state: PowerState | None) -> Marks:
        """Read them ahead of all else, for as long as the power state stays."""
        believed, known, told = self._state, self._gate.marks, dict[str, str]()

        def stays() -> bool:
            return self._reported is state and self._state is believed

        # The check's own reads must not be held back for a check.
        ask = partial(Sender.ask, self._sender, priority=Priority.COMMAND, wanted=stays)
        # Another kind of unit, such as one of a lower class, must not get the question.
        for row in self._rows(self._brand.marks_need):
            before = str(self._knowledge.values.get(row.key))
            if await _read(ask, row, before) != {row.key: before}:
                return {}
        for row in rows:
            told |= await _read(ask, row, known[row.key])
        return told


async def _read(ask: _Ask, row: Setting, known: object) -> Marks:
    """Return a row's key and value, if that is as known or is read twice."""
    assert row.read is not None
    seen = [known]
    with suppress(errors.RefusedError, errors.NoReplyError, WithdrawnError):
        for _ in range(_READS):
            reply = await ask(row.read)
            reply.raise_if_refused()
            with suppress(ValueError):
                if (mark := str(row.decode(reply.value))) in seen:
                    return {row.key: mark}
                seen.append(mark)
    return {}
