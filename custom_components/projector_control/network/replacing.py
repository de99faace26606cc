"""What an entry keeps when the user says where its projector is.

The unit there may be the old one or another, and often nothing tells which.
"""

from ..storage import Forget
from .address import host_of, is_own_port
from .evidence import Evidence
from .marks import macs_in
from .unit import Unit


def carry_over(evidence: Evidence, new: Unit) -> Forget:
    """Fill a new record with what holds of the old, and say what else to forget."""
    old, lease = evidence.unit, evidence.lease_at(new.addresses)
    is_ours = lease is not None and lease.mac in old.macs
    new.mac = lease.mac if lease else None

    if host_of(new.data) != host_of(old.data):
        if is_ours and new.port == old.port:  # the same unit, at a new address
            new.marks = old.marks
            return Forget.NOTHING
        if lease and old.macs and not is_ours:  # another unit
            return Forget.EVERYTHING
        new.former_marks = old.marks  # they will tell, once it is on
        return Forget.READINGS

    if old.is_displaced or evidence.lease_elsewhere:  # another unit, at the old address
        if is_ours and is_own_port(old.data):  # that lease is the old unit's
            new.mac = None
        return Forget.EVERYTHING

    # Probably the same unit. A gateway's MAC address holds even if it is not.
    new.former_marks, new.mac_is_inherited = old.marks, is_own_port(old.data)
    new.mac = old.mac or next(iter(macs_in(old.marks)), None)
    return Forget.WHO_IT_IS if new.place == old.place else Forget.READINGS
