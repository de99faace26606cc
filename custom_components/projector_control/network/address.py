"""Tell where an entry's data leads."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from ipaddress import ip_address
import os
import socket
from typing import Any
from urllib.parse import urlsplit

from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.core import HomeAssistant

from ..client import BRANDS, GATEWAY_SCHEMES, Endpoint, NetworkEndpoint, SerialEndpoint
from ..const import CONF_BAUDRATE

# The port that each protocol has on a projector itself, as opposed to on a gateway.
OWN_PORTS = frozenset(brand.port for brand in BRANDS.values() if brand.port)

_LOOKUP_TIMEOUT = 3


def endpoint_of(data: Mapping[str, Any]) -> Endpoint:
    """Return where an entry's data leads."""
    if CONF_DEVICE in data:
        return SerialEndpoint(data[CONF_DEVICE], data[CONF_BAUDRATE])
    return NetworkEndpoint(data[CONF_HOST], data[CONF_PORT])


def place_of(endpoint: Endpoint) -> dict[str, Any]:
    """Return an endpoint as an entry stores it."""
    if isinstance(endpoint, SerialEndpoint):
        return {CONF_DEVICE: endpoint.device, CONF_BAUDRATE: endpoint.baudrate}
    return {CONF_HOST: endpoint.host, CONF_PORT: endpoint.port}


def place_in(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return the part of an entry's data that says where it leads."""
    keys = CONF_DEVICE, CONF_BAUDRATE, CONF_HOST, CONF_PORT
    return {key: data[key] for key in keys if key in data}


def is_own_port(data: Mapping[str, Any]) -> bool:
    """Whether an entry's data leads to the projector's LAN port, and no gateway."""
    brand = BRANDS.get(data.get(CONF_PROTOCOL, ""))
    return brand is not None and CONF_PORT in data and data[CONF_PORT] == brand.port


def host_of(data: Mapping[str, Any]) -> str | None:
    """Return the host in an entry's data, which may be in a gateway's URL."""
    return _socket(data)[0]


def is_ip_address(host: str) -> bool:
    """Whether a host is an address, and not a name."""
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


async def async_same_place(
    hass: HomeAssistant, wanted: Mapping[str, Any], existing: Mapping[str, Any]
) -> bool:
    """Whether two sets of entry data lead to one port, under whatever names."""
    (host, port), (other_host, other_port) = _socket(wanted), _socket(existing)
    if host is None and other_host is None:
        paths = wanted[CONF_DEVICE], existing[CONF_DEVICE]
        real = await hass.async_add_executor_job(
            lambda: {os.path.realpath(path) for path in paths}
        )
        return len(real) == 1
    return port == other_port and await async_same_host(hass, wanted, existing)


async def async_same_host(
    hass: HomeAssistant, wanted: Mapping[str, Any], existing: Mapping[str, Any]
) -> bool:
    """Whether two sets of entry data lead to one host, under whatever names."""
    (host, _), (other_host, _) = _socket(wanted), _socket(existing)
    if host is None or other_host is None:
        return False
    return host == other_host or bool(
        await async_addresses(hass, wanted) & await async_addresses(hass, existing)
    )


async def async_addresses(hass: HomeAssistant, data: Mapping[str, Any]) -> set[str]:
    """Return the IP addresses that an entry's data leads to."""
    if (host := _socket(data)[0]) is None:
        return set()
    with suppress(ValueError):
        return {str(ip_address(host))}
    with suppress(OSError, UnicodeError):
        async with asyncio.timeout(_LOOKUP_TIMEOUT):
            found = await hass.loop.getaddrinfo(host, None, type=socket.SOCK_STREAM)
        return {str(address[0]) for *_, address in found}
    return set()


def _socket(data: Mapping[str, Any]) -> tuple[str | None, int | None]:
    """Return the host and the port in the data; a tty has neither."""
    if CONF_DEVICE not in data:
        return data.get(CONF_HOST), data.get(CONF_PORT)
    with suppress(ValueError):
        if (url := urlsplit(data[CONF_DEVICE])).scheme in GATEWAY_SCHEMES:
            return url.hostname, url.port
    return None, None
