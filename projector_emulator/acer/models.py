"""A model for each way in which owners' units are reported to differ."""

from collections.abc import Set
from functools import partial
from typing import Any

from ..core.device import Model
from ..core.messages import Value
from .tables import DVI, ENTER, NEWER, THREE_D, commands


def _model(
    name: str,
    without: Set[int] = frozenset(),
    settings: dict[str, Value] | None = None,
    **traits: Any,
) -> Model:
    return Model(
        partial(commands, without), traits, {"model_name": name} | (settings or {})
    )


MODELS = {
    "generic": _model("Projector"),
    "future": _model("Projector", extra_options={"source": {"usb_c": (90, 41)}}),
    "h6546ki": _model("Projector", DVI, reads_off_for=0.0, warming_reply="accept"),
    "h7550bd": _model(
        "H7550BD", NEWER | DVI | ENTER, eco_flips=True, three_d_delay=8.0
    ),
    "older": _model(
        "Projector",
        NEWER | THREE_D,
        unsupported={"lamp_mode"},
        standby_source=1,
        reads_off_for=25.0,
        warming_reply="silent",
        switch_time=9.0,
        model_ends_line=False,
        refuses_junk=False,
    ),
    "p1500": _model(
        "P1500", NEWER | DVI | ENTER, eco_flips=True, model_labels=2, cool_down=120.0
    ),
    "p1510": _model("P1510", DVI, star_before_value=True),
    "p5515": _model(
        "P5515",
        NEWER,
        eco_flips=True,
        hdmi_steps=True,
        read_codes={"source": {"hdmi_2": 8}},
    ),
    "p5530": _model("P5530", DVI, case_while_on="upper"),
    "pl6510": _model("PL6510", acceptance="none"),
    "s1200": _model(
        "S1200",
        NEWER | THREE_D,
        {"native_resolution": ""},
        unsupported={"lamp_mode"},
        acceptance="joined",
        spaces=False,
        model_labels=0,
        deaf_in_standby=True,
    ),
    "second_power_on": _model(
        "Projector", first_power_on="refuse", case_while_off="lower"
    ),
    "x122": _model(
        "X122",
        NEWER,
        eco_flips=True,
        unreadable={"lamp_mode"},
        read_codes={"source": {"hdmi_1": 7}},
    ),
}
