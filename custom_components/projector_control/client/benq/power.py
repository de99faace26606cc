"""How BenQ projectors are switched. They report only on or off, and no transition."""

from dataclasses import replace

from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import Lingering, PowerDialect, Times
from .requests import read, write
from .rows import word

# Some units refuse a power-on for a few seconds after any power read.
_ON = replace(write("pow", "on"), timeout=5, rest_if_refused=5.5)

POWER = PowerDialect(
    query=replace(read("pow"), kind=Kind.POWER_QUERY, timeout=2),
    parse=word,
    states={"on": PowerState.ON, "off": PowerState.OFF},
    on=_ON,
    on_again=(_ON, _ON),
    off=(replace(write("pow", "off"), rest_if_refused=5.5),),
    times=Times(
        warm_up=40,
        cool_down=60,
        longest=100,
        off_while_warming=100,
        second_off_after=20,  # once the lingering "on" is over
        # Units have clicked, or come to block everything, when polled in standby.
        pace={PowerState.OFF: 20, PowerState.WARMING: 2, PowerState.COOLING: 5},
    ),
    # Some say "on" for the first 13 s of cooling.
    lingering={PowerState.ON: Lingering(14, read("sour"))},
    # A command in a transition can hang the port until the unit is unplugged.
    has_safety_waits=True,
)
