"""ViewSonic's binary protocol.

`codec` builds frames and reads replies, and `own_frames` checks a frame that the owner
has typed. `power` says how each model is switched.

`profiles` joins the tables, which are built with `rows`. `newer` has the functions that
only owners report, and `lsc` the LSC catalog's. Each other file is one menu's table.
"""

import re

from ..toolkit.binary import any_value
from ..toolkit.raw import hex_request
from ..vocabulary.messages import Addressing
from ..vocabulary.notation import HEX
from ..vocabulary.profile import Brand, Probe
from .codec import ASCII_POWER_QUERY, ViewSonicCodec
from .own_frames import whole_frame
from .power import GENERIC
from .profiles import PROFILES

BRAND = Brand(
    name="ViewSonic",
    codec=ViewSonicCodec,
    profiles=PROFILES,
    default_model="generic",
    product_names={
        "ls625x": "LS625X",
        "x100_4k": "X100-4K",
        "px701hd": "PX701HD",
        "pjd7820hd": "PJD7820HD",
    },
    probes=(
        Probe(request=GENERIC.query),
        Probe(request=ASCII_POWER_QUERY, model="px701hd", refusals_needed=None),
        Probe(
            request=GENERIC.query,
            addressing=Addressing(text_form=True),
            network_only=True,
        ),
    ),
    telltale=re.compile(rb"[\x00\x05]\x14\x00[\x00\x03]\x00"),
    usual_rates=(115200, 19200),
    other_rates=(9600, 38400, 4800, 14400, 2400),
    port=4661,
    notation=HEX,
    raw=hex_request,
    raw_value=any_value,
    whole_frame=whole_frame,
    standby_menu="Standby LAN Control: On",
)
