"""What bears on one unit at one moment, put as the questions that `verdict` asks.

Nothing here changes anything, or reads a clock.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from homeassistant.const import CONF_PROTOCOL

from ..client import Marks
from .leases import Lease, Leases
from .marks import agree, macs_in
from .unit import Link, Unit


@dataclass(frozen=True)
class Evidence:
    """A unit's record, and all that it is judged against."""

    unit: Unit
    others: Callable[[], Iterable[Unit]]  # the records of the other entries
    leases: Leases
    told: Marks  # just now, by the device at its address; usually nothing
    is_sound: bool  # a connection is open, and the last poll has not failed
    came_up_when_woken: bool  # its address was dead until we woke our unit just now

    @property
    def is_answering(self) -> bool:
        """Whether the present connection has been answered, and still is."""
        return self.is_sound and self.unit.answered_at >= self.unit.connected_at

    @property
    def is_proven(self) -> bool:
        """Whether the unit that is answering is ours beyond doubt."""
        return self.is_answering and self.unit.link is Link.PROVEN

    @cached_property
    def marks_agree(self) -> bool | None:
        """Whether the marks just told are the unit's; None if nothing compares."""
        return agree(self.unit.marks, self.told) if self.told else None

    @cached_property
    def owner_of_marks(self) -> Unit | None:
        """Another entry's unit that has the marks just told, or else the stranger's."""
        protocol = self.unit.data.get(CONF_PROTOCOL)
        marks = self.told or self.unit.stranger_marks or {}
        alike = (it for it in self.others() if it.data.get(CONF_PROTOCOL) == protocol)
        return next((other for other in alike if agree(other.marks, marks)), None)

    @cached_property
    def foreign_lease(self) -> Lease | None:
        """The latest lease of the unit's address, if that is another host's."""
        here = self.leases.at(self.unit.addresses)
        return here[-1] if here and here[-1].mac not in self.unit.macs else None

    @cached_property
    def owner_of_lease(self) -> Unit | None:
        """Another entry's unit that has the foreign lease.

        An entry for another port of our own host does not count: it shares our unit,
        or our gateway.
        """
        unit, mac = self.unit, self.foreign_lease and self.foreign_lease.mac
        for other in self.others():
            elsewhere = other.addresses and not other.addresses & unit.addresses
            if mac in other.macs and (elsewhere or other.place == unit.place):
                return other
        return None

    @cached_property
    def lease_elsewhere(self) -> Lease | None:
        """The unit's latest lease, if that is of another address."""
        unit = self.unit
        # What it says of itself outranks a MAC address that was taken from a lease.
        for macs in (macs_in(unit.marks), unit.macs):
            if own := list(filter(None, map(self.leases.of, macs))):
                latest = max(own, key=lambda lease: lease.since)
                left = unit.addresses and latest.address not in unit.addresses
                return latest if left and latest.since > unit.placed_at else None
        return None

    def still_counts(self, lease: Lease) -> bool:
        """Whether our unit has not been at its address since a lease was seen.

        A connection from before the lease that still answers shows that it has.
        """
        outlasted = self.unit.connected_at < lease.since and self.is_answering
        return lease.since > self.unit.answered_at and not outlasted

    def lease_at(self, addresses: set[str]) -> Lease | None:
        """Return the latest lease of any address. In a tie, only the unit's counts."""
        own = (it for it in self.leases.at(addresses)[-1:] if it.mac in self.unit.macs)
        return self.leases.latest_at(addresses) or next(own, None)
