"""Builders for the rows of the ViewSonic tables. One opcode both writes and reads."""

from collections.abc import Callable, Mapping

from ..toolkit.binary import signed, unsigned
from ..vocabulary.settings import (
    Action,
    Choice,
    Level,
    Reading,
    Tier,
    Toggle,
    Unit,
    Value,
)
from .codec import once, read, write

EVERYDAY, EXTRA, INSTALLER = Tier


def truth(data: bytes) -> bool:
    """Parse a toggle, whose "on" need not be 1."""
    return bool(unsigned(data))


def amount(data: bytes) -> int:
    """Parse a level that is not meant to be negative: a lone byte has no sign."""
    return unsigned(data) if len(data) == 1 else signed(data)


def toggle(key: str, tier: Tier, opcode: int) -> Toggle:
    """Build a toggle that is 1 for on and 0 for off."""
    return Toggle(
        key=key,
        tier=tier,
        read=read(opcode),
        parse=truth,
        on=write(opcode, 1),
        off=write(opcode, 0),
    )


def choice(
    key: str, tier: Tier, opcode: int, options: Mapping[str, int | tuple[int, ...]]
) -> Choice:
    """Build a choice. Of several codes the first is written, and all are read."""
    codes = {
        slug: (code,) if isinstance(code, int) else code
        for slug, code in options.items()
    }
    return Choice(
        key=key,
        tier=tier,
        read=read(opcode),
        parse=unsigned,
        codes=codes,
        writes={slug: write(opcode, code[0]) for slug, code in codes.items()},
        write_code=lambda code: write(opcode, code),
        never_options=(0xFF,),
    )


def level(
    key: str, tier: Tier, opcode: int, minimum: int, maximum: int, *, offset: int = 0
) -> Level:
    """Build a level that is written directly; the wire has it less `offset`."""
    return Level(
        key=key,
        tier=tier,
        read=read(opcode),
        parse=lambda data: amount(data) + offset,
        minimum=minimum,
        maximum=maximum,
        write=lambda value: write(opcode, value - offset),
    )


def stepped(
    key: str,
    tier: Tier,
    opcode: int,
    minimum: int,
    maximum: int,
    *,
    down: int = 0,
    via: tuple[int, int] | None = None,
) -> Level:
    """Build a level that only steps. `via` is another opcode and a channel to step."""
    target = via or (opcode,)
    return Level(
        key=key,
        tier=tier,
        read=read(opcode),
        parse=signed if minimum < 0 else amount,
        minimum=minimum,
        maximum=maximum,
        up=once(*target, 1),
        down=once(*target, down),
    )


def action(key: str, tier: Tier, opcode: int, value: int = 0) -> Action:
    """Build a one-shot command."""
    return Action(key=key, tier=tier, request=once(opcode, value))


def reading(
    key: str,
    tier: Tier,
    opcode: int,
    parse: Callable[[bytes], Value],
    unit: Unit | None = None,
    *,
    private: bool = False,
) -> Reading:
    """Build a value that can only be read."""
    request = read(opcode, private=private)
    return Reading(key=key, tier=tier, read=request, parse=parse, unit=unit)
