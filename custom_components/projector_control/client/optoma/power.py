"""How Optoma projectors are switched, and what their power reports mean."""

from dataclasses import replace

from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import PowerDialect, Times
from .codec import number, read, write

_SLOW_ANSWER = 12.0

POWER = PowerDialect(
    query=replace(read(124), kind=Kind.POWER_QUERY, timeout=1.5),
    parse=number,
    states={0: PowerState.OFF, 1: PowerState.ON, 2: PowerState.OFF},
    on=replace(write(0, 1, pin="optional"), timeout=_SLOW_ANSWER),
    off=(write(0, 0), write(0, 2)),
    times=Times(off_while_cooling=20),
)
