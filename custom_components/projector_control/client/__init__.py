"""The embedded protocol client. It imports nothing from Home Assistant."""

from .brands import BRANDS
from .detect import Found, detect_network, detect_serial
from .endpoints import Endpoint, NetworkEndpoint, SerialEndpoint
from .errors import InvalidInputError, LinkError, NoReplyError, ProjectorError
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
    "PowerState",
    "Projector",
    "ProjectorError",
    "SerialEndpoint",
    "detect_network",
    "detect_serial",
]
