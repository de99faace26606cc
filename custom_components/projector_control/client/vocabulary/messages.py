"""Requests, replies, and the codec that turns them into bytes and back."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from functools import lru_cache
import math

from .errors import (
    BadValueError,
    BusyError,
    NotRecognizedError,
    RefusedError,
    UnreadableReplyError,
    UnsupportedError,
)
from .greeting import Greeting


class PowerState(StrEnum):
    """Where a projector is in its power cycle."""

    OFF = auto()
    WARMING = auto()
    ON = auto()
    COOLING = auto()


class Kind(Enum):
    """What a request does, which decides whether it may be sent twice."""

    POWER_QUERY = auto()
    READ = auto()
    WRITE = auto()  # sets a value, so a repeat does no harm
    ONCE = auto()  # a step, key, toggle or reset
    RAW = auto()  # typed by the user; any reply answers it


_READS = (Kind.POWER_QUERY, Kind.READ)


class Outcome(StrEnum):
    """The three things a reply can say."""

    ACCEPTED = auto()
    REFUSED = auto()
    VALUE = auto()


class Reason(Enum):
    """Why a request was refused, as far as the protocol tells."""

    UNTOLD = auto()
    NOT_UNDERSTOOD = auto()  # or a fault; it says nothing about the power state
    BUSY = auto()  # "not now"
    NEVER = auto()  # "not on this unit"
    # The same, unless the request was damaged or only woke the unit. It proves nothing
    # for good, and as nothing was carried out, the request may be sent again.
    NOT_RECOGNIZED = auto()
    BAD_VALUE = auto()
    # Well formed, but in no table of ours. It counts as a refusal, as it confirms
    # nothing. It says nothing about the power state.
    UNREADABLE = auto()


_ERRORS = {
    Reason.BUSY: BusyError,
    Reason.NEVER: UnsupportedError,
    Reason.NOT_RECOGNIZED: NotRecognizedError,
    Reason.BAD_VALUE: BadValueError,
    Reason.UNREADABLE: UnreadableReplyError,
}


@dataclass(frozen=True, slots=True)
class Reply:
    """An answer."""

    outcome: Outcome
    value: bytes = b""
    tag: int | str | None = None  # how it names its request, if it does
    reason: Reason = Reason.UNTOLD  # of a refusal
    truncated: bool = False  # a raw reply that was longer than `BUFFER_LIMIT`
    faults: frozenset[str] | None = None  # all that stand, if this reply tells them
    # The read was repeated, as a late reply was owed, and gave the same again.
    came_twice: bool = field(default=False, compare=False)
    # Where `value` is every byte received: the value that the codec found in them.
    decoded: bytes | None = None

    def __hash__(self) -> int:
        return hash(self.value)  # hashing every field is slow, and done for each reply

    @property
    def never(self) -> bool:
        """Whether it says that this unit can never do that."""
        return self.reason is Reason.NEVER

    def raise_if_refused(self) -> None:
        """Turn a refusal into its error."""
        if self.outcome is Outcome.REFUSED:
            raise _ERRORS.get(self.reason, RefusedError)


ACCEPTED = Reply(Outcome.ACCEPTED)
REFUSED = Reply(Outcome.REFUSED)
BUSY = Reply(Outcome.REFUSED, reason=Reason.BUSY)
NOT_UNDERSTOOD = Reply(Outcome.REFUSED, reason=Reason.NOT_UNDERSTOOD)
UNREADABLE = Reply(Outcome.REFUSED, reason=Reason.UNREADABLE)


@dataclass(frozen=True, slots=True)
class Notice:
    """Something the projector said without being asked."""

    power: PowerState | None = None
    fault: str | None = None
    lasting: bool = True  # False for a fault that passes by itself
    faults: frozenset[str] | None = (
        None  # all that stand now, where the unit tells that
    )
    values: Mapping[str, bool | int | str] = field(default_factory=dict)  # by setting


type Message = Reply | Notice


@dataclass(frozen=True, slots=True)
class Request:
    """One command or query."""

    body: bytes
    kind: Kind
    timeout: float = 1.5
    tag: int | str | None = None  # the name that its reply carries
    leads: frozenset[int] | None = None  # what its value can begin with, if known
    rest: float = 0  # seconds of silence that the projector needs afterwards
    rest_if_refused: float = 0
    may_go_unanswered: bool = False  # so its silence is no sign of a dead connection
    any_time: bool = False  # a read whose answer does not show that warm-up is over
    long_reply: bool = False  # the trace keeps all of it
    private: bool = False  # it or its reply must stay out of logs and traces
    # It holds a secret, and a wrong one does harm. It is never retried, and is sent
    # only when a refusal can have no other cause.
    guarded: bool = False
    # Its answer is every byte that comes for it, even if no codec knows them.
    verbatim: bool = False

    def __hash__(self) -> int:
        return hash(self.body)  # as for a reply

    @property
    def reads(self) -> bool:
        """Whether it asks for a value and changes nothing."""
        return self.kind in _READS

    @property
    def repeatable(self) -> bool:
        """Whether sending it twice is the same as sending it once."""
        return self.reads or self.kind is Kind.WRITE

    def fits(self, reply: Reply) -> bool:
        """Whether the reply could be the answer to this request."""
        if self.kind is Kind.RAW:
            return True
        if reply.outcome is Outcome.VALUE:
            return (
                self.reads
                and reply.tag == self.tag
                and (self.leads is None or next(iter(reply.value), 0) in self.leads)
            )
        named_for_it = reply.tag in (None, self.tag)
        return named_for_it and (reply.outcome is Outcome.REFUSED or not self.reads)

    def resembles(self, other: Request) -> bool:
        """Whether its answer, refusals aside, could be taken for the other's."""
        if self.kind is Kind.RAW:
            return True
        ours, theirs = self.leads, other.leads
        start_apart = ours != theirs and not (ours and theirs and ours & theirs)
        return (self.reads, self.tag) == (other.reads, other.tag) and not start_apart


