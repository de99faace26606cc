"""A unit's network port, on loopback."""

import asyncio
from collections.abc import Callable
import socket
from typing import Any, Self

from ..core.unit import Unit
from .stream import FLOOD_RATE, Stream


class _Connection:
    def __init__(
        self,
        sock: socket.socket,
        unit: Unit[Any],
        greeting: bytes,
        closed: Callable[[_Connection], None],
    ) -> None:
        sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket = sock
        self._controller = unit.controller
        self._closed = closed
        self.alive = True
        self.stream = Stream(sock.fileno(), self._received, self.close)
        self.stream.write(greeting)
        self._line = unit.controller.connect(self.stream.write, lan=True)

    def kill(self) -> None:
        self.alive = False
        self.stream.flood(0)
        self._controller.disconnect(self._line)

    def close(self) -> None:
        self.kill()
        self.stream.stop()
        self._socket.close()
        self._closed(self)

    def _received(self, data: bytes) -> None:
        if self.alive:
            self._controller.receive(self._line, data)


class TcpPort:
    """Serves a unit on 127.0.0.1, at a free port unless one is given."""

    host = "127.0.0.1"

    def __init__(self, unit: Unit[Any], port: int = 0) -> None:
        self.unit = unit
        self.port = port
        # Handed to each new connection: a bridge's boot noise, or an old reply.
        self.greeting = b""
        self._socket: socket.socket | None = None
        self._listening = False
        self._connections: list[_Connection] = []
        self._flood_rate = 0

    async def __aenter__(self) -> Self:
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    @property
    def connections(self) -> int:
        """How many sockets are open, deaf ones included."""
        return len(self._connections)

    async def start(self, port: int | None = None) -> None:
        """Take the port. After close, it takes the same one again."""
        if self._socket:
            return
        if port is not None:
            self.port = port
        self._bind()
        self.unit.attach(self._follow_unit)
        self._follow_unit()

    async def close(self) -> None:
        """Close every socket."""
        if self._socket:
            self.unit.detach(self._follow_unit)
            self._release()
            self.drop_connections()

    def kill_connections(self) -> None:
        """Make the open sockets go deaf without closing them."""
        for connection in self._connections:
            connection.kill()

    def drop_connections(self) -> None:
        """Close the open sockets."""
        for connection in list(self._connections):
            connection.close()

    def flood(self, on: bool = True, rate: int = FLOOD_RATE) -> None:
        """Send endless bytes, `rate` a second, on present and future connections."""
        self._flood_rate = rate if on else 0
        for connection in self._connections:
            if connection.alive:
                connection.stream.flood(self._flood_rate)

    def _bind(self) -> None:
        sock = socket.socket()
        try:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            sock.bind((self.host, self.port))
        except OSError:
            sock.close()
            raise
        sock.setblocking(False)
        self._socket, self.port = sock, sock.getsockname()[1]

    def _release(self) -> None:
        if self._socket:
            asyncio.get_running_loop().remove_reader(self._socket.fileno())
            self._socket.close()
        self._socket, self._listening = None, False

    def _follow_unit(self) -> None:
        if self._socket is None or self.unit.lan_open == self._listening:
            return
        if self.unit.lan_open:
            self._socket.listen()
            self._listening = True
            asyncio.get_running_loop().add_reader(
                self._socket.fileno(), self._accept, self._socket
            )
            return
        # A socket that is bound but not listening refuses, and keeps the number.
        self._release()
        self._bind()
        if self.unit.mains:
            self.drop_connections()
        else:
            self.kill_connections()

    def _accept(self, listener: socket.socket) -> None:
        try:
            sock, _ = listener.accept()
        except BlockingIOError, ConnectionError:
            return
        if self.unit.traits.single_connection and self._occupied():
            sock.close()
            return
        connection = _Connection(
            sock, self.unit, self.greeting, self._connections.remove
        )
        self._connections.append(connection)
        connection.stream.flood(self._flood_rate)

    def _occupied(self) -> bool:
        # A client that closes and reconnects at once must not find itself in the way.
        for connection in list(self._connections):
            connection.stream.read()
        return any(connection.alive for connection in self._connections)
