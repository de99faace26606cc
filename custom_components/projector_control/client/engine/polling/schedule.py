"""Which settings a poll reads. It does no I/O and is told the time."""

from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass
import math

from ...profile import Profile
from ...settings import CORE_KEYS, IDENTITY_KEYS, SOURCE, Setting, Tier
from .knowledge import Knowledge

_TURNS = 3  # other enabled entities per round
_RETRIES = 2  # reads that have never been answered, per round
_FIRST_PAUSE = 15.0
_LONGEST_PAUSE = 600.0
_LONGEST_SILENT_PAUSE = 3600.0  # silence costs a time-out, so it is tried less


@dataclass(slots=True)
class _History:
    asked_at: float | None = None
    misses: int = 0
    silent: bool = False
    paused_until: float = -math.inf


class Schedule:
    """Spreads rounds of reads over as many polls as a slow unit needs."""

    def __init__(self, profile: Profile, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._readable = {
            key: setting
            for key, setting in profile.settings.items()
            if setting.read is not None
            and (setting.tier is not Tier.INSTALLER or key in IDENTITY_KEYS)
        }
        self._history = {key: _History() for key in self._readable}
        self._round: deque[str] = deque()
        self._spilled = False
        # Everyday settings first, then what names the device, then the extras.
        order = {Tier.EVERYDAY: 0, Tier.INSTALLER: 1, Tier.EXTRA: 2}
        self._to_learn = sorted(
            (s for s in self._readable.values() if not s.doubtful),
            key=lambda setting: order[setting.tier],
        )

    def due(self, shown: Collection[str], now: float) -> Iterator[Setting]:
        """Yield this poll's reads: the source, then the rest of the current round."""
        if self._round:
            self._spilled = True
        else:
            self._round.extend(self._new_round(shown, now))
            self._spilled = False
        if self._is_due(SOURCE, now):
            yield self._readable[SOURCE]
        while self._round:
            yield self._readable[self._round[0]]
            self._round.popleft()

    def never_asked(self) -> Iterator[Setting]:
        """Yield the settings that have yet to be tried on this unit."""
        for setting in self._to_learn:
            known = setting.key in self._knowledge.answered
            if self._history[setting.key].asked_at is None and (
                not known or setting.key in IDENTITY_KEYS
            ):
                yield setting

    def worth_reading(self, setting: Setting) -> bool:
        """Whether reading it back has any chance."""
        history = self._history.get(setting.key, _History())
        return setting.read is not None and (
            setting.key in self._knowledge.answered or history.misses < 2
        )

    def answered(self, key: str, now: float) -> None:
        """Note that a read gave a value."""
        self._history[key] = _History(now)

    def missed(self, key: str, now: float, *, silent: bool) -> None:
        """Note that a read gave none, and pause it if that keeps happening."""
        history = self._history[key]
        history.asked_at, history.silent = now, silent
        history.misses += 1
        known = key in self._knowledge.answered
        if known and not silent:
            return  # it only lacks a signal, and a refusal is cheap
        doublings = min(history.misses - (3 if known else 2), 10)
        if doublings >= 0:
            longest = _LONGEST_SILENT_PAUSE if silent and not known else _LONGEST_PAUSE
            pause = _FIRST_PAUSE * (4 if silent and not known else 2) ** doublings
            history.paused_until = now + min(pause, longest)

    def reconsider(self) -> None:
        """Lift pauses, as a power-on or a new signal may change the answers."""
        for key, history in self._history.items():
            if not history.silent or key in self._knowledge.answered:
                history.paused_until = -math.inf

    def _is_due(self, key: str, now: float) -> bool:
        return key in self._history and now >= self._history[key].paused_until

    def _new_round(self, shown: Collection[str], now: float) -> list[str]:
        answered = self._knowledge.answered
        others = sorted(
            (k for k in self._readable if k not in CORE_KEYS and self._is_due(k, now)),
            key=lambda key: self._history[key].asked_at or -math.inf,
        )
        turns = [key for key in others if key in shown]
        retries = [
            key
            for key in others
            if self._history[key].misses
            and not (key in answered or key in shown or self._readable[key].doubtful)
        ]
        return [
            *(key for key in CORE_KEYS[1:] if self._is_due(key, now)),
            *turns[: 1 if self._spilled else _TURNS],
            *retries[: 1 if self._spilled else _RETRIES],
        ]
