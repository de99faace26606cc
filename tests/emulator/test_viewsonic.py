import asyncio

import pytest

from .wire import (
    ACK,
    HDMI_2,
    POWER,
    POWER_OFF,
    POWER_ON,
    REFUSED,
    SOURCE,
    VALUE,
    VOLUME,
    VOLUME_UP,
    rows,
)

ASPECT = "07 14 00 05 00 34 00 00 12 04 63"
MENU = "14 00 04 00 34 02 04 0F 61"


async def test_every_vendor_request(start):
    unit, wire = await start("viewsonic")
    assert len(rows("viewsonic")) == 229
    for request, *read_back in rows("viewsonic"):
        unit.power = "on"
        reply = await wire.ask(request)
        assert reply == ACK if request.startswith("06") else reply.startswith("05 14")
        if read_back:
            assert await wire.ask(read_back[0]) == read_back[1], request


@pytest.mark.parametrize(
    ("key", "value", "read", "reply"),
    [
        ("vertical_keystone", -4, "12 0A 69", "05 14 00 03 00 00 00 FC 13"),
        ("brightness", 50, "12 03 62", "05 14 00 04 00 00 00 32 00 4A"),
        ("brightness", 300, "12 03 62", "05 14 00 04 00 00 00 2C 01 45"),
        ("contrast", -1, "12 02 61", "05 14 00 04 00 00 00 FF FF 16"),
        ("primary_color", "red", "12 10 6F", "05 14 00 04 00 00 00 00 00 18"),
        ("lamp_hours", 3257, "15 01 63", "05 14 00 06 00 00 00 B9 0C 00 00 DF"),
        (
            "temperature",
            29.7,
            "15 03 65",
            "05 14 00 0A 00 00 00 29 01 00 00 00 00 00 00 48",
        ),
        ("source", 0x30, "13 01 61", "05 14 00 03 00 00 00 30 47"),
        ("error_status", b"", "0C 0D 66", "05 14 00 1A 00" + " 00" * 26 + " 2E"),
        (
            "model_name",
            "X2",
            "0C 0A 63",
            "05 14 00 12 00 00 00 58 32" + " 00" * 14 + " B0",
        ),
    ],
)
async def test_value_forms(start, key, value, read, reply):
    unit, wire = await start("viewsonic")
    unit.settings[key] = value
    assert await wire.ask(f"07 14 00 05 00 34 00 00 {read}") == reply


@pytest.mark.parametrize(
    ("traits", "request_", "reply"),
    [
        ({}, "06 14 00 04 00 34 13 2A 15 9E", REFUSED),
        ({}, "06 14 00 04 00 34 13 01 02 62", REFUSED),
        ({}, "07 14 00 05 00 34 00 00 11 20 7E", REFUSED),
        ({}, "07 14 00 05 00 34 00 00 11 10 6F", ""),
        ({}, "06 14 00 04 00 34 12 05 00 63", REFUSED),
        ({}, f"02 {MENU}", REFUSED),
        ({"key_kind": 2}, f"02 {MENU}", ACK),
        ({"key_kind": 2}, f"06 {MENU}", REFUSED),
        ({"ranges": {"volume": (0, 10)}}, "06 14 00 04 00 34 13 2A 11 9A", REFUSED),
        ({"refuse_unchanged": True}, "06 14 00 04 00 34 13 01 03 63", REFUSED),
        ({"refuse_unchanged": True}, HDMI_2, ACK),
        ({"unsupported": {"source"}}, SOURCE, REFUSED),
        ({"unsupported": {"source"}, "silent_unsupported": True}, SOURCE, ""),
        (
            {"read_codes": {"lamp_mode": {"normal": 11}}},
            "07 14 00 05 00 34 00 00 11 10 6E",
            VALUE[11],
        ),
        (
            {"short_error_status": True},
            "07 14 00 05 00 34 00 00 0C 0D 66",
            "05 14 00 16 00" + " 00" * 22 + " 2A",
        ),
        ({}, "06 14 00 04 00 34 12 16 05 79", REFUSED),
        ({}, "06 14 00 05 00 34 12 16 65 00 DA", REFUSED),
        ({"widths": {"source": 2}}, SOURCE, "05 14 00 04 00 00 00 03 00 1B"),
    ],
)
async def test_strictness_and_traits(start, traits, request_, reply):
    _, wire = await start("viewsonic", **traits)
    assert await wire.ask(request_) == reply


def frame(kind, payload):
    body = bytes([0x14, 0, len(bytes.fromhex(payload)), 0]) + bytes.fromhex(payload)
    return bytes([kind, *body, sum(body) % 256])


@pytest.mark.parametrize(
    ("code", "data", "key", "value"),
    [
        ("11 2B", "01", "hdmi_link", True),
        ("0C 54", "01", "fast_input", True),
        ("0C 53", "01", "silent_fan", True),
        ("0C 34", "01", "auto_keystone", True),
        ("12 50", "01", "warping", True),
        ("14 05", "01", "audio_mode", "speech"),
        ("14 05", "06", "audio_mode", "user"),
        ("0C 4C", "03", "auto_power_off", "minutes_30"),
        ("12 16", "EC FF", "digital_zoom", -20),
        ("12 16", "64 00", "digital_zoom", 100),
    ],
)
async def test_functions_of_newer_units(start, code, data, key, value):
    unit, wire = await start("viewsonic")
    assert await wire.ask(frame(6, f"34 {code} {data}")) == bytes.fromhex(ACK)
    assert unit.settings[key] == value
    assert await wire.ask(frame(7, f"34 00 00 {code}")) == frame(5, f"00 00 {data}")


