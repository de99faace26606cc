"""The bytes that a brand speaks."""

from abc import ABC, abstractmethod
from typing import Any

from .framing import Framer
from .line import Line
from .messages import Code, Reply, Request


class Dialect(ABC):
    """How a brand's requests are read and its replies are written."""

    # What a brand must add

    @abstractmethod
    def framer(self, line: Line) -> Framer:
        """Return a receive buffer for a new line."""

    @abstractmethod
    def decode(self, raw: bytes, line: Line) -> Request:
        """Say what a frame asks for."""

    @abstractmethod
    def read(self, request: Request) -> bytes:
        """Return the reply that holds a setting's value."""

    @abstractmethod
    def refusal(self) -> bytes:
        """Return the reply for "not now"."""

    @abstractmethod
    def empty(self, request: Request) -> bytes:
        """Return a well-formed reply that holds no value."""

    @abstractmethod
    def corrupt(self, data: bytes) -> bytes:
        """Damage a reply in a way that a client can notice."""

    @abstractmethod
    def _acceptance(self, request: Request) -> bytes: ...

    @abstractmethod
    def _power_value(self, request: Request, code: Code) -> bytes: ...

    # What a brand may change

    def new_session(self, *, lan: bool) -> Any:
        """Return the state that the brand keeps for a new line."""
        return None

    def welcome(self, line: Line) -> bytes:
        """Return what a new line is sent."""
        return b""

    def echo(self, request: Request) -> bytes:
        """Return what is sent back the moment a request arrives."""
        return b""

    def dress(self, reply: Reply, request: Request) -> None:  # noqa: B027
        """Give a finished reply its outer form."""

    def unknown(self) -> bytes:
        """Return the reply for "no such command"."""
        return self.refusal()
