"""The Dell models: what all of them share, and what each generation adds."""

from collections.abc import Iterable
from dataclasses import replace

from ..vocabulary.profile import PowerDialect, Profile, table
from ..vocabulary.settings import Setting
from . import audio, geometry, inputs, picture, setup, status
from .keys import KEYS
from .power import MP_SERIES, POWER

_SHARED = (*inputs.INPUTS, *picture.PICTURE, *audio.AUDIO, *geometry.GEOMETRY)

# The 7609WU and after.
_LATER = (
    *_SHARED,
    *picture.LATER_PICTURE,
    *geometry.LATER_GEOMETRY,
    *inputs.SYNC,
    *setup.LATER_SETUP,
    status.TEMPERATURE_ALERT,
)


def _profile(*areas: Iterable[Setting], power: PowerDialect = POWER) -> Profile:
    settings = table(*areas, status.STATUS)
    return Profile(
        power=power, gap=0.1, settings=settings, keys=KEYS, resets=setup.RESETS
    )


PROFILES: dict[str, Profile] = {
    "7609wu": _profile([inputs.SOURCE_7609WU], _LATER, [audio.AUDIO_INPUT_7609WU]),
    "1609wx": _profile([inputs.SOURCE_1609WX, inputs.SIGNAL_FLAG], _LATER),
    "s518wl": _profile(
        inputs.INPUTS_S518WL,
        _LATER,
        picture.PICTURE_S518WL,
        geometry.GEOMETRY_S518WL,
        setup.SETUP_S518WL,
        [status.OPERATING_HOURS],
    ),
    # Later models' reads may be commands here: 0x24-0x29 work the 4100MP's card reader.
    "mp_series": _profile(
        inputs.INPUTS_MP_SERIES,
        [replace(row, read=None) for row in _SHARED],
        [picture.FREEZE],
        geometry.GEOMETRY_MP_SERIES,
        power=MP_SERIES,
    ),
}
