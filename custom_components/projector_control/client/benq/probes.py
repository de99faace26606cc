"""How detection recognises a BenQ."""

from ..profile import Probe
from .power import POWER

# No preamble: a lone CR spoils the next command, and can hang a unit that is starting.
PROBES = (Probe(request=POWER.query),)