@lru_cache(maxsize=2048)
def wrapped(request: Request, before: bytes, after: bytes) -> Request:
    """Return the request with these bytes around its body. Polls repeat theirs."""
    return replace(request, body=before + request.body + after)


@dataclass(frozen=True, slots=True)
class Addressing:
    """What a codec must know about the one projector it talks to."""

    projector_id: int = 0
    pin: str | None = None
    text_form: bool = False
    password: str | None = field(default=None, repr=False)


# The most that any codec keeps of a reply it has not finished reading.
BUFFER_LIMIT = 4096
# No byte for this long ends a burst. USB adapters deliver every 16 ms.
QUIET = 0.02


class Guard:
    """Keeps a wrong secret from being tried again. This one has none to keep."""

    strikes = 0  # wrong secrets sent since one was accepted; it is stored

    def allow(self, request: Request) -> None:
        """Raise if the prepared request must not go out."""

    def review(self, request: Request, reply: Reply) -> None:
        """Raise if the reply turns the secret down.

        `SendAgainError` closes the connection and repeats the request on a new one.
        """

    def restarted(self) -> None:
        """Note that the projector has come on."""


class Codec(ABC):
    """A brand's wire format. It does no I/O and never raises on received bytes."""

    # A refused read may still be followed by its value for this long after sending.
    afterthought = 0.0
    # Seconds of disuse after which the projector may be closing the connection.
    idle_limit = math.inf

    def __init__(self, addressing: Addressing) -> None:
        self.guard = Guard()
        self._addressing = addressing
        self._buffer = bytearray()

    @property
    def addressing(self) -> Addressing:
        """How the projector is addressed now; a command may have changed that."""
        return self._addressing

    @property
    def takes_turns(self) -> bool:
        """Whether other apps wait for the unit's only connection while we have it."""
        return False

    @property
    def quiet_time(self) -> float:
        """Seconds without a byte after which `idle` is asked about what is pending."""
        return QUIET

    @property
    def pending(self) -> bool:
        """Whether there are bytes that `idle` might make something of."""
        return bool(self._buffer)

    def prepare(self, request: Request) -> Request:
        """Return the request with the exact bytes for this projector as its body."""
        return request

    def greet(self, *, network: bool) -> Greeting | None:
        """Return the handshake or login for a new connection, if there is one."""
        return None

    def seal(self, request: Request) -> bytes:
        """Return what is written for a prepared request. Only its body is traced."""
        return request.body

    def expect(self, request: Request) -> None:
        """Discard unread input, because this prepared request is going out."""
        self._buffer.clear()

    @abstractmethod
    def feed(self, data: bytes) -> list[Message]:
        """Take received bytes and return the messages they complete."""

    def idle(self) -> list[Message]:
        """Return the messages that end only by the line falling quiet."""
        return []
