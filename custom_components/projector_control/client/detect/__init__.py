"""Which protocol a port or address speaks, found out without changing anything.

`ports` chooses the ports to try, `order` plans what is sent to each, and `probing`
sends that and judges what comes back. `greeter` does the same for a TCP greeting.
`listing` asks whether a find lists inputs. If nothing is found, `hearing` tells what
was on the line, and `diagnosis` chooses the advice for the `target` that the user gave.
"""

from .diagnosis import Diagnosis, diagnose
from .listing import cannot_list_inputs
from .ports import (
    accepted_password,
    check_password,
    detect_network,
    detect_own_ports,
    detect_serial,
)
from .probing import TIME_LIMIT, Found, Progress
from .target import Target, parse_host

__all__ = [
    "TIME_LIMIT",
    "Diagnosis",
    "Found",
    "Progress",
    "Target",
    "accepted_password",
    "cannot_list_inputs",
    "check_password",
    "detect_network",
    "detect_own_ports",
    "detect_serial",
    "diagnose",
    "parse_host",
]
