"""How Dell models are switched, and what their status means."""

from dataclasses import replace

from ..toolkit.binary import unsigned
from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import PowerDialect, Times
from .codec import STATUS, once, read, write

_OFF, _WARMING, _ON, _COOLING = PowerState

POWER = PowerDialect(
    query=read(STATUS, kind=Kind.POWER_QUERY),
    parse=unsigned,
    states={1: _OFF, 2: _WARMING, 3: _ON, 4: _COOLING, 5: _OFF},
    # It may be a toggle, and the manual wants five quiet seconds after it.
    on=replace(once(0x01), rest=5.1),
    off=(write(0x18),),
    refuses_in_standby=False,
    hides_warm_up=False,
    # Some ask on screen whether to shut down, and forget the question after about 4 s.
    times=Times(cool_down=60, second_off_after=1),
)

MP_SERIES = replace(POWER, silent_standby=True, confirms_off=False)
