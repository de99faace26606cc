"""The one profile. It has the rows of all models, until a unit has described itself."""

from ..vocabulary.profile import REMOTE, Profile, table
from ..vocabulary.settings import PROBLEM, SOURCE
from .descriptions import description_of, key_list
from .keys import KEYS, PRESSES, RESETS
from .picture import PICTURE
from .power import POWER
from .status import STATUS
from .system import ADMIN, EVERYDAY_ROWS, GEOMETRY, SETUP
from .tailoring import tailor

_SETTINGS = table(EVERYDAY_ROWS, STATUS, PICTURE, GEOMETRY, SETUP, ADMIN)
_DESCRIPTIONS = {
    **{key: it for key, row in _SETTINGS.items() if (it := description_of(row))},
    REMOTE: key_list(REMOTE, PRESSES),
}
# A fault leaves the unit in standby, and a new entry should not look like any Sony.
# The serial number comes last, as the trace also hides the reply that follows it.
_IN_STANDBY = (PROBLEM, "lamp_hours", "model_name", "firmware", "serial_number")

PROFILES = {
    "generic": Profile(
        power=POWER,
        gap=0.1,  # a burst of reads can time out
        settings=_SETTINGS,
        keys=KEYS,
        resets=RESETS,
        descriptions=_DESCRIPTIONS,
        tailor=tailor,
        lists_inputs=True,
        warm_read=_SETTINGS["lamp_hours"],
        standby_reads=(_DESCRIPTIONS[SOURCE], *(_SETTINGS[k] for k in _IN_STANDBY)),
    )
}
