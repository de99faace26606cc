"""Hold a call for a setting that the projector refuses until it has a signal."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
import math

from ...vocabulary.errors import NoValueError, ProjectorError, RefusedError
from ...vocabulary.settings import SIGNAL
from ..clock import now
from ..polling.knowledge import Knowledge
from .holding import HeldCall
from .read_back import ReadBack

# A signal can take a quarter of a minute after power-on or a change of source.
SIGNAL_TIME = 30
_PAUSE = 0.5
# The signal may come just after a refusal, or a moment before the unit takes settings.
_REFUSALS_WITH_SIGNAL = 3


class SignalWait:
    """Lets other calls pass, but keeps those that wait in their order."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._waiting: list[HeldCall] = []  # the oldest first
        self._gave_up_at = -math.inf

    async def run[T](self, held: HeldCall, action: Callable[[], Awaitable[T]]) -> T:
        """Run the action, and again once there is a signal if it is refused."""
        # One that stood behind a call which waited in vain has had its wait, too.
        asked_at = held.call.asked_at
        start = asked_at if asked_at < self._gave_up_at else now()
        end, refusals = start + SIGNAL_TIME, 0
        try:
            if self._waiting:
                await self._wait(held, end)
            while True:
                try:
                    return await action()
                except RefusedError as error:
                    refusals += 1
                    if error.is_final:
                        raise
                    if await self._wait(held, end):
                        refusals = 0
                    elif refusals >= _REFUSALS_WITH_SIGNAL:
                        raise
                    else:
                        await held.give_way(_PAUSE)
        finally:
            if held in self._waiting:
                self._waiting.remove(held)

    async def _wait(self, held: HeldCall, end: float) -> bool:
        """Wait until it is first, and for a signal. Return whether that was missing."""
        if held not in self._waiting:
            self._waiting.append(held)
        while min(self._waiting, key=lambda it: it.call.rank) is not held:
            await held.give_way(_PAUSE)
        was_missing = False
        while await self._is_missing(held):
            if now() >= end:
                self._gave_up_at = now()
                raise ProjectorError("no_signal", seconds=SIGNAL_TIME)
            was_missing = True
            await held.give_way(_PAUSE)
        return was_missing

    async def _is_missing(self, held: HeldCall) -> bool:
        row = self._knowledge.profile.settings[SIGNAL]
        with suppress(RefusedError, NoValueError):
            return not await ReadBack(held, self._knowledge, row, readable=True).read()
        return False
