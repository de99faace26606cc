"""The faults that a projector announces, and the `problem` that sums them up."""

from collections.abc import Callable

from ...vocabulary.messages import Notice
from ...vocabulary.settings import PROBLEM
from .knowledge import Knowledge


class Faults:
    """Passes on each new fault, and keeps `problem` true while one stands."""

    def __init__(self, knowledge: Knowledge, announce: Callable[[str], None]) -> None:
        self.standing: frozenset[str] = frozenset()
        self._knowledge = knowledge
        self._announce = announce

    def noticed(self, notice: Notice) -> None:
        """Take one fault, or the list of all that stand."""
        if notice.fault is not None:
            if notice.lasting:
                self._knowledge.set(PROBLEM, True)
            self._announce(notice.fault)
        if notice.faults is not None:
            before, self.standing = self.standing, notice.faults
            self._knowledge.told(PROBLEM, bool(notice.faults))
            for fault in sorted(notice.faults - before):
                self._announce(fault)

    def power_changed(self, *, restarted: bool) -> None:
        """Where nothing says that a fault is over, take the next start for the sign."""
        knowledge = self._knowledge
        row = knowledge.profile.settings.get(PROBLEM)
        unread = row is not None and row.read is None and not self.standing
        if unread and (restarted or PROBLEM not in knowledge.values):
            knowledge.set(PROBLEM, False)
