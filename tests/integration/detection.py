"""Run detection against an emulated unit, by each way that leads to one."""

from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import replace
from unittest.mock import patch

from custom_components.projector_control.client import (
    BRANDS,
    detect_network,
    detect_own_ports,
    detect_serial,
)
from projector_emulator import PtyPort, TcpPort, create
from tests.rig import now

HOST = "127.0.0.1"
USUAL_PORTS = {
    "viewsonic": 4661,
    "optoma": 23,
    "benq": 8000,
    "epson": 3629,
    "sony": 53595,
    "pjlink": 4352,
}
ON_A_CABLE = ("viewsonic", "optoma", "dell", "benq", "epson", "acer", "sony")
# The ways to a projector, the brands that have each, and the seconds it may take.
WAYS = {
    "serial": (ON_A_CABLE, 8),
    "gateway": (ON_A_CABLE, 8),
    "typed port": (USUAL_PORTS, 8),
    "typed usual port": (USUAL_PORTS, 4),
    "only a host": (USUAL_PORTS, 4),
    "own ports": (USUAL_PORTS, 3.1),
}


def silent_unit():
    return create("viewsonic", standby_power_reply="silent")


@asynccontextmanager
async def host_with(units, *, others="refused", gateway=False):
    """Put units on brands' usual ports, for which free loopback ports stand in.

    The other usual ports are refused, silent, or dead: they drop every packet.
    """
    async with AsyncExitStack() as stack:
        ports = {}
        for slug in USUAL_PORTS:
            unit = units.get(slug) or silent_unit()
            port = TcpPort(unit, gateway=gateway and slug in units)
            ports[slug] = await stack.enter_async_context(port)
            if slug not in units and others == "refused":
                unit.cut_mains()
            port.outage(slug not in units and others == "dead")
        moved = {slug: replace(BRANDS[slug], port=ports[slug].port) for slug in ports}
        with patch.dict(BRANDS, moved):
            yield ports


def numbers(ports):
    return [port.port for port in ports.values()]


async def reach(unit, way, **given):
    if way == "serial":
        async with PtyPort(unit) as port:
            return await detect_serial(port.path, **given)
    if way in ("gateway", "typed port"):
        async with TcpPort(unit, gateway=way == "gateway") as port:
            return await detect_network(HOST, port.port, **given)
    async with host_with({unit.brand: unit}, others="silent") as ports:
        if way == "own ports":
            return await detect_own_ports(HOST, numbers(ports))
        number = ports[unit.brand].port if way == "typed usual port" else None
        return await detect_network(HOST, number, **given)


async def detected(unit, way, within=30, **given):
    """Return the find, having checked that it is right, in time and harmless."""
    before, started = (unit.power, dict(unit.settings)), now()
    found = await reach(unit, way, **given)
    case = f"{unit.model}, {unit.power}"
    assert found.protocol == unit.brand, case
    assert now() - started < within, case
    assert (unit.power, unit.settings, unit.hazards) == (*before, []), case
    asked = {record.kind for record in unit.log if b"modelname" not in record.raw}
    assert asked <= {"power_query", "handshake", "junk"}, case
    if way == "serial":
        assert found.endpoint.baudrate == unit.traits.baudrate, case
    return found


def heard(unit):
    return b"".join(record.raw for record in unit.log)
