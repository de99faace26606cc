"""ESC/VP.net 1.0, which opens a connection to the unit's own LAN port.

A message is the protocol's name, a version, a type, two zeros, a status and a count
of headers. Each header is an identifier, an attribute and 16 bytes.
"""

from ..core.framing import INCOMPLETE, NO_FRAME, measure_literal
from ..core.messages import Reply
from .models import PASSWORD_SIZE, EpsonTraits

NAME = b"ESC/VP.net"

_SIZE = 16
_HEADER_SIZE = 18
_VERSION = 0x10
_CONNECT = 0x03
_PLAIN_PASSWORD = b"\x01\x01"
_NAME_HEADER = b"\x03\x01" + b"EMULATED".ljust(16, b"\0")

_OK = 0x20
_BAD_REQUEST = 0x40
_PASSWORD_NEEDED = 0x41
_WRONG_PASSWORD = 0x43
_NOT_ALLOWED = 0x45
_BUSY = 0x53
_WRONG_VERSION = 0x55


def measure(data: bytes) -> int:
    """Return the size of the message that the bytes start with."""
    if measure_literal(data, NAME) == NO_FRAME:
        return NO_FRAME
    if len(data) < _SIZE:
        return INCOMPLETE
    size = _SIZE + _HEADER_SIZE * data[_SIZE - 1]
    return size if len(data) >= size else INCOMPLETE


def answer(raw: bytes, traits: EpsonTraits) -> Reply:
    """Answer a whole message; a refusal closes the connection."""
    status, count = _status(raw, traits), traits.handshake_headers
    data = NAME + bytes([_VERSION, _CONNECT, 0, 0, status, count])
    return Reply(data + _NAME_HEADER * count, status == _OK, close=status != _OK)


def _status(raw: bytes, traits: EpsonTraits) -> int:
    if traits.handshake_status:
        return int(traits.handshake_status, 16)
    version, kind, *zeros = raw[len(NAME) : _SIZE - 1]
    passwords = [
        raw[start + len(_PLAIN_PASSWORD) : start + _HEADER_SIZE]
        for start in range(_SIZE, len(raw), _HEADER_SIZE)
        if raw.startswith(_PLAIN_PASSWORD, start)
    ]
    wanted = traits.password and traits.password.encode().ljust(PASSWORD_SIZE, b"\0")
    refusals = (
        (traits.protected, _NOT_ALLOWED),
        (version != _VERSION, _WRONG_VERSION),
        (any(zeros), _BAD_REQUEST),
        (kind != _CONNECT, _NOT_ALLOWED),
        (traits.busy, _BUSY),
        (wanted and not passwords, _PASSWORD_NEEDED),
        (wanted and passwords != [wanted], _WRONG_PASSWORD),
    )
    return next((status for applies, status in refusals if applies), _OK)
