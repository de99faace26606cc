"""The ViewSonic models, as differences from the vendor's table."""

from dataclasses import replace

from ..profile import Profile, table
from . import power
from .audio import AUDIO
from .color import COLOR
from .geometry import GEOMETRY
from .inputs import INPUTS
from .keys import KEYS, OLDER_KEYS
from .lsc import COLLIDING, DOUBTFUL
from .picture import LAMP_MODES, PICTURE
from .rows import EVERYDAY, EXTRA, choice
from .setup import RESETS, SETUP
from .status import STATUS

_VENDOR = table(INPUTS, PICTURE, AUDIO, COLOR, GEOMETRY, SETUP, STATUS)

_GENERIC = Profile(
    power=power.GENERIC, gap=0.1, settings=_VENDOR, keys=KEYS, resets=RESETS
)

_PJD7820HD = (
    # Its gamma has the opcode that later became EOTF.
    choice("gamma", EXTRA, 0x112C, {f"curve_{n}": n for n in range(1, 9)}),
    replace(_VENDOR["freeze"], read=None),  # refused, though the write works
)

# To the catalog, 0B is only ever "full normal".
_LSC_LAMP_MODE = choice("lamp_mode", EVERYDAY, 0x1110, LAMP_MODES | {"normal": 0x00})

PROFILES: dict[str, Profile] = {
    "generic": _GENERIC,
    "ls625x": replace(_GENERIC, power=power.LS625X),
    "x100_4k": replace(_GENERIC, power=power.X100_4K),
    "px701hd": replace(_GENERIC, power=power.PX701HD),
    "pjd7820hd": replace(
        _GENERIC,
        gap=0.9,
        settings=table(_VENDOR.values(), _PJD7820HD, without=["eotf"]),
        keys=OLDER_KEYS,
    ),
    "lsc_catalog": replace(
        _GENERIC,
        settings=table(_VENDOR.values(), [_LSC_LAMP_MODE], DOUBTFUL, without=COLLIDING),
    ),
}
