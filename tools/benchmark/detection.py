"""How long the config flow takes to find a projector, or to say that there is none."""

import asyncio
from collections.abc import Iterable
from contextlib import AsyncExitStack, suppress
from ipaddress import IPv4Network
import socket
from time import monotonic
from typing import Any

from homeassistant.config_entries import SOURCE_USER, ConfigFlowResult
from homeassistant.core import HomeAssistant

from projector_emulator import PtyPort, TcpPort, Unit, create
from projector_emulator.demo.configuration import DOMAIN

from . import bare
from .figures import Figure
from .home import running_home
from .units import NAMES

_HOSTS = [str(host) for host in IPv4Network("127.0.77.0/24").hosts()]
_PORTS = {
    "viewsonic": 4661,
    "optoma": 23,
    "pjlink": 4352,
    "benq": 8000,
    "epson": 3629,
    "sony": 53595,
}
_SEARCHED = ("viewsonic", "pjlink", "epson", "sony")
_FACTORY_RATES = {
    "viewsonic": (115200, 19200),
    "optoma": (9600, 19200),
    "dell": (19200,),
    "benq": (115200, 9600),
    "epson": (9600,),
    "acer": (9600,),
    "sony": (38400,),
}
_RATE_COUNT = 8  # that the makers document, from 2400 to 115200
_POWERS = ("on", "off")
# A PJLink unit may take this long to greet, so no search can give a host less.
_SLOWEST_GREETING = 2


async def _flow(
    hass: HomeAssistant, way: str, **typed: Any
) -> tuple[float, ConfigFlowResult]:
    """Time the flow's progress step, and return what follows it."""
    flows = hass.config_entries.flow
    flow_id = (await flows.async_init(DOMAIN, context={"source": SOURCE_USER}))[
        "flow_id"
    ]
    started = monotonic()
    result = await flows.async_configure(flow_id, {"next_step_id": way})
    if typed:
        result = await flows.async_configure(flow_id, typed)
    while flows.async_get(flow_id)["step_id"] == result["step_id"]:  # noqa: ASYNC110
        await asyncio.sleep(0.01)
    return monotonic() - started, await flows.async_configure(flow_id)


async def _detect(
    hass: HomeAssistant, unit: Unit[Any], way: str, **typed: Any
) -> float:
    """Time detection, and check that it has named the unit's protocol."""
    seconds, result = await _flow(hass, way, **typed)
    if "result" in result:  # with nothing left to ask, there is an entry
        assert result["result"].data["protocol"] == unit.brand
        await hass.config_entries.async_remove(result["result"].entry_id)
    else:
        assert result["description_placeholders"] == {"brand": NAMES[unit.brand]}, (
            result
        )
    assert not unit.hazards or way == "serial", unit.hazards
    return seconds


async def _serial(hass: HomeAssistant) -> list[Figure]:
    async def found(brand: str, rate: int, power: Any) -> float:
        unit = create(brand, power=power, baudrate=rate)
        async with PtyPort(unit) as port:
            return await _detect(hass, unit, "serial", device=port.path)

    async def silent() -> float:
        unit = create("viewsonic")
        unit.cut_mains()
        async with PtyPort(unit) as port:
            seconds, result = await _flow(hass, "serial", device=port.path)
        assert result["errors"] == {"base": "no_answer_serial"}
        return seconds

    silence, *finds = await asyncio.gather(
        silent(),
        *(
            found(brand, rate, power)
            for brand, rates in _FACTORY_RATES.items()
            for rate in rates
            for power in _POWERS
        ),
    )
    name = f"serial port at a factory rate, found, worst of {len(finds)}"
    floor = _RATE_COUNT * await bare.slow_read()
    return [
        Figure(name, "s", max(finds), 8, await bare.one_exchange()),
        Figure("silent serial port, reported", "s", silence, 30, floor),
    ]


def _refuse(stack: AsyncExitStack, host: str, ports: Iterable[int]) -> None:
    """Hold ports closed. This fails if another program would be asked there."""
    for port in ports:
        held = stack.enter_context(socket.socket())
        held.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        with suppress(PermissionError):
            held.bind((host, port))


async def _host_only(hass: HomeAssistant) -> list[Figure]:
    hosts, finds = iter(_HOSTS[1:]), []

    async def find(brand: str, power: Any) -> None:
        unit, host = create(brand, power=power), next(hosts)
        async with AsyncExitStack() as stack:
            _refuse(stack, host, set(_PORTS.values()) - {_PORTS[brand]})
            try:
                await stack.enter_async_context(TcpPort(unit, _PORTS[brand], host=host))
            except PermissionError:  # Optoma's port 23 needs root
                return
            finds.append(await _detect(hass, unit, "network", host=host))

    async def find_among_silent_ports(power: Any) -> None:
        """PJLink waits for a maker's own protocol, if another port stays open."""
        unit, host = create("pjlink", power=power), next(hosts)
        async with AsyncExitStack() as stack:
            await stack.enter_async_context(TcpPort(unit, _PORTS["pjlink"], host=host))
            await _stay_silent(stack, host, set(_PORTS.values()) - {_PORTS["pjlink"]})
            finds.append(await _detect(hass, unit, "network", host=host))

    await asyncio.gather(
        *(find(brand, power) for brand in _PORTS for power in _POWERS),
        *map(find_among_silent_ports, _POWERS),
    )
    name = f"only a host, found, worst of {len(finds)}"
    return [Figure(name, "s", max(finds), 4, await bare.one_exchange())]


async def _stay_silent(stack: AsyncExitStack, host: str, ports: Iterable[int]) -> None:
    """Accept connections and say nothing, which costs detection the most."""
    for port in ports:
        with suppress(PermissionError):
            loop = asyncio.get_running_loop()
            stack.callback(
                (await loop.create_server(asyncio.Protocol, host, port)).close
            )


async def _search(hass: HomeAssistant) -> list[Figure]:
    projectors = dict(zip(_HOSTS[50::60], _SEARCHED, strict=True))
    async with AsyncExitStack() as stack:
        for host in _HOSTS:
            ports = {_PORTS[brand] for brand in _SEARCHED}
            if brand := projectors.get(host):
                unit = create(brand)
                await stack.enter_async_context(TcpPort(unit, _PORTS[brand], host=host))
                ports.remove(_PORTS[brand])
            await _stay_silent(stack, host, ports)
        seconds, result = await _flow(hass, "search")
    assert result["data_schema"] is not None
    listed = result["data_schema"].schema["host"].config["options"]
    assert [option["value"] for option in listed] == list(projectors)
    name = "search of a /24 with 4 projectors and 250 silent hosts"
    return [Figure(name, "s", seconds, 15, _SLOWEST_GREETING)]


async def measure() -> list[Figure]:
    """Detect with brand, rate and port left to the flow."""
    async with running_home(_HOSTS[0]) as hass:
        return [*await _serial(hass), *await _host_only(hass), *await _search(hass)]
