"""What the kernel still holds of the bytes written to a TCP connection."""

import asyncio
from contextlib import suppress
import fcntl
import socket
import struct
import termios

_LINGER_NO_TIME = struct.pack("ii", 1, 0)


def socket_under(transport: asyncio.BaseTransport) -> socket.socket | None:
    """Return the TCP socket of a connection, `socket://` and `rfc2217://` included."""
    # serialx offers no public way to the TCP transport that it wraps.
    inner = getattr(transport, "_tcp_transport", None) or transport
    found: socket.socket | None = inner.get_extra_info("socket")
    return found


def unacknowledged(sock: socket.socket) -> int | None:
    """Count the bytes that the peer has not acknowledged, if the system tells."""
    try:
        answer = fcntl.ioctl(sock.fileno(), termios.TIOCOUTQ, bytes(4))
    except OSError, ValueError:  # not Linux, or closed
        return None
    return int(struct.unpack("i", answer)[0])


def discard_on_close(sock: socket.socket) -> None:
    """Make closing reset the connection, unless everything has been delivered.

    After an ordinary close the kernel keeps resending for minutes, so a command
    that was reported as failed would reach the projector when the network is back.
    """
    if unacknowledged(sock) != 0:
        with suppress(OSError):  # already closed
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _LINGER_NO_TIME)
