"""The marks by which a unit tells itself from all others, and comparing them."""

from functools import lru_cache
import re

from homeassistant.helpers.device_registry import format_mac

from ..client import Marks

SERIAL_NUMBER = "serial_number"
WIRED_MAC, WIRELESS_MAC = "lan_mac_address", "wlan_mac_address"
# The wired port's comes first. A lease shows whichever of them is in use.
MAC_KEYS = (WIRED_MAC, WIRELESS_MAC)
_FILLER = re.compile(r"[0fx\W]*|n/?a|none|null|unknown", re.IGNORECASE)
_GROUP_BIT = 0x01


@lru_cache(maxsize=1024)
def parse_mac(told: str) -> str | None:
    """Return a unit's MAC address in Home Assistant's form, if it can be one."""
    groups = re.split(r"[:.\s-]+", told.strip().lower())
    # Some units leave out each group's leading zero.
    digits = "".join(group.zfill(2) for group in groups)
    if not re.fullmatch(r"[0-9a-f]{12}", digits):
        return None
    # A unit without a network module reports all zeros or all ones.
    if not int(digits, 16) or int(digits[:2], 16) & _GROUP_BIT:
        return None
    return format_mac(digits)


def usable(told: Marks) -> dict[str, str]:
    """Leave out what only fills the field, such as a serial number of zeros."""
    return {key: mark for key, mark in told.items() if _is_usable(key, mark)}


def _is_usable(key: str, mark: str) -> bool:
    if key in MAC_KEYS:
        return parse_mac(mark) is not None
    return not _FILLER.fullmatch(mark)


def macs_in(marks: Marks) -> list[str]:
    """Return the MAC addresses among the marks, the wired port's first."""
    return [mac for key in MAC_KEYS if (mac := parse_mac(marks.get(key, "")))]


def agree(one: Marks, other: Marks) -> bool | None:
    """Whether they are of the same unit; None if they have no key in common."""
    shared = one.keys() & other.keys()
    return all(one[key] == other[key] for key in shared) if shared else None
