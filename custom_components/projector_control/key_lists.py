"""Fill the lists in the action editor with the keys of the user's own projectors."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.service import async_set_service_schema
from homeassistant.util.yaml import load_yaml_dict

from .client import Action, Choice, Level, Profile, Text, Toggle
from .const import DOMAIN
from .loadable import profile_of


def _readable(profile: Profile) -> Iterable[str]:
    rows = profile.settings.values()
    return (row.key for row in rows if not isinstance(row, Action | Text))


def _writable(profile: Profile) -> Iterable[str]:
    kinds = Action | Choice | Level | Text | Toggle
    return (row.key for row in profile.settings.values() if isinstance(row, kinds))


# By action: the field, and what a profile offers for it.
_LISTS: dict[str, tuple[str, Callable[[Profile], Iterable[str]]]] = {
    "get_setting": ("key", _readable),
    "set_setting": ("key", _writable),
    "reset": ("what", lambda profile: profile.resets),
}


@cache
def _load_descriptions() -> dict[str, Any]:
    return load_yaml_dict(Path(__file__).with_name("services.yaml"))


async def async_update_key_lists(hass: HomeAssistant) -> None:
    """Replace the short lists of `services.yaml`, which cannot know the profiles."""
    descriptions = await hass.async_add_executor_job(_load_descriptions)
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    # Many entries may share one profile.
    profiles = {id(it): it for entry in entries if (it := profile_of(entry))}.values()
    for action, (field, keys_of) in _LISTS.items():
        description = deepcopy(descriptions[action])
        keys = {key for profile in profiles for key in keys_of(profile)}
        description["fields"][field]["selector"]["select"]["options"] = sorted(keys)
        async_set_service_schema(hass, DOMAIN, action, description)
