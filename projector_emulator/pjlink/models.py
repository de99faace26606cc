"""A model for each real unit whose owners or manuals report quirks."""

from typing import Any

from ..core.device import Model
from ..core.messages import Value
from .tables import commands
from .traits import STANDBY_READS

_OPTOMA_INPUTS = "11 12 13 14 21 22 31 32"


def _class_1(settings: dict[str, Value] | None = None, **traits: Any) -> Model:
    return Model(commands, {"pjlink_class": 1} | traits, settings or {})


def _class_2(settings: dict[str, Value] | None = None, **traits: Any) -> Model:
    return Model(commands, traits, settings or {})


def _named(manufacturer: str, model_name: str, **more: Value) -> dict[str, Value]:
    return {"manufacturer": manufacturer, "model_name": model_name} | more


def _awol_vision(model_name: str, **traits: Any) -> Model:
    return _class_2(
        _named("AWOL VISION", model_name, resolution="1920 x 2205"),
        resolution_without_signal="0 x 0",
        two_state=True,
        read_codes={"power": {"off": 2}},
        standby_reads=STANDBY_READS | {"source", "mute", "freeze", "resolution"},
        queues_connections=True,
        **traits,
    )


MODELS = {
    "generic": _class_2(),
    "class_1": _class_1(),
    "strict_standby": _class_2(standby_reads=set()),
    "future": _class_2(
        extra_options={"source": {"usb_c": "3A", "cloud": "71"}},
        input_names={"31": "HDMI1", "32": "HDMI2", "3A": "USB-C", "71": "Cloud Cast"},
    ),
    "awol": _class_2(_named("AWOL", "Projector"), closes_after_reply=True),
    "awol_aetherion": _awol_vision("Aetherion Max"),
    "valerion": _awol_vision("VisionMaster Pro2", hash="valerion"),
    "benq_mx816st": _class_1(
        _named("BenQ", "MX816ST"), class_prefix="Version", inputs_as_keys=True
    ),
    "christie_lx1750": _class_1(_named("Christie", "LX1750"), upper_case_salt=True),
    "dell_s718ql": _class_1(
        _named("DELL", "", name="DELL S718QL"),
        inputs="31 32 33 41 42 43 44 45 46 51",
        lower_case_greeting=True,
        lower_case_replies=True,
        leftovers=True,
        lamp_omits="lit",
        deaf_in_standby=True,
    ),
    "epson_685wi": _class_2(
        _named(
            "EPSON",
            "EPSON 685Wi/685WT",
            info="107.107.---",
            lamp_part="ELPLP91",
            filter_part="ELPAF49",
            recommended_resolution="1280x800",
        ),
        inputs="11 21 32 33",
        input_names={"11": "Computer1", "21": "Video", "32": "HDMI1", "33": "HDMI2"},
        mutes="together",
    ),
    "epson_busy": _class_1(_named("EPSON", "Projector"), busy_in_transition=True),
    "epson_eb_4750w": _class_1(
        _named("EPSON", "EB-4750W"), inputs="11 21 32 35", mutes="together"
    ),
    "hitachi_cp_ex301n": _class_1(
        _named("HITACHI", "CP-EX301N", lamp_hours=3131),
        inputs="11 12 21 31",
        standby_reads=STANDBY_READS | {"source"},
    ),
    "hitachi_cp_wx8265": _class_1(
        _named("HITACHI", "CP-WX8265"), source_ends_mute=True
    ),
    "nec_np3250": _class_1(
        _named("NEC", "NP3250"),
        warm_up=12.0,
        reads_off_while_warming=True,
        ignored_power_is_acked=True,
    ),
    "optoma_1080p": _class_1(
        _named("Optoma", "Optoma 1080p"),
        class_prefix="Class ",
        mutes="toggle",
        mute_read_delay=1.5,
        warm_up=23.0,
        two_state=True,
        reads_off_while_warming=True,
        silent_unsupported=True,
    ),
    "optoma_class_2": _class_2(_named("Optoma", "Optoma 1080p"), leading_space=True),
    "optoma_eh505": _class_1(
        _named("Optoma", "EH7700"), inputs=_OPTOMA_INPUTS, mutes="together"
    ),
    "optoma_uhd50": _class_1(
        _named("Optoma", "UHD50"), lower_case_replies=True, padding=8, mutes="together"
    ),
    "sony": _class_1(_named("SONY", "Projector"), hangs_after_logins=100),
    "viewsonic_pg707x": _class_1(_named("ViewSonic", "Data Projector", name="PG707X")),
}
