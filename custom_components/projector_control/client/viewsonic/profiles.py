"""The ViewSonic models, as differences from the vendor's table."""

from dataclasses import replace

from ..vocabulary.profile import Profile, table
from . import power
from .audio import AUDIO
from .color import COLOR
from .geometry import GEOMETRY
from .inputs import INPUTS
from .keys import KEYS, OLDER_KEYS
from .lsc import AMENDED, COLLIDING, DOUBTFUL
from .newer import NEWER
from .picture import PICTURE
from .rows import EXTRA, choice
from .setup import RESETS, SETUP
from .status import STATUS

_VENDOR = table(INPUTS, PICTURE, AUDIO, COLOR, GEOMETRY, SETUP, STATUS)

_GENERIC = Profile(
    power=power.GENERIC,
    gap=0.1,
    settings=table(_VENDOR.values(), NEWER),
    keys=KEYS,
    resets=RESETS,
)

_PJD7820HD = (
    # Its gamma has the opcode that later became EOTF.
    choice("gamma", EXTRA, 0x112C, {f"curve_{n}": n for n in range(1, 9)}),
    replace(_VENDOR["freeze"], read=None),  # refused, though the write works
)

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
        settings=table(_VENDOR.values(), NEWER, AMENDED, DOUBTFUL, without=COLLIDING),
    ),
}
