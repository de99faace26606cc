"""Bytes to and from a serial port or a TCP socket."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
import errno
import os
import socket
from typing import Self, override

import serialx

from . import tcp
from .errors import LinkError

OPEN_TIMEOUT = 4.0
# Bytes a second. Beyond this, input is dropped and reading pauses.
RECEIVE_LIMIT = 4096


@dataclass(frozen=True)
class SerialEndpoint:
    """A serial port, or a URL that serialx opens as one."""

    device: str = field(repr=False)
    baudrate: int


@dataclass(frozen=True)
class NetworkEndpoint:
    """A TCP address."""

    host: str = field(repr=False)
    port: int


type Endpoint = SerialEndpoint | NetworkEndpoint


class Link(asyncio.Protocol, asyncio.BufferedProtocol):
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
        self._socket: socket.socket | None = None

    async def open(self, endpoint: Endpoint) -> Self:
        """Connect, or raise a LinkError that names the cause but not the address."""
        self._endpoint = endpoint
        try:
            async with asyncio.timeout(OPEN_TIMEOUT):
                if isinstance(endpoint, SerialEndpoint):
                    self._transport, _ = await serialx.create_serial_connection(
                        self._loop, lambda: self, endpoint.device, endpoint.baudrate
                    )
                else:
                    # The type stubs lack all_errors.
                    self._transport, _ = await self._loop.create_connection(  # type: ignore[call-overload]
                        lambda: self, endpoint.host, endpoint.port, all_errors=True
                    )
        # Each serialx backend raises its own kinds, and their text may hold a key.
        except Exception as error:  # noqa: BLE001
            raise _explain(endpoint, error) from None
        self._socket = tcp.socket_under(self._transport)
        return self

    @property
    def is_open(self) -> bool:
        """Whether bytes can still be sent."""
        return not self._closed.is_set() and not self._transport.is_closing()

    @property
    def can_die_silently(self) -> bool:
        """Whether it crosses a network. A local port reports its own failure."""
        endpoint = self._endpoint
        return isinstance(endpoint, NetworkEndpoint) or "://" in endpoint.device

    @property
    def undelivered(self) -> bool:
        """Whether the peer is known not to have acknowledged all that was written."""
        return self._socket is not None and bool(tcp.unacknowledged(self._socket))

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
        if self._socket is not None:
            tcp.discard_on_close(self._socket)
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


def _explain(endpoint: Endpoint, error: Exception) -> LinkError:
    if isinstance(error, ExceptionGroup):  # one for each address of the host
        refused = (e for e in error.exceptions if isinstance(e, ConnectionRefusedError))
        error = next(refused, error.exceptions[0])
    if isinstance(error, TimeoutError):
        reason = os.strerror(errno.ETIMEDOUT)
    elif isinstance(error, OSError) and (error.errno or 0) > 0:
        reason = os.strerror(error.errno or 0)
    else:
        reason = type(error).__name__
    if isinstance(endpoint, SerialEndpoint):
        return LinkError("cannot_open", reason=reason)
    if isinstance(error, ConnectionRefusedError):
        return LinkError("connection_refused")
    if isinstance(error, socket.gaierror | UnicodeError):
        return LinkError("unknown_host")
    return LinkError("cannot_connect", reason=reason)
