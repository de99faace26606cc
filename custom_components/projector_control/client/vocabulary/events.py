"""What happens to a projector, as far as the room around it cares."""

from dataclasses import dataclass
from enum import StrEnum, auto


class EventKind(StrEnum):
    """Each of these is told once for each time that it really happens."""

    BECAME_READY = auto()
    FINISHED_COOLING = auto()
    SOURCE_CHANGED = auto()
    SIGNAL_LOST = auto()
    SIGNAL_FOUND = auto()
    # It went off or out of reach, so what was last told of its signal holds no more.
    SIGNAL_UNKNOWN = auto()


@dataclass(frozen=True)
class Event:
    """One occurrence. A change of source has the two slugs."""

    kind: EventKind
    from_source: str | None = None
    to_source: str | None = None
