"""Connect over TCP, and see what the kernel still holds of the bytes written."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import fcntl
import re
import socket
import struct
import termios
from typing import Any

# How long one address of a host is tried alone, as RFC 8305 recommends.
_HEAD_START = 0.25
_IS_IPV4 = re.compile(r"[0-9.]+")
_LINGER_NO_TIME = struct.pack("ii", 1, 0)


class Connector:
    """Makes one TCP connection, and keeps hold of its socket.

    serialx neither shows its socket nor gets past a host's dead first address.
    It connects through the event loop it is given, so this can stand in for one.
    """

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._socket: socket.socket | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loop, name)

    async def create_connection(
        self, factory: Callable[[], asyncio.Protocol], host: str, port: int
    ) -> tuple[asyncio.Transport, asyncio.Protocol]:
        """Connect to whichever address of the host answers first."""
        # A race that is cancelled can leak its winner, so a lone address has none.
        head_start = None if _IS_IPV4.fullmatch(host) else _HEAD_START
        # The type stubs lack all_errors.
        transport, protocol = await self._loop.create_connection(  # type: ignore[call-overload]
            factory, host, port, happy_eyeballs_delay=head_start, all_errors=True
        )
        self._socket = transport.get_extra_info("socket")
        return transport, protocol

    @property
    def has_connected(self) -> bool:
        """Whether the peer accepted the connection, even if it has closed since."""
        return self._socket is not None

    @property
    def unacknowledged(self) -> int | None:
        """How many bytes the peer has not acknowledged, if that can be known."""
        if self._socket is None:
            return None
        try:
            answer = fcntl.ioctl(self._socket.fileno(), termios.TIOCOUTQ, bytes(4))
        except OSError, ValueError:  # not Linux, or closed
            return None
        return int(struct.unpack("i", answer)[0])

    def discard_on_close(self) -> None:
        """Make closing reset the connection, unless everything has been delivered.

        After an ordinary close the kernel keeps resending for minutes, so a command
        that was reported as failed would reach the projector when the network is back.
        """
        if self._socket is not None and self.unacknowledged != 0:
            with suppress(OSError):  # already closed
                self._socket.setsockopt(
                    socket.SOL_SOCKET, socket.SO_LINGER, _LINGER_NO_TIME
                )
