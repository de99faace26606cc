"""Moving bytes between a descriptor and a unit, without tasks or blocking."""

import asyncio
from collections.abc import Callable
import os

READ_SIZE = 4096
# Output beyond this is lost, like that of a unit whose peer does not read.
OUTPUT_LIMIT = 65536
FLOOD_RATE = 100_000
# A flood is paced by a timer, so that the loop still idles and a test clock can skip.
FLOOD_TICK = 0.01
FLOOD_BYTE = b"\xaa"


class Stream:
    """A non-blocking descriptor in the running loop. Its owner closes it."""

    def __init__(
        self,
        descriptor: int,
        received: Callable[[bytes], None],
        ended: Callable[[], None],
    ) -> None:
        self._loop = asyncio.get_running_loop()
        self._descriptor = descriptor
        self._received = received
        self._ended = ended
        self._output = b""
        self._flood: asyncio.TimerHandle | None = None
        self._stopped = False
        self._held = False
        os.set_blocking(descriptor, False)
        self._loop.add_reader(descriptor, self.read)

    def read(self) -> None:
        """Hand over what has arrived."""
        try:
            data = os.read(self._descriptor, READ_SIZE)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if data:
            self._received(data)
        else:
            self._ended()

    def write(self, data: bytes) -> None:
        """Send bytes now, or as soon as the peer takes them."""
        if self._stopped:
            return
        if self._output or self._held:
            self._output += data[: max(0, OUTPUT_LIMIT - len(self._output))]
        elif rest := self._push(data):
            self._output = rest
            self._loop.add_writer(self._descriptor, self._drain)

    def hold(self, on: bool) -> None:
        """Keep output back, or send what was kept."""
        self._held = on
        if on:
            self._loop.remove_writer(self._descriptor)
        elif self._output:
            self._loop.add_writer(self._descriptor, self._drain)

    def flood(self, rate: int) -> None:
        """Send this many bytes a second for as long as they are taken; 0 stops."""
        if self._flood:
            self._flood.cancel()
            self._flood = None
        if rate and not self._stopped:
            if not self._output and not self._held:
                self._push(FLOOD_BYTE * max(1, int(rate * FLOOD_TICK)))
            self._flood = self._loop.call_later(FLOOD_TICK, self.flood, rate)

    def stop(self) -> None:
        """Leave the loop."""
        self._stopped = True
        self.flood(0)
        self._loop.remove_reader(self._descriptor)
        self._loop.remove_writer(self._descriptor)

    def _push(self, data: bytes) -> bytes:
        try:
            return data[os.write(self._descriptor, data) :]
        except BlockingIOError:
            return data
        except OSError:
            return b""  # the peer is gone, which the next read reports

    def _drain(self) -> None:
        self._output = self._push(self._output)
        if not self._output:
            self._loop.remove_writer(self._descriptor)
