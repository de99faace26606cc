"""A unit's sense of time: everything it will do later, behind one loop timer."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import heapq
from itertools import count


class Agenda:
    """Runs callbacks in time order.

    The timer exists only while a port is open. Without one, due entries run when
    somebody looks at the unit, so a closed emulator leaves nothing in the loop.
    """

    def __init__(self) -> None:
        self._entries: list[tuple[float, int, Callable[[], None]]] = []
        self._order = count()
        self._timer: asyncio.TimerHandle | None = None
        self._awake = False
        self._running = False
        self._now = 0.0

    def now(self) -> float:
        """Return the loop's time, or the due time of the entry that is running."""
        if not self._running:
            with suppress(RuntimeError):  # a unit may be built outside any loop
                self._now = asyncio.get_running_loop().time()
        return self._now

    def after(self, delay: float, callback: Callable[[], None]) -> None:
        """Run a callback some seconds from now."""
        heapq.heappush(self._entries, (self.now() + delay, next(self._order), callback))
        self._arm()

    def catch_up(self, until: float = 0.0) -> None:
        """Run what is due."""
        if self._running or not self._entries:
            return
        until = max(until, self.now())
        self._running = True
        try:
            while self._entries and self._entries[0][0] <= until:
                self._now, _, callback = heapq.heappop(self._entries)
                callback()
        finally:
            self._running = False
            self._arm()

    def clear(self) -> None:
        """Forget everything that was planned."""
        self._entries.clear()
        self._arm()

    def keep_awake(self, awake: bool) -> None:
        """Say whether entries must run on time."""
        self._awake = awake
        self._arm()

    def _arm(self) -> None:
        due = self._entries[0][0] if self._awake and self._entries else None
        if self._timer and self._timer.when() != due:
            self._timer.cancel()
            self._timer = None
        if due is not None and not self._timer:
            self._timer = asyncio.get_running_loop().call_at(due, self._ring, due)

    def _ring(self, due: float) -> None:
        self._timer = None
        self.catch_up(due)  # the loop may ring a clock tick early
