"""Time, and waiting for a condition or for a task to end."""

import asyncio
from collections.abc import Callable
from contextlib import suppress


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
        if not condition():
            with suppress(TimeoutError):
                async with asyncio.timeout_at(deadline):
                    while not condition():
                        await self._event.wait()
        return bool(condition())
