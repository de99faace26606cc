"""What has been learned about one unit."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
import logging
import math
from typing import cast

from ...errors import NoReplyError, NoValueError, RefusedError
from ...messages import Reply, Request
from ...notation import Notation
from ...profile import Profile
from ...settings import (
    CORE_KEYS,
    IDENTITY_KEYS,
    PASSING_KEYS,
    SOURCE,
    Choice,
    Code,
    Level,
    Setting,
    Tier,
    Toggle,
    UnknownCodeError,
    Value,
)
from ...stored import Stored
from ..clock import now
from .fallbacks import Fallbacks
from .pending import Pending

_LOGGER = logging.getLogger(__name__)

_WARNINGS_LIMIT = 100
# Most picture settings are kept for each of these.
_CONTEXT_KEYS = (SOURCE, "color_mode")


@dataclass(frozen=True)
class UnknownCode:
    """A code that is in no table."""

    shown: str

    def __str__(self) -> str:
        return f"code {self.shown}"


type Seen = Value | UnknownCode


class Knowledge:
    """Which reads the unit answers, its real ranges, and its last values."""

    def __init__(
        self,
        profile: Profile,
        notation: Notation,
        max_volume: int | None,
        changed: Callable[[], None],
    ) -> None:
        self.answered: set[str] = set()
        self.values: dict[str, Value] = {}
        self.epoch = 0  # it rises whenever all that was read may have changed
        self.pending: Pending[Seen] = Pending()
        # Whether it has given a setting's value since it came on, or since the start.
        self.answers_settings = False
        self._tables = profile
        self._lacking: set[str] = set()
        self._max_volume = max_volume
        self._changed = changed
        self._ranges: dict[str, tuple[int, int]] = {}
        self._notation = notation
        self._reported: dict[str, set[str]] = {}  # the options of each choice
        self._last_read: dict[str, tuple[Seen, float]] = {}  # and when, until outdated
        self._warned: set[str] = set()
        self._tailor()

    def _tailor(self) -> None:
        tables = self._tables
        self.fallbacks = Fallbacks()  # what it remembers are rows of the old tables
        # This unit's tables, and those of their rows that a poll may read.
        self.profile = tables.tailor(tables, self.values) if tables.tailor else tables
        self.polled = [
            row
            for key, row in self.profile.settings.items()
            if row.read is not None
            and (
                row.tier is not Tier.INSTALLER or row.describes or key in IDENTITY_KEYS
            )
        ]
        by_read: dict[Request, list[tuple[Setting, Setting]]] = {}
        for row in self.polled:
            for form in row.forms:
                if form.read is not None and not (row.doubtful or row.describes):
                    by_read.setdefault(form.read, []).append((row, form))
        self._shared = {read: rows for read, rows in by_read.items() if len(rows) > 1}

    def has(self, key: str) -> bool:
        """Whether the unit has a setting, as far as that is known."""
        if (setting := self.profile.settings.get(key)) is None or key in self._lacking:
            return False
        if setting.comes_with:
            return not self.answered.isdisjoint(setting.comes_with)
        return (
            (key in CORE_KEYS and not setting.optional)
            or key in self.answered
            or setting.read is None
            or setting.doubtful
        )

    def lacks(self, key: str) -> None:
        """Note that the unit has said that it can never change a setting."""
        self._lacking.add(key)
        self._changed()

    def is_withdrawn(self, key: str) -> bool:
        """Whether the unit has said that it can never change a setting."""
        return key in self._lacking

    def offers(self, setting: Setting) -> bool:
        """Whether the setting should have an entity."""
        tailored = self.profile.settings.get(setting.key, setting)
        return tailored.tier is not Tier.INSTALLER and self.has(setting.key)

    def written_by(self, form: Setting) -> None:
        """Note which row of a setting has worked."""
        self.fallbacks.written(form)
        self._lacking.discard(form.key)

    def is_assumed(self, setting: Setting) -> bool:
        """Whether its value comes from our own last write, not from the unit."""
        return setting.read is None or (
            setting.key not in self.answered and setting.key in self.values
        )

    def range(self, level: Level) -> tuple[int, int]:
        """Return the level's lowest and highest value on this unit."""
        low, high = self._ranges.get(level.key, (level.minimum, level.maximum))
        if level.key == "volume" and self._max_volume is not None:
            high = self._max_volume
        return low, high

    def last_read(self, key: str, since: float = -math.inf) -> Seen | None:
        """Return what a setting read last, unless something may have changed it."""
        seen, read_at = self._last_read.get(key, (None, since))
        return seen if read_at >= since else None

    def has_reported(self, key: str, option: Value) -> bool:
        """Whether a choice has ever read as this option."""
        return option in self._reported.get(key, ())

    async def read(
        self,
        setting: Setting,
        ask: Callable[[Request], Awaitable[Reply]],
        expected: Value | None = None,
    ) -> Seen:
        """Read and store a setting, by its fallbacks if its own read gives nothing."""
        *earlier, last = self.fallbacks.to_read(setting)
        for form in earlier:
            assert form.read is not None
            with suppress(RefusedError, NoReplyError, ValueError):
                return self._take_all(setting, form, await ask(form.read), expected)
        assert last.read is not None
        try:
            return self._take_all(setting, last, await ask(last.read), expected)
        except ValueError:
            raise NoValueError from None

    def _take_all(
        self, setting: Setting, form: Setting, reply: Reply, expected: Value | None
    ) -> Seen:
        """Store the setting's value, and that of every other that has the same read."""
        assert form.read is not None
        for other, its_form in self._shared.get(form.read, ()):
            if (
                other.key != setting.key
                and self.fallbacks.to_read(other)[0] is its_form
            ):
                with suppress(ValueError):
                    self._take(other, its_form, reply, None)
        return self._take(setting, form, reply, expected)

    def _take(
        self, setting: Setting, form: Setting, reply: Reply, expected: Value | None
    ) -> Seen:
        key = setting.key
        seen: Seen
        try:
            seen = value = form.decode(reply.value, expected or self.values.get(key))
        except UnknownCodeError as error:
            seen, value = UnknownCode(self._notation.show(error.args[0])), None
            self.warn_of_table(key, f"reports {key} as {seen}, which is in no table")
        self.fallbacks.answered(setting, form)
        if isinstance(setting, Level) and isinstance(value, int):
            self._widen(setting, value)
        if isinstance(setting, Choice) and isinstance(value, str):
            self._reported.setdefault(key, set()).add(value)
        before = self.last_read(key)
        if key == SOURCE and form is setting and seen != before:
            code = self._notation.show(cast(Code, form.parse(reply.value)))
            _LOGGER.debug(
                "The source has the code %s, which stands for %s", code, value
            )
        if key in _CONTEXT_KEYS and before not in (seen, None):
            self.outdate()
        self._last_read[key] = seen, now()
        self.pending.read(key, seen)
        self.answers_settings |= isinstance(setting, Choice | Level | Toggle)
        self.told(key, value)
        return seen

    def told(self, key: str, value: Value | None) -> None:
        """Store what the unit itself has said, which shows that it has the setting."""
        if key not in self.answered:
            self.answered.add(key)
            self._changed()
        self.set(key, value)

    def assume(self, key: str, value: Value | None) -> None:
        """Store what was written but not read back, or with None forget it."""
        if key in _CONTEXT_KEYS:
            self.outdate()
        self._last_read.pop(key, None)
        self.set(key, value)

    def set(self, key: str, value: Value | None) -> None:
        """Store a value, or with None forget it."""
        if self.values.get(key) != value:
            if value is None:
                del self.values[key]
            else:
                self.values[key] = value
            if (row := self.profile.settings.get(key)) and row.describes:
                self._tailor()
            self._changed()

    def in_standby(self, key: str) -> Value | None:
        """Return a setting's value while the projector is not on."""
        if key in PASSING_KEYS:
            return False
        setting = self.profile.settings.get(key)
        return None if setting and setting.is_measurement else self.values.get(key)

    def outdate(self) -> None:
        """Note that anything may have changed, so that all is read afresh."""
        self.epoch += 1
        self._last_read.clear()

    def restarted(self) -> None:
        """Drop what a power-off has ended."""
        self.outdate()
        self.answers_settings = False
        self.fallbacks = Fallbacks()
        for key in list(self.values):
            self.set(key, self.in_standby(key))

    def forget_assumed(self) -> None:
        """Forget the values that cannot be read back, as after a factory reset."""
        for key in self.values.keys() - self.answered:
            self.set(key, None)

    def forget(self) -> None:
        """Forget all, as another unit has taken this one's place."""
        self._ranges.clear()
        self.restore({"answered": [], "ranges": {}, "values": {}})
        self.outdate()
        self._changed()

    def export(self) -> Stored:
        """Return everything in a form that JSON can hold."""
        stored: Stored = {
            "answered": sorted(self.answered),
            "ranges": {key: list(bounds) for key, bounds in self._ranges.items()},
            "values": dict(self.values),
        }
        if self._reported:
            stored["reported"] = {k: sorted(v) for k, v in self._reported.items()}
        if self._lacking:
            stored["lacking"] = sorted(self._lacking)
        return stored

    def restore(self, stored: Stored) -> None:
        """Take back what `export` gave, as far as the profile has those settings."""
        self.values = dict(stored["values"])
        self._tailor()  # which may add rows
        settings = {**self._tables.settings, **self.profile.settings}
        self.answered = settings.keys() & stored["answered"]
        self.values = {k: v for k, v in stored["values"].items() if k in settings}
        self._reported = {k: set(v) for k, v in stored.get("reported", {}).items()}
        self._lacking = set(stored.get("lacking", ()))
        self._tailor()
        for key, bounds in stored["ranges"].items():
            if isinstance(level := settings.get(key), Level):
                for bound in bounds:
                    self._widen(level, bound)

    def _widen(self, level: Level, value: int) -> None:
        low, high = self._ranges.get(level.key, (level.minimum, level.maximum))
        if not low <= value <= high:
            self._ranges[level.key] = min(low, value), max(high, value)

    def warn_of_table(self, key: str, finding: str) -> None:
        """Log, once, a sign that the profile's codes are not this unit's."""
        if finding in self._warned or len(self._warned) >= _WARNINGS_LIMIT:
            return
        self._warned.add(finding)
        row = self._tables.settings.get(key)
        if key == SOURCE and isinstance(row, Choice) and row.write_code:
            remedy = 'correct it in the options, under "Source codes" (source_codes)'
        else:
            remedy = "try another profile with Reconfigure"
        _LOGGER.warning(
            "The projector %s; %s, and please report it with the diagnostics download",
            finding,
            remedy,
        )
