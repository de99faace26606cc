"""The other names that remote cards and phones have for a remote control's keys."""

from collections.abc import Collection
from difflib import get_close_matches

from ..vocabulary.errors import InvalidInputError
from ..vocabulary.settings import find

OTHER_NAMES = {
    **dict.fromkeys(("ok", "center", "select"), "enter"),
    **{f"arrow_{way}": way for way in ("up", "down", "left", "right")},
    **{f"n{digit}": f"digit_{digit}" for digit in range(10)},
    "back": "exit",
    "exit": "back",
    "home": "menu",
    "information": "info",
    "volume_mute": "mute",
}
# Where a remote has no key to leave the menu, its menu key does that.
_LAST_RESORTS = dict.fromkeys(("back", "exit"), "menu")
_SUGGESTIONS = 5


def key_meant_by(typed: str, keys: Collection[str]) -> str:
    """Return one of a profile's keys. Its own name for a key beats another's."""
    name = find(typed, OTHER_NAMES) or ""
    for key in (find(typed, keys), OTHER_NAMES.get(name), _LAST_RESORTS.get(name)):
        if key is not None and key in keys:
            return key
    closest = get_close_matches(typed.casefold(), keys, _SUGGESTIONS, 0)
    raise InvalidInputError("unknown_key", value=typed, options=", ".join(closest))
