"""Puts the demo together, and takes it apart again."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
import secrets
from tempfile import TemporaryDirectory
from typing import Any

from aiohttp import ClientError, ClientSession

from .. import PtyPort, TcpPort, Unit, create
from .api import Api
from .configuration import HOST, SOCKET, write_configuration
from .dashboard import Dashboard
from .errors import DemoError
from .mains import SOCKET_OFF_AFTER, follow_socket
from .process import Core, choose_port

USERNAME = "demo"
WARM_UP, COOL_DOWN = 8, 5
ON_SOCKET = "viewsonic"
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


@asynccontextmanager
async def running_demo(port: int | None = None) -> AsyncIterator[Demo]:
    """Start everything; on leaving, no process, port or file of it remains."""
    port = choose_port(port)
    url, password = f"http://{HOST}:{port}", secrets.token_hex(6)
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="projector-demo-")))
        write_configuration(folder, port)
        links: list[TcpPort | PtyPort] = [
            TcpPort(_unit("viewsonic")),
            # Other Optomas say "on" at once, which would hide the warm-up.
            TcpPort(_unit("optoma", reads_off_while_warming=True)),
            PtyPort(_unit("dell"), folder / "dell"),
        ]
        for link in links:
            await stack.enter_async_context(link)
        core = Core(folder)
        await core.start()
        stack.push_async_callback(core.stop)
        api = Api(await stack.enter_async_context(ClientSession()), url)
        try:
            await _wait_for(core, api.awaits_owner)
            await api.create_owner(USERNAME, password)
            await _wait_for(core, lambda: _has_started(api))
            projectors = {link.unit.brand: await _add(api, link) for link in links}
            plugged = projectors[ON_SOCKET]
            await api.set_options(
                plugged.entry_id,
                {"wake_with": SOCKET, "socket_off_after": SOCKET_OFF_AFTER},
            )
            dashboard = Dashboard(api, on_socket=plugged.entry_id)
            await dashboard.create()
        except (ClientError, DemoError) as error:
            raise core.failure(f"could not be set up: {error}") from error
        stack.callback(asyncio.create_task(dashboard.follow()).cancel)
        stack.callback(asyncio.create_task(follow_socket(api, plugged.unit)).cancel)
        yield Demo(url, password, core, api, projectors)


def _unit(brand: str, **traits: Any) -> Unit[Any]:
    return create(brand, warm_up=WARM_UP, cool_down=COOL_DOWN, **traits)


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
        {"next_step_id": step}, form, {"model": link.unit.model}
    )
    return Projector(link.unit, place, entry_id)
