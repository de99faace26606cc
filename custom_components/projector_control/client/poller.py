"""One poll: power, then as many reads as half the line's time allows."""

import asyncio
from collections.abc import Collection
from contextlib import suppress
import math

from .clock import now
from .errors import NoReplyError, ProjectorError, RefusedError
from .exchange import Exchange, Priority, WithdrawnError
from .knowledge import Knowledge
from .messages import Outcome, Reply, Request
from .power_reader import PowerReader
from .schedule import Schedule
from .settings import Setting

_SHARE = 0.5


class Poller:
    """Reads and learns in the background, behind every command."""

    def __init__(
        self,
        exchange: Exchange,
        power: PowerReader,
        knowledge: Knowledge,
        schedule: Schedule,
    ) -> None:
        self._exchange = exchange
        self._power = power
        self._knowledge = knowledge
        self._schedule = schedule
        self._allowance = 0.0  # what the exchange's polling time may reach
        self._polled_at = -math.inf
        self._slowest = 0.0
        self._circumstances: object = None

    async def poll(self, shown: Collection[str], interval: float) -> None:
        """Poll once; `shown` are the keys of the enabled entities."""
        exchange, power, started = self._exchange, self._power, now()
        # A slow unit's overrun is carried from poll to poll while it stays on.
        full = exchange.polling_time + _SHARE * interval
        carried = self._allowance + _SHARE * (started - self._polled_at)
        self._allowance, self._polled_at = min(carried, full), -math.inf
        if power.watching:
            return
        if power.takes_commands and not power.failures:
            # Polling on would keep the doubt about a late reply alive for ever.
            await asyncio.sleep(exchange.in_doubt_for)
        await power.poll()
        if power.failures or not power.takes_commands:
            return
        self._polled_at = started

        circumstances = power.machine.powered_at, self._knowledge.values.get("source")
        if circumstances != self._circumstances:
            self._circumstances = circumstances
            self._schedule.reconsider()
        with suppress(WithdrawnError, ProjectorError):
            self._slowest = 0
            for setting in self._schedule.due(shown, now()):
                if exchange.polling_time >= self._allowance:
                    break
                await self._read(setting)
            if power.proven or not self._slowest:  # a model may have no everyday read
                await self._learn(started + interval)

    async def _learn(self, next_poll: float) -> None:
        """Try new settings in the time that is left until the next poll."""
        exchange = self._exchange
        for setting in self._schedule.never_asked():
            if exchange.in_doubt_for:
                return
            before = exchange.polling_time
            await self._read(setting)
            # This happens once, so it is not taken from the everyday reads' share.
            self._allowance += exchange.polling_time - before
            if not self._power.proven or now() + 2 * self._slowest > next_poll:
                return

    async def _read(self, setting: Setting) -> None:
        exchange, power, silent = self._exchange, self._power, False
        before = exchange.polling_time

        async def ask(request: Request) -> Reply:
            reply = await exchange.ask(
                request, Priority.POLL, lambda: power.takes_commands
            )
            if reply.outcome is Outcome.REFUSED:
                raise RefusedError
            power.answered()
            return reply

        try:
            await self._knowledge.read(setting, ask)
        except NoReplyError:
            silent = True
            # Its pauses keep a dead read in check. The others must not pay for it.
            self._allowance += exchange.polling_time - before
        except ProjectorError as error:
            if error.cause not in ("refused", "no_value"):
                raise
        else:
            self._schedule.answered(setting.key, now())
            return
        finally:
            self._slowest = max(self._slowest, exchange.polling_time - before)
        # A unit that is still warming refuses everything, which teaches nothing.
        if power.proven:
            self._schedule.missed(setting.key, now(), silent=silent)
