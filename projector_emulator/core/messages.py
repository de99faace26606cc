"""What passes between a unit's parts: requests, replies and log records."""

from dataclasses import dataclass, field
from typing import Literal

from .line import Line

type State = Literal["off", "warming", "on", "cooling"]
type Value = bool | int | float | str | bytes
# What stands for a command, an option or a power state on the wire.
type Code = int | str
type Kind = Literal[
    "power_query",
    "power_on",
    "power_off",
    "read",
    "write",
    "step",
    "key",
    "action",
    "reset",
    "handshake",
    "junk",
]
READS: tuple[Kind, ...] = ("power_query", "read")


@dataclass(frozen=True, slots=True)
class Request:
    """A decoded request."""

    raw: bytes
    kind: Kind
    key: str | None = None
    # What a write sets, how far a step goes, or which remote key is pressed.
    value: Value | None = None
    # The brand's command number or word.
    code: Code = 0
    # False for a command that this model does not have.
    known: bool = True
    # False for a value that the command cannot take.
    valid: bool = True
    # False for one the unit does not listen to, such as another projector's.
    heard: bool = True
    # Where it came from; the controller fills this in after decoding.
    line: Line = field(default_factory=lambda: Line(lan=False), compare=False)


@dataclass(slots=True)
class Reply:
    """What a unit sends back, and when. No data is silence."""

    data: bytes = b""
    accepted: bool = False
    # Seconds until it is sent; None is the unit's latency.
    delay: float | None = None
    # The first `split` bytes go out `pause` seconds ahead of the rest.
    split: int = 0
    pause: float = 0.0
    # A request that arrives meanwhile overlaps this one, waits its turn behind a
    # stall, does both behind a blocked one, or is served as if this were done.
    hold: Literal["busy", "stall", "blocked", "free"] = "busy"
    # The unit closes the connection once this is sent, even if it is silence.
    close: bool = False


@dataclass(slots=True)
class Record:
    """One entry of a unit's log."""

    time: float
    raw: bytes
    kind: Kind
    key: str | None
    value: Value | None
    power: State
    accepted: bool = False
