"""How BenQ projectors are switched. They report only on or off, and no transition."""

from dataclasses import replace

from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import PowerDialect
from .requests import read, write
from .rows import word

POWER = PowerDialect(
    query=replace(read("pow"), kind=Kind.POWER_QUERY, timeout=2),
    parse=word,
    states={"on": PowerState.ON, "off": PowerState.OFF},
    # Some units refuse a power-on for a few seconds after any power read.
    on=replace(write("pow", "on"), timeout=5, rest_if_refused=5.5),
    on_attempts=3,
    off=(replace(write("pow", "off"), rest_if_refused=5.5),),
    off_while_warming=100,
    busy_time=100,
    # A command in a transition can hang the port until the unit is unplugged.
    warm_up_wait=40,
    cool_down_wait=60,
    second_off_after=20,  # some say "on" for the first 13 s of cooling
    # Units have clicked, or come to block everything, when polled in standby.
    pace={PowerState.OFF: 20, PowerState.WARMING: 2, PowerState.COOLING: 5},
)
