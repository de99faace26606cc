"""Acer's serial protocol, in which most commands stand for a remote control's key.

`requests` builds what is sent, and `codec` reads what comes back. `power` says how it
is switched. The tables are in `inputs` and `profiles`.
"""

import re

from ..vocabulary.notation import DECIMAL
from ..vocabulary.profile import Brand, Probe
from .codec import AcerCodec
from .power import POWER
from .profiles import PROFILES
from .requests import raw

BRAND = Brand(
    name="Acer",
    codec=AcerCodec,
    profiles=PROFILES,
    default_model="generic",
    product_names={},  # each profile stands for several products
    # Optoma's HD80 and H79 give the same verdicts, and take Acer's numbered reads for
    # changes. So the probe has no number, and only its value counts.
    probes=(Probe(request=POWER.query, preamble=b"\r", refusals_needed=None),),
    telltale=re.compile(rb"\*00[01]|lamp *[01]\r", re.IGNORECASE),
    answers_any_line=True,
    usual_rates=(9600,),
    other_rates=(115200, 19200),
    notation=DECIMAL,
    raw=raw,
    standby_menu="Eco standby: Off",
)
