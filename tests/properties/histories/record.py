"""What happened in a history. Times are those of the event loop."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from math import inf

LIT, DARK = frozenset({"warming", "on"}), frozenset({"cooling", "off"})
TRANSITIONS = frozenset({"warming", "cooling"})
NOT_KNOWN = frozenset({"unknown", "unavailable", None})
# Who can change something without the integration's doing.
OTHERS = ("remote", "mains", "user's socket", "surroundings")
# Things that happen in a few turns of the event loop happen at once.
INSTANT = 0.01


@dataclass(eq=False)
class Span:
    start: float
    end: float = inf

    def meets(self, start, end):
        return self.start <= end and start <= self.end


@dataclass(eq=False, kw_only=True)
class Stretch(Span):
    """A time for which something had one value, in truth or on the dashboard."""

    value: object
    cause: str = ""  # of a truth: "command", "time", "waker", "socket" or OTHERS


class Timeline(list):
    """The stretches of one value, without gaps."""

    def note(self, time, value, cause=""):
        if self and self[-1].value == value:
            return
        if self:
            self[-1].end = time
        self.append(Stretch(time, value=value, cause=cause))

    def during(self, start, end):
        return [stretch for stretch in self if stretch.meets(start, end)]

    def values(self, start, end):
        return {stretch.value for stretch in self.during(start, end)}

    def at(self, time):
        return (self.during(time, time) or self[:1])[-1]

    def steps(self, *, skipping=()):
        """Yield each change, as the stretch before it and the one after it."""
        kept = (stretch for stretch in self if stretch.value not in skipping)
        return ((old, new) for old, new in pairwise(kept) if old.value != new.value)


@dataclass(eq=False, kw_only=True)
class Trouble(Span):
    """A spoilt reply, or a time in which nothing got through."""

    kind: str
    request: object = None  # the one whose reply was spoilt


@dataclass(eq=False, kw_only=True)
class Call(Span):
    name: str  # the action
    key: str  # "power", or the setting
    value: object = None  # what it asks for: a step is 1 or -1
    outcome: str = "waiting"  # "ok", "cancelled", "failed" or "crashed"
    detail: object = None  # the error, or the value that was read

    def __str__(self):
        plain = self.key == "power" or self.is_step
        asked = self.key if self.is_read else self.value
        return self.name if plain else f"{self.name}({asked})"

    @property
    def is_read(self):
        return self.name == "get_setting"

    @property
    def is_step(self):
        return self.name in ("volume_up", "volume_down")


@dataclass(frozen=True)
class Report:
    """What the unit answered when it was asked for its power."""

    time: float
    says: frozenset  # one state, or for a refusal each that it can stand for


@dataclass(frozen=True)
class Harm:
    """Something that was done to the projector and should not have been."""

    time: float
    kind: str
    text: str
    request: object = None


@dataclass(frozen=True)
class Finding:
    """Something that went wrong, unless an excuse says that nobody could help it."""

    kind: str
    detail: str  # the same for findings that are likely to have one cause
    time: float
    subject: object = None  # the call, harm or stretch
    right_if: frozenset = frozenset()  # the power states in which all would be well

    def __str__(self):
        return f"{self.kind}: {self.detail}"


_timelines, _lists = partial(defaultdict, Timeline), partial(defaultdict, list)


@dataclass
class Record:
    history: object
    learned: object
    unit: object
    start: float = 0.0
    end: float = inf
    # At the projector and on its line
    truths: dict[str, Timeline] = field(default_factory=_timelines)
    reports: list[Report] = field(default_factory=list)
    replies: list[tuple[float, bytes]] = field(default_factory=list)
    troubles: list[Trouble] = field(default_factory=list)
    harms: list[Harm] = field(default_factory=list)
    # In Home Assistant
    calls: list[Call] = field(default_factory=list)
    shown: dict[str, Timeline] = field(default_factory=_timelines)
    # It has a key for each trigger that is attached.
    fired: dict[str, list[float]] = field(default_factory=_lists)
    wakings: list[float] = field(default_factory=list)
    unloads: list[Span] = field(default_factory=list)
    # What no excuse can pardon: logged errors, deleted entities, leftover tasks.
    blunders: list[Finding] = field(default_factory=list)
    notes: list[tuple[float, str]] = field(default_factory=list)

    @property
    def power(self):
        return self.truths["power"]

    def changed_by(self, causes, key, start, end):
        return any(
            truth.cause in causes and start <= truth.start <= end
            for truth in self.truths[key]
        )

    def troubles_in(self, start, end, *kinds):
        return [
            trouble
            for trouble in self.troubles
            if trouble.meets(start, end) and (not kinds or trouble.kind in kinds)
        ]

    def is_unloaded(self, start, end):
        return any(unload.meets(start, end) for unload in self.unloads)

    def requests(self, start, end, *kinds):
        return [
            request
            for request in self.unit.log
            if start <= request.time <= end and (not kinds or request.kind in kinds)
        ]

    def calls_in(self, start, end, *names):
        return [c for c in self.calls if c.name in names and c.meets(start, end)]

    def rivals(self, call):
        """Return the other calls that change the same thing at the same time."""
        return [
            other
            for other in self.calls
            if other is not call
            and other.key == call.key
            and not other.is_read
            and other.meets(call.start, call.end)
        ]

    def is_newer(self, call, other):
        return self.calls.index(call) > self.calls.index(other)

    def is_value(self, key, value, truth):
        """Tell whether a value in Home Assistant's terms is a value of the unit's."""
        if key == "volume":  # an Epson rounds to steps that it does not disclose
            slack = 1 if self.history.model.brand == "epson" else 0.5
            return abs(value * self.unit.menu.limits(key)[1] - truth) <= slack
        return self.learned.labels.get(value, value) == truth
