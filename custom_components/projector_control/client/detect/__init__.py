"""Which protocol a port or address speaks, found out without changing anything.

`ports` chooses the ports to try, `order` plans what is sent to each, and `probing`
sends that and judges what comes back. `greeter` does the same for a TCP greeting.
`listing` asks whether a find lists inputs.
"""

from .listing import cannot_list_inputs
from .ports import check_password, detect_network, detect_own_ports, detect_serial
from .probing import TIME_LIMIT, Found, Progress

__all__ = [
    "TIME_LIMIT",
    "Found",
    "Progress",
    "cannot_list_inputs",
    "check_password",
    "detect_network",
    "detect_own_ports",
    "detect_serial",
]
