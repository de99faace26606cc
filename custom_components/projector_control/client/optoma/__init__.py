"""Optoma's text protocol.

`codec` builds commands and reads replies. `notices` says what the unasked lines mean,
and `info` takes apart the reply that holds five settings. `pin` guards against a third
wrong PIN, and `projector_id` follows a change of the ID.

`power` says how it is switched. `profiles` joins the tables, which are built with
`rows`, and says how each list and model differs. Each other file is one menu's table.
"""

import re

from ..vocabulary.messages import Addressing
from ..vocabulary.notation import DECIMAL
from ..vocabulary.profile import Brand, Probe
from .codec import OptomaCodec, raw
from .notices import FAULTS
from .power import POWER
from .profiles import PROFILES

BRAND = Brand(
    name="Optoma",
    codec=OptomaCodec,
    profiles=PROFILES,
    default_model="generic",
    product_names={"hd36": "HD36", "ml1050sti": "ML1050STi", "uhz68lv": "UHZ68LV"},
    # ID 00 should reach every unit, but some answer only to 01.
    probes=tuple(
        Probe(
            request=POWER.query,
            addressing=Addressing(projector_id=projector_id),
            preamble=b"\r",
        )
        for projector_id in (0, 1)
    ),
    telltale=re.compile(rb"Optoma_PJ>|O[Kk][0-9]|INFO[0-9]|(?<![ -~])F\r"),
    usual_rates=(9600, 19200),
    other_rates=(115200, 38400, 57600, 14400),
    port=23,
    port_is_common=True,
    notation=DECIMAL,
    raw=raw,
    standby_menu="Power Mode (Standby): Active or Communication",
    faults=FAULTS,
    addressable=True,
)
