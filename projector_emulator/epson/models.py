"""Epson's traits and models."""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from ..core.device import Model
from ..core.traits import Traits
from .tables import build

PASSWORD_SIZE = 16
_MOST_HEADERS = 255


@dataclass(kw_only=True, slots=True)
class EpsonTraits(Traits):
    """What differs among Epson units."""

    # Two connections may overlap. On one line that is a hazard whatever this says.
    too_fast: Literal["drop", "lock", "queue"] = "queue"
    idle_close: float | None = 600.0
    standby_reads: set[str] = field(
        default_factory=lambda: {"lamp_hours", "serial_number", "power_status", "error"}
    )

    # The Monitor password.
    password: str | None = None
    # Command Communication is Protected, so version 1.0 is not allowed.
    protected: bool = False
    busy: bool = False
    # Control4 or AMX in the network menu. Without it, LAN takes only the power
    # commands, PWR?, LAMP? and SIGNAL?.
    control_enabled: bool = True
    # Every handshake gets this refusal, whatever it says.
    handshake_status: Literal["40", "41", "43", "45", "53", "55"] | None = None
    # Headers after the answer to a handshake.
    handshake_headers: int = 0

    # Until the colon of a command that starts a change. None is never.
    power_ack_delay: float | None = 0.0
    power_off_ack_delay: float | None = 0.0
    source_ack_delay: float = 0.0
    # Nothing is heard for this long at the start of a warm-up.
    silence_after_on: float = 0.0
    # What becomes of a power command during the opposite transition.
    power_in_transition: Literal["refuse", "carry_out", "keep"] = "refuse"

    standby_code: Literal["00", "04", "07", "09"] = "00"
    # Standby Mode in the menu. Without it, standby reads 00 and has no LAN.
    standby_communication: bool = True
    serial_needs_communication: bool = False
    # In standby after an alarm, nothing is heard until the alarm has gone.
    deaf_after_alarm: bool = False

    # From the start of a cool-down, for how long a LAN request is a hazard.
    shut_down: float = 18.0
    # Such a request closes the LAN port until the unit is switched on.
    dies_in_shut_down: bool = False
    # After this many in one warm-up, connections are refused until the next.
    fatal_reconnects: int | None = None

    announces: bool = True
    # Wide has longer fields and more of them; short has only the power state.
    event_form: Literal["documented", "wide", "short"] = "documented"
    # An event comes between every LAN request and its reply.
    event_before_reply: bool = False

    ignores_lone_cr: bool = False
    # Each reply is held back until the next request, or sent again before the next.
    one_behind: bool = False
    repeats_last_reply: bool = False
    # Auto is read as the shape in use, then the code of Auto.
    two_field_aspect: bool = True
    # Reads whose value takes more than one line, and those that lack the "NAME=".
    several_lines: set[str] = field(default_factory=set)
    nameless: set[str] = field(default_factory=set)
    # Inputs that work, but are not in the reply to SOURCELIST?.
    unlisted_sources: set[str] = field(default_factory=set)
    # The names in that reply, by code, where they are not the usual ones.
    input_names: dict[str, str] = field(default_factory=dict)

    menu_blocks_reads: bool = False
    error_read_fails_on_lan: bool = False
    lamp_mode_per_color_mode: bool = False
    # A volume given as a number is acknowledged, but only INC and DEC change it.
    volume_steps_only: bool = False
    # Outside the custom lamp mode, LUMLEVEL is acknowledged and changes nothing.
    light_level_needs_custom: bool = False

    def __post_init__(self) -> None:
        if len((self.password or "").encode()) > PASSWORD_SIZE:
            raise ValueError(f"trait password takes at most {PASSWORD_SIZE} bytes")
        if self.handshake_headers > _MOST_HEADERS:
            raise ValueError(f"trait handshake_headers takes at most {_MOST_HEADERS}")


