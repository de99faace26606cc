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
    sender: Sender, power: PowerReader, wanted: Callable[[], bool] = lambda: True
) -> bool:
    """Wait until the state is proven, or has had time to end, or cannot be read."""
    status = power.status
    lingering = power.dialect.lingering.get(status.shown) if status.shown else None
    if lingering is None or not (status.takes_commands or status.in_standby):
        return False
    end = now() + lingering.seconds
    try:
        if lingering.proof is not None:
            with suppress(NoReplyError):
                reply = await sender.ask(lingering.proof, Priority.COMMAND)
                if reply.reason is not Reason.BUSY:
                    return False
        while wanted() and power.status.shown is status.shown and now() < end:
            await asyncio.sleep(WATCH_INTERVAL)
            await power.read(Priority.COMMAND)
    except NoReplyError, LinkError:
        return True
    return power.status.shown is not status.shown
