"""Gateways and proxies behind a URL, and why a link does not open."""

import asyncio
from contextlib import AsyncExitStack
import logging
import re
import socket
from urllib.parse import parse_qs, urlsplit

import pytest
import serialx

from projector_emulator import create
from tests.gateways import KEY, EspHomeProxy, EspHomeProxyWithoutAdapter, Rfc2217Gateway
from tests.rig import Rig, fails, now

from .flow import connect, submit, suggested

every_gateway = pytest.mark.parametrize("kind", [Rfc2217Gateway, EspHomeProxy])
SHARED_PROXY = "esphome-hass://esphome/01JENTRY?port_name=RS232"


@pytest.fixture
async def behind(hass, plug_in):
    """Return a function that puts an emulated unit behind a gateway."""
    async with AsyncExitStack() as gateways:

        async def behind(kind, brand="viewsonic", **traits):
            target = await plug_in(create(brand, power="on", **traits))
            return await gateways.enter_async_context(kind(target))

        yield behind
        for entry in hass.config_entries.async_entries():
            await hass.config_entries.async_unload(entry.entry_id)


@pytest.fixture(autouse=True)
def no_key_is_logged(caplog):
    for logger in ("custom_components", "homeassistant"):
        caplog.set_level(logging.DEBUG, logger)
    yield
    log = "".join(map(caplog.handler.format, caplog.get_records("call")))
    assert [part for part in re.findall(r"\w+", KEY) if part in log] == []


@pytest.fixture
def dead_port(socket_enabled):
    """Return a port that neither accepts nor refuses, as its queue is full."""
    with (
        socket.create_server(("127.0.0.1", 0), backlog=0) as server,
        socket.create_connection(server.getsockname()),
    ):
        yield server.getsockname()[1]


def causes_logged(caplog):
    return [r for r in caplog.records if r.name.endswith(".transport")]


async def add_by_url(hass, gateway):
    unit = gateway.target.unit
    result = await connect(hass, {"device": gateway.url})
    assert result["step_id"] == "model", result["errors"]
    result = await submit(hass, result, {"model": unit.model})
    assert result["data"]["baudrate"] == unit.traits.baudrate
    rig = Rig(hass, unit, gateway.target, result["result"])
    await rig.shows("source", "hdmi_1", within=30)
    return rig


@every_gateway
@pytest.mark.parametrize("brand", ["viewsonic", "optoma", "dell"])
async def test_adding_and_using_a_projector(hass, behind, kind, brand):
    rig = await add_by_url(hass, await behind(kind, brand))
    await rig.call("select_source", source="vga_1")
    assert rig.unit.settings["source"] == "vga_1"


@every_gateway
async def test_a_gateway_that_takes_nine_seconds_to_open(hass, behind, kind):
    gateway = await behind(kind, baudrate=19200)  # not the first rate to be tried
    gateway.delay = 9
    assert (await add_by_url(hass, gateway)).state() == "on"


@pytest.mark.parametrize(("kind", "cause"), [
    (Rfc2217Gateway, "gateway_unreachable"),
    (EspHomeProxy, "esphome_unreachable"),
])  # fmt: skip
async def test_each_outage_logs_its_cause_once(hass, behind, caplog, kind, cause):
    gateway = await behind(kind)
    rig = await add_by_url(hass, gateway)
    for outages in (1, 2):
        await gateway.__aexit__()
        await asyncio.sleep(1)
        with fails(cause):
            await rig.call("select_source", source="hdmi_2")
        await rig.shows("projector", "unavailable", within=60)
        await gateway.__aenter__()
        await rig.shows("projector", "on", within=15)
        assert len(causes_logged(caplog)) == outages
    assert not [r for r in causes_logged(caplog) if "127.0.0.1" in r.message]


async def test_a_gateway_like_ser2net_is_pointed_to_raw_mode(hass, behind):
    gateway = await behind(Rfc2217Gateway)
    gateway.acknowledges_masks, started = False, now()
    result = await connect(hass, {"device": gateway.url})
    assert result["errors"] == {"base": "rfc2217_failed"}
    assert now() - started < 11


async def test_a_healthy_connection_is_closed_in_good_order(hass, behind):
    gateway = await behind(Rfc2217Gateway)
    rig = await add_by_url(hass, gateway)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    await asyncio.sleep(1)
    assert (rig.port.connections, gateway.resets) == (0, 0)


async def test_an_rfc2217_gateway_that_hangs_up(hass, plug_in):
    port = await plug_in(create("viewsonic", single_connection=True))
    _, other = await asyncio.open_connection(port.host, port.port)
    result = await connect(hass, {"device": f"rfc2217://127.0.0.1:{port.port}"})
    other.close()
    assert result["errors"] == {"base": "connection_lost"}


