"""What has been learned about one unit."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import chain
import logging
import math
from typing import cast

from ...toolkit.memories import PICTURE_MEMORY
from ...vocabulary.messages import Request
from ...vocabulary.notation import Notation, option_spellings
from ...vocabulary.profile import Profile
from ...vocabulary.settings import (
    CORE_KEYS,
    IDENTITY_KEYS,
    NO_SIGNAL,
    PASSING_KEYS,
    PROBLEM,
    SIGNAL,
    SOURCE,
    Choice,
    Code,
    Level,
    Setting,
    Tier,
    Value,
)
from ...vocabulary.stored import Stored
from ..clock import now
from .fallbacks import Fallbacks
from .new_codes import NewCodes
from .pending import Pending
from .ranges import Ranges

_LOGGER = logging.getLogger(__name__)

_WARNINGS_LIMIT = 100
# Most picture settings are kept for each of these.
_CONTEXT_KEYS = (SOURCE, "color_mode", PICTURE_MEMORY)


@dataclass(frozen=True)
class UnknownCode:
    """A code that is in no table, and has not become an option."""

    code: Code
    shown: str

    def __str__(self) -> str:
        return f"code {self.shown}"


type Seen = Value | UnknownCode


class Knowledge:
    """Which reads the unit answers, its real ranges, and its last values."""

    def __init__(
        self,
        name: str,
        profile: Profile,
        notation: Notation,
        max_volume: int | None,
        changed: Callable[[], None],
    ) -> None:
        self.answered: set[str] = set()
        self.values: dict[str, Value] = {}
        # By setting: the option that "no signal" hides, while it reads so.
        self.hidden: dict[str, Value] = {}
        self.epoch = 0  # it rises whenever all that was read may have changed
        self.pending = Pending()
        # Whether it has given a setting's value since it came on, or since the start.
        self.answers_settings = False
        # By choice: its code as last read, in the maker's notation.
        self.reported_codes: dict[str, str] = {}
        self.fallbacks = Fallbacks()
        self.new_codes = NewCodes(notation)
        # Gets each value that is read, changed or not, or written and never read.
        self.on_news: Callable[[str, Value | None], None] = lambda key, value: None
        self.faults: frozenset[str] = frozenset()  # those that stand
        self.on_fault: Callable[[str], None] = lambda fault: None  # gets each new one
        self._name = name  # for the log
        self._tables = profile
        # The rows that are only read for another's sake, and so are no settings.
        self._helpers = {
            row.key: row
            for row in chain(
                profile.descriptions.values(),
                *(setting.parts for setting in profile.settings.values()),
            )
        }
        self._lacking: set[str] = set()
        self._has_worked: set[str] = set()  # since loading; never taken for lacking
        self._max_volume = max_volume
        self._changed = changed
        self._ranges = Ranges()
        self.notation = notation
        self._reported: dict[str, set[str]] = {}  # the options of each choice
        self._last_read: dict[str, tuple[Seen, float]] = {}  # and when, until outdated
        self._warned: set[str] = set()
        self._tailor()

    def _tailor(self) -> None:
        tables = self._tables
        # This unit's tables, and those of their rows that a poll may read.
        tailored = tables.tailor(tables, self.values) if tables.tailor else tables
        self.profile = self.new_codes.added_to(tailored)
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
            or (setting.optional and key in self.values)  # it has accepted a write
            or setting.read is None
            or setting.doubtful
        )

    def lacks(self, key: str) -> None:
        """Note that the unit has said that it can never change a setting."""
        if key not in self._has_worked:
            self._lacking.add(key)
            self._changed()

    def is_withdrawn(self, key: str) -> bool:
        """Whether the unit has said that it can never change a setting."""
        return key in self._lacking

    def must_step(self, level: Level) -> bool:
        """Whether the unit has turned out to lack a level's direct write."""
        return f"{level.key}/write" in self._lacking

    def lacks_direct_write(self, level: Level) -> None:
        """Note that a level can only be stepped."""
        self.lacks(f"{level.key}/write")

    def offers(self, setting: Setting) -> bool:
        """Whether the setting should have an entity."""
        tailored = self.profile.settings.get(setting.key, setting)
        return tailored.tier is not Tier.INSTALLER and self.has(setting.key)

    def written_by(self, setting: Setting, form: Setting) -> None:
        """Note which row of a setting has worked."""
        self.fallbacks.written(setting, form)
        self._has_worked.add(setting.key)
        if setting.key in self._lacking:
            self._lacking.remove(setting.key)
            self._changed()

    def is_assumed(self, setting: Setting) -> bool:
        """Whether its value comes from our own last write, not from the unit."""
        return setting.read is None or (
            setting.key not in self.answered and setting.key in self.values
        )

    def option(self, row: Choice, typed: object) -> str | None:
        """Return the option that a slug, or the unit's name for it, means."""
        if typed is None:
            return None
        if typed in row.known_options:  # the usual case, and much quicker
            return str(typed)
        return option_spellings(row, self.notation).find(typed)

    def option_of(self, key: str, code: Code) -> str:
        """Return the option that a learned code stands for."""
        row, slug = self.profile.settings[key], self.notation.slug(code)
        return self.option(cast(Choice, row), slug) or slug

    def missing_mode(self, setting: Setting) -> tuple[str, str] | None:
        """Return the choice and option that a level needs, if another is selected."""
        if isinstance(setting, Level) and setting.only_in is not None:
            key, option = setting.only_in
            if self.values.get(key, option) != option:
                return key, option
        return None

    def forget_codes(self, key: str, *, keeping: Collection[str]) -> None:
        """Forget the codes learned for a setting, but for these and the current one."""
        if isinstance(row := self.profile.settings.get(key), Choice):
            left_out = row.codes.keys() - {*keeping, self.values.get(key)}
            self.new_codes.forget(key, left_out)
            self._tailor()

    def has_described(self, key: str) -> bool:
        """Whether the unit has stated a setting's options or range."""
        row = self.profile.descriptions.get(key)
        return row is not None and row.key in self.values

    def own_range(self, level: Level) -> tuple[int, int]:
        """Return the level's lowest and highest value on this unit."""
        if self.has_described(level.key):  # its own word beats what was once read
            return level.minimum, level.maximum
        return self._ranges.of(level)

    def range(self, level: Level) -> tuple[int, int]:
        """Return the level's range, up to the user's maximum."""
        low, high = self.own_range(level)
        if level.key == "volume" and self._max_volume is not None:
            high = min(high, self._max_volume)
        return low, high

    def is_capped(self, setting: Setting) -> bool:
        """Whether it is a level that the unit would let pass the user's maximum."""
        return isinstance(setting, Level) and self.range(setting)[1] < setting.maximum

    def last_read(self, key: str, since: float = -math.inf) -> Seen | None:
        """Return what a setting read last, unless something may have changed it."""
        seen, read_at = self._last_read.get(key, (None, since))
        return seen if read_at >= since else None

    def likeliest(self, key: str) -> Value | None:
        """Return the value that settles a code which two options share."""
        value = self.values.get(key)
        return self.hidden.get(key) if value == NO_SIGNAL else value

    def has_reported(self, key: str, option: Value) -> bool:
        """Whether a choice has ever read as this option."""
        return option in self._reported.get(key, ())

    def sharing(self, read: Request, *, besides: str) -> list[tuple[Setting, Setting]]:
        """Return the other settings that this read tells, each with its row for it."""
        return [
            (setting, form)
            for setting, form in self._shared.get(read, ())
            if setting.told_by == besides
            or (setting.key != besides and self.fallbacks.to_read(setting)[0] is form)
        ]

    def take(self, key: str, seen: Seen) -> Seen:
        """Store and return what a read has given. A new code becomes an option."""
        if isinstance(seen, UnknownCode):
            seen = self._learn_code(key, seen)
        setting, before = self.profile.settings.get(key), self.last_read(key)
        if seen != before and setting is not None:
            self._note_new_value(setting, seen)
            if key in _CONTEXT_KEYS and before is not None:
                self.outdate()
        self._last_read[key] = seen, now()
        self.pending.read(key, seen)
        self.answers_settings |= setting is not None and setting.is_adjustable
        self.told(key, None if isinstance(seen, UnknownCode) else seen)
        return seen

    def _learn_code(self, key: str, unknown: UnknownCode) -> Seen:
        """Return the option that the code stands for from now on, if it can be one."""
        if not self.new_codes.may_learn(self.profile.settings[key], unknown.code):
            return unknown
        self.new_codes.add(key, unknown.code)
        self._tailor()
        slug = self.option_of(key, unknown.code)
        _LOGGER.info("%s reports a new %s, which is shown as %s", self._name, key, slug)
        return slug

    def _note_new_value(self, setting: Setting, seen: Seen) -> None:
        key = setting.key
        if isinstance(seen, UnknownCode):
            if not isinstance(setting, Choice):
                self.warn_of_table(
                    key, f"reports {key} as {seen}, which is in no table"
                )
        elif isinstance(setting, Level) and isinstance(seen, int):
            self._ranges.widen(setting, seen)
        elif isinstance(setting, Choice) and isinstance(seen, str):
            # Only what is still an option stays, so that forgotten codes go here too.
            reported = {it for it in self._reported.get(key, ()) if it in setting.codes}
            self._reported[key] = {*reported, seen}
            for code in setting.codes.get(seen, ()):
                if self.new_codes.knows(key, code):
                    self.new_codes.add(key, code)

    def told(self, key: str, value: Value | None) -> None:
        """Store what the unit itself has said, which shows that it has the setting."""
        is_new, is_same = key not in self.answered, self.values.get(key) == value
        self.answered.add(key)
        self.set(key, value)
        if is_new and is_same:  # otherwise `set` has told of it
            self._changed()
        self.on_news(key, value)

    def take_faults(self, faults: frozenset[str]) -> None:
        """Store which faults stand, and pass on those that are new."""
        before, self.faults = self.faults, faults
        self.set(PROBLEM, bool(faults))
        if faults != before:
            self._changed()
        for fault in sorted(faults - before):
            self.on_fault(fault)

    def assume(self, key: str, value: Value | None) -> None:
        """Store what was written but not read back, or with None forget it."""
        if key in _CONTEXT_KEYS:
            self.outdate()
        self._last_read.pop(key, None)
        self.set(key, value)
        if key not in self.answered:
            self.on_news(key, value)

    def set(self, key: str, value: Value | None) -> None:
        """Store a value, or with None forget it."""
        if (before := self.values.get(key)) != value:
            if value is None:
                del self.values[key]
            else:
                self.values[key] = value
            if value == NO_SIGNAL and before is not None:
                self.hidden[key] = before
            if key == SIGNAL and value and before is False:
                self.outdate()  # what was refused without one may be answered now
            row = self.profile.settings.get(key) or self._helpers.get(key)
            if row and row.describes:
                self.fallbacks = Fallbacks()  # the rows may now have others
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
        self._has_worked.clear()
        self.restore({"answered": [], "ranges": {}, "values": {}})
        self.outdate()
        self._changed()

    def export(self) -> Stored:
        """Return everything in a form that JSON can hold."""
        stored: Stored = {
            "answered": sorted(self.answered),
            "ranges": self._ranges.export(),
            "values": dict(self.values),
        }
        if self._reported:
            stored["reported"] = {k: sorted(v) for k, v in self._reported.items()}
        if self._lacking:
            stored["lacking"] = sorted(self._lacking)
        if self.faults:
            stored["faults"] = sorted(self.faults)
        if codes := self.new_codes.export():
            stored["codes"] = codes
        if pending := self.pending.export(self.answered):
            stored["pending"] = pending
        return stored

    def restore(self, stored: Stored) -> list[str]:
        """Take back what `export` gave, as far as the profile has those settings.

        A measurement is left out, as it would show as if it were fresh. So is a value
        that its setting cannot have; return the keys of those.
        """
        self.values = dict(stored["values"])
        self._tailor()  # which may add rows
        settings = {**self._helpers, **self._tables.settings, **self.profile.settings}
        self.answered = settings.keys() & stored["answered"]
        values = {
            key: value
            for key, value in stored["values"].items()
            if key in settings and not settings[key].is_measurement
        }
        self.values = {k: v for k, v in values.items() if settings[k].can_hold(v)}
        self._reported = {k: set(v) for k, v in stored.get("reported", {}).items()}
        self._lacking = set(stored.get("lacking", ()))
        self.faults = frozenset(stored.get("faults", ()))
        self.new_codes.restore(stored.get("codes", {}))
        self.pending.restore(stored.get("pending", []))
        self._tailor()
        for key, value in self.values.items():  # a table may have named its code since
            if isinstance(row := self.profile.settings.get(key), Choice):
                self.values[key] = self.option(row, value) or value
        self._ranges.restore(stored["ranges"], settings)
        return [key for key in values if key not in self.values]

    def warn_of_table(self, key: str, finding: str) -> None:
        """Log, once, a sign that the profile's codes are not this unit's."""
        if finding in self._warned or len(self._warned) >= _WARNINGS_LIMIT:
            return
        self._warned.add(finding)
        row = self._tables.settings.get(key)
        if isinstance(row, Choice) and (row.write_code or row.cycle):
            remedy = 'correct it in the options, under "Codes"'
        else:
            remedy = "try another profile with Reconfigure"
        _LOGGER.warning(
            "%s %s; %s, and please report it with the diagnostics download",
            self._name,
            finding,
            remedy,
        )
