"""Optoma's traits and models."""

from dataclasses import dataclass, field
from typing import Literal

from ..core.device import Model
from ..core.traits import Traits
from . import tables


@dataclass(kw_only=True, slots=True)
class OptomaTraits(Traits):
    """What differs among Optoma units."""

    cool_down: float = 17.0
    min_gap: float = 0.2
    too_fast: Literal["drop", "lock", "queue"] = "lock"
    unreadable: set[str] = field(default_factory=lambda: {"volume"})

    projector_id: int = 1
    answers_broadcast: bool = True
    pin: str | None = None
    # Which value of command 00 switches off.
    off_value: Literal["0", "2", "either"] = "either"
    # Command numbers that always get F, such as {"3", "108"}.
    refused_commands: set[str] = field(default_factory=set)
    # Bytes in a command over LAN, its CR included.
    longest_lan_command: int = 25

    # Reply times that replace the latency when they are longer.
    read_latency: float = 0.0
    power_ack_delay: float = 0.0
    # A read in standby is refused only after this long, and holds up what follows.
    standby_stall: float = 0.0
    # A read in standby makes the unit deaf until the remote is used.
    standby_deafens: bool = False
    crashes_on_ip_read: bool = False
    source_cancels_freeze: bool = False
    # An HD80 or H79: it knows only lines like Acer's, and gives Acer's verdicts.
    star_commands: bool = False

    announces: bool = True
    # From power-on to INFO1; at most half of the warm-up.
    info1_delay: float = 8.0
    skips_info2: bool = False
    sends_info24: bool = False
    info_without_cr: bool = False
    reads_off_while_warming: bool = False

    # A prompt before each reply, echo, and telnet negotiation on LAN.
    console: bool = False
    nul_before_reply: bool = False
    stray: Literal["P", "F"] | None = None
    # Reads that get a P and no value.
    bare_p: set[str] = field(default_factory=set)
    padded: bool = False
    signed: bool = False
    ok_word: Literal["Ok", "OK", "both"] = "Ok"
    crlf: bool = False
    # Characters in the reply to 150 1.
    info_length: Literal[11, 12, 13, 14] = 14


_TRAITS_OF_2013 = {
    "ok_word": "OK",
    "info_length": 12,
    "unreadable": {"volume", "blank"},
}

MODELS = {
    "generic": Model(tables.generic),
    "list_2013": Model(tables.list_2013, _TRAITS_OF_2013),
    "list_2016": Model(
        tables.list_2016,
        {"info_length": 13, "read_codes": {"power": {"off": 2, "cooling": 2}}},
    ),
    "list_2019": Model(tables.list_2019),
    "hd36": Model(tables.hd36, _TRAITS_OF_2013),
    "ml1050sti": Model(tables.ml1050sti, {"unreadable": set()}),
    "uhz68lv": Model(
        tables.uhz68lv,
        {
            "read_latency": 0.9,
            "power_ack_delay": 6.8,
            "standby_stall": 6.0,
            "standby_reads": {"lamp_hours", "firmware"},
            "crashes_on_ip_read": True,
            "source_cancels_freeze": True,
            "skips_info2": True,
            "ok_word": "OK",
            "unsupported": {"lan_firmware", "system_temperature"},
            "silent_unsupported": {"three_d_output"},
        },
        {"model_name": "VDUHZLBLV", "firmware": "C24M12S34", "model_class": 6},
    ),
    "future": Model(
        tables.generic,
        {
            "extra_options": {
                "color_mode": {"vivid_x": (61, 62)},
                "source": {"usb_x": (51, 52)},
            }
        },
    ),
}
