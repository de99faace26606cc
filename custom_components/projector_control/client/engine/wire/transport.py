"""Bytes to and from a serial port or a TCP socket."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import errno
import logging
import re
from typing import Any, Self, override
from urllib.parse import urlsplit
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
from . import open_errors, tcp

_LOGGER = logging.getLogger(__name__)

OPEN_TIMEOUT = 4.0
# A gateway or proxy is often on Wi-Fi, and its handshake takes many round trips.
URL_OPEN_TIMEOUT = 10.0
_LISTENING_TIMEOUT = 0.4
_SECRET = re.compile(r"[?&](key|noise_psk|password)=[^&]*")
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
        # Without a buffer of our own, asyncio allocates 256 KiB for each read of a few
        # bytes, which fragments the heap.
        self._buffer = memoryview(bytearray(RECEIVE_LIMIT))
        self._allowance = RECEIVE_LIMIT
        self._renew_at = 0.0
        self._resume: asyncio.TimerHandle | None = None

    async def open(self, endpoint: Endpoint) -> Self:
        """Connect, or raise a LinkError that names the cause but not the address."""
        self._endpoint = endpoint
        try:
            self._transport = await self._connect(endpoint)
        # Each serialx backend raises its own kinds, and their text may hold a key.
        except Exception as error:  # noqa: BLE001
            failure = self._explain(error)
            self._log_once(failure, error)
            raise failure from None
        _logged.pop(endpoint, None)
        return self

    async def _connect(self, endpoint: Endpoint) -> asyncio.Transport:
        if isinstance(endpoint, NetworkEndpoint):
            async with asyncio.timeout(OPEN_TIMEOUT):
                return await tcp.connect(lambda: self, endpoint.host, endpoint.port)
        if endpoint.scheme is None:
            async with asyncio.timeout(OPEN_TIMEOUT):
                return await self._open_port(endpoint)
        if endpoint.scheme == "rfc2217":
            return await self._open_rfc2217(endpoint)
        async with asyncio.timeout(URL_OPEN_TIMEOUT):
            if endpoint.scheme in GATEWAY_SCHEMES:  # raw TCP, with nothing to set up
                return await tcp.connect(lambda: self, *_host_and_port(endpoint.device))
            return await self._open_serial(_escape_secrets(endpoint.device), endpoint)

    async def _open_port(self, port: SerialEndpoint) -> asyncio.Transport:
        try:
            return await self._open_serial(port.device, port)
        except OSError as error:
            if port.parity is Parity.NONE or error.errno != errno.EINVAL:
                raise
        # A virtual port, such as socat's, ignores parity. If nothing else changes,
        # Debian's C library calls that an error, so something harmless is changed.
        self._closed.clear()
        keep = serialx.PinState.UNDEFINED
        return await self._open_serial(
            port.device, port, dtr_on_close=keep, rts_on_close=keep
        )

    async def _open_rfc2217(self, gateway: SerialEndpoint) -> asyncio.Transport:
        host, port = _host_and_port(gateway.device)
        try:
            async with asyncio.timeout(URL_OPEN_TIMEOUT):
                host, port = await tcp.live_address(host, port)
                place = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
                url = urlsplit(gateway.device)._replace(netloc=place).geturl()
                return await self._open_serial(url, gateway)
        except TimeoutError:
            # serialx does not say whether connecting or the handshake took too long.
            if await tcp.is_listening(host, port, within=_LISTENING_TIMEOUT):
                raise serialx.SerialException("the handshake did not finish") from None
            raise

    async def _open_serial(
        self, device: str, line: SerialEndpoint, **more: Any
    ) -> asyncio.Transport:
        transport, _ = await serialx.create_serial_connection(
            self._loop,
            lambda: self,
            device,
            line.baudrate,
            parity=serialx.Parity(line.parity),
            connect_timeout=URL_OPEN_TIMEOUT if line.scheme else OPEN_TIMEOUT,
            **more,
        )
        return transport

    def _explain(self, error: Exception) -> LinkError:
        if isinstance(self._endpoint, NetworkEndpoint):
            return open_errors.explain_network(error)
        if (scheme := self._endpoint.scheme) in GATEWAY_SCHEMES:
            return open_errors.explain_gateway(error)
        if scheme in ("esphome", "esphome-hass"):
            return open_errors.explain_esphome(error, shared=scheme != "esphome")
        return open_errors.explain_port(error)

    def _log_once(self, failure: LinkError, error: Exception) -> None:
        endpoint = self._endpoint
        if str(failure) in (logged := _logged.setdefault(endpoint, set())):
            return
        logged.add(str(failure))
        if isinstance(endpoint, SerialEndpoint):
            address = _escape_secrets(endpoint.device)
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
        return bool(tcp.unacknowledged(self._transport))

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
        tcp.discard_on_close(self._transport)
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


def _host_and_port(url: str) -> tuple[str, int]:
    parts = urlsplit(url)
    if parts.hostname is None or parts.port is None:
        raise ValueError("a gateway's URL needs a host and a port")
    return parts.hostname, parts.port


def _escape_secrets(url: str) -> str:
    """Keep the plus signs of a pasted key or password, which a URL reads as spaces."""
    return _SECRET.sub(lambda found: found[0].replace("+", "%2B"), url)
