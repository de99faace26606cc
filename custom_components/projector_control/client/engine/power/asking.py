"""Ask for the power state in the model's dialect, and say what the answer means."""

from contextlib import suppress
from dataclasses import replace
from itertools import cycle
import math

from ...vocabulary.errors import ConnectionLostError, NoReplyError, ProjectorError
from ...vocabulary.messages import Outcome, PowerState, Reason, Request
from ..clock import now
from ..wire.sender import Priority, Sender, WithdrawnError
from .evidence import Evidence
from .habits import Habit, Habits
from .status import Stage
from .tracker import Tracker

_ATTEMPTS = 3
# The time-out once a lit unit has missed a reply, so that it gets many tries before it
# counts as unreachable.
_HURRIED = 2.1
_MEANINGLESS = (Reason.NOT_UNDERSTOOD, Reason.UNREADABLE)
_REPORTS = {
    None: Evidence.REPORT_NOTHING,
    PowerState.OFF: Evidence.REPORT_OFF,
    PowerState.WARMING: Evidence.REPORT_WARMING,
    PowerState.ON: Evidence.REPORT_ON,
    PowerState.COOLING: Evidence.REPORT_COOLING,
}


class _SilentStandbyError(Exception):
    """No answer came, as is this model's way of saying "off"."""


class Asker:
    """Gets one report at a time."""

    def __init__(self, sender: Sender, tracker: Tracker, habits: Habits) -> None:
        self.last_error = NoReplyError()  # of a single try
        self._sender = sender
        self._tracker = tracker
        self._dialect = tracker.status.dialect
        self._habits = habits
        self._vague_since = math.inf  # it has said only "busy", or nothing of use

    async def report(self, priority: Priority) -> Evidence:
        """Return the unit's report, or raise if there is none."""
        try:
            report = await self._ask_until_answered(priority)
        except ProjectorError:
            if self._tracker.status.failure is not None:  # it is no longer saying so
                self._vague_since = math.inf
            raise
        is_vague = report in (Evidence.REPORT_BUSY, Evidence.REPORT_NOTHING)
        if not is_vague or self._tracker.status.may_be_booting:
            self._vague_since = math.inf
            return report
        self._vague_since = min(self._vague_since, now())
        is_overdue = now() > self._vague_since + self._dialect.times.longest
        if report is Evidence.REPORT_BUSY and self._dialect.refuses_in_standby:
            status = self._tracker.status
            if is_overdue or not self._habits.busy_means_transition(status):
                self._habits.note_standby(Habit.BUSY_IN_STANDBY)
                self._vague_since = math.inf
                return Evidence.REPORT_ASLEEP
        return Evidence.REPORT_NOTHING_FOR_LONG if is_overdue else report

    async def _ask_until_answered(self, priority: Priority) -> Evidence:
        """Ask until something answers, or until silence is the answer."""
        dialect, status = self._dialect, self._tracker.status
        queries = [dialect.query]
        if (standby := dialect.standby_query) is not None:
            # A lit unit has more likely lost a reply than gone straight to standby.
            queries = [*queries * 2, standby] if status.is_lit else [standby, *queries]
        # One try is enough for a unit that has been gone a while and shows no life.
        gone = status.failure is not None and status.candidate is None
        attempts = len(queries) * (1 if gone else _ATTEMPTS)
        silences = self._silences_for_off(priority)
        in_turn = cycle(queries)
        while silences:
            try:
                return await self._ask(next(in_turn), priority)
            except _SilentStandbyError:
                silences -= 1
            except NoReplyError as error:
                self.last_error = error
                if not (attempts := attempts - 1):
                    raise
        # Without `silent_standby`, only the awake query was silent. The power query
        # before it was answered, so the link is sound and the silence means "off".
        return (
            Evidence.REPORT_SILENCE if dialect.silent_standby else Evidence.REPORT_OFF
        )

    def _silences_for_off(self, priority: Priority) -> int:
        """Ask more often, the more a wrong "off" would cost."""
        status = self._tracker.status
        if status.shown is PowerState.ON or status.stage is Stage.STOPPING:
            return _ATTEMPTS
        first = status.shown is None and status.candidate is None
        return 2 if priority is Priority.COMMAND or first else 1

    async def _ask(self, query: Request, priority: Priority) -> Evidence:
        dialect = self._dialect
        if self._tracker.status.takes_commands and self._sender.expects_late_reply:
            query = replace(query, timeout=min(query.timeout, _HURRIED))
        try:
            reply = await self._sender.ask(query, priority)
        except NoReplyError as error:
            if dialect.silent_standby and not isinstance(error, ConnectionLostError):
                raise _SilentStandbyError from None
            raise
        if reply.outcome is Outcome.REFUSED:
            if reply.reason is Reason.BUSY:
                return Evidence.REPORT_BUSY
            is_asleep = dialect.refuses_in_standby and reply.reason not in _MEANINGLESS
            return Evidence.REPORT_ASLEEP if is_asleep else Evidence.REPORT_NOTHING
        state = None
        with suppress(ValueError):
            state = dialect.states.get(dialect.parse(reply.value))
        if state is PowerState.ON and dialect.awake_query is not None:
            return await self._ask_if_awake(dialect.awake_query, priority)
        return _REPORTS[state]

    async def _ask_if_awake(self, query: Request, priority: Priority) -> Evidence:
        """Put a second question to a unit that says "on" in standby too."""
        try:
            reply = await self._sender.ask(
                query, priority, lambda: not self._tracker.status.may_be_booting
            )
        except WithdrawnError:
            return Evidence.REPORT_NOTHING
        except ConnectionLostError:
            raise
        except NoReplyError:
            raise _SilentStandbyError from None
        if reply.outcome is Outcome.REFUSED:
            return Evidence.REPORT_AWAKE
        asleep = reply.value == self._dialect.asleep_answer
        return Evidence.REPORT_OFF if asleep else Evidence.REPORT_ON
