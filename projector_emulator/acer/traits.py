"""The ways in which Acer units differ."""

from dataclasses import dataclass
from typing import Literal

from ..core.traits import Traits

Case = Literal["usual", "upper", "lower"]


@dataclass(kw_only=True, slots=True)
class AcerTraits(Traits):
    """What differs among Acer units. No timed log exists, so each time is a guess."""

    warm_up: float = 25.0
    cool_down: float = 60.0
    latency: float = 0.1
    min_gap: float = 0.3
    two_state: bool = True
    ignored_power_is_acked: bool = True

    # For this long into the warm-up, the lamp reads as off.
    reads_off_for: float = 10.0
    # What a command gets while warming. It is never carried out.
    warming_reply: Literal["refuse", "silent", "accept"] = "refuse"
    # Whether "IR 001" starts the unit, or what it gets instead. OKOKOKOKOK always does.
    first_power_on: Literal["works", "refuse", "silent", "accept"] = "works"
    # Nobody has logged a reply to OKOKOKOKOK.
    answers_second_power_on: bool = False
    # In standby it hears nothing, but meets a repeated power-on with "RS232Overflow".
    deaf_in_standby: bool = False
    # What the source reads as in standby and while warming; None is a refusal.
    standby_source: int | None = None

    # For this long after a change of input, the source reads as 0.
    switch_time: float = 3.0
    # "IR 050" goes from HDMI 1 to HDMI 2, and from anywhere else to HDMI 1.
    hdmi_steps: bool = False
    # "IR 051" turns eco off if it is on.
    eco_flips: bool = False
    # For this long after 3D is turned on, a format is accepted but not carried out.
    three_d_delay: float = 0.0

    # A line that is no request, an empty one too, gets a refusal and not silence.
    refuses_junk: bool = True
    # What comes before a value: an acceptance, the same without its CR, or nothing.
    acceptance: Literal["line", "joined", "none"] = "line"
    # Between that acceptance and the value.
    value_delay: float = 0.05
    star_before_value: bool = False
    # Between a value's label and the value.
    spaces: bool = True
    # Of the labels, while the unit is on and while it is not.
    case_while_on: Case = "usual"
    case_while_off: Case = "usual"
    # How often "Model" comes before the model's name, and whether a CR follows it.
    model_labels: Literal[0, 1, 2] = 1
    model_ends_line: bool = True
