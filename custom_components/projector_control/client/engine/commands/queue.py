"""The calls that wait for the projector: their order, and which replaces which."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ...errors import ProjectorError
from ..clock import Signal, now
from ..limits import QUEUE_LIMIT


class ReplacedError(Exception):
    """A newer value, or a power-off, has taken this call's place."""


@dataclass(eq=False)
class Call:
    """One caller's place in the queue."""

    key: str | None = None  # a newer call with the same key replaces this one
    first: bool = False
    is_setting: bool = False  # a power-off at about the same moment replaces it
    asked_at: float = field(default_factory=now)
    aside: bool = False  # it lets the calls behind it pass
    resting: bool = False
    end: Exception | None = None

    def check(self) -> None:
        """Raise if the call has been replaced or failed."""
        if self.end is not None:
            raise self.end


class CallQueue:
    """Gives calls the projector one at a time. Each runs in its caller's task."""

    def __init__(self, news: Signal) -> None:
        self._news = news
        self._calls: list[Call] = []
        self._running: Call | None = None

    @contextmanager
    def join(self, call: Call) -> Iterator[None]:
        """Take a place, replacing an older value for the same setting."""
        for older in self._calls:
            if call.key is not None and older.key == call.key and older.end is None:
                older.end = ReplacedError()
        if sum(other.end is None for other in self._calls) >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)
        self._calls.append(call)
        self._news.fire()
        try:
            yield
        finally:
            self._calls.remove(call)
            self.release(call)

    def fail(self, error: Callable[[Call], Exception]) -> None:
        """End every call before it sends anything more."""
        for call in self._calls:
            call.end = call.end or error(call)
        self._news.fire()

    def take_turn(self, call: Call) -> bool:
        """Give the call the projector if it is next. Return whether it has it."""
        if self._running is None:
            waiting = (
                other
                for other in self._calls
                if other.end is None and not (other.aside and other.resting)
            )
            if call is min(waiting, key=lambda c: (c.aside, not c.first), default=None):
                self._running = call
        return self._running is call

    def release(self, call: Call) -> None:
        """Let the next call have the projector."""
        if self._running is call:
            self._running = None
        self._news.fire()
