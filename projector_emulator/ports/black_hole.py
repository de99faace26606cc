"""Making one of the emulator's own sockets lose every packet that is sent to it."""

import ctypes
import socket
import struct
import sys

_SO_ATTACH_FILTER = 26
# A packet filter of one instruction: return how many bytes of the packet to keep.
_RETURN = 0x06
_ALL = 0xFFFFFFFF


def drop_packets(sock: socket.socket, on: bool) -> None:
    """Drop packets before TCP sees them, so that none is acknowledged; or stop."""
    if sys.platform != "linux":
        raise NotImplementedError("an outage needs Linux")
    program = ctypes.create_string_buffer(
        struct.pack("HBBI", _RETURN, 0, 0, 0 if on else _ALL)
    )
    sock.setsockopt(
        socket.SOL_SOCKET,
        _SO_ATTACH_FILTER,
        struct.pack("HP", 1, ctypes.addressof(program)),
    )
