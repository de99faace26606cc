"""The answer to a command that the user typed: every byte that comes for it."""

import asyncio
import re

from ...vocabulary.messages import BUFFER_LIMIT, Outcome, Reply, Request
from ..clock import now
from .connection import Connection

# The reply may go on after the first line that a codec knows, so only silence ends it.
_SILENCE = 0.1
# The longest reply takes over 4 s at 9600 baud.
_LONGEST = 5.0


async def whole_reply(
    connection: Connection, request: Request, reply: Reply | None
) -> Reply | None:
    """Give all that was received, even if no codec knows it. An echo is no answer."""
    end = now() + _LONGEST
    while (left := min(connection.quiet_at + _SILENCE, end) - now()) > 0:  # noqa: ASYNC110
        await asyncio.sleep(left)
    received = bytes(connection.raw_input or b"")
    if reply is None:
        echo = re.escape(request.body.strip()) + rb"(\s|\Z)"
        is_cut = len(received) > BUFFER_LIMIT
        if not is_cut and (not received or re.search(echo, received)):
            return None
    has_value = reply is not None and reply.outcome is Outcome.VALUE
    return Reply(
        reply.outcome if reply else Outcome.VALUE,
        received[:BUFFER_LIMIT],
        truncated=len(received) > BUFFER_LIMIT,
        decoded=reply.value if reply and has_value else None,
    )
