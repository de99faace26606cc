"""Where a projector is: on a serial port, or at a network address."""

from dataclasses import dataclass, field
from enum import StrEnum

# The URLs of a serial port that is reached over TCP.
GATEWAY_SCHEMES = ("socket", "tcp", "rfc2217")


class Parity(StrEnum):
    """The check bit of a serial line, by its letter in 8N1 or 8E1."""

    NONE = "N"
    EVEN = "E"


@dataclass(frozen=True)
class SerialEndpoint:
    """A serial port, or a URL that serialx opens as one."""

    device: str = field(repr=False)
    baudrate: int
    parity: Parity = Parity.NONE  # the client puts in that of the protocol

    @property
    def scheme(self) -> str | None:
        """The kind of URL, or None for a port on this machine."""
        scheme, is_url, _ = self.device.partition("://")
        return scheme.lower() if is_url else None


@dataclass(frozen=True)
class NetworkEndpoint:
    """A TCP address."""

    host: str = field(repr=False)
    port: int


type Endpoint = SerialEndpoint | NetworkEndpoint
