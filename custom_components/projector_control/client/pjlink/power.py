"""How PJLink projectors are switched, and what their power reports mean."""

from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import PowerDialect, Times
from .requests import write

POWER = PowerDialect(
    query=write("1POWR", "?", Kind.POWER_QUERY),
    parse=int,
    states={
        0: PowerState.OFF,
        1: PowerState.ON,
        2: PowerState.COOLING,
        3: PowerState.WARMING,
    },
    on=write("1POWR", "1"),
    off=(write("1POWR", "0"),),
    refuses_in_standby=False,
    times=Times(off_while_warming=60),  # 23 s is the longest on record
    acknowledges_blindly=True,
)
