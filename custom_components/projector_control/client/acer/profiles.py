"""Acer's tables. Little can be read, so much is a button or a key."""

from dataclasses import replace

from ..vocabulary.profile import Profile, table
from ..vocabulary.settings import Action, Choice, Reading, Tier, Toggle, Unit
from .inputs import SIGNAL_FLAG, SOURCES, STEPPED_SOURCES
from .power import POWER
from .requests import HOURS, MODEL, once, read, write

EVERYDAY, EXTRA, INSTALLER = Tier.EVERYDAY, Tier.EXTRA, Tier.INSTALLER

_KEYS = {
    "menu": 8,
    "up": 9,
    "down": 10,
    "right": 11,
    "left": 12,
    "enter": 13,
    "back": 53,
    "source": 31,
    "resync": 14,
    "mute": 6,
    "blank": 30,
    "freeze": 7,
    "volume_up": 23,
    "volume_down": 24,
    "zoom": 46,
    "zoom_minus": 54,
    # These only open a menu.
    "brightness": 25,
    "contrast": 26,
    "color_temperature": 27,
    "saturation": 32,
    "hue": 33,
    "sharpness": 34,
    "keystone": 4,
    "empowering": 47,
}


def _button(key: str, tier: Tier, code: int) -> Action:
    return Action(key=key, tier=tier, request=once(code))


def _assumed(key: str, tier: Tier, codes: dict[str, int]) -> Choice:
    """Build a choice that has a command for each option, and no read."""
    writes = {slug: write(code) for slug, code in codes.items()}
    return Choice(key=key, tier=tier, writes=writes, write_code=write)


def _text(data: bytes) -> str:
    text = data.decode("ascii").strip()
    if not (text and text.isprintable()):
        raise ValueError(data)
    return text


def _fact(key: str, command: str, tag: str) -> Reading:
    return Reading(key=key, tier=INSTALLER, read=read(command, tag), parse=_text)


# Older units lack 055, and there 051 may flip.
_LAMP_MODE = Choice(
    key="lamp_mode",
    tier=EVERYDAY,
    read=read("IR 052", "eco"),
    codes={"normal": (0,), "eco": (1,)},
    writes={"normal": write(55), "eco": once(51)},
    writes_read_codes=False,
    may_move_on=True,
    optional=True,
    fallbacks=(
        Choice(
            key="lamp_mode",
            tier=EVERYDAY,
            writes={"normal": once(51)},
            may_move_on=True,
        ),
    ),
)
_MANUFACTURER = _fact("manufacturer", "IR 037", "name")

_ASPECT_RATIOS = {"16_9": 21, "4_3": 22, "letterbox": 40, "native": 41}
_THREE_D_FORMATS = {
    "auto": 60,
    "frame_packing": 61,
    "side_by_side": 62,
    "side_by_side_full": 63,
    "top_and_bottom": 64,
    "frame_sequential": 66,
    "field_sequential": 67,
}
_ROWS = (
    SOURCES,
    SIGNAL_FLAG,
    _LAMP_MODE,
    _assumed("aspect_ratio", EVERYDAY, _ASPECT_RATIOS),
    _button("mute_toggle", EVERYDAY, _KEYS["mute"]),
    _button("blank_toggle", EVERYDAY, _KEYS["blank"]),
    _button("freeze_toggle", EVERYDAY, _KEYS["freeze"]),
    _button("resync", EVERYDAY, _KEYS["resync"]),
    _button("volume_up", INSTALLER, _KEYS["volume_up"]),
    _button("volume_down", INSTALLER, _KEYS["volume_down"]),
    _button("vertical_keystone_step_up", EXTRA, 42),
    _button("vertical_keystone_step_down", EXTRA, 43),
    _button("horizontal_keystone_step_down", EXTRA, 44),
    _button("horizontal_keystone_step_up", EXTRA, 45),
    # An H7550BD loses a format that comes sooner after this.
    Toggle(
        key="three_d_mode", tier=EXTRA, on=replace(write(56), rest=8.5), off=write(57)
    ),
    _assumed("three_d_format", EXTRA, _THREE_D_FORMATS),
    _button("three_d_sync_invert_toggle", EXTRA, 65),
    _assumed("two_d_to_3d", INSTALLER, {"on": 58, "off": 59}),
    Reading(key="lamp_hours", tier=EVERYDAY, read=read("Lamp", HOURS), unit=Unit.HOURS),
    _fact("model_name", "IR 035", MODEL),
    _MANUFACTURER,
    _fact("native_resolution", "IR 036", "res"),
)

_GENERIC = Profile(
    power=POWER,
    gap=0.5,
    settings=table(_ROWS),
    keys={key: once(code) for key, code in _KEYS.items()},
    resets={},
    warm_read=_MANUFACTURER,
)

PROFILES = {
    "generic": _GENERIC,
    "p5515": replace(_GENERIC, settings=table(_ROWS, [STEPPED_SOURCES])),
}
