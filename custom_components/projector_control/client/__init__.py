"""The embedded protocol client. It imports nothing from Home Assistant.

What this module exports is all that its user needs. Inside, `control` joins a brand's
folder to the `engine`, and `detect` finds out which brand a port speaks. They all use
the types in `vocabulary`.

`brands` lists the brands' folders, and `toolkit` holds what several of them use.
`released_paths` keeps the import paths of earlier releases working.
"""

from . import released_paths
from .brands import BRANDS
from .control.corrections import (
    Correction,
    Corrections,
    source_corrections,
    takes_codes,
    with_source_codes,
)
from .control.keys import built_in_key
from .control.projector import Config, Projector
from .detect import (
    Diagnosis,
    Found,
    Progress,
    Target,
    accepted_password,
    cannot_list_inputs,
    check_password,
    detect_network,
    detect_own_ports,
    detect_serial,
    diagnose,
    parse_host,
)
from .engine.commands.series import Series
from .engine.commands.sets import Outcomes
from .engine.power.status import PowerStatus
from .toolkit.labels import NAME_LIMIT, RESERVED_NAMES, can_be_name
from .toolkit.memories import LENS_POSITION, PICTURE_MEMORY
from .vocabulary.endpoints import (
    GATEWAY_SCHEMES,
    Endpoint,
    NetworkEndpoint,
    SerialEndpoint,
)
from .vocabulary.errors import (
    ConnectionLostError,
    GarbledError,
    InvalidInputError,
    LinkError,
    NoReplyError,
    NotSentError,
    PasswordError,
    ProjectorError,
    RefusedError,
    StrangerError,
)
from .vocabulary.gate import Gate, Marks
from .vocabulary.messages import Addressing, Outcome, PowerState, Request
from .vocabulary.notation import CODE_PREFIX, Notation, option_spellings
from .vocabulary.profile import Brand, Profile
from .vocabulary.settings import (
    CORE_KEYS,
    IDENTITY_KEYS,
    PROBLEM,
    SIGNAL,
    SOURCE,
    Action,
    Choice,
    Flag,
    Level,
    Reading,
    Setting,
    Status,
    Text,
    Tier,
    Toggle,
    Unit,
    Value,
)
from .vocabulary.spelling import Spellings, find, fold, signs_in_words
from .vocabulary.stored import Stored, StoredPower

__all__ = [
    "BRANDS",
    "CODE_PREFIX",
    "CORE_KEYS",
    "GATEWAY_SCHEMES",
    "IDENTITY_KEYS",
    "LENS_POSITION",
    "NAME_LIMIT",
    "PICTURE_MEMORY",
    "PROBLEM",
    "RESERVED_NAMES",
    "SIGNAL",
    "SOURCE",
    "Action",
    "Addressing",
    "Brand",
    "Choice",
    "Config",
    "ConnectionLostError",
    "Correction",
    "Corrections",
    "Diagnosis",
    "Endpoint",
    "Flag",
    "Found",
    "GarbledError",
    "Gate",
    "InvalidInputError",
    "Level",
    "LinkError",
    "Marks",
    "NetworkEndpoint",
    "NoReplyError",
    "NotSentError",
    "Notation",
    "Outcome",
    "Outcomes",
    "PasswordError",
    "PowerState",
    "PowerStatus",
    "Profile",
    "Progress",
    "Projector",
    "ProjectorError",
    "Reading",
    "RefusedError",
    "Request",
    "SerialEndpoint",
    "Series",
    "Setting",
    "Spellings",
    "Status",
    "Stored",
    "StoredPower",
    "StrangerError",
    "Target",
    "Text",
    "Tier",
    "Toggle",
    "Unit",
    "Value",
    "accepted_password",
    "built_in_key",
    "can_be_name",
    "cannot_list_inputs",
    "check_password",
    "detect_network",
    "detect_own_ports",
    "detect_serial",
    "diagnose",
    "find",
    "fold",
    "option_spellings",
    "parse_host",
    "signs_in_words",
    "source_corrections",
    "takes_codes",
    "with_source_codes",
]

released_paths.register(__name__)
