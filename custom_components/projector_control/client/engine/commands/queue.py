"""The calls that wait for the projector: their order, and which replaces which."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...vocabulary.errors import ProjectorError
from ...vocabulary.order import Rank
from ..clock import Signal
from ..limits import QUEUE_LIMIT
from .life import Call, Purpose, Stage


class CallQueue:
    """Gives calls the projector one at a time. Each runs in its caller's task."""

    def __init__(self, news: Signal) -> None:
        self._news = news
        self._calls: list[Call] = []  # the oldest first

    @contextmanager
    def join(self, call: Call) -> Iterator[None]:
        """Take a place. A new value replaces every older call for the same setting."""
        self._replace(self._calls, call)
        if sum(not other.has_ended for other in self._calls) >= QUEUE_LIMIT:
            raise ProjectorError("queue_full", limit=QUEUE_LIMIT)
        call.news = self._news
        self._calls.append(call)
        try:
            yield
        finally:
            call.end()
            self._calls.remove(call)
            self._news.fire()

    def review(self, key: str) -> None:
        """Let the values for a setting that have proved valid replace older calls."""
        for index, call in enumerate(self._calls):
            if call.key == key and not call.has_ended:
                self._replace(self._calls[:index], call)

    @staticmethod
    def _replace(older_calls: list[Call], call: Call) -> None:
        rivals = [it for it in older_calls if it.key == call.key and not it.has_ended]
        if call.purpose is Purpose.SET and rivals and call.is_valid():
            for older in rivals:
                older.end()

    def end_all(
        self, error: Callable[[Call], Exception | None], sparing: Call | None = None
    ) -> None:
        """End every call before it sends anything more."""
        for call in self._calls:
            if call is not sparing:
                call.end(error(call))

    def is_next(self, call: Call) -> bool:
        """Whether the projector is free, and this call is the one to get it."""
        if any(other.has_projector for other in self._calls):
            return False
        in_line = (
            it for it in self._unblocked() if it.stage is not Stage.RESTING_ASIDE
        )
        return call is min(in_line, key=_place, default=None)

    def _unblocked(self) -> Iterator[Call]:
        """Yield the open calls that need no other to end first.

        A call needs the older ones for its setting, and each change of a lower rank.
        """
        calls = [call for call in self._calls if not call.has_ended]
        changing = (call.rank for call in calls if call.key is not None)
        due = min(changing, default=Rank.INDEPENDENT)
        keys: set[str] = set()
        for call in calls:
            is_early = call.follows_others and call.rank > due
            if not is_early and call.key not in keys:
                yield call
            if call.key is not None:
                keys.add(call.key)


def _place(call: Call) -> tuple[bool, bool]:
    return call.stage is Stage.WAITING_ASIDE, not call.first
