"""How a find stands to the entries that exist, and what its own entry holds."""

from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    CONF_DEVICE,
    CONF_HOST,
    CONF_MODEL,
    CONF_PASSWORD,
    CONF_PORT,
    CONF_PROTOCOL,
)
from homeassistant.core import HomeAssistant

from ..client import BRANDS, Found
from ..const import (
    CONF_BAUDRATE,
    CONF_CODES,
    CONF_COMMANDS,
    CONF_PROJECTOR_ID,
    CONF_SOURCE_CODES,
    CONF_TEXT_FORM,
)
from ..loadable import sound_options
from ..network.address import (
    async_addresses,
    async_same_host,
    async_same_place,
    is_own_port,
    place_of,
)
from ..network.identity import async_identity
from ..network.leases import async_leases

# The options that hold only as long as these parts of an entry's data stay the same.
_TIED_OPTIONS = {
    CONF_PROJECTOR_ID: (CONF_DEVICE, CONF_BAUDRATE, CONF_HOST, CONF_PORT),
    CONF_SOURCE_CODES: (CONF_PROTOCOL, CONF_MODEL),
    CONF_CODES: (CONF_PROTOCOL, CONF_MODEL),
    CONF_COMMANDS: (CONF_PROTOCOL,),
}


async def async_is_taken(
    hass: HomeAssistant, others: Iterable[ConfigEntry], place: Mapping[str, Any]
) -> bool:
    """Whether one of these entries has its own unit at the place."""
    for other in others:
        there = await async_same_place(hass, place, other.data)
        if there and not async_identity(hass, other).async_is_displaced():
            return True
    return False


async def async_leased_mac(hass: HomeAssistant, data: Mapping[str, Any]) -> str | None:
    """Return the MAC address that DHCP discovery has seen, unless it is a gateway's."""
    if not is_own_port(data):
        return None
    addresses = await async_addresses(hass, data)
    lease = async_leases(hass).latest_at(addresses)
    return lease.mac if lease else None


def has_entry(
    hass: HomeAssistant, others: Iterable[ConfigEntry], mac: str, protocol: str
) -> bool:
    """Whether the projector with this MAC address has an entry by this protocol."""
    return any(
        other.data[CONF_PROTOCOL] == protocol
        and is_own_port(other.data)
        and mac in async_identity(hass, other).unit.macs
        for other in others
    )


async def async_entry_by_other_protocol(
    hass: HomeAssistant, others: Iterable[ConfigEntry], found: Found
) -> ConfigEntry | None:
    """Return an entry that talks to the find's host in another protocol."""
    place = place_of(found.endpoint)
    for other in others:
        differs = other.data[CONF_PROTOCOL] != found.protocol
        if differs and await async_same_host(hass, place, other.data):
            return other
    return None


def title_for(found: Found, others: Iterable[ConfigEntry]) -> str:
    """Return a name not yet in use. Titles are logged, so it has no address."""
    name = f"{BRANDS[found.protocol].name} projector"
    taken = {entry.title for entry in others}
    numbered = (f"{name} {number}" for number in count(2))
    return next(title for title in chain([name], numbered) if title not in taken)


def data_for(found: Found, model: str, password: str | None) -> dict[str, Any]:
    """Return an entry's data."""
    data = place_of(found.endpoint) | {CONF_PROTOCOL: found.protocol, CONF_MODEL: model}
    if found.addressing.text_form:
        data[CONF_TEXT_FORM] = True
    if found.needs_password:
        data[CONF_PASSWORD] = password
    return data


def options_for(
    found: Found, data: Mapping[str, Any], moved: ConfigEntry | None
) -> dict[str, Any]:
    """Return an entry's options: what a moved one keeps, and what was detected."""
    options = sound_options(moved) if moved else {}
    for option, ties in _TIED_OPTIONS.items():
        if moved and any(data.get(key) != moved.data.get(key) for key in ties):
            options.pop(option, None)
    if found.addressing.projector_id:
        options[CONF_PROJECTOR_ID] = found.addressing.projector_id
    return options
