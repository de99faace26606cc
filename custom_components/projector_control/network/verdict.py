"""Judge whether the device at an entry's address is the entry's own unit.

The table at the end has every rule, and the first that applies decides. Above them all
stands the user's word, which begins a new record: see `replacing`.
"""

from collections.abc import Callable
from enum import Enum, auto

from .address import host_of, is_own_port
from .evidence import Evidence
from .marks import agree

# A projector answers within this many seconds of getting mains or an address.
BOOT_TIME = 300
# When two hosts swap addresses, their leases come within this many seconds.
_SWAP_TIME = 30


class Verdict(Enum):
    """Whose the device is, and what the record must learn from that."""

    OURS = auto()  # as nothing speaks against it
    RECOGNIZED = auto()  # ours by its marks, which ends every suspicion
    NEW_MARKS = auto()  # ours, and it has told marks that the record lacks
    NEW_LEASE = auto()  # ours, and so is the latest lease of its address
    WOKEN = auto()  # ours, although another host had the address meanwhile
    MARKS_OVERRULED = auto()  # marks no longer speak for a stranger
    REPLACED = auto()  # the user has put another unit in its place
    MAY_HAVE_LEFT = auto()  # it gets commands, but its standby cuts no socket
    OTHER_MARKS = auto()  # a stranger, which has just told who it is
    STRANGER_BY_LEASE = auto()
    STRANGER_BY_MARKS = auto()


def _is_new_on_our_cable(it: Evidence) -> bool:
    on_cable = it.marks_agree is False and host_of(it.unit.data) is None
    return on_cable and not it.owner_of_marks


def _is_missed_by_another_entry(it: Evidence) -> object:
    return not it.is_proven and it.owner_of_marks and it.owner_of_marks.is_displaced


def _our_lease_has_come_back(it: Evidence) -> object:
    unit = it.unit
    is_asked = unit.stranger_marks is not None and is_own_port(unit.data)
    lease = it.leases.latest_at(unit.addresses) if is_asked else None
    return lease and lease.mac in unit.macs and lease.since > unit.suspected_at


def _ours_is_leased_elsewhere(it: Evidence) -> object:
    lease = it.lease_elsewhere
    return lease and lease.since > it.unit.proven_at and not it.is_proven


def _leases_have_swapped(it: Evidence) -> object:
    foreign, ours = it.foreign_lease, it.lease_elsewhere
    is_open = foreign and ours and max(foreign.since, ours.since) > it.unit.proven_at
    return is_open and not it.is_proven


def _is_leased_to_another_host(it: Evidence) -> object:
    lease, unit = it.foreign_lease, it.unit
    if not (lease and it.still_counts(lease)):
        return False
    # While we know no MAC address of our own, any could be our unit's.
    return (unit.macs and lease.mac not in unit.aliases) or it.owner_of_lease


def _came_up_when_woken(it: Evidence) -> object:
    is_suspect = it.came_up_when_woken and _is_leased_to_another_host(it)
    return is_suspect and not it.owner_of_lease


def _ours_has_another_entrys_address(it: Evidence) -> bool:
    if not (lease := it.lease_elsewhere) or not it.still_counts(lease):
        return False
    there = (other for other in it.others() if lease.address in other.addresses)
    return any(other.port == it.unit.port for other in there)


def _former_unit_is_elsewhere(it: Evidence) -> object:
    lease = it.lease_elsewhere if it.unit.mac_is_inherited else None
    return lease and lease.mac == it.unit.mac and lease.since <= it.unit.answered_at


def _answers_under_a_new_lease(it: Evidence) -> bool:
    unit = it.unit
    lease = it.leases.latest_at(unit.addresses)
    if not lease or lease.mac == unit.mac or not it.is_answering:
        return False
    # A lease from long before our unit came back may be any passing host's.
    if unit.placed_at < lease.since < unit.connected_at - BOOT_TIME:
        return False
    # After a break, the second lease of a swap may be still to come.
    due = lease.since + (0 if it.is_proven else _SWAP_TIME)
    return (not unit.macs or unit.answered_at >= due) and not it.owner_of_lease


_RULES: tuple[tuple[Callable[[Evidence], object], Verdict], ...] = (
    # Marks that the device has just told decide first.
    # Those that two entries share, such as a factory's default, prove nothing.
    (lambda it: it.marks_agree and it.owner_of_marks, Verdict.MARKS_OVERRULED),
    (lambda it: it.marks_agree, Verdict.RECOGNIZED),
    # Only the user moves a cable. But two USB adapters can swap their names.
    (_is_new_on_our_cable, Verdict.REPLACED),
    (lambda it: it.marks_agree is False, Verdict.OTHER_MARKS),
    # The record has no marks to compare them with.
    (lambda it: it.told and _is_missed_by_another_entry(it), Verdict.OTHER_MARKS),
    (lambda it: agree(it.unit.former_marks, it.told) is False, Verdict.REPLACED),
    (lambda it: it.told, Verdict.NEW_MARKS),
    #
    # It has told nothing, so leases decide, and the marks that were read earlier.
    # Our unit is back. It may tell no marks in standby, so they could not show that.
    (_our_lease_has_come_back, Verdict.MARKS_OVERRULED),
    # Another host has come and ours has gone. That counts even if the news is late,
    # and the other host is answering by now.
    (_leases_have_swapped, Verdict.STRANGER_BY_LEASE),
    # Who else would come up just when we woke our unit?
    (_came_up_when_woken, Verdict.WOKEN),
    (_is_leased_to_another_host, Verdict.STRANGER_BY_LEASE),
    # Anyone can claim our MAC address, so that alone counts only at an entry's address.
    (_ours_has_another_entrys_address, Verdict.STRANGER_BY_LEASE),
    (lambda it: it.unit.stranger_marks is not None, Verdict.STRANGER_BY_MARKS),
    # The user has said that this device is ours, so the one that left is the old unit.
    (_former_unit_is_elsewhere, Verdict.REPLACED),
    (_ours_is_leased_elsewhere, Verdict.MAY_HAVE_LEFT),
    # This gives an entry its MAC address, and corrects one from an outdated lease.
    (_answers_under_a_new_lease, Verdict.NEW_LEASE),
)


def judge(evidence: Evidence) -> Verdict:
    """Return the verdict of the first rule that applies."""
    return next((it for applies, it in _RULES if applies(evidence)), Verdict.OURS)
