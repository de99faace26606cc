"""The vocabulary of the setting tables: what a projector can be asked and told."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
import math
import re
from typing import Any, override

from .errors import InvalidInputError
from .messages import Request

# Released here, before they had a module of their own.
from .spelling import find as find, fold as fold, pick as pick

type Value = bool | int | float | str | dict[str, int | str]
# What stands for an option on the wire.
type Code = int | str

SOURCE = "source"
# What some units report in place of an input.
NO_SIGNAL = "no_signal"
# These are read in every poll. Unless optional, they exist from the first moment.
CORE_KEYS = (SOURCE, "lamp_mode", "volume", "mute")
# These describe the unit and are read once.
IDENTITY_KEYS = ("model_name", "serial_number", "firmware", "manufacturer")
# These hide the picture or the sound.
HIDING_KEYS = ("mute", "blank", "freeze")
# A power-off ends these.
PASSING_KEYS = ("blank", "freeze")
PROBLEM = "problem"
SIGNAL = "signal_present"

_TRUTHS = {
    **dict.fromkeys(("on", "true", "yes", "1", "an", "ein"), True),
    **dict.fromkeys(("off", "false", "no", "0", "aus"), False),
}


class Tier(StrEnum):
    """How prominent a setting is."""

    EVERYDAY = auto()  # an enabled entity
    EXTRA = auto()  # an entity that is disabled by default
    INSTALLER = auto()  # reached only by action


class Unit(StrEnum):
    """The units that readings and levels come in."""

    HOURS = "h"
    MINUTES = "min"
    CELSIUS = "°C"
    PERCENT = "%"
    RPM = "rpm"
    WATTS = "W"


class UnknownCodeError(Exception):
    """The projector answered with a code that is in no table."""


@dataclass(frozen=True, kw_only=True)
class Setting:
    """One row of a profile."""

    key: str
    tier: Tier
    read: Request | None = None
    # Turns a reply's value bytes into a code, number or text, or raises ValueError.
    parse: Callable[[bytes], Value] = int
    # The row may mean something else to the unit, so it is never read unasked.
    doubtful: bool = False
    # One of the core settings that many units lack, so it is offered once it answers.
    optional: bool = False
    # It has no read, and is offered once the unit answers one of these settings.
    comes_with: tuple[str, ...] = ()
    # That setting's reads tell this one too, so no poll asks for it by itself.
    told_by: str | None = None
    # It says what the unit has. It is read first, and its value tailors the profile.
    describes: bool = False
    # The unit refuses it while it has no signal, so a call waits for one.
    needs_signal: bool = False
    # Further flags, which are read before this one. It is set if any of them is.
    parts: tuple[Flag, ...] = ()
    # Changing it can lock the owner out or cut the link.
    needs_admin: bool = False
    # The same setting by other commands, for a unit that lacks these. Each is a row of
    # the same kind, and may have only a read or only writes.
    fallbacks: tuple[Setting, ...] = ()
    # A fallback writes only where the unit says "never", as it has a side effect.
    strict_fallbacks: bool = False

    @property
    def forms(self) -> tuple[Setting, ...]:
        """This row, and then its fallbacks."""
        return self, *self.fallbacks

    def can_write(self, value: Value) -> bool:
        """Whether this row has a command for a checked value."""
        return False

    @property
    def is_adjustable(self) -> bool:
        """Whether it has a value that the user can change."""
        return isinstance(self, Choice | Level | Toggle)

    def is_near(self, seen: object, wanted: Value) -> bool:
        """Whether a read is as near to a written value as the unit may get."""
        return seen == wanted

    def can_hold(self, stored: object) -> bool:
        """Whether a stored value is of the type that this row's values have."""
        if self.key in IDENTITY_KEYS:
            return isinstance(stored, str)
        return isinstance(stored, int | float | str | dict)

    @property
    def is_measurement(self) -> bool:
        """Whether its value holds only while the projector is on."""
        return False

    def decode(self, data: bytes, expected: Value | None = None) -> Value:
        """Return the value in a reply; `expected` settles a code with two names."""
        return self.parse(data)

    def check(self, typed: object) -> Value:
        """Return the value that the user means, or say why it cannot be written."""
        raise InvalidInputError("read_only")


@dataclass(frozen=True, kw_only=True)
class Reading(Setting):
    """A number or text that can only be read."""

    unit: Unit | None = None

    @override
    def can_hold(self, stored: object) -> bool:
        if self.unit is None:
            return super().can_hold(stored)
        return type(stored) in (int, float)

    @property
    @override
    def is_measurement(self) -> bool:
        lasting = self.unit is Unit.HOURS or self.tier is Tier.INSTALLER
        return type(self) is Reading and not lasting


@dataclass(frozen=True, kw_only=True)
class Flag(Setting):
    """A yes or no that can only be read."""

    @override
    def can_hold(self, stored: object) -> bool:
        return isinstance(stored, bool)

    @property
    @override
    def is_measurement(self) -> bool:
        return type(self) is Flag and self.key != PROBLEM and not self.describes

    @override
    def decode(self, data: bytes, expected: Value | None = None) -> Value:
        return bool(self.parse(data))


@dataclass(frozen=True, kw_only=True)
class Toggle(Flag):
    """On or off. Where a code other than 0 means off, `parse` says so."""

    on: Request
    off: Request
    # On some units `on` flips the state and `off` is unknown.
    may_flip: bool = False

    @override
    def can_write(self, value: Value) -> bool:
        return True

    @override
    def check(self, typed: object) -> Value:
        if (truth := _TRUTHS.get(str(typed).strip().casefold())) is None:
            raise InvalidInputError("not_on_or_off", value=typed)
        return truth


