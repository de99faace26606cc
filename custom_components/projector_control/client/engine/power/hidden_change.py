"""Find out about a change by the remote control that the power query does not show yet.

Some units report their old state for many seconds. A call that would end on such a
report first gets another read answered, or else waits until the report must be true.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from ...vocabulary.errors import LinkError, NoReplyError
from ...vocabulary.messages import Reason
from ..clock import now
from ..wire.sender import Priority, Sender
from .reading import WATCH_INTERVAL, PowerReader


async def may_have_changed(
    sender: Sender, reader: PowerReader, wanted: Callable[[], bool] = lambda: True
) -> bool:
    """Wait until the state is proven, or has had time to end, or cannot be read."""
    readiness, shown = reader.readiness, reader.readiness.shown
    lingering = reader.dialect.lingering.get(shown) if shown else None
    if lingering is None or not (readiness.takes_commands or readiness.in_standby):
        return False
    end = now() + lingering.seconds
    try:
        while wanted() and readiness.shown is shown and now() < end:
            with suppress(NoReplyError):
                reply = await sender.ask(lingering.proof, Priority.COMMAND)
                if reply.reason is not Reason.BUSY:
                    break
                await asyncio.sleep(WATCH_INTERVAL)
            await reader.read(Priority.COMMAND)
    except NoReplyError, LinkError:
        return True
    return readiness.shown is not shown
