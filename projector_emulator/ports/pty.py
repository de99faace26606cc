"""A unit's serial port, as a pseudo-terminal behind a stable symlink."""

from dataclasses import dataclass
import errno
import fcntl
import os
from pathlib import Path
import struct
import sys
import tempfile
import termios
import tty
from typing import Any, Self

from ..core.line import Line
from ..core.unit import Unit
from .stream import FLOOD_RATE, Stream

# Linux reports rates without a B constant, such as 14400, only in struct termios2.
_TCGETS2 = 0x802C542A
_TERMIOS2 = struct.Struct("4I20s2I")


def _rate(descriptor: int) -> int:
    if sys.platform == "linux":
        settings = fcntl.ioctl(descriptor, _TCGETS2, bytes(_TERMIOS2.size))
        return int(_TERMIOS2.unpack(settings)[-1])
    return int(termios.tcgetattr(descriptor)[5])


@dataclass(slots=True)
class _Adapter:
    master: int
    # Held open so that the master sees no hang-up between two clients.
    slave: int
    stream: Stream
    line: Line


class PtyPort:
    """Serves a unit at `path`, or at a temporary path if none is given."""

    def __init__(
        self, unit: Unit[Any], path: str | os.PathLike[str] | None = None
    ) -> None:
        self.unit = unit
        self.path = "" if path is None else os.fspath(path)
        self._temporary = path is None
        self._started = False
        self._adapter: _Adapter | None = None
        self._flood_rate = 0

    async def __aenter__(self) -> Self:
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def start(self) -> None:
        """Create the device. Only a dangling symlink at its path is replaced."""
        if not self._started:
            self._open()

    async def close(self) -> None:
        """Remove the device."""
        if self._started:
            self._close()

    def unplug(self) -> None:
        """Pull the USB adapter: the path vanishes and an open client gets errors."""
        if adapter := self._adapter:
            self._adapter = None
            self.unit.controller.disconnect(adapter.line)
            adapter.stream.stop()
            Path(self.path).unlink(missing_ok=True)
            os.close(adapter.master)
            os.close(adapter.slave)

    def replug(self) -> None:
        """Plug the adapter in again: the same path, a new device."""
        if self._adapter:
            return
        link = Path(self.path)
        if link.exists():
            raise FileExistsError(errno.EEXIST, "File exists", self.path)
        link.unlink(missing_ok=True)
        master, slave = os.openpty()
        try:
            link.symlink_to(os.ttyname(slave))
        except OSError:
            os.close(master)
            os.close(slave)
            raise
        tty.setraw(slave)  # or the terminal would echo replies back to the unit
        stream = Stream(master, self._received, self.unplug)
        line = Line(lan=False, write=self._write)
        self.unit.controller.connect(line)
        self._adapter = _Adapter(master, slave, stream, line)
        stream.flood(self._flood_rate)

    def flood(self, on: bool = True, rate: int = FLOOD_RATE) -> None:
        """Send endless bytes, `rate` a second."""
        self._flood_rate = rate if on else 0
        if self._adapter:
            self._adapter.stream.flood(self._flood_rate)

    def _open(self) -> None:
        if self._temporary:
            self.path = str(Path(tempfile.mkdtemp(prefix="projector-")) / "tty")
        self.replug()
        self.unit.attach(self._ignore_lan)
        self._started = True

    def _close(self) -> None:
        self._started = False
        self.unit.detach(self._ignore_lan)
        self.unplug()
        if self._temporary:
            Path(self.path).parent.rmdir()

    def _ignore_lan(self) -> None:
        """Do nothing: a serial cable does not care about the network port."""

    def _in_tune(self) -> _Adapter | None:
        adapter = self._adapter
        if adapter and _rate(adapter.master) == self.unit.traits.baudrate:
            return adapter
        return None

    def _received(self, data: bytes) -> None:
        if adapter := self._in_tune():
            self.unit.controller.receive(adapter.line, data)

    def _write(self, data: bytes) -> None:
        if adapter := self._in_tune():
            adapter.stream.write(data)
