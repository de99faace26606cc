"""An Acer, against its tables and its owners' reports."""

import asyncio
from random import Random

import pytest

from projector_emulator import MODELS, TcpPort, create, load_replay

from .test_replay import download, row
from .wire import rows

ACCEPTED, REFUSED = b"*000\r", b"*001\r"
LAMP, HOURS, SOURCE = b"* 0 Lamp ?\r", b"* 0 Lamp\r", b"* 0 Src ?\r"
ON, OFF, SECOND_ON = b"* 0 IR 001\r", b"* 0 IR 002\r", b"OKOKOKOKOK\r"
HDMI, VGA, MUTE = b"* 0 IR 050\r", b"* 0 IR 015\r", b"* 0 IR 006\r"
MODEL, MAKER = b"* 0 IR 035\r", b"* 0 IR 037\r"
IS_OFF = bytes.fromhex("2A 30 30 30 0D 4C 61 6D 70 20 30 0D")
IS_ON = b"*000\rLamp 1\r"

# What the rows without a value of their own change, starting from the middle.
EFFECTS = {
    "mute": ("mute", True),
    "blank": ("blank", True),
    "freeze": ("freeze", True),
    "three_d_sync_invert": ("three_d_sync_invert", True),
    "volume_up": ("volume", 11),
    "volume_down": ("volume", 9),
    "vertical_keystone_step_up": ("vertical_keystone", 1),
    "vertical_keystone_step_down": ("vertical_keystone", -1),
    "horizontal_keystone_step_up": ("horizontal_keystone", 1),
    "horizontal_keystone_step_down": ("horizontal_keystone", -1),
}


async def test_every_row(start):
    unit, wire = await start("acer")
    factory = dict(unit.settings)
    for key, option, write, read, value in rows("acer"):
        unit.settings.update(factory)
        assert await wire.ask(f"{write}\r".encode(), 4) == ACCEPTED, write
        name = option if key == "remote_key" else key.removesuffix("_toggle")
        if name in EFFECTS:
            setting, expected = EFFECTS[name]
            assert unit.settings == factory | {setting: expected}, write
        elif key in unit.settings:
            expected = option == "on" if key == "three_d_mode" else option
            assert unit.log[-1].value == unit.settings[key] == expected, write
        else:
            assert name in (unit.log[-1].key, unit.log[-1].value), write
        if value != "-":
            assert await wire.ask(f"{read}\r".encode()) == f"*000\r{value}\r".encode()
    assert await wire.ask(b"* 0 IR 999\r") == REFUSED
    assert unit.hazards == []


@pytest.mark.parametrize(
    ("model", "request_", "reply"),
    [
        ("generic", HOURS, b"*000\r0001\r"),
        ("generic", MAKER, b"*000\rName Acer\r"),
        ("generic", b"* 0 IR 036\r", b"*000\rRes 1080p\r"),
        ("older", MODEL, b"*000\rModel Projector"),
        ("p1500", MODEL, b"*000\rModel Model P1500\r"),
        ("p1500", b"* 0 IR 013\r", REFUSED),
        ("p1510", HOURS, b"*000\r*0001\r"),
        ("p5530", LAMP, b"*000\rLAMP 1\r"),
        ("pl6510", LAMP, b"Lamp 1\r"),
        ("s1200", LAMP, b"*000Lamp1\r"),
        ("s1200", MODEL, b"*000S1200\r"),
        ("x122", SOURCE, b"*000\rSrc 7\r"),
    ],
)
async def test_the_forms_of_a_reply(start, model, request_, reply):
    unit, wire = await start("acer", model)
    unit.settings["lamp_hours"] = 1
    assert await wire.ask(request_) == reply


async def test_an_evening_behind_a_gateway(stack, dial):
    unit = create("acer")
    wire = await dial(await stack.enter_async_context(TcpPort(unit, gateway=True)))

    async def ask(*requests):
        return [await wire.ask(request) for request in requests]

    assert await wire.timed(LAMP) == [(0.1, ACCEPTED), (0.15, b"Lamp 0\r")]
    assert await ask(SOURCE, MAKER, VGA, OFF) == [REFUSED] * 4
    assert await ask(ON, LAMP) == [ACCEPTED, IS_OFF]
    await asyncio.sleep(10)
    assert await ask(LAMP, MAKER, VGA) == [IS_ON, REFUSED, REFUSED]
    await asyncio.sleep(15)
    assert await ask(ON, VGA, SOURCE) == [REFUSED, ACCEPTED, b"*000\rSrc 0\r"]
    await asyncio.sleep(2)
    assert await ask(SOURCE) == [b"*000\rSrc 1\r"]
    unit.signal = False
    assert await ask(SOURCE) == [b"*000\rSrc 0\r"]
    unit.signal = True
    assert await ask(OFF, LAMP, SOURCE) == [ACCEPTED, IS_OFF, b"*000\rSrc 0\r"]
    assert (await ask(ON), unit.power) == ([ACCEPTED], "cooling")
    await asyncio.sleep(60)
    assert (unit.power, unit.hazards) == ("off", [])


