"""The changes that have gone out, and that no read has shown yet.

Some units report a setting's old value for a while after they have changed it. A call
that believed such a read would flip or step the wrong way. So a change stays pending
even when the call that sent it has ended.

Late reads still come in order. After writes of B and then A they give A, B and A, and
only the second A tells of the last write.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from itertools import dropwhile

from ...vocabulary.settings import NO_SIGNAL, Value
from ...vocabulary.stored import StoredChange
from ..clock import now

# How long an accepted command may take to show in a read.
EFFECT_TIME = 5.0

# The value that a command writes or, for a step, the test of whether a read shows it.
type Effect = Value | Callable[[object], bool]


@dataclass(frozen=True)
class _Change:
    effect: Effect
    expires: float
    # A read was near enough for its call, as the unit may round. It may never show.
    is_excused: bool = False
    # The unit reads as no signal while it switches, so that shows nothing yet.
    blanks_first: bool = False

    def shows_in(self, seen: object) -> bool:
        if callable(effect := self.effect):
            return effect(seen)
        return seen == effect or (seen == NO_SIGNAL and not self.blanks_first)


@dataclass(frozen=True)
class PendingChanges:
    """The pending changes of one setting, the oldest first."""

    changes: tuple[_Change, ...] = ()
    stale: object = None  # what was read last since they began, if anything was

    @property
    def earlier(self) -> tuple[_Change, ...]:
        """All but the last change."""
        return self.changes[:-1]

    def after(self, seen: object) -> PendingChanges:
        """Return what is left after a read, which is put down to the oldest cause."""
        changes = self.changes
        if self.stale not in (None, seen):
            shown = (index for index, it in enumerate(changes) if it.shows_in(seen))
            # A value that nobody wrote may be the oldest change, rounded.
            changes = changes[next(shown, 1 if self.earlier else 0) :]
        return PendingChanges(
            tuple(dropwhile(lambda it: it.shows_in(seen), changes)), seen
        )


class Pending:
    """Knows, by setting, whether a read may be out of date."""

    def __init__(self) -> None:
        self._by_key: dict[str, PendingChanges] = {}

    def get(self, key: str) -> PendingChanges:
        """Return the changes that may yet show."""
        pending = self._by_key.get(key, PendingChanges())
        changes = tuple(it for it in pending.changes if now() < it.expires)
        return PendingChanges(changes, pending.stale if changes else None)

    def put(self, key: str, pending: PendingChanges) -> None:
        """Put back what `get` gave."""
        if pending.changes:
            self._by_key[key] = pending
        else:
            self.clear(key)

    def clear(self, key: str) -> None:
        """Note that nothing is pending."""
        self._by_key.pop(key, None)

    def add(
        self,
        key: str,
        effect: Effect,
        seconds: float = EFFECT_TIME,
        *,
        blanks_first: bool = False,
    ) -> None:
        """Note that a change is going out."""
        pending = self.get(key)
        earlier = list(pending.changes)
        if earlier and earlier[-1].effect == effect:  # the same write once more
            earlier.pop()
        change = _Change(effect, now() + seconds, blanks_first=blanks_first)
        self.put(key, PendingChanges((*earlier, change), pending.stale))

    def excuse(self, key: str) -> None:
        """Let no later write wait for what is pending. A step or a flip still does."""
        pending = self.get(key)
        changes = tuple(replace(it, is_excused=True) for it in pending.changes)
        self.put(key, PendingChanges(changes, pending.stale))

    def read(self, key: str, seen: object) -> None:
        """Take what a read has given."""
        if key in self._by_key:
            self.put(key, self.get(key).after(seen))

    def export(self, keys: Collection[str]) -> list[StoredChange]:
        """Return what is pending of these settings, so that it outlives a reload."""
        return [
            (key, None if callable(it.effect) else it.effect, it.expires - now())
            for key in self._by_key
            if key in keys
            for it in self.get(key).changes
        ]

    def restore(self, stored: list[StoredChange]) -> None:
        """Take back what `export` gave, as if no time had passed since."""
        self._by_key.clear()
        for key, value, seconds in stored:
            effect: Effect = (lambda seen: False) if value is None else value
            self.add(key, effect, min(seconds, EFFECT_TIME))
