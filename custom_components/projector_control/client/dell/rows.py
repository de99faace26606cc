"""Builders for the rows of the Dell tables. Each write and read has its own code."""

from collections.abc import Callable, Mapping

from ..toolkit.binary import signed, unsigned
from ..vocabulary.messages import Request
from ..vocabulary.settings import (
    Action,
    Choice,
    Level,
    Reading,
    Status,
    Tier,
    Toggle,
    Unit,
    Value,
)
from .codec import once, read, write

EVERYDAY, EXTRA, INSTALLER = Tier


def equals(code: int) -> Callable[[bytes], bool]:
    """Return a parser to which only this code means yes."""
    return lambda data: unsigned(data) == code


def _read(code: int | None) -> Request | None:
    return None if code is None else read(code)


def _codes(options: Mapping[str, int]) -> dict[str, tuple[int, ...]]:
    return {slug: (code,) for slug, code in options.items()}


def toggle(
    key: str,
    tier: Tier,
    on: Request,
    off: Request,
    reads: int | None = None,
    *,
    reads_on: int = 1,
) -> Toggle:
    """Build a toggle. An `on` that must not be repeated is one that may flip."""
    return Toggle(
        key=key,
        tier=tier,
        read=_read(reads),
        parse=equals(reads_on),
        on=on,
        off=off,
        may_flip=not on.repeatable,
    )


def choice(
    key: str,
    tier: Tier,
    code: int,
    reads: int,
    options: Mapping[str, int],
    read_only: Mapping[str, int] | None = None,
) -> Choice:
    """Build a choice whose option is the value byte, in both directions."""
    return Choice(
        key=key,
        tier=tier,
        read=read(reads),
        parse=unsigned,
        codes=_codes({**options, **(read_only or {})}),
        writes={slug: write(code, value) for slug, value in options.items()},
        write_code=lambda value: write(code, value),
    )


def selector(
    key: str,
    tier: Tier,
    commands: Mapping[str, int],
    reads: int | None = None,
    codes: Mapping[str, int] | None = None,
) -> Choice:
    """Build a choice in which each option is a command of its own."""
    return Choice(
        key=key,
        tier=tier,
        read=_read(reads),
        parse=unsigned,
        codes=_codes(codes or {}),
        writes={slug: write(code) for slug, code in commands.items()},
        write_code=write,
        writes_read_codes=False,
        never_options=(0x00, 0xFF),  # without a signal, some read outside their table
    )


def cycled(
    key: str, tier: Tier, code: int, reads: int, codes: Mapping[str, int]
) -> Choice:
    """Build a choice that can only be cycled and then read."""
    return Choice(
        key=key,
        tier=tier,
        read=read(reads),
        parse=unsigned,
        codes=_codes(codes),
        cycle=once(code),
    )


def level(
    key: str, tier: Tier, code: int, reads: int, minimum: int, maximum: int
) -> Level:
    """Build a level that is written directly."""
    return Level(
        key=key,
        tier=tier,
        read=read(reads),
        parse=signed if minimum < 0 else unsigned,
        minimum=minimum,
        maximum=maximum,
        write=lambda value: write(code, value),
    )


def stepped(
    key: str, tier: Tier, up: int, down: int, reads: int, minimum: int, maximum: int
) -> Level:
    """Build a level that only steps."""
    return Level(
        key=key,
        tier=tier,
        read=read(reads),
        parse=signed if minimum < 0 else unsigned,
        minimum=minimum,
        maximum=maximum,
        up=once(up),
        down=once(down),
    )


def action(key: str, tier: Tier, code: int) -> Action:
    """Build a one-shot command."""
    return Action(key=key, tier=tier, request=once(code))


def reading(
    key: str,
    tier: Tier,
    reads: int,
    unit: Unit | None = None,
    parse: Callable[[bytes], Value] = unsigned,
) -> Reading:
    """Build a value that can only be read."""
    return Reading(key=key, tier=tier, read=read(reads), parse=parse, unit=unit)


def status(key: str, tier: Tier, reads: int, codes: Mapping[str, int]) -> Status:
    """Build a named state that can only be read."""
    return Status(
        key=key, tier=tier, read=read(reads), parse=unsigned, codes=_codes(codes)
    )
