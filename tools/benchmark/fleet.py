"""Many projectors, emulated in another process so that their CPU time is not ours."""

import asyncio
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from multiprocessing import get_context
from multiprocessing.connection import Connection
from time import monotonic, process_time
from typing import Any

from homeassistant.core import HomeAssistant

from projector_emulator import Record, TcpPort, create

from . import bare
from .home import Device, add
from .units import IN_A_CROWD, NAMES, usual_profile

# Every value is read within this time, so a shorter sample would be a biased one.
MINUTE = 60


@dataclass(frozen=True)
class Member:
    """One unit, which is on."""

    brand: str
    silent: bool = False
    port: int = 0

    async def add_to(self, hass: HomeAssistant, **options: Any) -> Device:
        """Give it an entry."""
        model = usual_profile(self.brand)
        return await add(hass, self.port, self.brand, model, **options)


def mixed(count: int) -> list[Member]:
    """Return the protocols in turn, with every tenth unit silent."""
    brands = list(NAMES)
    # Shifted by one in each 30, or only every other protocol would have silent units.
    return [
        Member(brands[(index + index // 30) % len(brands)], silent=index % 10 == 5)
        for index in range(count)
    ]


async def cpu_share(seconds: float = MINUTE) -> float:
    """Return the percentage of one core that this process takes, in all its threads."""
    started, used = monotonic(), process_time()
    await asyncio.sleep(seconds)
    return 100 * (process_time() - used) / (monotonic() - started)


@dataclass(frozen=True)
class Fleet:
    """The units that are being served."""

    members: list[Member]
    _pipe: Connection

    async def load(self, seconds: float = MINUTE) -> tuple[float, float]:
        """Return our share of a core, and how many requests a second the units get."""
        before = self._requests()
        share = await cpu_share(seconds)
        return share, (self._requests() - before) / seconds

    async def bare_share(self, rate: float) -> float:
        """Return the share of a core that bare sockets take for as many requests."""
        lines = [
            await bare.connect(member.brand, member.port)
            for member in self.members
            if not member.silent
        ]
        period = len(lines) / rate
        started, used = monotonic(), process_time()
        for turn in range(1, round(15 / period) + 1):
            await asyncio.gather(*(line.exchange() for line in lines))
            await asyncio.sleep(started + turn * period - monotonic())
        share = 100 * (process_time() - used) / (monotonic() - started)
        for line in lines:
            line.writer.close()
        return share

    def _requests(self) -> int:
        self._pipe.send(None)
        return int(self._pipe.recv())


def _emulate(members: list[Member], pipe: Connection) -> None:
    """Serve the units, and tell the count of requests when asked, until it closes."""
    requests = 0

    def count(record: Record) -> None:
        nonlocal requests
        requests += 1

    async def serve() -> None:
        async with AsyncExitStack() as ports:
            placed = []
            for member in members:
                unit = create(member.brand, power="on", **IN_A_CROWD)
                unit.on_request = count
                if member.silent:
                    unit.faults.add("ignore", times=None)
                port = await ports.enter_async_context(TcpPort(unit))
                placed.append(replace(member, port=port.port))
            pipe.send(placed)
            with suppress(EOFError):
                while True:
                    await asyncio.to_thread(pipe.recv)
                    pipe.send(requests)

    asyncio.run(serve())


@contextmanager
def served(members: list[Member]) -> Iterator[Fleet]:
    """Start the emulators' process."""
    context = get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_emulate, args=(members, theirs))
    process.start()
    theirs.close()  # so that its failure is an error here, and not an endless wait
    try:
        yield Fleet(ours.recv(), ours)
    finally:
        ours.close()
        process.join()
