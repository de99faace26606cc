"""Keep a projector's MAC address as its entry's unique ID, and on its device.

One projector can have an entry for each of its protocols. Only one of them can have
the unique ID, so the others keep the MAC address on their device alone.
"""

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN


@callback
def async_mac_of(hass: HomeAssistant, entry: ConfigEntry) -> str | None:
    """Return the MAC address of an entry's projector, if it is known."""
    device = _async_device(hass, entry)
    connections = dict(device.connections) if device else {}
    return entry.unique_id or connections.get(dr.CONNECTION_NETWORK_MAC)


@callback
def async_is_free(hass: HomeAssistant, mac: str) -> bool:
    """Whether an entry may take this unique ID, if need be from an ignored one."""
    holder = hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, mac)
    return holder is None or holder.source == SOURCE_IGNORE


async def async_set_mac(
    hass: HomeAssistant, entry: ConfigEntry, mac: str | None
) -> None:
    """Give an entry its projector's MAC address, or with None take it away."""
    entries = hass.config_entries
    _async_put_on_device(hass, entry, mac)
    if mac == entry.unique_id:
        return
    if mac is None or not async_is_free(hass, mac):
        entries.async_update_entry(entry, unique_id=None)
        return
    if ignored := entries.async_entry_for_domain_unique_id(DOMAIN, mac):
        await entries.async_remove(ignored.entry_id)
    if async_is_free(hass, mac):  # its other entry may have been quicker
        entries.async_update_entry(entry, unique_id=mac)
    for card in entries.flow.async_progress_by_handler(
        DOMAIN, match_context={"unique_id": mac, "confirm_only": True}
    ):
        entries.flow.async_abort(card["flow_id"])


@callback
def _async_device(hass: HomeAssistant, entry: ConfigEntry) -> dr.DeviceEntry | None:
    return dr.async_get(hass).async_get_device_by_identifier(
        (DOMAIN, entry.entry_id), entry.entry_id
    )


@callback
def _async_put_on_device(
    hass: HomeAssistant, entry: ConfigEntry, mac: str | None
) -> None:
    if device := _async_device(hass, entry):
        connections = {(dr.CONNECTION_NETWORK_MAC, mac)} if mac else set()
        dr.async_get(hass).async_update_device(device.id, new_connections=connections)
