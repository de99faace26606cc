"""The ways in which one Sony differs from the next."""

from dataclasses import dataclass, field
from typing import Literal

from ..core.traits import Traits
from .commands import NEEDS_SIGNAL, STANDBY_READS


@dataclass(kw_only=True, slots=True)
class SonyTraits(Traits):
    """What differs among Sony units. The timings are those logged of a VW295ES."""

    baudrate: int = 38400
    # For a write that changes a setting, if it is longer than the latency.
    write_latency: float = 0.2
    # Two connections may overlap. On one line that is a hazard whatever this says.
    too_fast: Literal["drop", "lock", "queue"] = "queue"
    idle_close: float | None = 60.0

    # Only the unit's own LAN port asks for it.
    password: str | None = None
    # None is eight hex digits, new for each connection.
    challenge: str | None = None
    # What a right password is answered with.
    login_reply: Literal["OK", "ok"] = "OK"
    # After so many failed logins in a row, every login fails for a time.
    lockout_after: int = 5
    lockout_time: float = 50.0
    # Whether the client is on the Host address list. If not, it is dropped ungreeted.
    host_listed: bool = True

    warm_up: float = 21.0
    cool_down: float = 128.0
    # From the start of a transition until the unit says so; at most 60 % of it.
    startup_after: float = 12.0
    cooling1_after: float = 3.0
    # From the start of the cool-down until it says cooling2.
    cooling2_after: float = 7.0
    ignored_power_is_acked: bool = True
    # Else a power-off during warm-up is acknowledged and dropped.
    refuses_off_while_warming: bool = True
    # Writes are still refused for this long after warm-up.
    inactive_after_warm_up: float = 0.0
    # Cooling and standby are reported as saving_cooling1 and so on.
    power_saving: bool = False

    standby_reads: set[str] = field(default_factory=STANDBY_READS.copy)
    standby_writes: set[str] = field(default_factory=set)
    # It sleeps in standby even while its settings keep it on the network.
    sleeps: bool = False
    # Without a request for this long, a unit that can sleep does.
    sleeps_after: float = 30.0
    # What the request that wakes it gets, and for how long a silent one stays so.
    wake_reply: Literal["err_cmd", "silent"] = "err_cmd"
    wake_time: float = 10.0

    # From the end of warm-up, or a change of input, until there is a picture.
    signal_delay: float = 5.0
    needs_signal: set[str] = field(default_factory=NEEDS_SIGNAL.copy)
    # Options that do not suit the present signal, and get err_val.
    unsuitable_options: dict[str, set[str]] = field(default_factory=dict)
    # Settings that are greyed out in the menu, and get err_inactive.
    inactive: set[str] = field(default_factory=set)
    # Settings that --info describes, although all else gets err_cmd.
    only_described: set[str] = field(default_factory=set)
    # Levels that take only multiples of a number, fixed when the unit is made.
    steps: dict[str, int] = field(default_factory=dict)
    # A warning comes as one word, not in a list, and no signal as a bare ok.
    bare_values: bool = False
    # Each colour mode keeps picture values of its own.
    picture_per_mode: bool = False
