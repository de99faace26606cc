"""Ask Home Assistant's DHCP discovery which hosts it has seen, if it runs."""

from collections.abc import Collection

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo


@callback
def async_lease_at(
    hass: HomeAssistant, addresses: Collection[str]
) -> DhcpServiceInfo | None:
    """Return the host at these addresses. Of several, none is sure to be there now."""
    leases = [lease for lease in _async_leases(hass) if lease.ip in addresses]
    return leases[0] if len(leases) == 1 else None


@callback
def async_address_of(hass: HomeAssistant, mac: str) -> str | None:
    """Return the address at which a MAC address was last seen."""
    leases = _async_leases(hass)
    return next((it.ip for it in leases if format_mac(it.macaddress) == mac), None)


@callback
def async_leased_addresses(hass: HomeAssistant) -> set[str]:
    """Return every address at which a host has been seen."""
    return {lease.ip for lease in _async_leases(hass)}


@callback
def _async_leases(hass: HomeAssistant) -> list[DhcpServiceInfo]:
    # It is no dependency, as that would scan the network of a user who turned it off.
    if "dhcp" not in hass.config.components:
        return []
    from homeassistant.components import dhcp

    return dhcp.async_discovered_service_info(hass)
