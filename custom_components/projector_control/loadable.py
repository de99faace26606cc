"""Tell the entries that this release can load from those that it cannot.

An entry may come from a newer release, or be damaged. It then fails alone: whatever
looks at other entries takes `async_loadable_entries`, and so never meets it.
"""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    CONF_DEVICE,
    CONF_HOST,
    CONF_MODEL,
    CONF_PASSWORD,
    CONF_PIN,
    CONF_PORT,
    CONF_PROTOCOL,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryError

from . import const
from .client import BRANDS, LENS_POSITION, PICTURE_MEMORY, Profile
from .const import CONF_BAUDRATE, DOMAIN
from .option_lists import names_key
from .shapes import Shape, sound_part

# What an entry may hold, in the notation of `shapes`. Other fields are left alone.
_DATA: Shape = {
    CONF_PROTOCOL: str,
    CONF_MODEL: str,
    CONF_DEVICE: str,
    CONF_BAUDRATE: int,
    CONF_HOST: str,
    CONF_PORT: int,
    CONF_PASSWORD: str | None,
    const.CONF_TEXT_FORM: bool,
}
_OPTIONS: Shape = {
    CONF_PIN: str,
    const.CONF_CHOICES: {str: [str]},
    const.CONF_CODE_NAMES: {str: str},
    const.CONF_CODES: [{str: str}],
    const.CONF_COMMANDS: [{str: str}],
    const.CONF_COMMAND_GAP: float,
    const.CONF_COOL_DOWN_WAIT: float,
    const.CONF_MAX_VOLUME: int,
    const.CONF_POLL_INTERVAL: float,
    const.CONF_PROJECTOR_ID: int,
    const.CONF_SILENT_STANDBY: bool,
    const.CONF_SOCKET_OFF_AFTER: float,
    const.CONF_SOURCE_CODES: {str: str},
    const.CONF_SOURCE_NAMES: {str: str},
    const.CONF_SOURCES: [str],
    const.CONF_WAKE_WITH: str,
    const.CONF_WARM_UP_WAIT: float,
    names_key(LENS_POSITION): {str: str},
    names_key(PICTURE_MEMORY): {str: str},
}


def _without_damage(fields: Mapping[str, Any], shape: Shape) -> dict[str, Any]:
    paths: list[str] = []
    sound_part(fields, shape, paths)
    damaged = {path.partition("/")[0] for path in paths}
    return {name: value for name, value in fields.items() if name not in damaged}


def sound_data(entry: ConfigEntry) -> dict[str, Any]:
    """Return an entry's data, less what is damaged or unknown to this release."""
    data = _without_damage(entry.data, _DATA)
    if profile_of(entry) is None:
        data.pop(CONF_MODEL, None)
    if data.get(CONF_PROTOCOL) not in BRANDS:
        data.pop(CONF_PROTOCOL, None)
    return data


def sound_options(entry: ConfigEntry) -> dict[str, Any]:
    """Return an entry's options, less those that are damaged."""
    return _without_damage(entry.options, _OPTIONS)


def profile_of(entry: ConfigEntry) -> Profile | None:
    """Return an entry's profile, if this release has it."""
    brand = BRANDS.get(str(entry.data.get(CONF_PROTOCOL)))
    return brand.profiles.get(str(entry.data.get(CONF_MODEL))) if brand else None


def why_not_loadable(entry: ConfigEntry) -> ConfigEntryError | None:
    """Return the error that explains why an entry cannot be loaded, if it cannot."""
    data = _without_damage(entry.data, _DATA)
    place = (
        (CONF_DEVICE, CONF_BAUDRATE) if CONF_DEVICE in data else (CONF_HOST, CONF_PORT)
    )
    damaged = {CONF_PROTOCOL, CONF_MODEL, *place, *entry.data} - data.keys()
    damaged |= entry.options.keys() - sound_options(entry).keys()
    if damaged:
        return ConfigEntryError(
            translation_domain=DOMAIN,
            translation_key="damaged_entry",
            translation_placeholders={"fields": ", ".join(sorted(damaged))},
        )
    if profile_of(entry) is None:
        return ConfigEntryError(
            translation_domain=DOMAIN,
            translation_key="unknown_profile",
            translation_placeholders={
                "protocol": data[CONF_PROTOCOL],
                "profile": data[CONF_MODEL],
            },
        )
    return None


@callback
def async_loadable_entries(hass: HomeAssistant) -> list[ConfigEntry]:
    """Return the entries that this release can load, even if they are disabled."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return [entry for entry in entries if why_not_loadable(entry) is None]
