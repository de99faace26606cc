"""A clock for the event loop that skips the time in which nothing happens.

Tests keep real sockets, ptys and the product's real time-outs, yet a three-minute
deadline costs milliseconds, and a busy machine cannot change a result.
"""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
import math
import select
from selectors import EVENT_READ, EVENT_WRITE
from unittest.mock import patch

# Lets time pass for a loop that is never idle.
_TICK = 1e-5
_POLL_MASKS = {
    EVENT_READ: select.POLLIN,
    EVENT_WRITE: select.POLLOUT,
    EVENT_READ | EVENT_WRITE: select.POLLIN | select.POLLOUT,
}


@contextmanager
def skipping_clock(loop: asyncio.AbstractEventLoop) -> Iterator[None]:
    """Make the loop jump to its next timer whenever it would sleep."""
    selector = loop._selector  # noqa: SLF001
    real_select, real_run_in_executor = selector.select, loop.run_in_executor
    now = float(math.ceil(loop.time()))
    jobs = set()

    def run_in_executor(*args):
        job = real_run_in_executor(*args)
        jobs.add(job)
        job.add_done_callback(jobs.discard)
        return job

    def skip(timeout):
        nonlocal now
        now += _TICK
        if timeout is None or timeout <= 0:
            return real_select(timeout)
        if jobs:
            return real_select(0.01)
        # Unlike epoll, poll makes the kernel deliver what was written to a pty.
        poller = select.poll()
        for descriptor, key in selector._fd_to_key.items():  # noqa: SLF001
            poller.register(descriptor, _POLL_MASKS[key.events])
        # On a busy machine, epoll can hear of it a little later.
        if poller.poll(0) and (events := real_select(1)):
            return events
        now += timeout
        return []

    with (
        patch.object(loop, "time", lambda: now),
        patch.object(loop, "run_in_executor", run_in_executor),
        patch.object(selector, "select", skip),
    ):
        yield
