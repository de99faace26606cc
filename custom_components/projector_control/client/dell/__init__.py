"""Dell's binary protocol.

`codec` builds frames and reads replies, and `own_frames` checks a frame that the owner
has typed. `power` says how each model is switched. `profiles` joins the tables, which
are built with `rows`. Each other file is the table of one menu.
"""

import re

from ..toolkit.binary import any_value
from ..toolkit.raw import hex_request
from ..vocabulary.notation import HEX
from ..vocabulary.profile import Brand, Probe
from .codec import DellCodec
from .own_frames import whole_frame
from .power import POWER
from .profiles import PROFILES

BRAND = Brand(
    name="Dell",
    codec=DellCodec,
    profiles=PROFILES,
    default_model=None,  # the tables differ, and no query tells them apart
    product_names={
        "7609wu": "7609WU",
        "1609wx": "1609WX",
        "s518wl": "S518WL or S718QL",
        "mp_series": "MP series",
    },
    probes=(Probe(request=POWER.query, bare_model="mp_series", refusals_needed=None),),
    telltale=re.compile(rb"\x00\xff[\x01-\x05]"),
    usual_rates=(19200,),
    notation=HEX,
    raw=hex_request,
    raw_value=any_value,
    whole_frame=whole_frame,
    standby_menu="Power Saving: Off",
)
