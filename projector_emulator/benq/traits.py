"""The ways in which one BenQ differs from the next."""

from dataclasses import dataclass, field
from typing import Literal

from ..core.traits import Traits

Refusal = Literal["illegal", "unsupported", "block"]
# Which of the leading * and the closing # a reply has.
Marks = Literal["both", "no_star", "no_hash", "none"]
PowerReply = Literal["on", "off", "refuse", "silent"]


@dataclass(kw_only=True, slots=True)
class BenQTraits(Traits):
    """What differs among BenQ units. The defaults are a well-behaved one."""

    baudrate: int = 115200
    latency: float = 0.008
    # For requests that find the unit in standby; None is the usual latency.
    standby_latency: float | None = None
    # A step this soon after the last one that counted is acknowledged, but lost.
    step_gap: float = 0.0

    prompt: Literal["always", "standby", "never"] = "always"
    echo: Literal["once", "none", "doubled", "damaged"] = "once"
    # The unit's own LAN port sends no prompt, no echo and no line ends.
    bare_lan: bool = False
    reply_case: Literal["upper", "lower", "lower_name"] = "upper"
    reply_marks: Marks = "both"
    # Settings that are read as a value alone, without "NAME=".
    nameless: set[str] = field(default_factory=set)
    # A space goes before each value that is read.
    padded: bool = False
    # A zero byte follows each value, and each reply.
    zero_bytes: bool = False

    refusal_case: Literal["sentence", "title", "upper", "lower"] = "sentence"
    refusal_marks: Marks = "both"
    refusal_spacing: Literal["usual", "padded", "joined"] = "usual"
    # What a command or an option gets that this model does not have.
    missing_reply: Refusal = "unsupported"

    # What the power read gets in each transition.
    warming_power_reply: PowerReply = "on"
    cooling_power_reply: PowerReply = "off"
    # Power-on is refused for this long after a power read in standby.
    read_blocks_power_on: float = 0.0
    # The first power-off is acknowledged, but only the second is carried out.
    off_twice: bool = False
    # After this much silence in standby, the start of the next request is lost.
    dozes_after: float | None = None
    lan_ignores_power_read: bool = False
    standby_reads: set[str] = field(
        default_factory=lambda: {"model_name", "direct_power_on"}
    )
    # The name given in standby, where it is another model's.
    standby_model_name: str | None = None

    # What a number gets from a level in `steps_only`.
    number_reply: Refusal = "illegal"
    # The only word taken and read for an option: {"color_mode": {"hdr": "hdr10"}}.
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    # Settings that the unit has, but always blocks.
    blocked: set[str] = field(default_factory=set)
    needs_sound: set[str] = field(default_factory=set)
    needs_signal: set[str] = field(
        default_factory=lambda: {
            *("aspect_ratio", "brightness", "contrast", "saturation", "tint"),
            *("sharpness", "color_mode", "color_temperature", "gamma", "hdr"),
            *("hdr_brightness", "brilliant_color", "three_d_format"),
            *("three_d_sync_invert", "freeze", "resync"),
        }
    )

    # What hazards lead to. Every unit records them, whatever follows.
    # Anything but the power read in a transition hangs the port until mains is cut.
    hangs_in_transition: bool = False
    # So do this many lone CRs in one warm-up.
    hangs_after_lone_crs: int | None = None
    # These make a request an "illegal format".
    lone_cr_spoils_next: bool = False
    refuses_lf: bool = False
    refuses_pieces: bool = False
    # So does coming next, and within this time, after a lone CR or foreign bytes.
    line_memory: float | None = None
    # This many requests other than power in one standby make the unit block
    # everything, until it is switched on at the projector.
    jams_in_standby_after: int | None = None
