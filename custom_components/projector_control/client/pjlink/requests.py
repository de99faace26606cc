"""Build PJLink requests. A command is given with its class digit, as in `1POWR`."""

from dataclasses import replace

from ..vocabulary.messages import Kind, Request

# A unit may take 2 s over a reply, and waits that long before it refuses a password.
TIMEOUT = 3.0
# Many units answer every other read in standby and during warm-up too.
_NEED_A_PICTURE = ("INPT", "AVMT", "FREZ", "IRES")


def write(command: str, parameter: str, kind: Kind = Kind.WRITE) -> Request:
    """Build a command. Its reply repeats the command's name."""
    body = f"%{command} {parameter}".encode("ascii")
    return Request(body, kind, TIMEOUT, tag=command[1:])


def once(command: str, parameter: str) -> Request:
    """Build a command that must not be repeated."""
    return write(command, parameter, Kind.ONCE)


def read(command: str, about: str = "") -> Request:
    """Build a read."""
    request = write(command, f"?{about}", Kind.READ)
    return replace(request, any_time=command[1:] not in _NEED_A_PICTURE)
