"""Epson's own LAN port: the handshake, events, hazards and replay."""

import asyncio

import pytest

from projector_emulator import TcpPort, create, load_replay

from .test_epson import ERR, say
from .test_replay import REDACTED, download, row

NAME = "45 53 43 2F 56 50 2E 6E 65 74"
HELLO = f"{NAME} 10 03 00 00 00 00"
WELCOME = f"{NAME} 10 03 00 00 20 00"


def with_password(password):
    return f"{NAME} 10 03 00 00 00 01 01 01 " + password.ljust(16, b"\0").hex(" ")


def event(fields):
    return f"IMEVENT=0001 {fields}\r:".encode()


@pytest.fixture
def lan(start):
    async def lan(model="generic", **traits):
        unit, wire = await start("epson", model, **traits)
        assert await wire.ask(HELLO) == WELCOME
        return unit, wire

    return lan


@pytest.mark.parametrize(
    ("traits", "hello", "status"),
    [
        ({}, HELLO, "20"),
        ({}, with_password(b"unneeded"), "20"),
        ({"password": "a@1"}, with_password(b"a@1"), "20"),
        ({"password": "x" * 16}, with_password(b"x" * 16), "20"),
        ({}, f"{NAME} 10 03 00 01 00 00", "40"),
        ({"handshake_status": "40"}, HELLO, "40"),
        ({"password": "a@1"}, HELLO, "41"),
        ({"password": "a@1"}, with_password(b"a@12"), "43"),
        ({"password": "a@1", "protected": True}, with_password(b"a@1"), "45"),
        ({}, f"{NAME} 10 01 00 00 00 00", "45"),
        ({"busy": True}, HELLO, "53"),
        ({}, f"{NAME} 20 03 00 00 00 00", "55"),
    ],
)
async def test_the_handshake(start, traits, hello, status):
    unit, wire = await start("epson", **traits)
    replies = [await wire.ask(byte, 0.05) for byte in hello.split()]
    assert "".join(replies) == replies[-1] == f"{NAME} 10 03 00 00 {status} 00"
    assert wire.closed is (status != "20")
    assert [(r.kind, r.accepted) for r in unit.log] == [("handshake", status == "20")]
    if status == "20":
        assert await say(wire, "PWR?") == b"PWR=01\r:"
    assert unit.hazards == []


async def test_the_answer_may_have_headers(start):
    _, wire = await start("epson", handshake_headers=2)
    reply = await wire.ask(bytes.fromhex(HELLO))
    assert (reply[14:16], len(reply)) == (b"\x20\x02", 16 + 2 * 18)


@pytest.mark.parametrize("traits", [{"password": "x" * 17}, {"handshake_headers": 256}])
def test_traits_that_do_not_fit_a_handshake(traits):
    with pytest.raises(ValueError, match="takes at most"):
        create("epson", **traits)


@pytest.mark.parametrize("first", [b"PWR ON\r", b"\r", b"\x07\x14", b"ESC/VP.org"])
async def test_anything_else_first_is_a_hazard(start, first):
    unit, wire = await start("epson", power="off")
    assert await wire.ask(first) == b""
    assert (wire.closed, unit.power) == (True, "off")
    assert unit.hazards == [f"junk {first!r}: the LAN port wants its handshake first"]


async def test_a_gateway_has_no_handshake_and_no_events(stack, dial):
    unit = create("epson", password="abc")
    wire = await dial(await stack.enter_async_context(TcpPort(unit, gateway=True)))
    assert await wire.ask(HELLO) == ""
    assert await say(wire, "PWR?", "PWR ON", wait=700) == ERR + b":"
    assert not wire.closed


async def test_two_connections_may_overlap_and_an_idle_one_is_closed(lan, dial):
    unit, first = await lan()
    second = await dial(first.port)
    await second.ask(HELLO)
    first.send(b"PWR?\r")
    assert await say(second, "SOURCE?", wait=300) == b"SOURCE=30\r:"
    assert await say(first, "MUTE?", wait=310) == b"PWR=01\r:MUTE=OFF\r:"
    assert (first.closed, second.closed, unit.hazards) == (False, True, [])


async def test_events_follow_the_power_but_wait_for_the_handshake(lan, dial):
    _, wire = await lan(power="off")
    stranger = await dial(wire.port)
    assert await wire.timed(b"PWR ON\r", 40) == [
        (0, event("02 0002 0000")),
        (0.02, b":"),
        (30, event("03 0000 0000")),
    ]
    assert await say(wire, "PWR OFF", wait=30) == (
        event("04 0000 0000") + b":" + event("01 0000 0000")
    )
    assert await stranger.ask() == b""