_LS_SERIES = {
    "standby_code": "04",
    "event_form": "wide",
    "dies_in_shut_down": True,
    "error_read_fails_on_lan": True,
}
_HOME_INPUTS = "hdmi_1=30 hdmi_2=A0 vga_1=10"
_BUSINESS_LASER = {"standby_code": "04", "light_level_needs_custom": True}

MODELS = {
    "generic": Model(
        partial(
            build,
            "tw9400 tw5650 hc1080 lamp 3d unnamed",
            source=_HOME_INPUTS,
        )
    ),
    "ls12000": Model(
        partial(build, "ls12000"),
        _LS_SERIES
        | {"power_ack_delay": 30.0, "cool_down": 0.0, "power_in_transition": "keep"},
    ),
    "ls11000": Model(
        partial(build, "ls12000 ls11000"),
        _LS_SERIES
        | {
            "warm_up": 58.0,
            "cool_down": 18.0,
            "silence_after_on": 10.0,
            "power_in_transition": "carry_out",
            "fatal_reconnects": 3,
            "menu_blocks_reads": True,
        },
    ),
    "ls9000": Model(
        partial(build, "ls12000"),
        _LS_SERIES
        | {
            "power_ack_delay": None,
            "stale_report": 2.0,
            "serial_needs_communication": True,
        },
    ),
    "ls500": Model(partial(build, "ls500")),
    "tw9400": Model(
        partial(build, "tw9400 lamp 3d"),
        {
            "standby_code": "04",
            "error_read_fails_on_lan": True,
            "unlisted_sources": {"wirelesshd"},
        },
    ),
    "5040ub": Model(
        partial(
            build,
            "tw9400 lamp 3d",
            hdr="auto=00 off=01 hdr_mode_1=02 hdr_mode_2=03 hdr_mode_3=04 "
            "hdr_mode_4=05",
        ),
        {"standby_code": "04"},
    ),
    "tw7200": Model(partial(build, "tw3200 tw7200 lamp 3d")),
    "hc3700": Model(partial(build, "tw5650 hc1080 lamp 3d", source=_HOME_INPUTS)),
    "tw6100": Model(partial(build, "tw6100 lamp 3d"), {"standby_code": "07"}),
    "tw3200": Model(
        partial(build, "tw3200 lamp", without="serial_number"),
        {
            "warm_up": 35.0,
            "power_ack_delay": 35.0,
            "power_off_ack_delay": 10.0,
            "ignores_lone_cr": True,
            "deaf_after_alarm": True,
            "lamp_mode_per_color_mode": True,
            "read_codes": {"source": {"vga_1": "21"}},
        },
    ),
    "hc1080": Model(
        partial(build, "hc1080 lamp", without="remote_key"),
        {"volume_steps_only": True},
    ),
    "business": Model(
        partial(build, "business lamp"),
        {
            "standby_code": "04",
            "power_ack_delay": 20.0,
            "source_ack_delay": 4.0,
            "power_in_transition": "keep",
            "read_codes": {"source": {"vga_1": "1F"}},
        },
    ),
    "l260f": Model(
        partial(
            build,
            "business business_laser identity",
            source="hdmi_1=30 hdmi_2=A0 vga_1=10 vga_2=20 composite=41 usb_reader=52 "
            "network_display=53 wireless=56 wireless_2=59",
        ),
        _BUSINESS_LASER
        | {"input_names": {"56": "Screen Mirroring1", "59": "Screen Mirroring2"}},
        {"model_name": "EPSON L260F"},
    ),
    "business_laser": Model(
        partial(build, "business business_laser identity"),
        _BUSINESS_LASER | {"input_names": {"A0": "DVI-D"}},
    ),
    "future": Model(
        partial(build, "ls12000 identity"),
        {
            "extra_options": {
                "color_mode": {"vivid_x": 0xC1},
                "source": {"usb_c": 0xE0},
            },
            "input_names": {"E0": "USB Type-C"},
        },
    ),
}
