"""Connect over TCP, and see what the kernel still holds of the bytes written."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import fcntl
import re
import socket
import struct
import termios

# How long one address of a host is tried alone, as RFC 8305 recommends.
_HEAD_START = 0.25
_IS_IPV4 = re.compile(r"[0-9.]+")
_LINGER_NO_TIME = struct.pack("ii", 1, 0)


async def connect(
    factory: Callable[[], asyncio.Protocol], host: str, port: int
) -> asyncio.Transport:
    """Connect to whichever address of the host answers first."""
    # A race that is cancelled can leak its winner, so a lone address has none.
    head_start = None if _IS_IPV4.fullmatch(host) else _HEAD_START
    # The type stubs lack all_errors.
    transport, _ = await asyncio.get_running_loop().create_connection(  # type: ignore[call-overload]
        factory, host, port, happy_eyeballs_delay=head_start, all_errors=True
    )
    assert isinstance(transport, asyncio.Transport)
    return transport


async def live_address(host: str, port: int) -> tuple[str, int]:
    """Pick an address that answers, for a library that tries only a host's first."""
    loop = asyncio.get_running_loop()
    if len(await loop.getaddrinfo(host, port, type=socket.SOCK_STREAM)) == 1:
        return host, port
    trial = await connect(asyncio.Protocol, host, port)
    address, port, *ipv6_fields = trial.get_extra_info("peername")
    trial.abort()
    interface = ipv6_fields[-1] if ipv6_fields else 0
    return f"{address}%{interface}" if interface else address, port


async def is_listening(host: str, port: int, *, within: float) -> bool:
    """Whether the port takes a connection in this many seconds."""
    try:
        async with asyncio.timeout(within):
            (await connect(asyncio.Protocol, host, port)).abort()
    except OSError, ExceptionGroup:
        return False
    return True


def unacknowledged(transport: asyncio.Transport) -> int | None:
    """Return how many bytes the peer has not acknowledged, if that can be known."""
    if (sock := transport.get_extra_info("socket")) is None:
        return None
    try:
        answer = fcntl.ioctl(sock.fileno(), termios.TIOCOUTQ, bytes(4))
    except OSError, ValueError:  # not Linux, or closed
        return None
    return int(struct.unpack("i", answer)[0])


def discard_on_close(transport: asyncio.Transport) -> None:
    """Make closing reset the connection, unless everything has been delivered.

    After an ordinary close the kernel keeps resending for minutes, so a command that
    was reported as failed would reach the projector when the network is back.
    """
    sock = transport.get_extra_info("socket")
    if sock is not None and unacknowledged(transport) != 0:
        with suppress(OSError):  # already closed
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _LINGER_NO_TIME)