@pytest.mark.parametrize(
    ("form", "fields"),
    [
        ("documented", "03 0002 0000"),
        ("wide", "03 00000002 00000000 T1 F1"),
        ("short", "03"),
    ],
)
async def test_a_change_of_signal_is_announced(lan, form, fields):
    unit, wire = await lan(event_form=form)
    unit.signal = False
    unit.signal = False
    assert await wire.ask() == event(fields)
    assert await say(wire, "PWSTATUS?") == f"PWSTATUS={fields}\r:".encode()


async def test_events_on_demand_and_before_every_reply(lan):
    unit, wire = await lan(event_before_reply=True)
    unit.announce(0xFF)
    assert await wire.ask() == event("FF 0000 0000")
    assert await say(wire, "MUTE 1") == event("03 0000 0000") + ERR


async def test_each_warning_and_alarm_is_raised_and_cleared(lan):
    unit, wire = await lan()
    for name, bits in {
        "lamp_life": "0001",
        "no_signal": "0002",
        "unsupported_signal": "0004",
        "air_filter": "0008",
        "high_temperature": "0010",
    }.items():
        unit.raise_warning(name)
        unit.clear_warning(name)
        assert await wire.ask() == event(f"03 {bits} 0000") + event("03 0000 0000")
    for name, (bits, error) in {
        "ignition_fail": ("0001", b"03"),
        "cover_open": ("0002", b"07"),
        "light_source": ("0004", b"06"),
        "fan": ("0008", b"01"),
        "temperature_sensor": ("0010", b"FF"),
        "over_temperature": ("0020", b"04"),
        "internal": ("0040", b"FF"),
    }.items():
        unit.raise_alarm(name)
        assert (
            await say(wire, "ERR?") == event(f"03 0000 {bits}") + b"ERR=%s\r:" % error
        )
        unit.clear_alarm(name)
        assert await say(wire, "ERR?") == event("03 0000 0000") + b"ERR=00\r:"
    unit.raise_warning("unsupported_signal")
    assert await say(wire, "SIGNAL?") == event("03 0004 0000") + b"SIGNAL=FF\r:"
    with pytest.raises(ValueError, match="there is no 'smoke'"):
        unit.raise_alarm("smoke")


async def test_standby_after_an_alarm(lan):
    unit, wire = await lan("tw9400")
    unit.raise_alarm("fan", shut_down=True)
    assert await say(wire, "PWR?", "ERR?") == event("FF 0000 0008") + b"PWR=05\r:" + ERR
    assert await say(wire, "PWR ON") == event("02 0002 0000") + b":"


@pytest.mark.parametrize("model", ["generic", "ls12000"])
async def test_lan_is_gone_in_standby_without_communication(lan, dial, model):
    unit, wire = await lan(model, standby_communication=False, announces=False)
    assert await say(wire, "PWR OFF", wait=25) == b":"
    assert wire.closed
    with pytest.raises(ConnectionRefusedError):
        await dial(wire.port)
    unit.press_power()
    assert await (await dial(wire.port)).ask(HELLO) == WELCOME
    assert unit.hazards == []


@pytest.mark.parametrize(
    ("model", "pause", "reply", "hazards"),
    [
        ("generic", 17, b"PWR=03\r:", 1),
        ("generic", 19, b"PWR=03\r:", 0),
        ("ls11000", 17, b"", 1),
        ("ls11000", 20, b"PWR=04\r:", 0),
        ("ls12000", 5, b"", 1),
    ],
)
async def test_a_request_during_shut_down(lan, model, pause, reply, hazards):
    unit, wire = await lan(model, announces=False)
    assert await say(wire, "PWR OFF", wait=pause) == b":"
    assert await say(wire, "PWR?") == reply
    assert (len(unit.hazards), wire.closed) == (hazards, not reply)


async def test_a_killed_port_stays_dead_until_switched_on_otherwise(lan, stack, dial):
    unit, wire = await lan("ls11000")
    cable = await dial(await stack.enter_async_context(TcpPort(unit, gateway=True)))
    unit.press_power()
    await wire.ask()
    assert await say(cable, "PWR?") == b"PWR=03\r:"
    assert unit.hazards == []
    await wire.ask(b"PWR?\rPWR ON\r", wait=3600)
    with pytest.raises(ConnectionRefusedError):
        await dial(wire.port)
    assert (unit.power, len(unit.hazards)) == ("off", 1)
    await say(cable, "PWR ON", wait=60)
    assert await (await dial(wire.port)).ask(HELLO) == WELCOME


