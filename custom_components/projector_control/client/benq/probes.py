"""How detection recognises a BenQ."""

import re

from ..vocabulary.profile import Probe, TieBreak
from .power import POWER
from .requests import read

# The prompt, or a refusal. An echo proves nothing, as other devices echo too.
_CONSOLE = rb"\A\0*>|illegal *format|(block|unsupported) *item"

# A late answer is a hint too, and so is an echo that has lost its leading CR.
TELLTALE = re.compile(_CONSOLE + rb"|pow *= *o(n|ff)|\A\0*\*pow=", re.IGNORECASE)

PROBES = (
    Probe(
        request=POWER.query,
        wait=1.0,  # it can take 0.9 s in standby
        # A lone CR spoils the next command, and any other line can hang a unit that
        # is starting or cooling.
        goes_first=True,
        refusals_needed=1,
        # ViewSonic's PX701HD answers this probe too, but only in standby. A cooling
        # BenQ also says OFF, so it is spared the read if it has shown its prompt.
        tie_break=TieBreak(
            proof=re.compile(_CONSOLE + rb"|pow *= *on", re.IGNORECASE),
            request=read("modelname"),
        ),
    ),
)
