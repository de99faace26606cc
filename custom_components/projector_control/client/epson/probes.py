"""How detection recognises an Epson."""

import re

from ..vocabulary.profile import Probe
from .power import POWER

TELLTALE = re.compile(rb"ERR\r:|PWR=[0-9]{2}")

# Other devices say ERR too, so only `PWR=` counts.
PROBES = (Probe(request=POWER.query, preamble=b"\r", refusals_needed=None),)
