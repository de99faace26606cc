"""Bytes to and from a serial port or a TCP socket."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import errno
from functools import partial
import logging
import re
from typing import Self, cast, override
from weakref import WeakKeyDictionary

import serialx

from ...vocabulary.endpoints import (
    GATEWAY_SCHEMES,
    Endpoint,
    NetworkEndpoint,
    Parity,
    SerialEndpoint,
)
from ...vocabulary.errors import LinkError
from . import open_errors
from .tcp import Connector

_LOGGER = logging.getLogger(__name__)

OPEN_TIMEOUT = 4.0
# A gateway or proxy is often on Wi-Fi, and its handshake takes many round trips.
URL_OPEN_TIMEOUT = 10.0
_KEY = re.compile(r"[?&](key|noise_psk)=[^&]*")
# Bytes a second. Beyond this, input is dropped and reading pauses.
RECEIVE_LIMIT = 8192


# The failures logged since each endpoint last opened. Every retry is a new Transport.
_logged: WeakKeyDictionary[Endpoint, set[str]] = WeakKeyDictionary()


class Transport(asyncio.Protocol, asyncio.BufferedProtocol):
    """One open connection. Sockets fill its buffer; serialx calls `data_received`."""

    _transport: asyncio.Transport
    _endpoint: Endpoint

    def __init__(
        self, on_data: Callable[[bytes], None], on_close: Callable[[], None]
    ) -> None:
        self._on_data = on_data
        self._on_close = on_close
        self._loop = asyncio.get_running_loop()
        self._closed = asyncio.Event()
        # Without it, each read of a few bytes allocates 256 KiB and fragments the heap.
        self._buffer = memoryview(bytearray(RECEIVE_LIMIT))
        self._allowance = RECEIVE_LIMIT
        self._renew_at = 0.0
        self._resume: asyncio.TimerHandle | None = None
        self._tcp = Connector(self._loop)

    async def open(self, endpoint: Endpoint) -> Self:
        """Connect, or raise a LinkError that names the cause but not the address."""
        self._endpoint = endpoint
        try:
            self._transport, _ = await self._connect(endpoint)
        # Each serialx backend raises its own kinds, and their text may hold a key.
        except Exception as error:  # noqa: BLE001
            failure = self._explain(error)
            self._log_once(failure, error)
            raise failure from None
        _logged.pop(endpoint, None)
        return self

    async def _connect(
        self, endpoint: Endpoint
    ) -> tuple[asyncio.Transport, asyncio.Protocol]:
        if isinstance(endpoint, NetworkEndpoint):
            async with asyncio.timeout(OPEN_TIMEOUT):
                return await self._tcp.create_connection(
                    lambda: self, endpoint.host, endpoint.port
                )
        loop, device, limit = self._loop, endpoint.device, OPEN_TIMEOUT
        if endpoint.scheme:
            device, limit = _escape_key(device), URL_OPEN_TIMEOUT
        if endpoint.scheme in GATEWAY_SCHEMES:
            loop = cast(asyncio.AbstractEventLoop, self._tcp)
        connect = partial(
            serialx.create_serial_connection,
            loop,
            lambda: self,
            device,
            endpoint.baudrate,
            parity=serialx.Parity(endpoint.parity),
            connect_timeout=limit,
        )
        async with asyncio.timeout(limit):
            try:
                return await connect()
            except OSError as error:
                has_parity = endpoint.parity is not Parity.NONE
                if endpoint.scheme or not (has_parity and error.errno == errno.EINVAL):
                    raise
            # A virtual port, such as socat's, ignores parity. If nothing else changes,
            # Debian's C library calls that an error, so something harmless is changed.
            self._closed.clear()
            keep = serialx.PinState.UNDEFINED
            return await connect(dtr_on_close=keep, rts_on_close=keep)

    def _explain(self, error: Exception) -> LinkError:
        if isinstance(self._endpoint, NetworkEndpoint):
            return open_errors.explain_network(error)
        if (scheme := self._endpoint.scheme) in GATEWAY_SCHEMES:
            return open_errors.explain_gateway(error, connected=self._tcp.has_connected)
        if scheme in ("esphome", "esphome-hass"):
            return open_errors.explain_esphome(error, shared=scheme != "esphome")
        return open_errors.explain_port(error)

    def _log_once(self, failure: LinkError, error: Exception) -> None:
        endpoint = self._endpoint
        if str(failure) in (logged := _logged.setdefault(endpoint, set())):
            return
        logged.add(str(failure))
        if isinstance(endpoint, SerialEndpoint):
            address = _escape_key(endpoint.device)
        else:
            address = endpoint.host
        # A system error is an ordinary outage, and the failure itself says it all.
        ordinary = isinstance(error, OSError | ExceptionGroup)
        _LOGGER.log(
            logging.DEBUG if ordinary else logging.WARNING,
            "The link to a projector did not open (%s): %s",
            failure.cause,
            open_errors.describe(error, address),
        )

    @property
    def is_open(self) -> bool:
        """Whether bytes can still be sent."""
        return not self._closed.is_set() and not self._transport.is_closing()

    @property
    def can_die_silently(self) -> bool:
        """Whether it crosses a network. A local port reports its own failure."""
        endpoint = self._endpoint
        return isinstance(endpoint, NetworkEndpoint) or bool(endpoint.scheme)

    @property
    def undelivered(self) -> bool:
        """Whether the peer is known not to have acknowledged all that was written."""
        return bool(self._tcp.unacknowledged)

    def write(self, data: bytes) -> None:
        """Send bytes. A failure shows as the link closing."""
        try:
            self._transport.write(data)
        except OSError, serialx.SerialException:
            self._abort()

    async def close(self) -> None:
        """Drop what is undelivered, and wait until the port is free again."""
        self._abort()
        with suppress(TimeoutError):
            async with asyncio.timeout(OPEN_TIMEOUT):
                await self._closed.wait()

    def _abort(self) -> None:
        self._tcp.discard_on_close()
        self._transport.abort()

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self._transport = transport

    @override
    def get_buffer(self, sizehint: int) -> memoryview:
        return self._buffer

    @override
    def buffer_updated(self, nbytes: int) -> None:
        self.data_received(self._buffer[:nbytes])

    @override
    def data_received(self, data: bytes | memoryview) -> None:
        if (moment := self._loop.time()) >= self._renew_at:
            self._allowance, self._renew_at = RECEIVE_LIMIT, moment + 1
        if taken := bytes(memoryview(data)[: self._allowance]):
            self._allowance -= len(taken)
            self._on_data(taken)
        if not self._allowance and self._resume is None:
            with suppress(NotImplementedError):  # ESPHome proxies cannot pause
                self._transport.pause_reading()
                self._resume = self._loop.call_at(self._renew_at, self._read_again)

    def _read_again(self) -> None:
        self._resume = None
        self._transport.resume_reading()

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        if self._resume is not None:
            self._resume.cancel()
        self._closed.set()
        self._on_close()


def _escape_key(url: str) -> str:
    """Keep the plus signs of a pasted ESPHome key, which a URL reads as spaces."""
    return _KEY.sub(lambda found: found[0].replace("+", "%2B"), url)
