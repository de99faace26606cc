"""Emulated ViewSonic, Optoma and Dell projectors, written from their specs alone."""

from .diagnostics import ReplayError
from .messages import Record
from .models import MODELS, create
from .pty_port import PtyPort
from .replay import load_replay
from .tcp_port import TcpPort
from .unit import Unit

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