async def test_steps_stop_at_the_end_of_the_range(start):
    unit, wire = await start("viewsonic")
    unit.settings["volume"] = 19
    assert [await wire.ask(VOLUME_UP) for _ in range(2)] == [ACK, ACK]
    assert unit.settings["volume"] == 20


async def test_on_need_not_read_as_one(start):
    unit, wire = await start("viewsonic", on_code=2)
    unit.settings["mute"] = True
    assert await wire.ask("07 14 00 05 00 34 00 00 14 00 61") == VALUE[2]


async def test_greyed_out_without_a_signal(start):
    unit, wire = await start("viewsonic")
    unit.signal = False
    assert await wire.ask(ASPECT) == REFUSED
    assert await wire.ask(SOURCE) == VALUE[3]


async def test_factory_reset_takes_a_reboot(start):
    unit, wire = await start("viewsonic")
    unit.settings.update(volume=3, lamp_hours=77)
    assert await wire.ask("06 14 00 03 00 34 0C 08 5F") == ACK
    assert unit.settings["volume"] == 3
    unit.power = "off"
    unit.press_power()
    assert (unit.settings["volume"], unit.settings["lamp_hours"]) == (10, 77)


async def test_amx(start):
    _, wire = await start("viewsonic", "ls625x")
    assert await wire.ask(b"AMX\r") == (
        b"AMXB<-SDKClass=VideoProjector><-Make=ViewSonic><-Model=LS625X>\r"
    )


@pytest.mark.parametrize("separator", ["", " "])
async def test_text_form_on_lan(start, separator):
    unit, wire = await start("viewsonic", lan_text=True)
    text = separator.join(f"\\{byte}" for byte in POWER.split()).encode()
    assert await wire.ask(POWER) == ""
    assert await wire.ask(text) == bytes.fromhex(VALUE[1])
    unit.traits.text_replies = True
    assert await wire.ask(text) == rb"\05\14\00\03\00\00\00\01\18"
    unit.traits.lan_text = False
    assert await wire.ask(text) == b""


async def test_ls625x_falls_silent_on_an_early_off(start):
    unit, wire = await start("viewsonic", "ls625x", power="warming")
    assert await wire.ask(POWER_OFF, wait=58) == ""
    assert await wire.ask(POWER, wait=3) == ""
    assert await wire.ask(POWER) == VALUE[2]
    assert len(unit.hazards) == 1


async def test_x100_in_standby_and_after_mains_returns(start, dial):
    unit, wire = await start("viewsonic", "x100_4k", power="off")
    assert [await wire.ask(read) for read in (VOLUME, SOURCE)] == [VALUE[10], ""]
    for wait, locked in ((52, True), (53, False)):
        unit.cut_mains()
        unit.restore_mains()
        wire = await dial(wire.port)
        assert await wire.ask(POWER, wait) == VALUE[1]
        await wire.ask(VOLUME)
        assert unit.locked is locked
        assert await wire.ask(POWER) == ("" if locked else VALUE[1])
    assert len(unit.hazards) == 1


async def test_x100_may_name_a_source_in_standby(start):
    unit, wire = await start(
        "viewsonic", "x100_4k", power="off", standby_source_reply=True
    )
    reply = bytes.fromhex("05 14 00 03 00 00 00 06 1D")
    assert await wire.timed(SOURCE) == [(0.67, reply)]
    unit.power = "on"
    assert await wire.ask(SOURCE) == VALUE[3]


async def test_px701hd_speaks_ascii_in_standby_only(start):
    unit, wire = await start("viewsonic", "px701hd", power="off")
    assert await wire.ask(POWER_ON) == ""
    assert await wire.ask(b"\r*pow=?#\r") == b"*POW=OFF#\r\n"
    assert await wire.ask(b"\r*pow=on#\r") == b"*POW=ON#\r\n"
    await asyncio.sleep(unit.traits.warm_up)
    assert await wire.ask(b"\r*pow=?#\r") == b""
    assert await wire.ask(POWER) == VALUE[1]


async def test_pjd7820hd(start):
    unit, wire = await start("viewsonic", "pjd7820hd")
    assert await wire.ask("06 14 00 04 00 34 11 2C 07 90") == ACK
    assert unit.settings["gamma"] == "gamma_8"
    assert await wire.ask("06 14 00 04 00 34 13 00 01 60") == ACK
    assert await wire.ask("07 14 00 05 00 34 00 00 13 00 60", wait=0.22) == REFUSED
    assert await wire.ask(POWER, wait=0.68) == ""
    assert await wire.ask(POWER) == VALUE[1]


@pytest.mark.parametrize(
    ("request_", "key", "value"),
    [
        ("11 0C 02 6B", "high_altitude", "auto"),
        ("11 10 0B 78", "lamp_mode", "full_normal"),
        ("11 15 03 75", "presentation_timer", "timer_3"),
        ("11 20 07 84", "lsc_contrast", 7),
        ("11 22 02 81", "white_balance_red", 49),
        ("11 26 01 84", "zoom", 51),
        ("11 30 02 8F", "lsc_aspect_ratio", "16_9"),
        ("11 31 01 8F", "dde", "video"),
        ("11 33 02 92", "color_space", "yuv"),
        ("13 04 01 64", "skip_hdmi_1", True),
    ],
)
async def test_lsc_catalog(start, request_, key, value):
    unit, wire = await start("viewsonic", "lsc_catalog")
    assert await wire.ask(f"06 14 00 04 00 34 {request_}") == ACK
    assert unit.settings[key] == value
