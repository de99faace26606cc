import pytest

from .wire import DELL_ON, DELL_POWER, DELL_SOURCE, rows

HOURS = "BE EF 10 05 00 DA 7F 11 11 01 00 2F"
FIRMWARE = "BE EF 10 05 00 12 3E 11 11 01 00 30"
BRIGHTNESS = "BE EF 10 06 00 E1 1A 11 11 02 00 35"
MUTE = "BE EF 10 05 00 C3 FF 11 11 01 00 0D"


async def test_every_documented_frame(start):
    units = {m: await start("dell", m) for m in ("7609wu", "s518wl", "mp_series")}
    for model, frame in rows("dell"):
        unit, wire = units[model]
        unit.power = "on"
        reply = await wire.ask(frame)
        if unit.log[-1].kind in ("read", "power_query"):
            assert reply.startswith(f"00 {frame[-2:]} "), frame
        else:
            assert reply == "00", frame


@pytest.mark.parametrize(
    ("model", "settings", "request_", "reply"),
    [
        ("7609wu", {"source": "s_video"}, DELL_SOURCE, "00 26 03"),
        ("1609wx", {"source": "dvi"}, DELL_SOURCE, "00 26 03"),
        ("s518wl", {"source": "hdmi_1"}, DELL_SOURCE, "00 26 03"),
        ("s518wl", {"source": "hdmi_3"}, DELL_SOURCE, "00 26 0D"),
        ("7609wu", {"lamp_hours": 800}, HOURS, "00 2F 20 03"),
        ("mp_series", {"lamp_hours": 800}, HOURS, "2F 20 03"),
        ("7609wu", {}, FIRMWARE, "00 30 4D 30 52 30 30 31"),
        (
            "7609wu",
            {"vertical_keystone": -75},
            "BE EF 10 05 00 18 3E 11 11 01 00 28",
            "00 28 B5",
        ),
        (
            "7609wu",
            {"auto_keystone": True},
            "BE EF 10 05 00 D2 FF 11 11 01 00 31",
            "00 31 00",
        ),
        (
            "s518wl",
            {"lamp_mode": "eco"},
            "BE EF 10 05 00 A7 7F 11 11 01 00 83",
            "00 83 00",
        ),
        ("7609wu", {}, "BE EF 10 05 00 A7 7F 11 11 01 00 83", "02"),
        ("7609wu", {}, "BE EF 10 05 00 C2 BF 11 11 01 00 0E", "02"),
        ("7609wu", {}, "BE EF 10 05 00 46 7F 11 11 01 00 FF", "02"),
        ("7609wu", {}, f"{BRIGHTNESS} 65", "01"),
    ],
)
async def test_replies(start, model, settings, request_, reply):
    unit, wire = await start("dell", model)
    unit.settings.update(settings)
    assert await wire.ask(request_) == reply


@pytest.mark.parametrize(
    ("model", "request_", "key", "value"),
    [
        ("7609wu", f"{BRIGHTNESS} 64", "brightness", 100),
        ("7609wu", "BE EF 10 05 00 E9 7F 11 11 01 00 6B", "source", "hdmi_2"),
        ("s518wl", "BE EF 10 05 00 23 BE 11 11 01 00 72", "source", "hdmi_2"),
        ("s518wl", "BE EF 10 05 00 E3 7F 11 11 01 00 73", "source", "hdmi_3"),
        ("1609wx", "BE EF 10 05 00 3A 3E 11 11 01 00 50", "source", "dvi"),
        ("7609wu", "BE EF 10 05 00 08 7E 11 11 01 00 17", "aspect_ratio", "4_3"),
        (
            "7609wu",
            "BE EF 10 06 00 E3 9A 11 11 02 00 33 02",
            "projection",
            "front_ceiling",
        ),
        ("s518wl", "BE EF 10 06 00 C1 9A 11 11 02 00 4B FB", "vertical_position", -5),
    ],
)
async def test_writes(start, model, request_, key, value):
    unit, wire = await start("dell", model)
    assert await wire.ask(request_) == "00"
    assert unit.settings[key] == value


async def test_power_cycle_with_its_quiet_time(start):
    unit, wire = await start("dell", "7609wu", power="off")
    assert await wire.ask(DELL_POWER) == "00 FF 01"
    assert await wire.ask(DELL_SOURCE) == "01"
    assert await wire.ask(DELL_ON, wait=4) == "00"
    assert await wire.ask(DELL_POWER) == ""
    assert await wire.ask(DELL_POWER, wait=30) == "00 FF 02"
    assert await wire.ask(DELL_POWER) == "00 FF 03"
    assert await wire.ask("BE EF 10 05 00 0C 3E 11 11 01 00 18") == "00"
    assert await wire.ask(DELL_POWER) == "00 FF 04"
    assert len(unit.hazards) == 1


async def test_mp_series(start):
    unit, wire = await start("dell", "mp_series")
    assert await wire.ask(DELL_POWER) == "03"
    assert await wire.ask(DELL_SOURCE) == "00"
    assert "card reader" in unit.hazards[0]
    assert await wire.ask(DELL_ON, wait=60) == "00"
    assert unit.power == "off"
    assert await wire.ask(DELL_POWER) == ""


async def test_traits(start):
    unit, wire = await start(
        "dell", "7609wu", mute_toggles=True, bare_firmware=True, extra_bytes=b"\x0d"
    )
    assert await wire.ask(FIRMWARE) == "4D 30 52 30 30 31 0D"
    for muted in (True, False):
        await wire.ask(MUTE)
        assert unit.settings["mute"] is muted
    unit.signal = False
    assert await wire.ask(DELL_SOURCE) == "00 26 00 0D"


async def test_the_1409x_asks_before_it_shuts_down(start):
    off = "BE EF 10 05 00 0C 3E 11 11 01 00 18"
    unit, wire = await start("dell", "1409x")
    assert await wire.ask(DELL_SOURCE) == "02"
    assert await wire.ask(off, 4.1) == "00 18"
    assert await wire.ask(off, 2.9) == "00 18"  # the first question was forgotten
    assert await wire.ask(DELL_POWER) == "00 FF 03"
    assert await wire.ask(off) == "00 18"
    assert unit.power == "cooling"
