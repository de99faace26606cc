"""Real units as their owners describe them.

A unit whose commands nobody has listed borrows the list of a close relative.
"""

from functools import partial
from typing import Any

from ..core.device import Model
from . import sweeps
from .tables import build

_LEVELS = {"volume", "brightness", "contrast", "saturation", "tint", "sharpness"}


def _unit(name: str, listing: str, **traits: Any) -> Model:
    return Model(partial(build, listing), traits, {"model_name": name})


def _older_unit(name: str, listing: str, **traits: Any) -> Model:
    return _unit(name, listing, steps_only=_LEVELS, **traits)


MODELS = {
    "generic": Model(build),
    "future": Model(
        build,
        {
            "extra_options": {
                "color_mode": {"vivid_x": "vividx"},
                "source": {"usb_c": "usbc"},
            }
        },
    ),
    "w700": _older_unit(
        "W700",
        sweeps.W1100,
        prompt="never",
        nameless={"model_name"},
        reply_marks="none",
        refusal_marks="none",
        zero_bytes=True,
        standby_latency=0.9,
        standby_reads={"model_name", "lamp_hours"},
    ),
    "w1000": _older_unit(
        "W1000",
        sweeps.W1100,
        baudrate=9600,
        unsupported={"model_name"},
        missing_reply="illegal",
    ),
    "w1070": _older_unit(
        "W1070",
        sweeps.W1110,
        number_reply="unsupported",
        standby_reads=set(),
        refuses_lf=True,
        jams_in_standby_after=20,
    ),
    "w1090": _older_unit("W1090", sweeps.W1110),
    "w1100": _older_unit(
        "W1100",
        sweeps.W1100,
        baudrate=9600,
        latency=0.2,
        echo="doubled",
        reply_case="lower_name",
        padded=True,
        refusal_case="lower",
        refusal_spacing="padded",
    ),
    "w2000": _older_unit("W2000", sweeps.W1110, standby_model_name="W1110"),
    "w4000i": Model(
        partial(build, sweeps.W4000I),
        {"warm_up": 14, "cool_down": 14, "bare_lan": True, "refusal_case": "title"},
        {"model_name": "W4000i", "mac_address": "2:0:5e:10:b:9"},
    ),
    "w4100i": _unit(
        "W4100i",
        sweeps.W4100I,
        baudrate=9600,
        warm_up=75,
        prompt="standby",
        standby_power_reply="refuse",
        standby_reads=set(),
        read_blocks_power_on=4,
        dozes_after=60,
        hangs_after_lone_crs=3,
        refuses_pieces=True,
    ),
    "w5700": _unit(
        "W5700",
        sweeps.W2700,
        cool_down=13,
        cooling_power_reply="on",
        prompt="standby",
        refusal_case="upper",
        unsupported={"freeze"},
        lone_cr_spoils_next=True,
        refuses_pieces=True,
    ),
    "x3000i": _unit(
        "X3000i",
        sweeps.X3000I,
        warm_up=14,
        cool_down=14,
        echo="none",
        reply_case="lower",
        standby_power_reply="refuse",
        needs_sound={"mute"},
    ),
    "tk700": _unit(
        "TK700",
        f"{sweeps.TK800M} sour=hdmi3 appmod=hdr hdrbri",
        warm_up=40,
        cool_down=90,
        cooling_power_reply="refuse",
        missing_reply="block",
        needs_sound={"volume", "mute"},
        ranges={"sharpness": (0, 15)},
    ),
    "tk850": _unit("TK850", sweeps.TK800M, read_codes={"source": {"hdmi_1": "HDMI1"}}),
    "th530": _older_unit(
        "TH530", sweeps.TH585, ranges={"volume": (0, 10)}, step_gap=0.3
    ),
    "th670": _older_unit("TH670", sweeps.TH585, off_twice=True),
    "th685": _unit(
        "TH685", sweeps.TH585, cool_down=60, min_gap=0.1, hangs_in_transition=True
    ),
    "mw519": _older_unit("MW519", sweeps.MW519, echo="damaged", blocked={"saturation"}),
}