@pytest.mark.parametrize(("right", "wrong", "cause", "logged"), [
    ("key=Zm9y", "key=AAAA", "esphome_key", "Invalid encryption key"),
    ("key=Zm9y", "key=", "esphome_key", "Malformed PSK"),
    (f"&key={KEY}", "", "esphome_key", "requires encryption"),
    ("RS232", "RS485", "invalid_address", "does not exist"),
    ("127.0.0.1", "", "invalid_address", "missing a hostname"),
    ("/?port_name=RS232", "", "invalid_address", "could not be cast"),
    ("esphome", "esp", "invalid_address", "No handler"),
], ids=["key", "short key", "no key", "name", "host", "port", "scheme"])  # fmt: skip
async def test_a_mistake_in_a_proxys_url(
    hass, behind, caplog, right, wrong, cause, logged
):
    proxy = await behind(EspHomeProxy)
    typed = proxy.url.replace(right, wrong)
    result = await connect(hass, {"device": typed})
    assert result["errors"] == {"base": cause}
    assert suggested(result)["device"] == typed
    [record] = causes_logged(caplog)
    assert (record.levelname, logged in record.message) == ("WARNING", True)
    assert (await submit(hass, result, {"device": proxy.url}))["step_id"] == "model"


async def test_an_adapter_that_is_pulled_from_its_proxy(hass, behind):
    proxy = await behind(EspHomeProxyWithoutAdapter)
    result = await connect(hass, {"device": proxy.url})
    assert result["errors"] == {"base": "esphome_no_adapter"}


async def test_a_plus_in_a_proxys_password_is_kept(hass, plug_in, monkeypatch):
    passwords = []

    async def note(loop, factory, url, *args, **kwargs):
        passwords.extend(parse_qs(urlsplit(url).query)["password"])  # as serialx does
        raise TimeoutError

    monkeypatch.setattr(serialx, "create_serial_connection", note)
    await connect(hass, {"device": "esphome://127.0.0.1/?port_name=A&password=a+b"})
    assert passwords == ["a+b"]


async def test_esphome_has_not_loaded_yet(hass, add):
    rig = await add(link="serial", data={"device": SHARED_PROXY}, wait=False)
    with fails("esphome_not_loaded"):
        await rig.call("turn_on")
    result = await connect(hass, {"device": SHARED_PROXY}, rig.entry)
    assert result["errors"] == {"base": "esphome_not_loaded"}


@pytest.mark.parametrize(("scheme", "cause"), [
    ("socket", "gateway_unreachable"),
    ("rfc2217", "gateway_unreachable"),
    ("esphome", "esphome_unreachable"),
])  # fmt: skip
async def test_a_dead_gateway_is_tried_once(hass, plug_in, dead_port, scheme, cause):
    started = now()
    result = await connect(hass, {"device": f"{scheme}://127.0.0.1:{dead_port}"})
    assert result["errors"] == {"base": cause}
    assert now() - started == pytest.approx(10, abs=0.5)


async def test_a_library_error_of_no_known_kind(hass, plug_in, monkeypatch, caplog):
    async def fail(loop, factory, url, *args, **kwargs):
        raise RuntimeError(f"out of order: {url}")

    monkeypatch.setattr(serialx, "create_serial_connection", fail)
    result = await connect(hass, {"device": f"esphome://127.0.0.1/?key={KEY}"})
    assert result["errors"] == {"base": "open_failed"}
    assert "RuntimeError: out of order" in caplog.text


@pytest.mark.parametrize("scheme", [None, "socket", "rfc2217"])
async def test_a_host_whose_first_address_is_dead(
    hass, behind, dead_port, monkeypatch, scheme
):
    gateway = await behind(Rfc2217Gateway)
    port = gateway.port if scheme == "rfc2217" else gateway.target.port

    async def look_up(*args, **kwargs):
        return [
            (socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP, "", address)
            for address in [("127.0.0.1", dead_port), ("127.0.0.1", port)]
        ]

    monkeypatch.setattr(hass.loop, "getaddrinfo", look_up)
    place = f"beamer.invalid:{port}"
    fields = {"device": f"{scheme}://{place}"} if scheme else {"host": place}
    assert (await connect(hass, fields))["step_id"] == "model"


@every_gateway
async def test_a_sony_gets_its_even_parity(hass, behind, kind):
    gateway = await behind(kind, "sony")
    result = await connect(hass, {"device": gateway.url})
    rig = Rig(hass, gateway.target.unit, gateway.target, result["result"])
    await rig.shows("source", "hdmi_1", within=30)
