"""Emulated ViewSonic, Optoma and Dell projectors, written from their specs alone."""

from .messages import Record
from .models import MODELS, create
from .pty_port import PtyPort
from .tcp_port import TcpPort
from .unit import Unit

__all__ = ["MODELS", "PtyPort", "Record", "TcpPort", "Unit", "create"]
