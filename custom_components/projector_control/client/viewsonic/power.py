"""How ViewSonic models are switched, and what their power reports mean."""

from dataclasses import replace

from ..toolkit.binary import unsigned
from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import PowerDialect, Times
from .codec import ASCII_POWER_ON, ASCII_POWER_QUERY, read, write

_OFF, _WARMING, _ON, _COOLING = PowerState

GENERIC = PowerDialect(
    query=read(0x1100, kind=Kind.POWER_QUERY),
    parse=unsigned,
    states={0: _OFF, 1: _ON, 2: _WARMING, 3: _COOLING},
    on=write(0x1100, 0),
    off=(write(0x1101, 0),),
    acknowledges_blindly=True,
    confirms_off=False,
)

LS625X = replace(GENERIC, states={0: _OFF, 1: _WARMING, 2: _ON, 3: _COOLING})

X100_4K = replace(
    GENERIC,
    # Power always reads 01 and no input has that code, so the two replies cannot be
    # mixed up although one of them is missing at every poll in standby.
    query=replace(GENERIC.query, leads=frozenset({1})),
    awake_query=replace(
        read(0x1301, kind=Kind.POWER_QUERY),
        leads=frozenset(range(256)) - {1},
        may_go_unanswered=True,
    ),
    asleep_answer=b"\x06",  # S-Video, which it does not have
    # It has no lamp, and so little to cool.
    times=Times(cool_down=30, on_while_cooling=150, boot=54),
    hides_warm_up=False,
    acknowledges_blindly=False,
)

PX701HD = replace(
    GENERIC,
    standby_query=ASCII_POWER_QUERY,
    on=ASCII_POWER_ON,
    acknowledges_blindly=False,
)
