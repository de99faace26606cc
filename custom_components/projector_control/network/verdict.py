"""Judge whether the device at an entry's address is the entry's own unit.

The table at the end has every rule, and the first that applies decides. Above
them all stands the user's word, which begins a new record: see `replacing`.
"""

from collections.abc import Callable
from enum import Enum, auto

from .address import host_of, is_own_port
from .evidence import Evidence
from .marks import agree
from .unit import Link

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
    MAC_DISOWNED = auto()  # the inherited MAC address is the former unit's
    MAY_HAVE_LEFT = auto()  # it gets commands, but its standby cuts no socket
    OTHER_MARKS = auto()  # a stranger, which has just told who it is
    STRANGER_BY_LEASE = auto()
    STRANGER_BY_MARKS = auto()


STRANGERS = {Verdict.OTHER_MARKS, Verdict.STRANGER_BY_LEASE, Verdict.STRANGER_BY_MARKS}


def _tells_our_marks(it: Evidence) -> bool:
    return agree(it.unit.marks, it.told) is True


def _tells_other_marks(it: Evidence) -> bool:
    return agree(it.unit.marks, it.told) is False


def _is_new_on_our_cable(it: Evidence) -> bool:
    on_cable = host_of(it.unit.data) is None
    return _tells_other_marks(it) and on_cable and not it.owner_of_marks


def _is_missed_by_another_entry(it: Evidence) -> bool:
    owner = None if it.is_proven else it.owner_of_marks
    return owner is not None and owner.is_displaced


def _our_lease_follows_the_marks(it: Evidence) -> bool:
    unit = it.unit
    if (unit.stranger_marks is None and not unit.sighting) or not is_own_port(
        unit.data
    ):
        return False
    lease = it.leases.latest_at(unit.addresses)
    return bool(lease and lease.mac in unit.macs and lease.since > unit.suspected_at)


def _leases_have_swapped(it: Evidence) -> bool:
    foreign, ours = it.foreign_lease, it.lease_elsewhere
    if not (foreign and ours) or it.is_proven:
        return False
    return max(foreign.since, ours.since) > it.unit.proven_at


def _is_leased_to_another_entry(it: Evidence) -> bool:
    lease = it.foreign_lease
    return bool(lease and it.is_news(lease) and it.owner_of(lease))


def _is_leased_to_another_host(it: Evidence) -> bool:
    lease, unit = it.foreign_lease, it.unit
    # While we know no MAC address of our own, any could be our unit's.
    is_unknown = lease and unit.macs and lease.mac not in unit.aliases
    return bool(lease and is_unknown and it.is_news(lease))


def _ours_has_another_entrys_address(it: Evidence) -> bool:
    if not (lease := it.lease_elsewhere) or not it.is_news(lease):
        return False
    return any(
        lease.address in other.addresses and other.port == it.unit.port
        for other in it.others()
    )


def _marks_have_shown_a_stranger(it: Evidence) -> bool:
    unit = it.unit
    is_here = unit.link is Link.RECOGNIZED and it.is_answering
    return unit.stranger_marks is not None or bool(unit.sighting and not is_here)


def _inherited_mac_is_elsewhere(it: Evidence) -> bool:
    lease, unit = it.lease_elsewhere, it.unit
    is_inherited = lease and lease.mac == unit.mac and unit.mac_is_inherited
    return bool(lease and is_inherited and lease.since <= unit.answered_at)


def _ours_is_leased_elsewhere(it: Evidence) -> bool:
    lease = it.lease_elsewhere
    return bool(lease and lease.since > it.unit.proven_at and not it.is_proven)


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
    return (not unit.macs or unit.answered_at >= due) and not it.owner_of(lease)


type _Rules = tuple[tuple[Callable[[Evidence], object], Verdict], ...]

# If the device has just told its marks, they decide.
_MARKS_RULES: _Rules = (
    # Marks that two entries share, such as a factory's default, prove nothing.
    (lambda it: _tells_our_marks(it) and it.owner_of_marks, Verdict.MARKS_OVERRULED),
    (_tells_our_marks, Verdict.RECOGNIZED),
    # Only the user moves a cable. But two USB adapters can swap their names.
    (_is_new_on_our_cable, Verdict.REPLACED),
    (_tells_other_marks, Verdict.OTHER_MARKS),
    # From here on, the record has nothing to compare these marks with.
    (_is_missed_by_another_entry, Verdict.OTHER_MARKS),
    (lambda it: agree(it.unit.former_marks, it.told) is False, Verdict.REPLACED),
    (lambda it: True, Verdict.NEW_MARKS),
)
_OTHER_RULES: _Rules = (
    # The router has given our unit its address back. A stranger in standby may tell
    # no marks, so they alone could not show that.
    (_our_lease_follows_the_marks, Verdict.MARKS_OVERRULED),
    # Another host has come and ours has gone. That counts even if the news is late,
    # and the other host is answering by now.
    (_leases_have_swapped, Verdict.STRANGER_BY_LEASE),
    (_is_leased_to_another_entry, Verdict.STRANGER_BY_LEASE),
    # Who else would come up just when we woke our unit?
    (
        lambda it: it.came_up_when_woken and _is_leased_to_another_host(it),
        Verdict.WOKEN,
    ),
    (_is_leased_to_another_host, Verdict.STRANGER_BY_LEASE),
    # Anyone can claim our MAC address, so that alone counts only at an entry's address.
    (_ours_has_another_entrys_address, Verdict.STRANGER_BY_LEASE),
    # Its marks were read here earlier, or ours were read elsewhere.
    (_marks_have_shown_a_stranger, Verdict.STRANGER_BY_MARKS),
    # The user has said that this device is ours, and the former unit has turned up.
    (_inherited_mac_is_elsewhere, Verdict.MAC_DISOWNED),
    (_ours_is_leased_elsewhere, Verdict.MAY_HAVE_LEFT),
    # This gives an entry its MAC address, and corrects one from an outdated lease.
    (_answers_under_a_new_lease, Verdict.NEW_LEASE),
    (lambda it: True, Verdict.OURS),
)


def judge(evidence: Evidence) -> Verdict:
    """Return the verdict of the first rule that applies."""
    rules = _MARKS_RULES if evidence.told else _OTHER_RULES
    return next(verdict for applies, verdict in rules if applies(evidence))
