"""How many calls may wait, and for how long. Power calls and settings share these."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from ..vocabulary.errors import ProjectorError

QUEUE_LIMIT = 64
# Only a unit that goes on reporting a transition makes a call wait this long. Every
# presumed state ends sooner, by the table in `power/status.py`.
DEADLINE = 600
# A call outlasts a link that is down for this long.
OUTAGE = 15.0
# No warm-up or cool-down on record takes longer, but after overheating.
LONGEST_TRANSITION = 140


@asynccontextmanager
async def deadline() -> AsyncIterator[None]:
    """End a call that has waited too long."""
    try:
        async with asyncio.timeout(DEADLINE):
            yield
    except TimeoutError:
        raise ProjectorError("timed_out", seconds=DEADLINE) from None
