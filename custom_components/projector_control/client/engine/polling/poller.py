"""One poll: power and, if it is on, as many reads as half the line's time allows."""

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
import math

from ...vocabulary.errors import (
    NoReplyError,
    NotRecognizedError,
    NoValueError,
    ProjectorError,
    RefusedError,
    UnsupportedError,
)
from ...vocabulary.messages import Reply, Request
from ...vocabulary.settings import CORE_KEYS, Setting
from ..clock import now
from ..power.evidence import Evidence
from ..power.reading import PowerReader
from ..wire.sender import Priority, Sender, WithdrawnError
from .knowledge import Knowledge
from .reading import read_setting
from .schedule import Miss, Schedule
from .warm_reads import WarmReads

_SHARE = 0.5
_STANDBY_PERIOD = 58.0


class Poller:
    """Reads and learns in the background, behind every command."""

    def __init__(
        self,
        sender: Sender,
        power: PowerReader,
        knowledge: Knowledge,
        schedule: Schedule,
    ) -> None:
        self._sender = sender
        self._power = power
        self._knowledge = knowledge
        self._schedule = schedule
        self._allowance = 0.0  # what the sender's polling time may reach
        self._polled_at = -math.inf
        self._slowest = 0.0  # of this poll's reads
        self._standby_due_at = -math.inf
        power.ask_warm_read = WarmReads(sender, knowledge).ask

    async def poll(self, shown: Collection[str], interval: float) -> None:
        """Poll once; `shown` are the keys of the enabled entities."""
        sender, power, started = self._sender, self._power, now()
        # A slow unit's overrun is carried from poll to poll while it stays on.
        full = sender.polling_time + _SHARE * interval
        carried = self._allowance + _SHARE * (started - self._polled_at)
        self._allowance, self._polled_at = min(carried, full), -math.inf
        if not power.needs_poll:
            return
        await power.poll()
        if power.failures:
            return
        if not self._power.status.takes_commands:
            await self._read_in_standby()
            return
        self._polled_at, self._slowest = started, 0
        self._standby_due_at = -math.inf
        with suppress(WithdrawnError, ProjectorError):
            warm_read = self._knowledge.profile.warm_read
            if warm_read is not None and not self._answers_reads:
                await self._read_once(warm_read)
            for setting in self._schedule.descriptions(now()):
                await self._read_once(setting)
            for setting in self._schedule.due(shown, now()):
                if sender.polling_time >= self._allowance:
                    break
                if self._answers_reads or setting.key in CORE_KEYS:
                    await self._read(setting)
            await self._learn(started + interval)

    async def _read_in_standby(self) -> None:
        """Read the few rows, if any, that the profile names for standby."""
        rows, power = self._knowledge.profile.standby_reads, self._power
        if rows and power.status.in_standby and now() >= self._standby_due_at:
            self._standby_due_at = now() + _STANDBY_PERIOD
            with suppress(WithdrawnError, ProjectorError):
                for row in rows:
                    if self._schedule.is_due(row, now()):
                        await self._fetch(row, lambda: power.status.in_standby)

    @property
    def _answers_reads(self) -> bool:
        return not self._power.status.may_refuse_reads

    async def _learn(self, next_poll: float) -> None:
        """Try new settings in the time that is left until the next poll."""
        # A profile may have no everyday read, and then one of these must show that the
        # unit answers.
        if self._answers_reads or not self._slowest:
            schedule = self._schedule
            for setting in schedule.never_asked() + schedule.descriptions_left(now()):
                if self._sender.expects_late_reply:
                    return
                await self._read_once(setting)
                if not self._answers_reads or now() + 2 * self._slowest > next_poll:
                    return

    async def _read_once(self, setting: Setting) -> None:
        """Read without taking the time from the everyday reads' share."""
        before = self._sender.polling_time
        await self._read(setting)
        self._allowance += self._sender.polling_time - before

    async def _read(self, setting: Setting) -> None:
        started = now()
        # One reply can hold several settings, so this poll may have its value already.
        if self._knowledge.last_read(setting.key, since=self._polled_at) is not None:
            self._schedule.answered(setting, started)
            return
        power = self._power
        await self._fetch(
            setting, lambda: power.status.takes_commands and not power.failures
        )
        self._slowest = max(self._slowest, now() - started)

    async def _fetch(self, setting: Setting, wanted: Callable[[], bool]) -> None:
        """Read a row after those that it depends on, and tell the schedule."""
        for row in self._schedule.ahead_of(setting, now()):
            await self._fetch(row, wanted)
        miss, started = None, now()
        try:
            await read_setting(self._knowledge, setting, partial(self._ask, wanted))
        except UnsupportedError:
            miss = Miss.UNSUPPORTED
        except NotRecognizedError:
            miss = Miss.NOT_RECOGNIZED
        except RefusedError, NoValueError:
            miss = Miss.REFUSED
        except NoReplyError:
            miss = Miss.SILENT
        if miss is None:
            self._schedule.answered(setting, now())
        # A unit that is still warming refuses everything, which teaches nothing.
        elif self._answers_reads:
            is_new = self._schedule.gave_value(setting)
            self._schedule.missed(setting, now(), miss)
            if miss is Miss.SILENT:  # it may have lost its power or its link
                is_suspect = is_new or self._sender.silent_since < started
            else:  # the remote may have switched it off, and further reads can do harm
                is_suspect = is_new and self._power.dialect.has_safety_waits
            if is_suspect:
                await self._power.poll()

    async def _ask(self, wanted: Callable[[], bool], request: Request) -> Reply:
        reply = await self._sender.ask(request, Priority.POLL, wanted)
        reply.raise_if_refused()
        if not self._answers_reads and not request.any_time:
            self._power.tell(Evidence.READ_ANSWERED)
        return reply
