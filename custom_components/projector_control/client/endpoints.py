"""Where a projector is: on a serial port, or at a network address."""

from dataclasses import dataclass, field

# The URLs of a serial port that is reached over TCP.
GATEWAY_SCHEMES = ("socket", "tcp", "rfc2217")


@dataclass(frozen=True)
class SerialEndpoint:
    """A serial port, or a URL that serialx opens as one."""

    device: str = field(repr=False)
    baudrate: int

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
