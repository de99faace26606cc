"""Puts the demo together, and takes it apart again."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
import secrets
from tempfile import TemporaryDirectory
from typing import Any

from aiohttp import ClientError, ClientSession

from .. import PtyPort, TcpPort, Unit, create
from ..ports.tcp import check_host
from .api import Api
from .configuration import HOST, SOCKET, write_configuration
from .dashboard import Dashboard
from .errors import DemoError
from .mains import SOCKET_OFF_AFTER, follow_socket
from .process import Core, choose_port
from .room import TELL_SIGNAL, add_movie_night, follow_player

USERNAME = "demo"
WARM_UP, COOL_DOWN = 8, 5
ON_SOCKET, ON_SERIAL = "viewsonic", "dell"
DEFAULT_PROTOCOLS = ("viewsonic", "optoma", "dell", "pjlink")
_TRAITS: dict[str, dict[str, Any]] = {
    # Other Optomas say "on" at once, which would hide the warm-up.
    "optoma": {"reads_off_while_warming": True},
    "acer": {"reads_off_for": 3},  # in proportion to the demo's short warm-up
}
# The first start installs the frontend and core's other requirements.
_START_TIMEOUT = 900


@dataclass(frozen=True)
class Projector:
    """An emulated projector that Home Assistant has an entry for."""

    unit: Unit[Any]
    place: str
    entry_id: str

    @property
    def on_socket(self) -> bool:
        """Whether it gets its mains from the demo's socket."""
        return self.unit.brand == ON_SOCKET


@dataclass(frozen=True)
class Demo:
    """A demo that is ready for use."""

    url: str
    password: str
    core: Core
    api: Api
    projectors: dict[str, Projector]  # by brand
    in_room: Projector  # the one that "Movie night" is for


@asynccontextmanager
async def running_demo(
    port: int | None = None,
    protocols: Iterable[str] = DEFAULT_PROTOCOLS,
    adapter_address: str = HOST,
) -> AsyncIterator[Demo]:
    """Start everything; on leaving, no process, port or file of it remains.

    The config flow's search covers the /24 around `adapter_address`.
    """
    check_host(adapter_address)
    port = choose_port(port)
    url, password = f"http://{HOST}:{port}", secrets.token_hex(6)
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="projector-demo-")))
        write_configuration(folder, port)
        links = [_link(protocol, folder) for protocol in dict.fromkeys(protocols)]
        for link in links:
            await stack.enter_async_context(link)
        core = Core(folder, adapter_address)
        await core.start()
        stack.push_async_callback(core.stop)
        api = Api(await stack.enter_async_context(ClientSession()), url)
        try:
            await _wait_for(core, api.awaits_owner)
            await api.create_owner(USERNAME, password)
            await _wait_for(core, lambda: _has_started(api))
            projectors = {link.unit.brand: await _add(api, link) for link in links}
            if plugged := projectors.get(ON_SOCKET):
                await api.set_options(
                    plugged.entry_id,
                    {"wake_with": SOCKET, "socket_off_after": SOCKET_OFF_AFTER},
                )
            brand = next(it for it in (*TELL_SIGNAL, *projectors) if it in projectors)
            in_room = projectors[brand]
            player = (await api.entities())[in_room.entry_id]["projector"]
            await add_movie_night(api, player, brand)
            dashboard = Dashboard(
                api, plugged.entry_id if plugged else None, in_room.entry_id
            )
            await dashboard.create()
        except (ClientError, DemoError) as error:
            raise core.failure(f"could not be set up: {error}") from error
        stack.callback(asyncio.create_task(dashboard.follow()).cancel)
        if plugged:
            stack.callback(asyncio.create_task(follow_socket(api, plugged.unit)).cancel)
        stack.callback(asyncio.create_task(follow_player(api, in_room.unit)).cancel)
        yield Demo(url, password, core, api, projectors, in_room)


def _link(protocol: str, folder: Path) -> TcpPort | PtyPort:
    traits = _TRAITS.get(protocol, {})
    unit = create(protocol, warm_up=WARM_UP, cool_down=COOL_DOWN, **traits)
    return PtyPort(unit, folder / protocol) if protocol == ON_SERIAL else TcpPort(unit)


async def _has_started(api: Api) -> bool:
    return bool((await api.command("get_config"))["state"] == "RUNNING")


async def _wait_for(core: Core, ready: Callable[[], Awaitable[bool]]) -> None:
    try:
        async with asyncio.timeout(_START_TIMEOUT):
            while not await ready():
                if not core.running or "Activating recovery mode" in core.log:
                    raise DemoError("it failed to start")
                await asyncio.sleep(0.25)
    except TimeoutError:
        raise DemoError(f"it did not start in {_START_TIMEOUT} s") from None


async def _add(api: Api, link: TcpPort | PtyPort) -> Projector:
    """Add a projector as a user would, leaving protocol and rate to detection."""
    form: dict[str, Any]
    if isinstance(link, TcpPort):
        step, form = "network", {"host": link.host, "port": link.port}
        place = f"LAN {link.host}:{link.port}"
    else:
        step, form = "serial", {"device": link.path}
        place = f"serial {link.path}"
    entry_id = await api.add_entry(
        user={"next_step_id": step},
        **{step: form},
        lookalike={"protocol": link.unit.brand},
        same_host={},  # they all share one loopback address
        model={"model": link.unit.model},
        sources={},
    )
    return Projector(link.unit, place, entry_id)
