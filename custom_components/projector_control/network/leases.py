"""Where Home Assistant's DHCP discovery has seen each host, and since when.

Its own table has neither times nor expiry, so two hosts can both seem to have one
address. Watching the table change tells which of them came later.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
import math

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN


@dataclass(frozen=True)
class Lease:
    """A host was seen at an address. It may have left since."""

    mac: str
    address: str
    name: str
    since: float  # when we first noticed, on the event loop's clock


class Leases:
    """The latest lease of each host."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._table: dict[str, tuple[str, str]] = {}  # discovery's, at the last look
        self._looked_at = -math.inf
        self._by_mac: dict[str, Lease] = {}
        self._by_address: defaultdict[str, list[Lease]] = defaultdict(list)

    @callback
    def async_look(self, *, unless_within: float = 0) -> None:
        """Take what has changed in discovery's table."""
        if (now := self._hass.loop.time()) < self._looked_at + unless_within:
            return
        self._looked_at, before = now, self._table
        self._table = {it.macaddress: (it.ip, it.hostname) for it in self._discovered()}
        if self._table == before:
            return
        for mac in before.keys() - self._table.keys():
            self.async_drop(format_mac(mac))
        for mac, (address, name) in self._table.items():
            if before.get(mac) != (address, name):
                self._put(Lease(format_mac(mac), address, name, now))

    @callback
    def async_announce(self, mac: str, address: str) -> None:
        """Take the news that a host is at an address now."""
        self.async_look()
        name = known.name if (known := self.of(mac)) else ""
        self._put(Lease(mac, address, name, self._hass.loop.time()))

    @property
    def is_empty(self) -> bool:
        """Whether no host has been seen, as where DHCP discovery is off."""
        return not self._by_mac

    @property
    def addresses(self) -> set[str]:
        """Every address at which a host has been seen."""
        return {lease.address for lease in self._by_mac.values()}

    def of(self, mac: str) -> Lease | None:
        """Return where a host was last seen."""
        return self._by_mac.get(mac)

    def at(self, addresses: Iterable[str]) -> list[Lease]:
        """Return the hosts last seen at these addresses, the latest at the end."""
        leases = (it for at in addresses for it in self._by_address.get(at, ()))
        return sorted(leases, key=lambda lease: lease.since)

    def latest_at(self, addresses: Collection[str]) -> Lease | None:
        """Return the host that came there last, unless nothing tells which did."""
        leases = self.at(addresses)
        latest = [it for it in leases if it.since == leases[-1].since]
        return latest[0] if len(latest) == 1 else None

    def _put(self, lease: Lease) -> None:
        self.async_drop(lease.mac)
        self._by_mac[lease.mac] = lease
        self._by_address[lease.address].append(lease)

    @callback
    def async_drop(self, mac: str) -> None:
        """Disbelieve a host's lease, until it is seen anew."""
        if lease := self._by_mac.pop(mac, None):
            self._by_address[lease.address].remove(lease)

    def _discovered(self) -> list[DhcpServiceInfo]:
        # It is no dependency, as that would scan the network of a user who has it off.
        if "dhcp" not in self._hass.config.components:
            return []
        from homeassistant.components import dhcp

        return dhcp.async_discovered_service_info(self._hass)


_LEASES: HassKey[Leases] = HassKey(f"{DOMAIN}_leases")


@callback
def async_leases(hass: HomeAssistant) -> Leases:
    """Return the leases, as they stand now."""
    if (leases := hass.data.get(_LEASES)) is None:
        leases = hass.data[_LEASES] = Leases(hass)
    leases.async_look()
    return leases
