"""Home Assistant as a child process."""

import asyncio
from contextlib import suppress
import os
from pathlib import Path
import signal
import socket
import sys

from homeassistant.const import RESTART_EXIT_CODE

from .configuration import ADAPTER, HOST
from .errors import DemoError

DEFAULT_PORT = 8123
_STOP_TIMEOUT = 20
_LAUNCHER = Path(__file__).with_name("launcher.py")


def choose_port(wanted: int | None) -> int:
    """Return the wanted port; without one, the default or else any that is free."""
    with socket.socket() as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            sock.bind((HOST, DEFAULT_PORT if wanted is None else wanted))
        except OSError as error:
            if wanted is not None:
                raise DemoError(f"cannot use port {wanted}: {error.strerror}") from None
            sock.bind((HOST, 0))
        return int(sock.getsockname()[1])


class Core:
    """Home Assistant, running from a configuration folder at a loopback address."""

    _process: asyncio.subprocess.Process

    def __init__(self, folder: Path, address: str = HOST) -> None:
        self._folder = folder
        self._environment = {
            "PROJECTOR_DEMO_ADAPTER": f"{ADAPTER} {address}",
            # What a killed installer leaves behind then goes with the folder.
            "TMPDIR": str(folder),
        }
        self._stopped = False
        # Unlike core's own log file, this also holds a crash before logging starts.
        self.log_path = folder / "output.log"

    @property
    def log(self) -> str:
        """Everything that it has printed."""
        return self.log_path.read_text(errors="replace")

    @property
    def running(self) -> bool:
        """Whether the process is alive."""
        return self._process.returncode is None

    def failure(self, what: str) -> DemoError:
        """Describe a failure with the end of the log, which is about to be deleted."""
        tail = "\n".join(self.log.splitlines()[-30:])
        return DemoError(f"Home Assistant {what}. Its log ends:\n{tail}")

    async def start(self) -> None:
        """Start it in a process group of its own, so that all of it can be ended."""
        with self.log_path.open("ab") as log:
            self._process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-W", "default::DeprecationWarning"),
                *(_LAUNCHER, "--config", self._folder, "--log-no-color"),
                stdin=asyncio.subprocess.PIPE,
                stdout=log,
                stderr=log,
                cwd=self._folder,
                env=os.environ | self._environment,
                start_new_session=True,
            )

    async def wait(self) -> None:
        """Return when it is shut down, starting it again whenever it asks."""
        while (code := await self._process.wait()) == RESTART_EXIT_CODE:
            await self.start()
        if code:
            raise self.failure(f"ended with status {code}")

    async def stop(self) -> None:
        """End it, and anything that it started."""
        if self._stopped:
            return
        self._stopped = True
        try:
            with suppress(ProcessLookupError, TimeoutError):
                self._process.terminate()
                await asyncio.wait_for(self._process.wait(), _STOP_TIMEOUT)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            await self._process.wait()