@pytest.mark.parametrize(("model", "reply"), [("h6546ki", ACCEPTED), ("older", b"")])
async def test_a_command_is_lost_while_warming(start, model, reply):
    unit, wire = await start("acer", model, power="warming")
    assert (await wire.ask(VGA), unit.settings["source"]) == (reply, "hdmi_1")


async def test_an_older_unit_tells_a_source_in_standby(start):
    _, wire = await start("acer", "older", power="off")
    assert await wire.ask(SOURCE) == b"*000\rSrc 1\r"


async def test_only_the_second_power_on_works(start):
    unit, wire = await start("acer", "second_power_on", power="off")
    assert await wire.ask(LAMP) == b"*000\rlamp 0\r"
    assert (await wire.ask(ON), unit.power) == (REFUSED, "off")
    assert (await wire.ask(SECOND_ON), unit.power) == (b"", "warming")


async def test_the_s1200_cannot_be_started(start):
    unit, wire = await start("acer", "s1200", power="off")
    replies = [await wire.ask(it) for it in (LAMP, b"\r", ON, SECOND_ON)]
    assert (replies, unit.power) == ([b"", b"", b"", b"RS232Overflow\r"], "off")


@pytest.mark.parametrize(
    ("model", "request_", "key", "values"),
    [
        ("generic", HDMI, "source", ["hdmi_1"] * 3),
        ("p5515", HDMI, "source", ["hdmi_1", "hdmi_2", "hdmi_1"]),
        ("generic", b"* 0 IR 051\r", "lamp_mode", ["eco"] * 3),
        ("p1500", b"* 0 IR 051\r", "lamp_mode", ["eco", "normal", "eco"]),
        ("generic", MUTE, "mute", [True, False, True]),
    ],
)
async def test_what_a_repeat_does(start, model, request_, key, values):
    unit, wire = await start("acer", model)
    await wire.ask(VGA)
    for value in values:
        assert (await wire.ask(request_), unit.settings[key]) == (ACCEPTED, value)


async def test_a_format_is_lost_just_after_3d_is_turned_on(start):
    unit, wire = await start("acer", "h7550bd")
    await wire.ask(b"* 0 IR 056\r")
    for expected in ("auto", "side_by_side"):
        assert await wire.ask(b"* 0 IR 062\r", 7.5) == ACCEPTED
        assert unit.settings["three_d_format"] == expected


async def test_a_hasty_request_is_lost(start):
    unit, wire = await start("acer")
    await wire.ask(LAMP, 0.2)
    assert (await wire.ask(MUTE), unit.settings["mute"]) == (b"", False)
    assert len(unit.hazards) == 1


async def test_junk_is_refused_and_spoils_its_line(start):
    unit, wire = await start("acer")
    assert await wire.ask(b"\r*pow=?#\r") == REFUSED * 2
    assert await wire.ask(b"\xbe\xef", 60) == b""
    assert await wire.ask(OFF) == REFUSED
    assert await wire.ask(b"*" * 500 + b"\r" + LAMP[:4]) == REFUSED
    assert await wire.ask(LAMP[4:]) == IS_ON
    assert unit.hazards == []


async def test_every_model_outlives_noise(start):
    for model in MODELS["acer"]:
        _, wire = await start("acer", model)
        await wire.ask(Random(1).randbytes(500) + b"\r")
        assert (await wire.ask(LAMP)).endswith(b"1\r"), model


@pytest.mark.parametrize(
    ("fault", "reply"),
    [("corrupt", b"*000\rLamp \xb1\r"), ("empty", b"*000\rLamp \r"), ("lose", b"")],
)
async def test_faults(start, fault, reply):
    unit, wire = await start("acer")
    unit.faults.add(fault)
    assert [await wire.ask(LAMP), await wire.ask(LAMP)] == [reply, IS_ON]


async def test_a_recording_is_played_and_followed(serve, tmp_path):
    recorded = [(LAMP, b"*000LAMP0\r"), (LAMP, b"LAMP 1\r"), (SOURCE, b"*src 5\r")]
    path = tmp_path / "diagnostics.json"
    path.write_text(download(*(row(*pair) for pair in recorded), protocol="acer"))
    unit = load_replay(path)
    wire = await serve(unit)
    assert (unit.power, unit.settings["source"]) == ("off", "composite")
    for request, reply in recorded:
        assert await wire.ask(request) == reply
    assert await wire.ask(VGA, 4) == ACCEPTED
    assert await wire.ask(SOURCE) == b"*000\rSrc 1\r"
