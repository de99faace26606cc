"""Which settings a poll reads. It does no I/O and is told the time."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum, auto
import math

from ...vocabulary.settings import (
    CORE_KEYS,
    IDENTITY_KEYS,
    PASSING_KEYS,
    PROBLEM,
    SIGNAL,
    SOURCE,
    Setting,
    Tier,
)
from .knowledge import Knowledge


@dataclass(frozen=True)
class _Rhythm:
    """How often a setting is read."""

    period: float  # seconds from one read until the next is due
    # On a line too slow for all that is due, it goes before what has waited this long.
    head_start: float
    longest_pause: float = 600  # for a read that keeps giving no value


_ONCE = _Rhythm(math.inf, 0)
_SLOWLY = _Rhythm(58, 0)
_RHYTHMS = {
    **dict.fromkeys(CORE_KEYS, _Rhythm(0, 30)),
    SOURCE: _Rhythm(0, math.inf, longest_pause=30),
    **dict.fromkeys((*PASSING_KEYS, PROBLEM, SIGNAL), _Rhythm(8, 20)),
    **dict.fromkeys(IDENTITY_KEYS, _ONCE),
}
# Everyday settings first, then what names the device, then the extras.
_LEARNING_ORDER = {Tier.EVERYDAY: 0, Tier.INSTALLER: 1, Tier.EXTRA: 2}
# After a start a measurement shows nothing until it is read, unlike what is stored.
_UNSHOWN_HEAD_START = 5.0
_LEAST_AFRESH = 30.0
_FIRST_PAUSE = 15.0
_LONGEST_LACKING_PAUSE = 3600.0


class Miss(Enum):
    """Why a read gave no value."""

    REFUSED = auto()
    SILENT = auto()
    NOT_RECOGNIZED = auto()
    UNSUPPORTED = auto()


# From a unit that has never given the value, these mean that it probably lacks it.
_PROBABLY_LACKING = (Miss.SILENT, Miss.NOT_RECOGNIZED)


@dataclass(slots=True)
class _History:
    due_at: float | None = None  # None until it has been asked
    misses: int = 0
    last_miss: Miss | None = None


def _rhythm(setting: Setting) -> _Rhythm:
    return _ONCE if setting.describes else _RHYTHMS.get(setting.key, _SLOWLY)


class Schedule:
    """Reads each setting about as often as it changes."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._history: defaultdict[str, _History] = defaultdict(_History)
        self._last_epoch = self._fresh_epoch = knowledge.epoch
        self._fresh_at = -math.inf

    def descriptions(self, now: float | None = None) -> Iterator[Setting]:
        """Yield the reads that say what the unit has. One may bring up the next.

        Without a time, those that are paused after a refusal are among them.
        """
        asked = set()
        while due := [
            setting
            for setting in self._knowledge.polled
            if setting.describes
            and setting.key not in asked
            and (due_at := self._history[setting.key].due_at or 0) < math.inf
            and (now is None or due_at <= now)
        ]:
            asked.add(due[0].key)
            yield due[0]

    def own_description(self, key: str) -> list[Setting]:
        """Return the row that describes one setting, unless read since the start."""
        row = self._knowledge.profile.descriptions.get(key)
        return [row] if row and self._history[row.key].due_at != math.inf else []

    def descriptions_left(self, now: float) -> list[Setting]:
        """Return those of these rows that are for spare time, as after a restart."""
        profile = self._knowledge.profile

        def is_of_use(key: str) -> bool:
            subject = profile.settings.get(key)
            return not (subject and subject.read) or key in self._knowledge.answered

        return [
            row
            for key, row in profile.descriptions.items()
            if self.is_due(row, now) and is_of_use(key)
        ]

    def ahead_of(self, setting: Setting, now: float) -> list[Setting]:
        """Return what a setting's read depends on: its description, and its parts."""
        rows: list[Setting] = [*setting.parts]
        if not self._knowledge.has_described(setting.key):
            rows += self.own_description(setting.key)
        return [
            row
            for row in rows
            if not self._history[row.key].misses or self.is_due(row, now)
        ]

    def is_due(self, setting: Setting, now: float) -> bool:
        """Whether its rhythm, or its pause after a miss, allows a read."""
        return (self._history[setting.key].due_at or 0) <= now

    def due(self, shown: Collection[str], now: float) -> list[Setting]:
        """Return this poll's reads, the most pressing first."""
        epoch = self._knowledge.epoch
        # While one change follows another, as in a menu, wait for the last of them.
        calm = epoch == self._last_epoch or now > self._fresh_at + _LEAST_AFRESH
        if epoch != self._fresh_epoch and calm:
            self._fresh_epoch, self._fresh_at = epoch, now
            self._start_afresh(now)
        self._last_epoch = epoch
        due: list[tuple[float, Setting]] = []
        for setting in self._knowledge.polled:
            key = setting.key
            history = self._history[key]
            if (history.due_at or 0) > now or setting.describes or setting.told_by:
                continue
            learning = history.misses and key not in self._knowledge.answered
            if key in CORE_KEYS or key in shown or (learning and not setting.doubtful):
                if history.due_at is None:
                    history.due_at = now - (
                        _UNSHOWN_HEAD_START if setting.is_measurement else 0
                    )
                due.append((history.due_at - self._head_start(setting), setting))
        return [setting for _, setting in sorted(due, key=lambda pair: pair[0])]

    def _head_start(self, setting: Setting) -> float:
        # A read that begins with a time-out could take the whole poll from the others.
        is_slow = self._knowledge.fallbacks.is_in_doubt(setting)
        return 0 if is_slow else _rhythm(setting).head_start

    def never_asked(self) -> list[Setting]:
        """Return the settings that have yet to be tried on this unit."""
        answered = self._knowledge.answered
        new = [
            setting
            for setting in self._knowledge.polled
            if self._history[setting.key].due_at is None
            and not (setting.doubtful or setting.told_by)
            and (setting.key not in answered or setting.key in IDENTITY_KEYS)
        ]
        return sorted(new, key=lambda setting: _LEARNING_ORDER[setting.tier])

    def forget(self) -> None:
        """Have every setting tried as if for the first time."""
        self._history.clear()

    def worth_reading(self, setting: Setting) -> bool:
        """Whether reading it back has any chance."""
        return setting.read is not None and (
            setting.key in self._knowledge.answered
            or setting.needs_signal  # so its misses say little
            or self._history[setting.key].misses < 2
        )

    def gave_value(self, setting: Setting) -> bool:
        """Whether its last read gave a value."""
        known = setting.key in self._knowledge.answered
        return known and not self._history[setting.key].misses

    def answered(self, setting: Setting, now: float) -> None:
        """Note that a read gave a value."""
        history = self._history[setting.key]
        history.due_at = now + _rhythm(setting).period
        history.misses, history.last_miss = 0, None

    def missed(self, setting: Setting, now: float, miss: Miss) -> None:
        """Note that a read gave none, and pause it if that keeps happening."""
        history = self._history[setting.key]
        history.misses, history.last_miss = history.misses + 1, miss
        history.due_at = now + self._pause(setting, miss, history.misses)

    def _pause(self, setting: Setting, miss: Miss, misses: int) -> float:
        known = setting.key in self._knowledge.answered
        if miss is Miss.UNSUPPORTED:
            return math.inf
        if known and miss is Miss.REFUSED:  # it only lacks a signal, and that is cheap
            return min(_rhythm(setting).period, _FIRST_PAUSE)
        if (doublings := min(misses - (3 if known else 2), 10)) < 0:
            return 0
        if miss in _PROBABLY_LACKING and not known:
            return min(_FIRST_PAUSE * 4.0**doublings, _LONGEST_LACKING_PAUSE)
        return min(_FIRST_PAUSE * 2.0**doublings, _rhythm(setting).longest_pause)

    def _start_afresh(self, now: float) -> None:
        """Make all due, as a power-on or another picture may change every answer."""
        for key, history in self._history.items():
            known = key in self._knowledge.answered
            dead = history.last_miss in _PROBABLY_LACKING and not known
            if history.due_at is not None and history.due_at < math.inf and not dead:
                history.due_at = min(history.due_at, now)
