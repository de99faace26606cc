"""How Epson projectors are switched, and what their power reports mean."""

from dataclasses import replace

from ..vocabulary.messages import Kind, PowerState, Request
from ..vocabulary.profile import PowerDialect, Times
from .faults import STANDBY_AFTER_FAULT
from .requests import read, write
from .values import code

# A request during shut-down, which takes up to 18 s, can kill the LAN port of the
# LS series until the projector is switched on by other means.
_SHUT_DOWN = 20.0
# Hurried asking in a warm-up harms them too, and they are silent for part of it.
_PACE = 5.0
# Plain, with network, after a fault, with WirelessHD, and with A/V output.
_STANDBY = (0x00, 0x04, STANDBY_AFTER_FAULT, 0x07, 0x09)


def _switch(value: str, timeout: float, rest: float = 0) -> Request:
    """Build a power command. Nothing may follow it until its colon, or its limit."""
    return replace(write(f"PWR {value}", timeout), rest=rest, may_go_unanswered=True)


# A lamp that needs several strikes takes 100 s to start, and an old one 130 s to cool.
POWER = PowerDialect(
    query=replace(read("PWR"), kind=Kind.POWER_QUERY, timeout=_PACE),
    parse=code,
    states={
        **dict.fromkeys(_STANDBY, PowerState.OFF),
        0x01: PowerState.ON,
        0x02: PowerState.WARMING,
        0x03: PowerState.COOLING,
    },
    on=_switch("ON", 105),
    off=(_switch("OFF", 135, _SHUT_DOWN),),
    times=Times(
        silence_after_off=_SHUT_DOWN,
        pace={PowerState.WARMING: _PACE, PowerState.COOLING: _PACE},
    ),
    refuses_in_standby=False,
    confirms_off=False,
    hides_warm_up=False,
    hides_cool_down=False,
    keeps_connection=True,
)