async def test_a_cool_down_that_nobody_was_told_of_is_no_hazard(lan):
    unit, wire = await lan("ls11000", announces=False)
    unit.press_power()
    await wire.ask()
    assert (await say(wire, "PWR?"), unit.hazards) == (b"PWR=03\r:", [])


async def test_power_on_during_shut_down_is_a_hazard_that_an_ls11000_outlives(lan):
    unit, wire = await lan("ls11000", announces=False)
    assert await say(wire, "PWR OFF", "PWR ON") == b"::"
    assert (unit.power, wire.closed, len(unit.hazards)) == ("warming", False, 1)


async def test_reconnecting_during_warm_up(lan, dial):
    unit, wire = await lan("ls11000", power="off")
    await say(wire, "PWR ON")
    for count in (1, 2, 3):
        wire.transport.close()
        await asyncio.sleep(5)
        wire = await dial(wire.port)
        assert len(unit.hazards) == count
    await asyncio.sleep(100)
    with pytest.raises(ConnectionRefusedError):
        await dial(wire.port)
    unit.power = "off"
    unit.press_power()
    assert not (await dial(wire.port)).closed


async def test_the_first_connection_of_a_warm_up_is_no_hazard(lan):
    unit, _ = await lan(power="warming")
    assert unit.hazards == []


@pytest.fixture
def play(serve, tmp_path):
    async def play(*trace):
        path = tmp_path / "diagnostics.json"
        path.write_text(download(*trace, protocol="epson"))
        wire = await serve(load_replay(path))
        assert await wire.ask(HELLO) == WELCOME
        return wire.port.unit, wire

    return play


@pytest.mark.parametrize(
    "opening",
    [[], [row(HELLO, WELCOME)], [row(REDACTED, WELCOME)], [row(None, WELCOME)]],
)
async def test_replay_needs_no_handshake_row(play, opening):
    mixed = event("03 0000 0000") + b"SOURCE=A0\r:"
    unit, wire = await play(
        *opening,
        row(b"\rPWR?\r", b":PWR=01\r:"),
        row(b"SOURCE?\r", mixed, at=1),
        row(None, event("03 0002 0000"), at=1.5),
        row(b"ERR?\r", b"ERR=01\r:", at=2),
        row(b"MUTE ON\r", event("03 0000 0000") + ERR, at=3),
        row(b"ASPECT?\r", b"ASPECT=20 30\r:", at=4),
        row(b"VOL?\r", b"VOL=36\r:", at=5),
    )
    assert (unit.settings["source"], unit.settings["volume"]) == ("hdmi_2", 3)
    assert await say(wire, "\rPWR?") == b":PWR=01\r:"
    assert await say(wire, "SOURCE?") == mixed + event("03 0002 0000")
    assert await say(wire, "ASPECT?") == b"ASPECT=20 30\r:"
    await say(wire, "ERR?", "MUTE ON")
    assert [record.accepted for record in unit.log][-2:] == [True, False]
    assert await say(wire, "VOL INC", "VOL?", "MUTE?") == b":VOL=48\r:MUTE=OFF\r:"
    assert unit.hazards == []


async def test_a_replayed_standby_can_be_left(play):
    unit, wire = await play(row(b"PWR?\r", b"PWR=04\r:"))
    assert (unit.power, await say(wire, "PWR?")) == ("off", b"PWR=04\r:")
    assert await say(wire, "PWR ON", wait=40) == b":" + event("03 0000 0000")
    assert await say(wire, "PWR?") == b"PWR=01\r:"


async def test_a_5040ub_without_control_enabled(lan):
    unit, wire = await lan("5040ub", control_enabled=False)
    assert await wire.ask(b"PWR?\r") == b"PWR=01\r:"
    assert await wire.ask(b"LAMP?\r") == b"LAMP=1234\r:"
    assert await wire.ask(b"SIGNAL?\r") == b"SIGNAL=01\r:"
    for request in (b"SOURCE?\r", b"SOURCE A0\r", b"SNO?\r", b"KEY 03\r"):
        assert await wire.ask(request) == b"ERR\r:"
    unit.traits.control_enabled = True
    assert await wire.ask(b"SOURCE A0\r") == b":"
    unit.traits.control_enabled = False
    await wire.ask(b"PWR OFF\r")
    assert unit.power == "cooling"
