"""How detection recognises PJLink: by its greeting, without sending anything."""

import re

from ..vocabulary.profile import Probe
from .power import POWER

GREETING = re.compile(rb"PJLINK [01]", re.IGNORECASE)
GREETING_WAIT = 2.2  # the spec allows 2 s

# It is sent only to check a password.
PROBES = (Probe(request=POWER.query, network_only=True),)
