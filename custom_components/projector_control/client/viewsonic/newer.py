"""Functions of newer ViewSonics, known from an owner's client for the X2-4K."""

from ..toolkit.binary import signed, unsigned
from ..vocabulary.settings import Level, Unit
from .codec import read, write
from .rows import EXTRA, choice, toggle

_AUDIO_MODES = {"movie": 4, "music": 5, "speech": 1, "user": 6}
_AUTO_POWER_OFF, _DIGITAL_ZOOM = 0x0C4C, 0x1216
_MINUTES_PER_CODE = 10

NEWER = (
    toggle("hdmi_link", EXTRA, 0x112B),
    toggle("fast_input", EXTRA, 0x0C54),
    toggle("silent_fan", EXTRA, 0x0C53),
    toggle("auto_keystone", EXTRA, 0x0C34),
    toggle("warping", EXTRA, 0x1250),
    choice("audio_mode", EXTRA, 0x1405, _AUDIO_MODES),
    Level(
        key="auto_power_off",
        tier=EXTRA,
        read=read(_AUTO_POWER_OFF),
        parse=lambda data: unsigned(data) * _MINUTES_PER_CODE,
        unit=Unit.MINUTES,
        minimum=0,
        maximum=30,
        step=_MINUTES_PER_CODE,
        write=lambda minutes: write(_AUTO_POWER_OFF, minutes // _MINUTES_PER_CODE),
    ),
    # The percent above the normal size, in two bytes.
    Level(
        key="digital_zoom",
        tier=EXTRA,
        read=read(_DIGITAL_ZOOM),
        parse=signed,
        unit=Unit.PERCENT,
        minimum=-20,
        maximum=100,
        write=lambda percent: write(_DIGITAL_ZOOM, percent, percent >> 8),
    ),
)
