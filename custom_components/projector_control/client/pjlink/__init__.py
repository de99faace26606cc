"""PJLink, the LAN protocol that many makers share.

`login` begins a connection, and `reuse` learns whether it can be kept. `requests` and
`raw` build what is sent, and `codec` and `values` read what comes back. `awol` knows
the units that depart from the standard.

`power` says how it is switched, and `probes` how it is detected. `profiles` fits the
tables in `inputs`, `mutes`, `sound` and `status` to what a unit says that it has.
"""

from ..vocabulary.profile import Brand
from .codec import PJLinkCodec
from .inputs import NOTATION
from .probes import GREETING, GREETING_WAIT, PROBES
from .profiles import PROFILES
from .raw import raw
from .status import FAULTS

BRAND = Brand(
    name="PJLink",
    codec=PJLinkCodec,
    profiles=PROFILES,
    default_model="generic",
    product_names={},
    probes=PROBES,
    usual_rates=(),
    port=4352,
    greeting=GREETING,
    greeting_wait=GREETING_WAIT,
    notation=NOTATION,
    raw=raw,
    standby_menu="Network Standby (or Standby Mode): On",
    marks_in_standby=("serial_number",),
    marks_need=("pjlink_class",),
    faults=FAULTS,
    password_limit=32,
    is_maker=False,
)
