"""Open the link and run its handshake, then write requests and decode what comes."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
import re

from ...vocabulary.endpoints import Endpoint, NetworkEndpoint
from ...vocabulary.errors import ConnectionLostError
from ...vocabulary.gate import Gate
from ...vocabulary.greeting import Greeting
from ...vocabulary.messages import (
    BUFFER_LIMIT,
    QUIET,
    Codec,
    Kind,
    Message,
    Notice,
    Reply,
    Request,
)
from ..clock import Signal, now
from .spare_replies import SpareReplies
from .trace import Trace
from .transport import Transport

# A new connection may begin with boot noise or somebody else's reply.
SETTLE = 0.1
# Where apps take turns, no request starts later than this into a connection. With its
# time-out, another app then waits for 5 s at most.
_TURN = 2.0
_UNREAD_LIMIT = 8
_TEXT = re.compile(rb"[ -~\r\n\0]+")


class Connection:
    """Decodes what arrives. It does not judge which request a reply answers."""

    def __init__(
        self, endpoint: Endpoint, codec: Codec, on_notice: Callable[[Notice], None]
    ) -> None:
        self.codec = codec
        self.trace = Trace()
        self.quiet_at = 0.0  # when the last burst will have ended
        # All that has come since a raw request, up to one byte past the limit.
        self.raw_input: bytearray | None = None
        self.endpoint = endpoint
        self.gate = Gate()
        self._on_notice = on_notice
        self._transport: Transport | None = None
        self._replies: deque[Reply] = deque(maxlen=_UNREAD_LIMIT)
        self._greeting_input: bytearray | None = None  # while a greeting runs
        # Whether a message has come since the last request, and since the one before.
        self._has_decoded = self._had_decoded = False
        self._spares = SpareReplies()
        self._opened_at = self._used_at = 0.0
        self._news = Signal()
        self._quiet_timer: asyncio.TimerHandle | None = None

    @property
    def is_open(self) -> bool:
        """Whether there is a connection."""
        return self._transport is not None and self._transport.is_open

    @property
    def is_stale(self) -> bool:
        """Whether the next request needs a new connection.

        The projector may be closing one that is idle, or another app waiting for it.
        """
        if self.codec.takes_turns and now() > self._opened_at + _TURN:
            return True
        return now() > self._used_at + self.codec.idle_limit

    @property
    def can_die_silently(self) -> bool:
        """Whether the connection may be dead although it seems open."""
        return self._transport is not None and self._transport.can_die_silently

    @property
    def is_garbled(self) -> bool:
        """Whether bytes have come since the last request, and made no message.

        A console that has just answered may echo a request and then ignore it. That is
        the projector's silence, and no fault of the line.
        """
        heard = self.trace.last_received
        is_console = self._had_decoded and _TEXT.fullmatch(heard)
        return bool(heard) and not (self._has_decoded or is_console)

    async def drop_undelivered(self) -> None:
        """Close a connection that would deliver a request later, after its failure."""
        if self._transport is not None and self._transport.undelivered:
            await self.close()

    async def open(self, settle: float = SETTLE) -> None:
        """Make a new connection, and go through the codec's greeting."""
        await self.close()
        self.gate.connecting()
        endpoint = self.endpoint
        greeting = self.codec.greet(network=isinstance(endpoint, NetworkEndpoint))
        self._greeting_input = None if greeting is None else bytearray()
        transport = Transport(self._received, self._news.fire)
        self._transport = await transport.open(endpoint)
        self.trace.counters["connections"] += 1
        try:
            if self.endpoint is not endpoint:  # the projector has moved meanwhile
                raise ConnectionLostError
            await self.gate.connected()
            await (asyncio.sleep(settle) if greeting is None else self._greet(greeting))
        except BaseException:
            await self.close()
            raise
        self._opened_at = self._used_at = now()

    async def _greet(self, greeting: Greeting) -> None:
        heard = self._greeting_input
        assert heard is not None
        with suppress(StopIteration):
            step = next(greeting)
            while True:
                if step.send and self.is_open:
                    self.write(step.send)
                await self._news.until(
                    lambda: step.until.search(heard) or not self.is_open,  # noqa: B023
                    now() + step.timeout,
                )
                if step.if_dropped and not (heard or self.is_open):
                    raise step.if_dropped
                end = match.end() if (match := step.until.search(heard)) else len(heard)
                answer = bytes(heard[:end])
                del heard[:end]
                step = greeting.send(answer)
        self._greeting_input = None
        self._deliver(self.codec.feed(bytes(heard)))

    async def close(self) -> None:
        """Close the connection, if there is one."""
        if self._transport is not None:
            await self._transport.close()
            self._transport = None
        if self._quiet_timer is not None:
            self._quiet_timer.cancel()

    def write(self, data: bytes) -> None:
        """Send bytes that ask for no reply."""
        assert self._transport is not None
        self._transport.write(data)

    async def let_spare_reply_pass(self, request: Request) -> None:
        """Wait for a spare reply that would be taken for this request's answer."""
        if (due_until := self._spares.due_until(request)) > now():
            await self._news.until(
                lambda: self._spares.due_until(request) < due_until, due_until
            )

    def send(self, request: Request) -> None:
        """Discard unread input and send a prepared request."""
        self._replies.clear()
        self.raw_input = bytearray() if request.kind is Kind.RAW else None
        self._had_decoded, self._has_decoded = self._has_decoded, False
        self._spares.sending(request)
        self.codec.expect(request)
        self.trace.sent(request)
        self._used_at = now()
        self.write(self.codec.seal(request))

    async def reply(self, deadline: float) -> Reply | None:
        """Return the next reply, or None at the deadline or if the link closes."""
        await self._news.until(lambda: self._replies or not self.is_open, deadline)
        return self._replies.popleft() if self._replies else None

    def _received(self, data: bytes) -> None:
        if (heard := self._greeting_input) is not None:
            heard += data[: BUFFER_LIMIT - len(heard)]
            self._news.fire()
            return
        self.trace.received(data)
        if (raw := self.raw_input) is not None:
            raw += data[: BUFFER_LIMIT + 1 - len(raw)]
        self.quiet_at = now() + QUIET
        if self._quiet_timer is not None:
            self._quiet_timer.cancel()
        self._deliver(self.codec.feed(data))
        if self.codec.pending:
            self._quiet_timer = asyncio.get_running_loop().call_later(
                self.codec.quiet_time, lambda: self._deliver(self.codec.idle())
            )

    def _deliver(self, messages: list[Message]) -> None:
        for message in messages:
            self._has_decoded = True
            if isinstance(message, Notice):
                self._on_notice(message)
            else:
                self._spares.heard(message, now())
                self._replies.append(message)
                self._news.fire()
