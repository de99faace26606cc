"""Show a unit's MAC address to Home Assistant: as the unique ID, and on the device.

One projector can have an entry for each of its protocols. Only one of them can have
the unique ID, so the others keep the MAC address on their device alone.
"""

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN
from .address import is_own_port
from .marks import WIRED_MAC, macs_in
from .unit import Unit


@callback
def async_is_free(hass: HomeAssistant, mac: str) -> bool:
    """Whether an entry may take this unique ID, if need be from an ignored one."""
    holder = hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, mac)
    return holder is None or holder.source == SOURCE_IGNORE


async def async_show_mac(hass: HomeAssistant, unit: Unit, others: list[Unit]) -> None:
    """Give an entry its projector's own MAC address, or none if that is unknown."""
    entries, entry, mac = hass.config_entries, unit.entry, _own_mac(unit, others)
    devices = dr.async_get(hass)
    for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
        connections = {(dr.CONNECTION_NETWORK_MAC, mac)} if mac else set()
        devices.async_update_device(device.id, new_connections=connections)
    if mac == entry.unique_id:
        return
    holder = entries.async_entry_for_domain_unique_id(DOMAIN, mac) if mac else None
    if holder and holder.source == SOURCE_IGNORE:
        await entries.async_remove(holder.entry_id)
    is_free = mac is not None and async_is_free(hass, mac)
    entries.async_update_entry(entry, unique_id=mac if is_free else None)


@callback
def async_remove_cards(hass: HomeAssistant, unit: Unit) -> None:
    """Take away the discovery cards that offer an entry's unit."""
    if unit.entry.state is ConfigEntryState.SETUP_IN_PROGRESS:
        return  # the card's own flow may be adding the entry, and ends by itself
    flows = hass.config_entries.flow
    for mac in (*unit.macs, *unit.aliases):
        card = {"unique_id": mac, "confirm_only": True}
        for flow in flows.async_progress_by_handler(DOMAIN, match_context=card):
            flows.async_abort(flow["flow_id"])


def _own_mac(unit: Unit, others: list[Unit]) -> str | None:
    """Return the MAC address that is the projector's, and not its gateway's."""
    if WIRED_MAC in unit.marks:
        told = macs_in(unit.marks)
        return unit.mac if unit.mac in told else told[0]
    if unit.mac is None or any(_share_a_gateway(unit, other) for other in others):
        return None
    is_own = is_own_port(unit.data) or unit.entry.unique_id == unit.mac
    return unit.mac if is_own else None


def _share_a_gateway(one: Unit, other: Unit) -> bool:
    """Whether two entries use two ports of one host, and not both a brand's own."""
    if None in (one.port, other.port) or one.port == other.port:
        return False
    same_host = one.addresses & other.addresses or one.macs & other.macs
    return bool(same_host) and not (is_own_port(one.data) and is_own_port(other.data))
