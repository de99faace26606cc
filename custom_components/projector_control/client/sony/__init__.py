"""Sony's ADCP: lines of text with JSON values, on a cable or behind a login.

`login` begins a connection, and `requests` builds what is sent. `codec`, `values` and
`faults` read what comes back. `power` says how it is switched, and `probes` how it is
detected.

`profiles` joins the tables in `picture`, `system`, `status` and `keys`, which are built
with `rows` and hold what any model has. `descriptions` asks a unit what it has, and
`tailoring` fits the tables to it.
"""

from ..vocabulary.endpoints import Parity
from ..vocabulary.profile import Brand
from .codec import SonyCodec
from .faults import FAULTS
from .login import GREETING
from .probes import PROBES, TELLTALE
from .profiles import PROFILES
from .requests import WORD, raw
from .values import parsed

BRAND = Brand(
    name="Sony",
    codec=SonyCodec,
    profiles=PROFILES,
    default_model="generic",
    product_names={},
    probes=PROBES,
    telltale=TELLTALE,
    usual_rates=(38400,),
    parity=Parity.EVEN,
    port=53595,
    greeting=GREETING,
    greeting_wait=1.0,
    notation=WORD,
    raw=raw,
    raw_value=parsed,  # the codec passes on nothing but JSON
    standby_menu="Network Management: On (or Standby Mode: Standard)",
    marks_in_standby=("serial_number", "lan_mac_address"),
    faults=FAULTS,
    password_limit=128,  # ours, as Sony names none
)
