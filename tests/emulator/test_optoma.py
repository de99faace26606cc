import asyncio

import pytest

from .wire import rows

POWER = b"~00124 1\r"
SOURCE = b"~00121 1\r"


async def test_every_documented_command(start):
    unit, wire = await start("optoma", announces=False)
    for command, values, *read in rows("optoma"):
        if command == "read":
            assert (await wire.ask(f"~00{values}\r".encode())).startswith(b"Ok"), values
            continue
        for pair in values.split():
            unit.power, unit.settings["serial_echo"] = "on", False
            written, _, expected = pair.partition("=")
            request = f"~00{command} {written}\r".encode()
            assert await wire.ask(request) == b"P\r", request
            if read:
                reply = await wire.ask(f"~00{read[0]}\r".encode())
                assert reply == f"Ok{expected}\r".encode(), request


@pytest.mark.parametrize(
    ("model", "command", "key", "value"),
    [
        ("generic", "12 16", "source", "hdmi_3"),
        ("generic", "110 2", "lamp_mode", "eco"),
        ("generic", "02 1", "blank", True),
        ("generic", "71 3", "projection", "front_ceiling"),
        ("generic", "140 18", "volume", 6),
        ("generic", "140 43", "source", "hdmi_2"),
        ("generic", "210 Dinner is ready", "message", "Dinner is ready"),
        ("generic", "518 2 ~Console", "input_name_2", "Console"),
        ("generic", "78 1 ~1234", "security", True),
        ("generic", "111 1", "lamp_hours", 0),
        ("generic", "326 1", "light_power", 95),
        ("generic", "412 1000", "color_mix_red_of_red", 1000),
        ("generic", "416 0", "color_mix_red_of_green", 0),
        ("generic", "423 7", "color_mix_blue_of_white", 7),
        ("generic", "523 3", "ceiling_mount", "auto"),
        ("generic", "524 4", "rear_projection", True),
        ("generic", "91 4", "signal_automatic", "on_vga_table_2"),
        ("generic", "567 4", "hdr_picture_mode", "smpte_2084"),
        ("generic", "218 15", "extreme_black_level", 5),
        ("generic", "13 9", "ir_hdbaset", True),
        ("list_2019", "326 1", "light_power", 1),
        ("list_2019", "21 100", "brightness", 100),
        ("list_2016", "81 15", "volume", 15),
        ("list_2016", "305 15", "pip_source", "hdmi_2"),
        ("list_2013", "114 1", "standby_mode", "eco"),
        ("list_2013", "231 0", "three_d_sync_invert", True),
        ("uhz68lv", "231 0", "three_d_sync_invert", True),
    ],
)
async def test_writes(start, model, command, key, value):
    unit, wire = await start("optoma", model)
    assert await wire.ask(f"~00{command}\r".encode()) == b"P\r"
    assert unit.settings[key] == value


@pytest.mark.parametrize(
    ("model", "command"),
    [
        *(
            ("generic", c)
            for c in ("21 51", "21 x", "21", "12 7", "999 1", "120 1", "124 2")
        ),
        *(
            ("generic", c)
            for c in ("106 7", "350 5", "210 " + "x" * 18, "210 caf\xe9", "00 3")
        ),
        ("list_2016", "21 -1"),
        ("list_2019", "66 -1"),
        ("list_2013", "355 1"),
        ("ml1050sti", "21 11"),
    ],
)
async def test_refusals(start, model, command):
    unit, wire = await start("optoma", model)
    before = dict(unit.settings)
    assert await wire.ask(f"~00{command}\r".encode("latin-1")) == b"F\r"
    assert (unit.settings, unit.power) == (before, "on")


@pytest.mark.parametrize(
    ("model", "traits", "settings", "read", "reply"),
    [
        ("generic", {}, {"lamp_hours": 657}, "108 1", b"Ok00657\r"),
        ("generic", {}, {"temperature": 32.5}, "150 18", b"Ok32.5\r"),
        ("generic", {}, {"brightness": "N/A"}, "125 1", b"OkN/A\r"),
        ("generic", {}, {"source": 99}, "121 1", b"Ok99\r"),
        (
            "generic",
            {},
            {"lamp_hours": 40, "color_mode": "movie"},
            "150 1",
            b"Ok10004007C00303\r",
        ),
        ("generic", {}, {"source": "hdmi_3"}, "150 1", b"Ok10120014C00301\r"),
        ("generic", {}, {"active_lamp": "lamp_2"}, "150 20", b"Ok2\r"),
        ("list_2013", {}, {}, "150 1", b"OK1120004C0031\r"),
        ("list_2013", {}, {"source": "hdmi_2"}, "121 1", b"OK5\r"),
        ("list_2016", {}, {"lamp_mode": "eco"}, "150 15", b"Ok0\r"),
        ("ml1050sti", {}, {"volume": 7}, "120 1", b"Ok7\r"),
        (
            "generic",
            {"padded": True, "signed": True, "ok_word": "OK"},
            {"brightness": 1},
            "125 1",
            b"OK+01\r",
        ),
        ("generic", {"crlf": True, "stray": "F"}, {}, "121 1", b"F\r\nOk7\r\n"),
        ("generic", {"bare_p": {"filter_hours"}}, {}, "321 1", b"P\r"),
        ("generic", {"nul_before_reply": True}, {}, "121 1", b"\0Ok7\r"),
        ("hd36", {}, {}, "150 1", b"OK1120005C0031\r"),
    ],
)
async def test_reads(start, model, traits, settings, read, reply):
    unit, wire = await start("optoma", model, **traits)
    unit.settings.update(settings)
    assert await wire.ask(f"~00{read}\r".encode()) == reply


