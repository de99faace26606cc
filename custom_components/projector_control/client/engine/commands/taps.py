"""Keep the taps on a key from piling up, so that none arrives long after its press.

A tap is a call of a single key. It waits for its turn like any other call, unless the
same key is still waiting and the new tap only repeats it:

- The key is held down. Such a repeat is dropped if it cannot go out at once.
- The projector is warming up, or out of reach. Only the newest tap is kept. A person
  who tries one key after another is repeating too.

A dropped tap succeeds, as does any call that a newer one replaces.
"""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
import math

from ..clock import now
from .holding import Commands
from .life import Call

# The seconds between the repeats of a held key, which cards send every 0.1 s. A finger
# is slower. Calls that are closer still come from automations that run side by side.
_SHORTEST_BEAT, _LONGEST_BEAT = 0.03, 0.15
# A busy network or host delays some repeats, and then brings them in a bunch. So for
# this long after one that kept the beat, any tap is a repeat too, and so is a bunch.
_LATEST_REPEAT, _LATEST_BUNCH = 0.5, 3.0
# A repeat that has not gone out after this many seconds is dropped.
_REPEAT_LIFE = 0.3


@dataclass(frozen=True)
class Tap:
    """One press of one key."""

    key: str
    person: str | None = None  # who pressed it; None for an automation


@dataclass(eq=False)
class _OpenTap:
    """A tap whose call has not returned."""

    tap: Tap
    call: Call
    expiry: asyncio.TimerHandle | None = None


class Taps:
    """Ends the calls of those taps that only repeat another."""

    def __init__(self, commands: Commands) -> None:
        self._commands = commands
        self._open: list[_OpenTap] = []  # the oldest first
        self._on_beat_at: dict[str, float] = {}  # by key

    @contextmanager
    def watch(self, tap: Tap | None, call: Call) -> Iterator[None]:
        """Weigh a new tap against those that wait, for as long as its call lasts."""
        if tap is None:
            yield
            return
        new = _OpenTap(tap, call)
        if self._must_wait():
            self._drop_repeated_by(tap)
        elif self._is_held_down(tap.key):
            self._expire_at(new, call.asked_at + _REPEAT_LIFE)
        self._open.append(new)
        try:
            yield
        finally:
            self._open.remove(new)
            if new.expiry is not None:
                new.expiry.cancel()

    def _must_wait(self) -> bool:
        """Whether the open taps wait for the projector, and not just for their turn."""
        commands = self._commands
        warming = commands.coming_on and not (
            commands.ready and commands.power.status.takes_commands
        )
        down_at = commands.sender.down_at
        return warming or any(it.call.asked_at <= down_at for it in self._open)

    def _is_held_down(self, key: str) -> bool:
        """Take note of a tap on this key, and return whether it is a repeat."""
        interval = now() - self._last_tapped(key)
        if _SHORTEST_BEAT < interval < _LONGEST_BEAT:
            self._on_beat_at[key] = now()
        latest = _LATEST_BUNCH if interval <= _SHORTEST_BEAT else _LATEST_REPEAT
        return now() - self._on_beat_at.get(key, -math.inf) < latest

    def _drop_repeated_by(self, tap: Tap) -> None:
        for older in self._open:
            same_person = tap.person is not None and older.tap.person == tap.person
            if older.tap.key == tap.key or same_person:
                older.call.end()

    def _last_tapped(self, key: str) -> float:
        """Return when the newest open tap on this key came."""
        times = (it.call.asked_at for it in self._open if it.tap.key == key)
        return max(times, default=-math.inf)

    def _expire_at(self, repeat: _OpenTap, when: float) -> None:
        def expire() -> None:
            # A step of the volume takes several requests, so it may go on for as long
            # as the key is held. Otherwise a slow unit would never get one.
            renewed = self._last_tapped(repeat.tap.key) + _REPEAT_LIFE
            if repeat.call.has_projector and renewed > when:
                self._expire_at(repeat, renewed)
            else:
                repeat.call.end()

        repeat.expiry = asyncio.get_running_loop().call_at(when, expire)
