"""The faults that a projector announces, and the `problem` that sums them up."""

from collections.abc import Callable

from ...vocabulary.messages import Notice
from ...vocabulary.settings import PROBLEM
from .knowledge import Knowledge


class Faults:
    """Passes on each new fault, and keeps `problem` true while one stands."""

    def __init__(self, knowledge: Knowledge, announce: Callable[[str], None]) -> None:
        self._knowledge = knowledge
        self._announce = announce
        knowledge.on_fault = announce

    @property
    def standing(self) -> frozenset[str]:
        """The faults that have not ended."""
        return self._knowledge.faults

    def noticed(self, notice: Notice) -> None:
        """Take one fault, or the list of all that stand."""
        if (fault := notice.fault) is not None:
            if notice.lasting and fault not in self.standing:
                self._knowledge.take_faults(self.standing | {fault})
            else:  # the unit has said it again, so it has happened again
                self._announce(fault)
        if notice.faults is not None:
            self._knowledge.take_faults(notice.faults)
            self._knowledge.told(PROBLEM, bool(notice.faults))  # so it has the setting

    def power_changed(self, *, restarted: bool) -> None:
        """Where nothing says that a fault is over, take the next start for the sign."""
        knowledge = self._knowledge
        row = knowledge.profile.settings.get(PROBLEM)
        is_unread = row is not None and row.read is None
        if is_unread and (restarted or PROBLEM not in knowledge.values):
            knowledge.take_faults(frozenset())
