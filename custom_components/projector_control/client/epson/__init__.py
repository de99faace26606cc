"""Epson's ESC/VP21 commands, on serial or behind the ESC/VP.net handshake.

`handshake` begins a connection, and `requests` builds what is sent. `codec`, `values`
and `faults` read what comes back. `levels` turns the wire's scale into the menu's.

`power` says how it is switched, and `probes` how it is detected. `profiles` joins the
tables in `inputs`, `picture`, `memories`, `status`, `keys` and `resets`, which are
built with `rows`. `listing` fits the inputs to those that a unit lists.
"""

from ..vocabulary.profile import Brand
from .codec import EpsonCodec
from .faults import FAULTS
from .handshake import ANSWER, PASSWORD_LIMIT
from .probes import PROBES, TELLTALE
from .profiles import PROFILES
from .requests import raw
from .values import NOTATION

BRAND = Brand(
    name="Epson",
    codec=EpsonCodec,
    profiles=PROFILES,
    default_model="generic",
    product_names={},  # each profile stands for several products
    probes=PROBES,
    telltale=TELLTALE,
    answers_any_line=True,
    usual_rates=(9600,),
    other_rates=(19200, 38400, 57600),
    port=3629,
    greeting=ANSWER,
    greeting_wait=1.2,
    notation=NOTATION,
    raw=raw,
    standby_menu="Standby Mode: Communication On",
    marks_in_standby=("serial_number",),
    faults=FAULTS,
    password_limit=PASSWORD_LIMIT,
)
