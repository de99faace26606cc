"""When an entry was in touch with its unit, and so which leases are outdated."""

from collections.abc import Callable
from enum import Enum, auto
import math

from .leases import Lease

# A projector answers within this many seconds of getting mains or an address.
_BOOT_TIME = 300
_NEVER = -math.inf


class Link(Enum):
    """What the present connection says about the unit at its other end."""

    CLOSED = auto()
    OPENING = auto()
    AFTER_BREAK = auto()  # any unit may be there
    FIRST = auto()  # it goes on from a reload, and nothing has spoken against it
    RECOGNIZED = auto()  # the unit has told our marks on it


class Contact:
    """One entry's connections over time. It outlasts a reload."""

    def __init__(self, now: Callable[[], float]) -> None:
        self.link = Link.CLOSED
        self.is_failing: Callable[[], bool] = lambda: True
        self.answered_at = _NEVER  # by a unit that we took for ours
        self.sure_at = _NEVER  # by one that was ours beyond doubt
        self._now = now
        self._watched_since = now()
        self._link_since = _NEVER
        self._woken_at = self._dead_at = _NEVER

    def enter(self, link: Link) -> None:
        """Note that a connection is being opened, has opened, or has closed."""
        if self.link is link is Link.OPENING:  # the last attempt has found nothing
            self._dead_at = self._link_since
        self.link, self._link_since = link, self._now()

    def answered(self) -> None:
        """Note an answer from a unit that we take for ours."""
        self.answered_at = self._now()
        if self.link in (Link.FIRST, Link.RECOGNIZED):
            self.sure_at = self.answered_at

    def be_sure(self) -> None:
        """Note that our unit is at the address now, whatever leases have said."""
        self.sure_at = self.answered_at = self._now()

    def woken(self) -> None:
        """Note that our own unit has just been given mains, or a wake signal."""
        self._woken_at = self._now()

    @property
    def is_answering(self) -> bool:
        """Whether the present connection has been answered, and is still sound."""
        is_open = self.link not in (Link.CLOSED, Link.OPENING)
        return (
            is_open and self.answered_at >= self._link_since and not self.is_failing()
        )

    @property
    def is_sure(self) -> bool:
        """Whether the unit that is answering is ours beyond doubt."""
        return self.link in (Link.FIRST, Link.RECOGNIZED) and self.is_answering

    @property
    def has_just_booted(self) -> bool:
        """Whether the address was dead even after waking, which was just now."""
        return (
            self._woken_at <= self._dead_at
            and self._now() < self._woken_at + _BOOT_TIME
        )

    def refutes(self, lease: Lease) -> bool:
        """Whether our unit has been at its address since a lease was seen."""
        outlasts_it = self._link_since < lease.since and self.is_answering
        return outlasts_it or lease.since <= self.answered_at

    def was_away_during(self, lease: Lease) -> bool:
        """Whether a lease came long before our unit was back: it may be anyone's."""
        return self._watched_since < lease.since < self._link_since - _BOOT_TIME