async def test_power_cycle_is_announced(start):
    unit, wire = await start("optoma", power="off", reads_off_while_warming=True)
    assert await wire.timed(b"~0000 1\r", 10) == [(0.02, b"P\r"), (8, b"INFO1\r")]
    assert await wire.ask(POWER, 30) == b"Ok0\r"
    assert await wire.ask(POWER) == b"Ok1\r"
    assert await wire.timed(b"~0000 0\r", 20) == [
        (0.02, b"P\r"),
        (0.04, b"INFO2\r"),
        (17, b"INFO0\r"),
    ]
    unit.announce(7)
    assert await wire.ask() == b"INFO7\r"


async def test_off_value(start):
    _, wire = await start("optoma", off_value="2", skips_info2=True)
    assert await wire.ask(b"~0000 0\r") == b"F\r"
    assert await wire.ask(b"~0000 2\r") == b"P\r"


async def test_projector_id(start):
    unit, wire = await start("optoma", answers_broadcast=False)
    assert await wire.ask(POWER, wait=0.05) == b""
    assert await wire.ask(b"~0179 07\r") == b"P\r"
    assert await wire.ask(b"~01124 1\r") == b""
    assert await wire.ask(b"~07124 1\r") == b"Ok1\r"
    assert unit.hazards == []


async def test_pin(start):
    unit, wire = await start("optoma", power="off", pin="1234")
    assert await wire.ask(b"~0000 1\r") == b"F\r"
    assert await wire.ask(b"~0000 1 ~1234\r") == b"P\r"
    unit.power = "off"
    assert [await wire.ask(b"~0000 1 ~9999\r") for _ in range(3)] == [
        b"F\r",
        b"F\r",
        b"",
    ]
    assert (unit.locked, unit.power, len(unit.hazards)) == (True, "off", 3)


async def test_console(start):
    _, wire = await start("optoma", console=True)
    assert await wire.ask() == b"\xff\xfb\x01\xff\xfb\x03Optoma_PJ> "
    assert await wire.ask(b"\xff\xfd\x01" + POWER) == POWER + b"Optoma_PJ> Ok1\r"


async def test_uhz68lv_is_slow(start):
    unit, wire = await start("optoma", "uhz68lv")
    assert await wire.timed(POWER) == [(0.02, b"OK1\r")]
    assert await wire.timed(SOURCE) == [(0.9, b"OK7\r")]
    unit.power = "off"
    await wire.ask(SOURCE)
    assert await wire.timed(b"~0000 1\r", 14) == [
        (5, b"F\r"),
        (11.8, b"P\r"),
        (13, b"INFO1\r"),
    ]
    assert (unit.locked, len(unit.hazards)) == (False, 1)


@pytest.mark.parametrize(("model", "crashes"), [("uhz68lv", True), ("generic", False)])
async def test_reading_the_ip_address(start, model, crashes):
    unit, wire = await start("optoma", model)
    assert (await wire.ask(b"~0087 3\r") == b"") is crashes
    assert (unit.locked, len(unit.hazards)) == (crashes, 1)


async def test_old_firmware_is_deaf_until_the_remote_is_used(start):
    unit, wire = await start("optoma", power="off", standby_deafens=True)
    assert [await wire.ask(read) for read in (SOURCE, POWER)] == [b"", b""]
    unit.press_power()
    assert await wire.ask(POWER) == b"Ok1\r"


async def test_eco_standby_closes_the_lan_port(start):
    unit, wire = await start("optoma")
    await wire.ask(b"~00114 0\r")
    unit.press_power()
    await asyncio.sleep(26)
    assert wire.closed


async def test_hd36_sources(start):
    _, wire = await start("optoma", "hd36")
    for written, read in ((5, 1), (6, 2), (10, 3), (9, 4), (1, 5), (2, 6)):
        assert await wire.ask(b"~0012 %d\r" % written) == b"P\r"
        assert await wire.ask(SOURCE) == b"OK%d\r" % read
    assert await wire.ask(b"~0012 15\r") == b"F\r"


async def test_a_notice_without_its_cr_runs_into_the_next_reply(start):
    unit, wire = await start("optoma", power="off", info_without_cr=True)
    unit.press_power()
    await asyncio.sleep(9)
    assert await wire.ask(POWER) == b"INFO1Ok1\r"


async def test_a_console_that_gives_its_source_only_in_the_summary(start):
    _, wire = await start("optoma", console=True, bare_p={"source", "lamp_hours"})
    await wire.ask()
    assert await wire.ask(SOURCE) == SOURCE + b"Optoma_PJ> P\r"
    assert (await wire.ask(b"~00150 1\r")).endswith(b"> Ok10120007C00301\r")


@pytest.mark.parametrize("mute", ["3", "03"])
async def test_refused_commands_leave_their_twins(start, mute):
    unit, wire = await start("optoma", refused_commands={mute, "108"})
    assert [await wire.ask(c) for c in (b"~0003 1\r", b"~00108 1\r")] == [b"F\r"] * 2
    assert unit.settings["mute"] is False
    assert await wire.ask(b"~0080 1\r") == b"P\r"
    assert await wire.ask(b"~00356 1\r") == b"Ok1\r"
