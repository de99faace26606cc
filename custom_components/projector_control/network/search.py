"""Look for projectors at the addresses around Home Assistant's own."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from ipaddress import IPv4Address, IPv4Interface, IPv4Network
import logging

from homeassistant.components import network
from homeassistant.core import HomeAssistant

from ..client import Found, ProjectorError, detect_own_ports
from ..const import DOMAIN
from .address import async_addresses

_LOGGER = logging.getLogger(__name__)

# Only projectors and displays use these. On 23 and 8000 a probe would reach anything.
PORTS = (3629, 4352, 4661)
# A /24 is then three rounds, and so takes at most three times the limit for a host.
HOSTS_AT_ONCE = 85
_HOST_LIMIT = 4.5
_WIDEST_PREFIX = 24
# Narrower than `is_private`, which also covers link-local and reserved ranges.
_PRIVATE = tuple(
    map(IPv4Network, ("10.0.0.0/8", "127.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16"))
)


def hosts_around(adapters: Iterable[network.Adapter]) -> list[str]:
    """Return the private addresses in each enabled adapter's subnet, at most a /24."""
    nearby: set[IPv4Address] = set()
    for adapter in adapters:
        for own in adapter["ipv4"] if adapter["enabled"] else ():
            prefix = max(own["network_prefix"], _WIDEST_PREFIX)
            subnet = IPv4Interface((own["address"], prefix)).network
            if any(subnet.subnet_of(private) for private in _PRIVATE):
                nearby.update(subnet.hosts())
    return [str(host) for host in sorted(nearby)]


async def async_hosts_to_search(hass: HomeAssistant) -> list[str]:
    """Return the addresses around Home Assistant's own that have no entry."""
    nearby = hosts_around(await network.async_get_adapters(hass))
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    taken = set[str]().union(
        *await asyncio.gather(*(async_addresses(hass, it.data) for it in entries))
    )
    return [host for host in nearby if host not in taken]


async def async_search(
    hosts: Sequence[str], progress: Callable[[float], None]
) -> dict[str, Found]:
    """Return what answers as a projector, by host and in the order given."""
    finds: dict[str, Found] = {}
    slots, asked = asyncio.Semaphore(HOSTS_AT_ONCE), 0

    async def ask(host: str) -> None:
        nonlocal asked
        try:
            async with slots, asyncio.timeout(_HOST_LIMIT):
                finds[host] = await detect_own_ports(host, PORTS)
        except ProjectorError, TimeoutError:
            pass
        except Exception:  # one odd host must not hide the others
            _LOGGER.exception("Unexpected error while searching for projectors")
        asked += 1
        progress(asked / len(hosts))

    async with asyncio.TaskGroup() as group:
        for host in hosts:
            group.create_task(ask(host))
    return {host: finds[host] for host in hosts if host in finds}
