"""Builders for the rows of the Optoma tables. Most settings have no read."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from ..vocabulary.messages import Request
from ..vocabulary.settings import (
    Action,
    Choice,
    Flag,
    Level,
    Reading,
    Setting,
    Status,
    Tier,
    Toggle,
    Unit,
    Value,
)
from .codec import number, once, text, write

EVERYDAY, EXTRA, INSTALLER = Tier

# One number for both directions, or (written, *read) where they differ. None is
# written for a state that can only be read.
type Options = Mapping[str, int | tuple[int | None, *tuple[int, ...]]]


def whole(data: bytes) -> int:
    """Parse a code, level or counter."""
    if not (value := number(data)).is_integer():
        raise ValueError("the reply is not a whole number")
    return int(value)


def words(data: bytes) -> str:
    """Parse text without its padding."""
    return text(data.strip(b"\0 "))


def truth(data: bytes) -> bool:
    """Parse a toggle, for which 2 also means off."""
    if (code := whole(data)) not in (0, 1, 2):
        raise ValueError("the reply is neither on nor off")
    return code == 1


def toggle(
    key: str,
    tier: Tier,
    command: int,
    read: Request | None = None,
    *,
    on: int = 1,
    off: int = 0,
    parse: Callable[[bytes], bool] = truth,
) -> Toggle:
    """Build a toggle."""
    return Toggle(
        key=key,
        tier=tier,
        read=read,
        parse=parse,
        on=write(command, on),
        off=write(command, off),
    )


def choice(
    key: str, tier: Tier, command: int, options: Options, read: Request | None = None
) -> Choice:
    """Build a choice."""
    writes, codes = {}, {}
    for slug, numbers in options.items():
        written, *reported = (numbers, numbers) if isinstance(numbers, int) else numbers
        if written is not None:
            writes[slug] = write(command, written)
        if read and reported:
            codes[slug] = tuple(reported)
    differ = any(
        writes.get(slug) != write(command, it[0]) for slug, it in codes.items()
    )
    return Choice(
        key=key,
        tier=tier,
        read=read,
        parse=whole,
        codes=codes,
        writes=writes,
        write_code=lambda code: write(command, code),
        writes_read_codes=bool(codes) and not differ,
        never_options=(0,),  # what it reads without a signal
    )


def level(
    key: str,
    tier: Tier,
    command: int,
    minimum: int,
    maximum: int,
    read: Request | None = None,
    *,
    step: int = 1,
    digits: int = 1,
    unit: Unit | None = None,
) -> Level:
    """Build a level, written with at least `digits` digits."""
    return Level(
        key=key,
        tier=tier,
        read=read,
        parse=whole,
        unit=unit,
        minimum=minimum,
        maximum=maximum,
        step=step,
        write=lambda value: write(command, f"{value:0{digits}}"),
    )


def action(key: str, tier: Tier, command: int, value: int = 1) -> Action:
    """Build a one-shot command."""
    return Action(key=key, tier=tier, request=once(command, value))


def actions(key: str, tier: Tier, command: int, **values: int) -> list[Action]:
    """Build a one-shot command for each value, keyed `<key>_<name>`."""
    return [action(f"{key}_{name}", tier, command, n) for name, n in values.items()]


def reading(
    key: str,
    tier: Tier,
    read: Request,
    parse: Callable[[bytes], Value] = words,
    unit: Unit | None = None,
) -> Reading:
    """Build a value that can only be read; text, unless `parse` says otherwise."""
    return Reading(key=key, tier=tier, read=read, parse=parse, unit=unit)


def status(key: str, tier: Tier, read: Request, **states: int) -> Status:
    """Build a named state that can only be read."""
    codes = {slug: (code,) for slug, code in states.items()}
    return Status(key=key, tier=tier, read=read, parse=whole, codes=codes)


def flag(key: str, tier: Tier, read: Request | None = None) -> Flag:
    """Build a yes or no that can only be read."""
    return Flag(key=key, tier=tier, read=read, parse=truth)


def guarded[T: Setting](row: T) -> T:
    """Mark a row that can lock the owner out or cut the link."""
    return replace(row, needs_admin=True)


def doubtful[T: Setting](row: T) -> T:
    """Mark a row whose command the spec prints with a garbled label or range."""
    return replace(row, doubtful=True)


def with_fallback[T: Setting](row: T, fallback: T) -> T:
    """Give a row the commands to try on a unit that lacks its own."""
    return replace(row, fallbacks=(fallback,))


def levels(highest: int) -> dict[str, int]:
    """Return the options `off` and `level_1` up to the highest."""
    return {"off": 0, **{f"level_{n}": n for n in range(1, highest + 1)}}
