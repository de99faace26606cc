"""The other names that remote cards and phones have for a remote control's keys."""

from collections.abc import Collection

from ..vocabulary.settings import find, pick

OTHER_NAMES = {
    **dict.fromkeys(("ok", "center", "select"), "enter"),
    **{f"arrow_{way}": way for way in ("up", "down", "left", "right")},
    "back": "exit",
    "exit": "back",
    "information": "info",
}


def key_meant_by(typed: str, keys: Collection[str]) -> str:
    """Return one of a profile's keys. Its own name for a key beats another's."""
    other = OTHER_NAMES.get(find(typed, OTHER_NAMES) or "")
    if other is not None and other in keys and find(typed, keys) is None:
        return other
    return pick(typed, keys, "unknown_key")
