"""Sony's ADCP: lines of text with JSON values, on a cable or behind a login.

`requests` builds what is sent, `codec` and `values` read what comes back, and `login`
begins a connection. The tables in `picture`, `system`, `status` and `keys` hold what
any model has. `descriptions` asks a unit what it has, and `tailoring` fits them to it.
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
