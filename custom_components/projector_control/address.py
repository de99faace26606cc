"""Read the address that a user typed, and tell whether an entry already has it."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from ipaddress import ip_address
import os
import re
import socket
from typing import Any
from urllib.parse import urlsplit

from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant

from .client import BRANDS
from .client.endpoints import GATEWAY_SCHEMES

_HOST_NAME = re.compile(r"[\w-]+(\.[\w-]+)*")
# Menus show an address as 192.168.000.010, which a resolver would read as octal.
_PADDED = re.compile(r"[0-9]{1,3}(\.[0-9]{1,3}){3}")
_WEB_SCHEMES = ("http", "https")
_LOOKUP_TIMEOUT = 3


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


async def async_same_place(
    hass: HomeAssistant, wanted: Mapping[str, Any], existing: Mapping[str, Any]
) -> bool:
    """Whether two sets of entry data lead to one port, under whatever names."""
    (host, ports), (other_host, other_ports) = _socket(wanted), _socket(existing)
    if host is None or other_host is None:
        if host != other_host:
            return False
        paths = wanted[CONF_DEVICE], existing[CONF_DEVICE]
        real = await hass.async_add_executor_job(
            lambda: {os.path.realpath(path) for path in paths}
        )
        return len(real) == 1
    if not ports & other_ports:
        return False
    return host == other_host or bool(
        await _async_resolve(hass, host) & await _async_resolve(hass, other_host)
    )


def _socket(data: Mapping[str, Any]) -> tuple[str | None, set[int | None]]:
    """Return the host and the ports that the data may mean; no host for a tty."""
    if CONF_DEVICE not in data:
        usual = {brand.port for brand in BRANDS.values()}
        return data[CONF_HOST], {data[CONF_PORT]} if data[CONF_PORT] else usual
    with suppress(ValueError):
        if (url := urlsplit(data[CONF_DEVICE])).scheme in GATEWAY_SCHEMES:
            return url.hostname, {url.port}
    return None, set()


async def _async_resolve(hass: HomeAssistant, host: str) -> set[object]:
    with suppress(ValueError):
        return {str(ip_address(host))}
    with suppress(OSError, UnicodeError):
        async with asyncio.timeout(_LOOKUP_TIMEOUT):
            found = await hass.loop.getaddrinfo(host, None, type=socket.SOCK_STREAM)
        return {address[0] for *_, address in found}
    return set()
