"""The changes that have gone out, and that no read has shown yet.

Some units report a setting's old value for a while after they have changed it. A call
that believed such a read would flip or step the wrong way. So a change stays pending
even when the call that sent it has ended.
"""

from collections.abc import Callable
from dataclasses import dataclass

from ..clock import now

# How long an accepted command may take to show in a read.
EFFECT_TIME = 5.0


@dataclass
class Change[T]:
    """The last change of one setting."""

    shows_in: Callable[[T], bool]
    expires: float
    # Where an earlier change was still pending: what reads gave before that showed.
    # This value proves nothing, even if it is the very one that the last change wants.
    stale: T | None


class Pending[T]:
    """Knows, by setting, whether a read may be out of date."""

    def __init__(self) -> None:
        self._changes: dict[str, Change[T]] = {}

    def get(self, key: str) -> Change[T] | None:
        """Return the change that may yet show, if there is one."""
        change = self._changes.get(key)
        return change if change is not None and now() < change.expires else None

    def put(self, key: str, change: Change[T] | None) -> None:
        """Put back what `get` gave, or with None say that nothing is pending."""
        if change is None:
            self._changes.pop(key, None)
        else:
            self._changes[key] = change

    def add(self, key: str, shows_in: Callable[[T], bool], last_read: T | None) -> None:
        """Note that a change is going out."""
        stale = last_read if self.get(key) else None
        self._changes[key] = Change(shows_in, now() + EFFECT_TIME, stale)

    def read(self, key: str, seen: T) -> None:
        """Take what a read has given."""
        if (change := self._changes.get(key)) is not None and seen != change.stale:
            change.stale = None
            if change.shows_in(seen):
                del self._changes[key]
