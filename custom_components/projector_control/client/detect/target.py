"""What a user says of where a projector is."""

from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import ip_address
import re
from urllib.parse import urlsplit

_HOST_NAME = re.compile(r"[\w-]+(\.[\w-]+)*")
# Menus show an address as 192.168.000.010, which a resolver would read as octal.
_PADDED = re.compile(r"[0-9]{1,3}(\.[0-9]{1,3}){3}")
_WEB_SCHEMES = ("http", "https")


@dataclass(frozen=True, kw_only=True)
class Target:
    """A serial port or a host, as the user gave it. None is left to detection.

    An empty one stands for a projector's known address, of which nothing was typed.
    """

    device: str | None = field(default=None, repr=False)
    baudrate: int | None = None
    host: str | None = field(default=None, repr=False)
    port: int | None = None
    protocol: str | None = None


def parse_host(typed: str) -> tuple[str, int | None]:
    """Return the host and any port in `host`, `host:port`, a URL or IPv6."""
    typed = re.sub(r"\s*([.:])\s*", r"\1", typed.strip())
    with suppress(ValueError):
        return str(ip_address(typed)), None
    url = urlsplit(typed if "://" in typed else f"//{typed}")
    host, port = (url.hostname or "").removesuffix("."), url.port
    if url.scheme in _WEB_SCHEMES and port in (80, 443):
        port = None  # that is the projector's web page, not its control port
    if _PADDED.fullmatch(host):
        host = ".".join(str(int(part)) for part in host.split("."))
    if ":" in host or re.fullmatch(r"[0-9.]+", host):
        host = str(ip_address(host))
    elif not _HOST_NAME.fullmatch(host):
        raise ValueError("not a host name")
    if port == 0:
        raise ValueError("not a port")
    return host, port
