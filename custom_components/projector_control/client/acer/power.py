"""How Acer projectors are switched. They report only on or off, and no transition."""

from dataclasses import replace

from ..vocabulary.messages import Kind, PowerState
from ..vocabulary.profile import Lingering, PowerDialect, Times
from .requests import line, write

POWER = PowerDialect(
    query=line("* 0 Lamp ?", Kind.POWER_QUERY, "lamp"),
    parse=int,
    states={0: PowerState.OFF, 1: PowerState.ON},
    on=write(1),
    # Some units start only by this. Nobody has logged a reply to it.
    on_again=(replace(line("OKOKOKOKOK", Kind.WRITE), may_go_unanswered=True),),
    off=(write(2),),
    # Nobody has published a timed log, so these are guesses. A power-on sits out the
    # whole cool-down, as nobody knows what it does there.
    times=Times(warm_up=25, cool_down=90, off_while_warming=40, off_while_cooling=90),
    # As it starts, it acts in every way as if it were off. One owner waits 10 s.
    lingering={PowerState.OFF: Lingering(12)},
    refuses_in_standby=False,  # a refusal may as well be for a damaged line
    acknowledges_blindly=True,
)
