"""Time, and waiting for a condition or for a task to end."""

import asyncio
from collections.abc import Callable


def now() -> float:
    """Return the event loop's time in seconds."""
    return asyncio.get_running_loop().time()


async def stop(task: asyncio.Task[None] | None) -> None:
    """Cancel a task, if there is one, and wait until it has ended."""
    if task is not None:
        task.cancel()
        await asyncio.wait([task])


class Signal:
    """Wakes every waiter to look at its own condition again."""

    def __init__(self) -> None:
        self._event = asyncio.Event()

    def fire(self) -> None:
        """Say that something has changed."""
        self._event.set()
        self._event.clear()

    async def until(
        self, condition: Callable[[], object], deadline: float | None = None
    ) -> bool:
        """Wait for the condition, at most until the deadline; return if it holds."""
        if condition():
            return True
        expired = False

        def expire() -> None:
            nonlocal expired
            expired = True
            self.fire()

        # Every request waits out its gap here, and a timer is cheaper than a time-out.
        loop = asyncio.get_running_loop()
        timer = None if deadline is None else loop.call_at(deadline, expire)
        try:
            while not (expired or condition()):
                await self._event.wait()
        finally:
            if timer is not None:
                timer.cancel()
        return bool(condition())
