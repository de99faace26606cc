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
        self._waiters: list[asyncio.Future[bool]] = []

    def fire(self) -> None:
        """Say that something has changed."""
        for waiter in self._waiters:
            _wake(waiter, expired=False)

    async def until(
        self, condition: Callable[[], object], deadline: float | None = None
    ) -> bool:
        """Wait for the condition, at most until the deadline; return if it holds."""
        # Every request waits here twice, so it does without an Event and a time-out.
        loop, expired = asyncio.get_running_loop(), False
        while not condition():
            if expired:
                return False
            waiter = loop.create_future()
            self._waiters.append(waiter)
            timer = None if deadline is None else loop.call_at(deadline, _wake, waiter)
            try:
                expired = await waiter
            finally:
                self._waiters.remove(waiter)
                if timer is not None:
                    timer.cancel()
        return True


def _wake(waiter: asyncio.Future[bool], expired: bool = True) -> None:
    if not waiter.done():
        waiter.set_result(expired)
