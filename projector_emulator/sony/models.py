"""Sony's models. Only the VW295ES was logged; the others follow the command lists."""

from functools import partial
from typing import Any

from ..core.device import Model
from .tables import build

_VW = "home vw 4k 3d motor_lens"
_VW295ES = f"{_VW} lamp hdr one_user_mode"
_XW = "home xw laser 4k hdr"
_VW295ES_TRAITS = {"only_described": {"lens_position"}, "inactive": {"three_d_format"}}


def _unit(name: str, labels: str, **traits: Any) -> Model:
    return Model(partial(build, labels), traits, {"model_name": f"VPL-{name}"})


MODELS = {
    "generic": _unit("VW295ES", _VW295ES, **_VW295ES_TRAITS),
    "sleeping": Model(
        partial(build, _VW295ES),
        _VW295ES_TRAITS | {"wake_reply": "silent"},
        {"standby_lan": False},
    ),
    "vw665es": _unit(
        "VW665ES",
        f"{_VW} vw665es lamp lens_memory one_user_mode",
        picture_per_mode=True,
    ),
    "vw5000": _unit("VW5000", f"{_VW} vw5000 laser hdr lens_memory"),
    "vz1000": _unit("VZ1000", "home vz1000 laser 4k hdr"),
    "hw65es": _unit(
        "HW65ES", "home hw lamp 3d one_user_mode", min_gap=0.1, too_fast="drop"
    ),
    "xw5100": _unit(
        "XW5100",
        f"{_XW} xw5100",
        warm_up=12.0,
        inactive_after_warm_up=10.0,
        standby_writes={"source"},
        read_codes={"color_mode": {"user": "user"}},
    ),
    "xw6100": _unit("XW6100", f"{_XW} xw6100 motor_lens lens_memory"),
    "fhz120": _unit("FHZ120", "business fhz120 laser motor_lens lens_memory"),
    "future": _unit(
        "XW9900",
        f"{_XW} xw6100 motor_lens lens_memory",
        extra_options={
            "color_mode": {"vivid_x": "vivid_x"},
            "source": {"usb_c": "usb_c1"},
        },
        ranges={"sharpness": (-10, 10)},
        steps={"light_power_level": 10},
    ),
}
