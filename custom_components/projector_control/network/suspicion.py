"""The grounds for taking the device at an entry's address for a stranger."""

from collections.abc import Callable
import math

from ..client import Marks
from ..storage import StoredUnit
from .address import is_own_port
from .contact import Contact, Link
from .leases import Lease
from .units import Unit


class Suspicion:
    """A lease, marks, or both. `Identity` says when they arise and when they fall."""

    def __init__(self, unit: Unit, now: Callable[[], float]) -> None:
        self.lease: Lease | None = None
        self.marks: Marks | None = None  # {} if they are unknown, but not ours
        self._marks_at = -math.inf
        self._unit = unit
        self._now = now

    @property
    def stands(self) -> bool:
        """Whether there is any ground."""
        return self.lease is not None or self.marks is not None

    @property
    def stored(self) -> StoredUnit:
        """What must outlast a restart."""
        stored: StoredUnit = {}
        if self.marks is not None:
            stored["stranger_marks"] = dict(self.marks)
        if self.lease:
            stored["stranger_lease"] = [self.lease.mac, self.lease.address]
        return stored

    def restore(self, stored: StoredUnit) -> None:
        """Take that back."""
        self.take_marks(stored.get("stranger_marks"))
        # A restart empties the leases, and the stranger is not likely to have left.
        leases = self._unit.leases
        if (lease := stored.get("stranger_lease")) and not leases.at(lease[1:]):
            leases.async_announce(*lease)

    def take_marks(self, marks: Marks | None) -> None:
        """Note the stranger's marks, as of now."""
        self.marks, self._marks_at = marks, self._now()

    def review_marks(self, contact: Contact) -> None:
        """Follow the news that our unit has been met elsewhere, or is back."""
        unit = self._unit
        if self.marks is None:
            is_here = contact.link is Link.RECOGNIZED and contact.is_answering
            if not is_here and unit.sighting_elsewhere:
                self.take_marks({})
        elif is_own_port(unit.entry.data):
            lease = unit.leases.latest_at(unit.addresses)
            if lease and lease.mac in unit.macs and lease.since > self._marks_at:
                self.marks = None

    def clear(self) -> None:
        """Drop both grounds."""
        self.lease = self.marks = None
