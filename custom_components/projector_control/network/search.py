"""Look for projectors at the addresses around Home Assistant's own."""

import asyncio
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from ipaddress import IPv4Address, IPv4Interface, IPv4Network, ip_address
import logging

from homeassistant.components import network
from homeassistant.core import HomeAssistant

from ..client import BRANDS, Found, ProjectorError, detect_own_ports
from ..loadable import async_loadable_entries
from .address import async_addresses
from .leases import async_leases

_LOGGER = logging.getLogger(__name__)

# Only projectors and displays use these.
PORTS = sorted(it.port for it in BRANDS.values() if it.port and not it.port_is_common)
# A /24 is then three rounds, and so takes at most three times the limit for a host.
HOSTS_AT_ONCE = 85
_HOST_LIMIT = 4.5
_WIDEST_PREFIX = 24
# Of a wider subnet, this many hosts that DHCP discovery has seen: six more rounds.
_MOST_FURTHER = 6 * HOSTS_AT_ONCE
# Narrower than `is_private`, which also covers link-local and reserved ranges.
_PRIVATE = tuple(
    map(IPv4Network, ("10.0.0.0/8", "127.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16"))
)


@dataclass(frozen=True)
class Area:
    """Where a search looks."""

    subnets: list[IPv4Network]  # each of their addresses is asked
    further: list[str]  # hosts of a wider subnet that DHCP discovery has seen
    taken: Collection[str] = ()  # by entries, and so left alone

    @property
    def hosts(self) -> list[str]:
        """The addresses to ask."""
        nearby = (str(host) for subnet in self.subnets for host in subnet.hosts())
        return [host for host in (*nearby, *self.further) if host not in self.taken]

    @property
    def ranges(self) -> str:
        """The subnets, as the user is told them."""
        return ", ".join(map(str, self.subnets))


def area_around(adapters: Iterable[network.Adapter], seen: Iterable[str]) -> Area:
    """Return each enabled adapter's private /24, and the seen hosts of its subnet."""
    nearby, whole = set(), set()
    for adapter in adapters:
        for own in adapter["ipv4"] if adapter["enabled"] else ():
            address, prefix = own["address"], own["network_prefix"]
            if _is_private(IPv4Address(address)):
                whole.add(IPv4Interface((address, prefix)).network)
                nearby.add(
                    IPv4Interface((address, max(prefix, _WIDEST_PREFIX))).network
                )
    further = {
        host
        for host in map(ip_address, seen)
        if isinstance(host, IPv4Address)
        and _is_private(host)
        and any(host in subnet for subnet in whole)
        and not any(host in subnet for subnet in nearby)
    }
    subnets = [a for a in nearby if not any(a != b and a.subnet_of(b) for b in nearby)]
    return Area(sorted(subnets), [str(it) for it in sorted(further)[:_MOST_FURTHER]])


def _is_private(host: IPv4Address) -> bool:
    return any(host in private for private in _PRIVATE)


async def async_area(hass: HomeAssistant) -> Area:
    """Return the addresses around Home Assistant's own."""
    adapters = await network.async_get_adapters(hass)
    area = area_around(adapters, async_leases(hass).addresses)
    entries = async_loadable_entries(hass)
    taken = await asyncio.gather(*(async_addresses(hass, it.data) for it in entries))
    return replace(area, taken=set[str]().union(*taken))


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
