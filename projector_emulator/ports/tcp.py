"""A unit's network port, or a serial gateway in front of it, on loopback."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from ipaddress import IPv4Address
import socket
import sys
from typing import Any, Self

from ..core.line import Line
from ..core.unit import Unit
from .black_hole import drop_packets
from .stream import FLOOD_RATE, Stream

DEFAULT_HOST = "127.0.0.1"


def check_host(host: str) -> None:
    """Raise ValueError for anything that another machine could reach."""
    with suppress(ValueError):
        if isinstance(host, str) and IPv4Address(host).is_loopback:
            return
    raise ValueError(f"the host must be an address in 127.0.0.0/8, not {host!r}")


class _Connection:
    """One accepted socket, and the line that its bytes go to."""

    def __init__(
        self,
        sock: socket.socket,
        unit: Unit[Any],
        cable: Line | None,
        closed: Callable[[_Connection], None],
    ) -> None:
        sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket = sock
        self.alive = True
        self.stream = Stream(sock.fileno(), self._received, self.close)
        self.line = cable or Line(lan=True, write=self.stream.write, close=self.close)
        self._controller = unit.controller
        self._closed = closed

    def kill(self) -> None:
        self.alive = False
        self.stream.flood(0)
        if self.line.lan:  # a gateway's cable outlasts its connections
            self._controller.disconnect(self.line)

    def close(self) -> None:
        self.kill()
        self.stream.stop()
        self._closed(self)

    def outage(self, on: bool) -> None:
        drop_packets(self.socket, on)
        self.stream.hold(on)

    def _received(self, data: bytes) -> None:
        if sys.platform == "linux":  # a delayed ACK waits for the real clock
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        if self.alive:
            self._controller.receive(self.line, data)


class TcpPort:
    """Serves a unit on loopback, at a free port unless one is given.

    A gateway joins all its connections to the unit's one serial line. It has a
    supply of its own, so it stays open whatever the unit's LAN port or mains does.
    """

    def __init__(
        self,
        unit: Unit[Any],
        port: int = 0,
        *,
        host: str = DEFAULT_HOST,
        gateway: bool = False,
    ) -> None:
        check_host(host)
        self.unit = unit
        self.host = host
        self.port = port
        self.gateway = gateway
        # Handed to each new connection: a bridge's boot noise, or an old reply.
        self.greeting = b""
        self._socket: socket.socket | None = None
        self._listening = False
        self._connections: list[_Connection] = []
        self._cable = Line(lan=False, write=self._write_to_all) if gateway else None
        self._flood_rate = 0
        self._outage = False
        # Closed during an outage, of which the peer may learn only afterwards.
        self._closing: list[socket.socket] = []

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
        if self._cable:
            self.unit.controller.connect(self._cable)
        self._follow_unit()

    async def close(self) -> None:
        """Close every socket."""
        if self._socket:
            self.unit.detach(self._follow_unit)
            if self._cable:
                self.unit.controller.disconnect(self._cable)
            self._release()
            self.outage(False)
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
        for connection in self._living():
            connection.stream.flood(self._flood_rate)

    def outage(self, on: bool = True) -> None:
        """Let nothing pass either way, as if a cable were out somewhere between.

        The peer's kernel keeps sending again, on the real clock. What it has not
        given up arrives at its first try after the outage.
        """
        if on == self._outage:
            return
        if self._socket:
            drop_packets(self._socket, on)
        self._outage = on
        for connection in self._connections:
            connection.outage(on)
        while self._closing:
            self._closing.pop().close()
        self._follow_unit()

    def _closed(self, connection: _Connection) -> None:
        self._connections.remove(connection)
        if self._outage:
            self._closing.append(connection.socket)
        else:
            connection.socket.close()

    def _living(self) -> list[_Connection]:
        return [connection for connection in self._connections if connection.alive]

    def _write_to_all(self, data: bytes) -> None:
        for connection in self._living():
            connection.stream.write(data)

    def _bind(self) -> None:
        sock = socket.socket()
        try:
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            sock.bind((self.host, self.port))
        except OSError:
            sock.close()
            raise
        sock.setblocking(False)
        if self._outage:
            drop_packets(sock, True)
        self._socket, self.port = sock, sock.getsockname()[1]

    def _release(self) -> None:
        if self._socket:
            asyncio.get_running_loop().remove_reader(self._socket.fileno())
            self._socket.close()
        self._socket, self._listening = None, False

    def _follow_unit(self) -> None:
        unit = self.unit
        accepts = self.gateway or (unit.lan_open and not unit.refuses_connections)
        # In an outage not even a refusal gets out, and only a listener can drop it.
        self._listen(accepts or self._outage)
        if self.gateway or unit.lan_open:
            return
        if not unit.mains:
            self.kill_connections()
            return
        for connection in self._living():
            connection.close()

    def _listen(self, wanted: bool) -> None:
        if self._socket is None or wanted == self._listening:
            return
        if wanted:
            self._socket.listen()
            self._listening = True
            asyncio.get_running_loop().add_reader(
                self._socket.fileno(), self._accept, self._socket
            )
        else:
            # A socket that is bound but not listening refuses, and keeps the number.
            self._release()
            self._bind()

    def _accept(self, listener: socket.socket) -> None:
        try:
            sock, _ = listener.accept()
        except BlockingIOError, ConnectionError:
            return
        if self.unit.traits.single_connection and self._occupied():
            sock.close()
            return
        connection = _Connection(sock, self.unit, self._cable, self._closed)
        self._connections.append(connection)
        if self._outage:  # it was established just before
            connection.outage(True)
        connection.stream.write(self.greeting)
        if not self.gateway:
            self.unit.controller.connect(connection.line)
        connection.stream.flood(self._flood_rate)

    def _occupied(self) -> bool:
        # A client that closes and reconnects at once must not find itself in the way.
        for connection in list(self._connections):
            connection.stream.read()
        return bool(self._living())
