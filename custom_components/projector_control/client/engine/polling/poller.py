"""One poll: power, then as many reads as half the line's time allows."""

import asyncio
from collections.abc import Collection
from contextlib import suppress
import math

from ...errors import NoReplyError, ProjectorError, RefusedError
from ...messages import Outcome, Reply, Request
from ...settings import Setting
from ..clock import now
from ..power.reading import PowerReader
from ..power.states import Evidence
from ..wire.sender import Priority, Sender, WithdrawnError
from .knowledge import Knowledge
from .schedule import Schedule

_SHARE = 0.5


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
        self._readiness = power.readiness
        self._knowledge = knowledge
        self._schedule = schedule
        self._allowance = 0.0  # what the sender's polling time may reach
        self._polled_at = -math.inf
        self._slowest = 0.0
        self._circumstances: object = None

    async def poll(self, shown: Collection[str], interval: float) -> None:
        """Poll once; `shown` are the keys of the enabled entities."""
        sender, power, started = self._sender, self._power, now()
        # A slow unit's overrun is carried from poll to poll while it stays on.
        full = sender.polling_time + _SHARE * interval
        carried = self._allowance + _SHARE * (started - self._polled_at)
        self._allowance, self._polled_at = min(carried, full), -math.inf
        if power.watching:
            return
        if self._readiness.takes_commands and not power.failures:
            # Polling on would keep the doubt about a late reply alive for ever.
            await asyncio.sleep(sender.in_doubt_for)
        await power.poll()
        if power.failures or not self._readiness.takes_commands:
            return
        self._polled_at = started

        circumstances = self._knowledge.restarts, self._knowledge.values.get("source")
        if circumstances != self._circumstances:
            self._circumstances = circumstances
            self._schedule.reconsider()
        with suppress(WithdrawnError, ProjectorError):
            self._slowest = 0
            for setting in self._schedule.due(shown, now()):
                if sender.polling_time >= self._allowance:
                    break
                await self._read(setting)
            # A model may have no everyday read to show that it answers.
            if self._answers_reads or not self._slowest:
                await self._learn(started + interval)

    @property
    def _answers_reads(self) -> bool:
        return not self._readiness.power.may_refuse_reads

    async def _learn(self, next_poll: float) -> None:
        """Try new settings in the time that is left until the next poll."""
        sender = self._sender
        for setting in self._schedule.never_asked():
            if sender.in_doubt_for:
                return
            before = sender.polling_time
            await self._read(setting)
            # This happens once, so it is not taken from the everyday reads' share.
            self._allowance += sender.polling_time - before
            if not self._answers_reads or now() + 2 * self._slowest > next_poll:
                return

    async def _read(self, setting: Setting) -> None:
        sender, silent = self._sender, False
        before = sender.polling_time

        async def ask(request: Request) -> Reply:
            reply = await sender.ask(
                request, Priority.POLL, lambda: self._readiness.takes_commands
            )
            if reply.outcome is Outcome.REFUSED:
                raise RefusedError
            self._readiness.tell(Evidence.READ_ANSWERED)
            return reply

        try:
            await self._knowledge.read(setting, ask)
        except NoReplyError:
            silent = True
            # Its pauses keep a dead read in check. The others must not pay for it.
            self._allowance += sender.polling_time - before
        except ProjectorError as error:
            if error.cause not in ("refused", "no_value"):
                raise
        else:
            self._schedule.answered(setting.key, now())
            return
        finally:
            self._slowest = max(self._slowest, sender.polling_time - before)
        # A unit that is still warming refuses everything, which teaches nothing.
        if self._answers_reads:
            self._schedule.missed(setting.key, now(), silent=silent)
