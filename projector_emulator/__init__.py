"""Emulated projectors, written from the makers' documents and owners' reports alone."""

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
