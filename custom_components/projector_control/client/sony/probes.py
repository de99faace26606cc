"""How detection recognises a Sony on a cable. Its own port greets."""

import re

from ..vocabulary.profile import Probe
from .power import POWER

TELLTALE = re.compile(rb'err_cmd|"(standby|startup|on|cooling[12])"')

PROBES = (
    Probe(
        request=POWER.query,
        wait=0.2,  # most replies take under 25 ms
        # What other probes have left spoils one line, and waking the unit another.
        # There is no preamble to clear that, as a bare line end can hang a BenQ.
        refusals_needed=3,
        wake_time=10,
    ),
)
