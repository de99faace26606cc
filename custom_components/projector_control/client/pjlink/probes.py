"""How detection recognises PJLink."""

from ..profile import Probe
from .power import POWER

PROBES = (Probe(request=POWER.query, network_only=True),)
