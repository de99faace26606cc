"""What truly happened in a history. Times are those of the event loop."""

from dataclasses import dataclass, field
from math import inf

LIT = ("warming", "on")
TRANSITIONS = ("warming", "cooling")
# Who can change the power state without the client's knowledge.
OTHERS = ("remote", "mains")
# The kinds of trouble that are not the line's.
UNLOADED = ("reload", "restart")


@dataclass(eq=False)
class Span:
    start: float
    end: float = inf

    def meets(self, start, end):
        return self.start <= end and start <= self.end


@dataclass(eq=False, kw_only=True)
class Trouble(Span):
    """A time in which the line was not sound, or the entry not running."""

    kind: str


@dataclass(eq=False, kw_only=True)
class Truth(Span):
    """A time for which the power state, or a setting, had one value."""

    value: object
    cause: str  # "command", "time", "waker", "socket", or one of OTHERS


@dataclass(eq=False, kw_only=True)
class Call(Span):
    name: str  # the action
    key: str  # "power", or the setting
    value: object = None  # what it asks for: a step is 1 or -1
    shown: str = ""  # the player's state when it was made
    outcome: str = "waiting"  # "ok", "cancelled", "failed" or "crashed"
    detail: object = None  # the error, or the value that was read

    def __str__(self):
        plain = self.key == "power" or self.is_step
        return self.name if plain else f"{self.name}({self.asked})"

    @property
    def asked(self):
        return self.key if self.is_read else self.value

    @property
    def is_read(self):
        return self.name == "get_setting"

    @property
    def is_step(self):
        return self.name in ("volume_up", "volume_down")


@dataclass(frozen=True)
class Look:
    """An answer to a power query."""

    time: float
    says: str  # "on" or "off" if it has the very bytes of that state, else "busy"


@dataclass(frozen=True)
class Harm:
    """Something that was done to the projector and should not have been."""

    time: float
    kind: str
    text: str
    request: object = None


@dataclass
class Record:
    history: object
    learned: object
    unit: object
    start: float = 0.0
    calls: list[Call] = field(default_factory=list)
    truths: dict[str, list[Truth]] = field(default_factory=dict)
    troubles: list[Trouble] = field(default_factory=list)
    looks: list[Look] = field(default_factory=list)
    harms: list[Harm] = field(default_factory=list)
    wakings: list[float] = field(default_factory=list)
    shown: list[tuple[float, str, object]] = field(default_factory=list)
    replies: list[tuple[float, bytes]] = field(default_factory=list)
    notes: list[tuple[float, str]] = field(default_factory=list)
    warnings: list[float] = field(default_factory=list)
    errors: list[tuple[float, str]] = field(default_factory=list)
    # At the end: by key, what is shown wrongly; and what outlived the entry.
    untrue: dict[str, str] = field(default_factory=dict)
    leftovers: list[str] = field(default_factory=list)
    end: float = inf

    def during(self, key, start, end):
        """Return the truths of the power state or a setting in a span of time."""
        return [truth for truth in self.truths[key] if truth.meets(start, end)]

    def at(self, key, time):
        return self.during(key, time, time)[-1]

    def changed_by(self, causes, key, start, end):
        return any(
            truth.cause in causes and start <= truth.start <= end
            for truth in self.truths.get(key, ())
        )

    def troubled(self, start, end, kinds=None):
        """Tell whether there was trouble of these kinds; by default, on the line."""
        return any(
            trouble.meets(start, end)
            and (trouble.kind in kinds if kinds else trouble.kind not in UNLOADED)
            for trouble in self.troubles
        )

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

    def is_replaced(self, call):
        place = self.calls.index
        return any(place(other) > place(call) for other in self.rivals(call))

    def told(self, time):
        """Return what a client may take for the unit's last word before a time.

        That is the last answer on a sound line, and any that may have come since.
        Where standby is silent, the first two silences may be lost replies.
        """
        words, silences = set(), 2 * self.history.model.is_silent_in_standby
        for look in reversed(self.looks):
            if look.time < time:
                words.add(look.says)
                if self.troubled(look.time, look.time + self.unit.traits.latency):
                    continue
                if look.says == "on" or (silences := silences - 1) < 0:
                    return words
        return words | {"nothing"}

    def level(self, fraction):
        """Return the unit's volume for a fraction of its range."""
        return fraction * self.unit.menu.limits("volume")[1]

    def is_value(self, key, value, truth):
        """Tell whether a value in Home Assistant's terms is a value of the unit's."""
        if key == "volume":  # an Epson rounds to steps that it does not disclose
            slack = 1 if self.history.model.brand == "epson" else 0.5
            return abs(self.level(value) - truth) <= slack
        return self.learned.labels.get(value, value) == truth
