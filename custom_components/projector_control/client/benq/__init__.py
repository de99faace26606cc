"""BenQ's text protocol.

`requests` builds what is sent, `lines` reads one received line, and `codec` tells an
answer from an echo. `forms` tells a cut value from a whole one.

`power` says how it is switched, and `probes` how it is detected. `profiles` joins the
tables in `picture`, `lens` and `system`, which are built with `rows`.
"""

from ..vocabulary.profile import Brand
from .codec import BenQCodec
from .probes import PROBES, TELLTALE
from .profiles import PROFILES
from .requests import WORD, raw

BRAND = Brand(
    name="BenQ",
    codec=BenQCodec,
    profiles=PROFILES,
    default_model="generic",
    product_names={"th530": "TH530", "tk700": "TK700"},
    probes=PROBES,
    telltale=TELLTALE,
    usual_rates=(115200, 9600),
    other_rates=(57600, 38400, 19200, 14400, 4800, 2400),
    port=8000,
    port_is_common=True,
    notation=WORD,
    raw=raw,
    standby_menu="Network Standby: On",
)
