"""Where Home Assistant's DHCP discovery has seen each host, and since when.

Discovery announces only hosts that match our manifest. Of any other, such as a gateway
or a stranger, an integration can learn only through `async_discovered_service_info`.
That list has neither times nor expiry, so two hosts can both seem to have one address.
Comparing it with the list before tells which of them came later.
"""

from collections.abc import Collection
from dataclasses import dataclass
import math

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.device_registry import format_mac
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN

# Seconds for which one reading of discovery's list serves the polls of all entries.
_STALE_AFTER = 4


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
        self._discovered: dict[str, tuple[str, str]] = {}  # address and name, by MAC
        self._refreshed_at = -math.inf
        self._by_mac: dict[str, Lease] = {}

    @callback
    def async_refresh(self, *, if_stale: bool = False) -> None:
        """Take what has changed in discovery's list."""
        hass, now = self._hass, self._hass.loop.time()
        if if_stale and now < self._refreshed_at + _STALE_AFTER:
            return
        # It is no dependency, as that would scan the network of a user who has it off.
        if "dhcp" not in hass.config.components:
            return
        from homeassistant.components.dhcp import async_discovered_service_info

        self._refreshed_at, before = now, self._discovered
        self._discovered = {
            format_mac(host.macaddress): (host.ip, host.hostname)
            for host in async_discovered_service_info(hass)
        }
        for mac, seen in self._discovered.items():
            if before.get(mac) != seen:
                self._by_mac[mac] = Lease(mac, *seen, now)

    @callback
    def async_announce(self, mac: str, address: str) -> None:
        """Take the news that a host is at an address now."""
        self.async_refresh()
        name = known.name if (known := self.of(mac)) else ""
        self._by_mac[mac] = Lease(mac, address, name, self._hass.loop.time())

    @property
    def addresses(self) -> set[str]:
        """Every address at which a host has been seen."""
        return {lease.address for lease in self._by_mac.values()}

    def of(self, mac: str) -> Lease | None:
        """Return where a host was last seen."""
        return self._by_mac.get(mac)

    def at(self, addresses: Collection[str]) -> list[Lease]:
        """Return the hosts last seen at these addresses, the latest at the end."""
        leases = [it for it in self._by_mac.values() if it.address in addresses]
        return sorted(leases, key=lambda lease: lease.since)

    def latest_at(self, addresses: Collection[str]) -> Lease | None:
        """Return the host that came there last, unless nothing tells which did."""
        leases = self.at(addresses)
        latest = [it for it in leases if it.since == leases[-1].since]
        return latest[0] if len(latest) == 1 else None

    @callback
    def async_drop(self, macs: Collection[str], *, at: Collection[str]) -> None:
        """Disbelieve that these hosts are at an address, until they are seen anew."""
        for lease in self.at(at):
            if lease.mac in macs:
                del self._by_mac[lease.mac]


_LEASES: HassKey[Leases] = HassKey(f"{DOMAIN}_leases")


@callback
def async_leases(hass: HomeAssistant) -> Leases:
    """Return the leases, as they stand now."""
    if (leases := hass.data.get(_LEASES)) is None:
        leases = hass.data[_LEASES] = Leases(hass)
    leases.async_refresh()
    return leases
