"""How detection recognises an Epson."""

from ..profile import Probe
from .power import POWER

# Other devices say ERR too, so only `PWR=` counts.
PROBES = (Probe(request=POWER.query, preamble=b"\r", refusal_counts=False),)
