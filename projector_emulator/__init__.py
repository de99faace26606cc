"""Emulated projectors, written from the makers' documents and owners' reports alone.

`core` is what every projector has, and each brand's folder adds its bytes and quirks.
`models` makes a unit, `ports` puts it on a TCP port or a pseudo-terminal, and `replay`
makes one from a user's diagnostics. `cli` and `arguments` are the command.

`demo` runs Home Assistant with some of these units.
"""

from .core.messages import Record
from .core.unit import Unit
from .models import MODELS, create
from .ports.pty import PtyPort
from .ports.tcp import TcpPort
from .replay.diagnostics import ReplayError
from .replay.recording import load_replay

__all__ = [
    "MODELS",
    "PtyPort",
    "Record",
    "ReplayError",
    "TcpPort",
    "Unit",
    "create",
    "load_replay",
]
