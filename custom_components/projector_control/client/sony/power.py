"""How Sony projectors are switched, and what their power reports mean."""

from dataclasses import replace

from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import Lingering, PowerDialect, Times
from .requests import Shape, read, select
from .status import TIMER_READ
from .values import word

_STANDBY = ("standby", "saving_standby", "update")
_COOLING = ("cooling1", "cooling2", "saving_cooling1", "saving_cooling2")

# A power-on during cool-down is acknowledged and dropped. But cool-down is reported,
# and so is waited out. `acknowledges_blindly` would not do: it wants a report of the
# start within 8 s, and the unit says "standby" for more than 10.
POWER = PowerDialect(
    query=replace(read("power_status", Shape.TEXT), kind=Kind.POWER_QUERY),
    parse=word,
    states={
        **dict.fromkeys(_STANDBY, PowerState.OFF),
        "startup": PowerState.WARMING,
        "on": PowerState.ON,
        **dict.fromkeys(_COOLING, PowerState.COOLING),
    },
    on=select("power", "on"),
    off=(select("power", "off"),),
    lingering={
        PowerState.OFF: Lingering(16, TIMER_READ),
        PowerState.ON: Lingering(4, read("contrast", Shape.NUMBER)),
    },
    refuses_in_standby=False,
    times=Times(
        warm_up=21,
        cool_down=134,
        off_while_warming=40,  # the logged unit had left standby at 16 s
        on_while_cooling=20,  # and had begun cooling at 3 s
    ),
    hides_warm_up=False,
    hides_cool_down=False,
    confirms_off=False,
)