@dataclass(frozen=True, kw_only=True)
class Status(Setting):
    """One of several named states that can only be read."""

    # Each slug's read codes. Slugs may share a code; the first is then the default.
    codes: Mapping[str, tuple[Code, ...]] = field(default_factory=dict)

    @property
    def options(self) -> list[str]:
        """The slugs to offer."""
        return list(self.codes)

    @override
    def can_hold(self, stored: object) -> bool:
        return isinstance(stored, str)

    @property
    @override
    def is_measurement(self) -> bool:
        return type(self) is Status

    @override
    def decode(self, data: bytes, expected: Value | None = None) -> Value:
        code = self.parse(data)
        slugs = [slug for slug, codes in self.codes.items() if code in codes]
        if not slugs:
            raise UnknownCodeError(code)
        return str(expected) if expected in slugs else slugs[0]


@dataclass(frozen=True, kw_only=True)
class Choice(Status):
    """One of several options, written directly or reached by `cycle`."""

    writes: Mapping[str, Request] = field(default_factory=dict)
    cycle: Request | None = None
    labels: Mapping[str, str] = field(default_factory=dict)  # the unit's own, by slug
    # Builds the write for a code that the user gives, or that the unit has reported.
    write_code: Callable[[Any], Request] | None = None
    # False where an option is written with another code than it is read with.
    writes_read_codes: bool = True
    # The options that the owner has given a code, each with the one that is written.
    corrected: Mapping[str, Code] = field(default_factory=dict)
    # Codes that it may read as and that are no option, as when there is no signal.
    never_options: tuple[Code, ...] = ()
    # Seconds after a write in which it may read as no signal, even if there is one.
    switching_time: float = 0
    # A write that must not be repeated may lead away from its option, if that is set.
    may_move_on: bool = False
    # For an option whose write is a step: the commands that lead to where it starts.
    lead_ins: Mapping[str, tuple[Request, ...]] = field(default_factory=dict)

    @property
    @override
    def options(self) -> list[str]:
        return list(self.writes or self.codes)

    @property
    def known_options(self) -> list[str]:
        """The options, and then those that can be shown but not selected."""
        return [slug for slug in {**self.writes, **self.codes} if slug != NO_SIGNAL]

    @override
    def can_write(self, value: Value) -> bool:
        return value in (self.codes if self.cycle else self.writes)

    @override
    def check(self, typed: object) -> Value:
        if typed is None:  # which must not pass for the option `none`
            raise InvalidInputError("value_required", options=", ".join(self.options))
        # YAML reads an unquoted on or off as a boolean.
        if isinstance(typed, bool):
            typed = "on" if typed else "off"
        known = find(typed, self.known_options)
        return known or pick(typed, self.options, "unknown_option")

    def plainly_meant_by(self, code: Code) -> str | None:
        """Return the option of which an unlisted word is only another spelling.

        The first of a kind may have a number or not: `hdmi1` is `hdmi`.
        """
        if not isinstance(code, str):
            return None
        words = {
            slug: [it for word in known for it in _with_and_without_1(str(word))]
            for slug, known in self.codes.items()
        }
        return find(code, [it for it in self.known_options if it in words], words)


def _with_and_without_1(word: str) -> tuple[str, ...]:
    stem = fold(word).removesuffix("1")
    return (stem, f"{stem}1") if stem[-1:].isalpha() else (word,)


@dataclass(frozen=True, kw_only=True)
class Level(Reading):
    """A whole number, written directly or reached by `up` and `down`."""

    minimum: int
    maximum: int
    step: int = 1
    # How far from a written value it may read, as a unit's steps may not be ours.
    tolerance: int = 0
    write: Callable[[int], Request] | None = None
    up: Request | None = None
    down: Request | None = None
    # A choice's key, and the only option of it in which this level has an effect.
    only_in: tuple[str, str] | None = None

    @override
    def can_write(self, value: Value) -> bool:
        return self.write is not None or self.up is not None

    @override
    def can_hold(self, stored: object) -> bool:
        return type(stored) is int

    @override
    def is_near(self, seen: object, wanted: Value) -> bool:
        assert isinstance(wanted, int)
        return isinstance(seen, int) and abs(seen - wanted) <= self.tolerance

    @override
    def check(self, typed: object) -> Value:
        """Return the number; its range is the unit's, which the caller knows."""
        try:
            number = float(str(typed))
        except ValueError:
            number = math.nan
        if not number.is_integer():
            raise InvalidInputError("not_a_whole_number", value=typed)
        if (number - self.minimum) % self.step:
            raise InvalidInputError("not_a_step", value=int(number), step=self.step)
        return int(number)


@dataclass(frozen=True, kw_only=True)
class Action(Setting):
    """A one-shot command."""

    request: Request
    selects: tuple[str, str] | None = None  # a choice's key, and the option it moves to

    @override
    def check(self, typed: object) -> Value:
        if typed is not None and not _TRUTHS.get(str(typed).strip().casefold()):
            raise InvalidInputError("takes_no_value")
        return True


@dataclass(frozen=True, kw_only=True)
class Text(Setting):
    """Text that is sent to the projector."""

    write: Callable[[str], Request]
    limit: int
    network_limit: int | None = None  # where LAN takes less than serial
    digits: bool = False  # exactly `limit` digits; never repeated in an error

    @override
    def check(self, typed: object) -> Value:
        text = "" if typed is None else str(typed).strip(" ")
        if self.digits and not re.fullmatch(rf"[0-9]{{{self.limit}}}", text):
            raise InvalidInputError("not_digits", count=self.limit)
        if not text:
            raise InvalidInputError("text_empty")
        # Printable ASCII without the tilde, which starts a command.
        if stray := re.search(r"[^ -}]", text):
            raise InvalidInputError("text_character", character=repr(stray[0]))
        return text
