"""Sony's three links, its login and sleep, an independent client, and replay."""

import asyncio
from random import Random
import re

import pytest
import serial_asyncio
from sony_projector_protocol.adcp import AdcpClient
from sony_projector_protocol.exceptions import (
    ProjectorAuthenticationError,
    ProjectorProtocolError,
)
from sony_projector_protocol.transport import StreamTransport

from projector_emulator import MODELS, PtyPort, TcpPort, create, load_replay

from .conftest import Wire
from .sony_wire import HASH, LOCKED, POWER, say, talk
from .test_replay import download, row
from .wire import DELL_POWER


@pytest.fixture
def cable(stack, dial):
    async def cable(model="generic", power="on", **traits):
        unit = create("sony", model, power=power, **traits)
        port = await stack.enter_async_context(TcpPort(unit, gateway=True))
        return unit, await dial(port)

    return cable


async def test_without_a_password_it_greets_and_closes_when_idle(start):
    _, wire = await start("sony")
    assert await wire.ask(wait=59) == b"NOKEY\r\n"
    assert await say(wire, POWER, 59) == '"on"'
    assert not wire.closed
    await asyncio.sleep(2)
    assert wire.closed


async def test_the_login_of_the_manual(start):
    unit, wire = await start("sony", **LOCKED)
    assert await wire.ask() == b"1a2b3c4d\r\n"
    await talk(wire, f'{HASH} -> OK\n{POWER} -> "on"')
    assert unit.hazards == []


async def test_each_connection_has_its_own_challenge(start, dial):
    _, wire = await start("sony", password="Projector")
    first, second = await wire.ask(), await (await dial(wire.port)).ask()
    assert re.fullmatch(rb"[0-9a-f]{8}\r\n", first)
    assert first != second


@pytest.mark.parametrize(("line", "hazards"), [(HASH.upper(), 0), ('power "off"', 1)])
async def test_a_refused_connection_stays_refused(start, line, hazards):
    unit, wire = await start("sony", **LOCKED)
    await talk(wire, f"{line} -> err_auth\n{HASH} -> err_auth")
    assert (unit.power, unit.failed_logins, len(unit.hazards)) == ("on", 1, hazards)


async def test_many_failures_lock_the_right_password_out(start, dial):
    unit, wire = await start("sony", **LOCKED)
    for _ in range(5):
        assert unit.hazards == []
        assert await say(await dial(wire.port), "0" * 64) == "err_auth"
    assert len(unit.hazards) == 1
    assert await say(await dial(wire.port), HASH, 59) == "err_auth"
    assert await say(await dial(wire.port), HASH) == "OK"


async def test_a_host_that_is_not_listed_is_dropped_ungreeted(start):
    _, wire = await start("sony", host_listed=False)
    assert (await wire.ask(), wire.closed) == (b"", True)


async def test_two_connections_may_overlap_but_not_two_requests(start, dial):
    unit, wire = await start("sony")
    other = await dial(wire.port)
    await wire.ask()
    wire.send(b"input ?\r\n")
    assert await say(other, POWER) == '"on"'
    assert (await wire.ask(), unit.hazards) == (b'"hdmi1"\r\n', [])
    await wire.ask(b"input ?\r\nblank ?\r\n")
    assert len(unit.hazards) == 1


async def test_a_gateway_has_no_greeting_login_or_idle_limit(cable):
    _, wire = await cable(**LOCKED, host_listed=False)
    assert await wire.ask(wait=100) == b""
    assert await say(wire, POWER) == '"on"'


@pytest.mark.parametrize(("rate", "reply"), [(38400, '"on"'), (9600, None)])
async def test_the_serial_port(stack, rate, reply):
    port = await stack.enter_async_context(
        PtyPort(create("sony", power="on", **LOCKED))
    )
    transport, wire = await serial_asyncio.create_serial_connection(
        asyncio.get_running_loop(), Wire, port.path, baudrate=rate
    )
    stack.callback(transport.abort)
    assert await wire.ask() == b""
    assert await say(wire, POWER) == reply


@pytest.mark.parametrize("probe", [b"\r*pow=?#\r", b"~00124 1\r", DELL_POWER])
async def test_a_foreign_probe_spoils_the_next_line_for_a_minute(cable, probe):
    _, wire = await cable()
    assert not await wire.ask(probe, 59)
    await talk(wire, f'{POWER} -> err_cmd\n{POWER} -> "on"')
    await wire.ask(probe, 61)
    assert await say(wire, POWER) == '"on"'


async def test_line_ends_and_length(cable):
    _, wire = await cable()
    assert await wire.ask(b"input ?\n") == b"err_cmd\r\n"
    assert await wire.ask(b"input ?\r") == b""
    assert await wire.ask(b"\n") == b'"hdmi1"\r\n'
    assert await say(wire, "input ".ljust(510, "x")) == "err_option"
    assert await say(wire, "input ".ljust(511, "x")) == "err_cmd"


