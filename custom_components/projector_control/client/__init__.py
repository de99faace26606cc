"""The embedded protocol client. It imports nothing from Home Assistant."""

from .brands import BRANDS
from .detect import (
    Found,
    check_password,
    detect_network,
    detect_own_ports,
    detect_serial,
)
from .endpoints import Endpoint, NetworkEndpoint, SerialEndpoint
from .errors import (
    InvalidInputError,
    LinkError,
    NoReplyError,
    PasswordError,
    ProjectorError,
)
from .messages import Addressing, PowerState
from .projector import Config, Projector

__all__ = [
    "BRANDS",
    "Addressing",
    "Config",
    "Endpoint",
    "Found",
    "InvalidInputError",
    "LinkError",
    "NetworkEndpoint",
    "NoReplyError",
    "PasswordError",
    "PowerState",
    "Projector",
    "ProjectorError",
    "SerialEndpoint",
    "check_password",
    "detect_network",
    "detect_own_ports",
    "detect_serial",
]
