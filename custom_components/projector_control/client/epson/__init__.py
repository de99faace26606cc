"""Epson's ESC/VP21 commands, on serial or behind the ESC/VP.net handshake."""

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