@pytest.mark.parametrize("model", MODELS["sony"])
async def test_every_model_outlives_noise(cable, model):
    _, wire = await cable(model)
    await wire.ask(Random(1).randbytes(5000) + b"\r\n")
    assert await say(wire, POWER) == '"on"'


async def test_a_sleeping_home_unit_is_silent_for_ten_seconds(cable):
    unit, wire = await cable("sleeping", "off")
    assert await say(wire, 'power "on"', 9) is None
    assert await say(wire, POWER, 1.1) is None
    assert await say(wire, POWER, 31) == '"standby"'
    assert await say(wire, POWER, 10.1) is None
    assert await say(wire, 'power "on"') == "ok"
    assert unit.power == "warming"


async def test_low_power_standby_leaves_the_network(cable):
    unit, wire = await cable("fhz120")
    await talk(wire, 'standby_mode "low" -> ok\npower "off" -> ok')
    await asyncio.sleep(120)
    assert (unit.power, unit.lan_open) == ("cooling", True)
    await asyncio.sleep(10)
    assert (unit.power, unit.lan_open) == ("off", False)
    await talk(wire, 'power "on" -> err_cmd\npower "on" -> ok')
    assert unit.lan_open


@pytest.fixture
def peer(stack):
    """Connect PyPI's sony-projector-protocol, on loopback and without its search."""

    async def peer(unit, password):
        port = await stack.enter_async_context(TcpPort(unit))
        transport = StreamTransport(port.host, port.port, terminator=b"\r\n")
        client = AdcpClient(port.host, password=password, transport=transport)
        stack.push_async_callback(client.close)
        await client.connect()
        return client

    return peer


@pytest.mark.parametrize("password", ["", "Projector"])
async def test_an_evening_with_an_independent_client(peer, password):
    unit = create("sony", "xw6100", password=password)
    client = await peer(unit, password)
    assert await client.get_power() == "standby"
    assert (await client.get_identity()).model == "VPL-XW6100"
    await client.set_power(True)
    await asyncio.sleep(22)
    assert await client.get_power() == "on"
    await client.set_input("hdmi2")
    with pytest.raises(ProjectorProtocolError, match="err_inactive"):
        await client.set_picture_mode("game")
    await asyncio.sleep(5)
    await client.set_picture_mode("bright_cinema")
    await client.set_hdmi2_dynamic_range("full")
    assert (unit.settings["source"], unit.settings["color_mode"]) == (
        "hdmi_2",
        "bright_cinema",
    )
    assert await client.get_hdmi2_dynamic_range() == "full"
    assert await client.get_signal() == "3840x2160/60p"
    assert (await client.get_timer(), await client.get_temperature()) == (63, 23.0)
    unit.settings["errors"] = "err_temp err_fan"
    assert await client.get_error() == ["err_temp", "err_fan"]
    await client.set_power(False)
    assert (unit.power, unit.hazards) == ("cooling", [])


async def test_the_independent_client_with_a_wrong_password(peer):
    with pytest.raises(ProjectorAuthenticationError, match="err_auth"):
        await peer(create("sony", password="Projector"), "projector")


@pytest.fixture
def play(serve, tmp_path):
    async def play(*pairs):
        lines = ([f"{t}\r\n".encode() if t else b"" for t in pair] for pair in pairs)
        path = tmp_path / "diagnostics.json"
        path.write_text(download(*(row(*pair) for pair in lines), protocol="sony"))
        unit = load_replay(path)
        return unit, await serve(unit)

    return play


async def test_a_replay_follows_the_power_and_plays_no_login(play):
    said = {"saving_standby": "off", "startup": "warming", "cooling2": "cooling"}
    unit, wire = await play(
        ("", "1a2b3c4d"), (HASH, "OK"), *((POWER, f'"{word}"') for word in said)
    )
    assert await wire.ask() == b"NOKEY\r\n"
    for word, state in said.items():
        assert (await say(wire, POWER), unit.power) == (f'"{word}"', state)


async def test_a_replay_takes_on_what_the_recorded_unit_has(play):
    unit, wire = await play(
        (POWER, '"on"'),
        ("input ? --info", '{"type":"menu_sel","range":["hdmi1","rgb1","new9"]}'),
        ("input ?", '"rgb1"'),
        ("volume ? --info", '{"type":"menu_num","range":{"min":0,"max":30}}'),
        ("volume ?", "7"),
        ("light_output_mode ?", '"mid"'),
        ("hue ? --info", '{"range":{"min":"x"}}'),
        ("hdr ?", "err_cmd"),
    )
    assert [unit.settings[key] for key in ("source", "volume", "lamp_mode")] == [
        "vga_1",
        7,
        "medium",
    ]
    await talk(
        wire,
        """
        input "new9" -> ok
        input ? -> "new9"
        input "hdmi2" -> err_option
        volume --rel 1 -> ok
        volume ? -> 8
        volume 31 -> err_val
        hue 100 -> ok
        hdr ? -> err_cmd
        """,
    )
