"""When a DHCP lease is believed: against the unit at an address, or as its own."""

import math

from .contact import Contact
from .leases import Lease
from .units import Unit

# The two leases of a swap come within this many seconds of each other.
_SWAP_TIME = 30


def lease_against(unit: Unit, contact: Contact) -> Lease | None:
    """Return a lease which says that the unit is no longer at its entry's address."""
    if unit.leases.is_empty:
        return None
    foreign, away = unit.foreign_lease, unit.lease_elsewhere

    # Another host has come and ours has gone. That counts even if the news is late, and
    # the other host is answering by now.
    swapped_at = max(foreign.since, away.since) if foreign and away else -math.inf
    if swapped_at > contact.sure_at and not contact.is_sure:
        return foreign

    # Another host has come. Without a MAC address of our own, it could be our unit.
    if foreign and not contact.refutes(foreign):
        is_unusual = unit.macs and foreign.mac not in unit.aliases
        if is_unusual or unit.other_entry_of(foreign.mac):
            return foreign

    # Ours has gone to another entry's address. Elsewhere, anyone might claim to be it.
    if away and not contact.refutes(away) and unit.has_another_entry(away.address):
        return away
    return None


def lease_to_take(unit: Unit, contact: Contact) -> Lease | None:
    """Return the lease of the host that is answering, once that is beyond doubt."""
    if (lease := unit.leases.latest_at(unit.addresses)) is None:
        return None
    # After a break, the second lease of a swap may be still to come.
    due = lease.since + (0 if contact.is_sure else _SWAP_TIME)
    is_due = not unit.macs or contact.answered_at >= due
    return lease if is_due and not contact.was_away_during(lease) else None
