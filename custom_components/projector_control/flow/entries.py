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
from ..const import CONF_BAUDRATE, CONF_PROJECTOR_ID, CONF_SOURCE_CODES, CONF_TEXT_FORM
from ..network.address import async_same_host, async_same_place, place_of

# The options that hold only as long as these parts of an entry's data stay the same.
_TIED_OPTIONS = {
    CONF_PROJECTOR_ID: (CONF_DEVICE, CONF_BAUDRATE, CONF_HOST, CONF_PORT),
    CONF_SOURCE_CODES: (CONF_PROTOCOL, CONF_MODEL),
}


async def async_is_taken(
    hass: HomeAssistant, others: Iterable[ConfigEntry], place: Mapping[str, Any]
) -> bool:
    """Whether one of these entries uses the place."""
    for other in others:
        if await async_same_place(hass, place, other.data):
            return True
    return False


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
    options = dict(moved.options) if moved else {}
    for option, ties in _TIED_OPTIONS.items():
        if moved and any(data.get(key) != moved.data.get(key) for key in ties):
            options.pop(option, None)
    if found.addressing.projector_id:
        options[CONF_PROJECTOR_ID] = found.addressing.projector_id
    return options
