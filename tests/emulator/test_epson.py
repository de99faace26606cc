"""Epson's commands and replies, on a serial line behind a gateway."""

import asyncio
from random import Random

import pytest

from projector_emulator import MODELS, TcpPort, create

from .wire import DELL_ON, POWER_ON, rows

ERR = b"ERR\r:"


@pytest.fixture
def cable(stack, dial):
    async def cable(model="generic", *, power="on", **traits):
        unit = create("epson", model, power=power, **traits)
        port = await stack.enter_async_context(TcpPort(unit, gateway=True))
        return unit, await dial(port)

    return cable


async def say(wire, *lines, wait=1.0):
    """Send each line in turn, and return all that came back."""
    return b"".join([await wire.ask(f"{line}\r".encode(), wait) for line in lines])


@pytest.mark.parametrize("model", MODELS["epson"])
async def test_every_row_of_the_table(cable, model):
    unit, wire = await cable(
        model, two_field_aspect=False, read_codes={}, source_ack_delay=0
    )
    names = {"all", model, *(["ls12000"] if model == "ls11000" else [])}
    for models, key, option, write, read, value in rows("epson"):
        if names.isdisjoint(models.split()):
            continue
        if key == "remote_key":
            assert await say(wire, write) == (ERR if model == "hc1080" else b":"), write
            assert (unit.log[-1].kind, unit.log[-1].value) == ("key", option)
            unit.menu_open = False
            continue
        if write == "-":
            unit.settings[key] = option
        else:
            assert await say(wire, write) == b":", write
            held = unit.settings[key]
            assert {True: "on", False: "off"}.get(held, held) == option
        if value != "-":
            assert await say(wire, read) == f"{read[:-1]}={value}\r:".encode()
    assert unit.hazards == []


@pytest.mark.parametrize(
    ("model", "key", "word", "low", "high"),
    [
        ("generic", "volume", "VOL", 0, 20),
        ("ls12000", "light_power_level", "LUMLEVEL", 0, 10),
        ("ls11000", "brightness", "BRIGHT", 0, 100),
        ("tw3200", "brightness", "BRIGHT", -24, 24),
        ("business", "contrast", "CONTRAST", -24, 24),
        ("tw3200", "saturation", "DENSITY", -32, 32),
        ("ls12000", "tint", "TINT", 0, 100),
        ("ls11000", "sharpness", "SHARP", 0, 20),
        ("ls12000", "color_temperature", "CTEMP", 0, 13),
        ("business", "color_temperature", "CTEMP", 0, 9),
        ("hc1080", "vertical_keystone", "VKEYSTONE", -30, 30),
        ("ls12000", "horizontal_keystone", "HKEYSTONE", -30, 30),
    ],
)
async def test_a_level_spans_the_menu(cable, model, key, word, low, high):
    unit, wire = await cable(model)
    for field, value in {0: low, "INC": low + 1, 255: high, "DEC": high - 1}.items():
        assert await say(wire, f"{word} {field}") == b":"
        assert unit.settings[key] == value
    assert await say(wire, *(f"{word} {x}" for x in (256, -1, "A0", "1 2"))) == ERR * 4


async def test_a_write_is_rounded_to_a_step(cable):
    unit, wire = await cable()
    for written, step, read in (
        (12, 1, 12),
        (13, 2, 24),
        (121, 10, 121),
        (255, 20, 243),
    ):
        assert await say(wire, f"VOL {written}", "VOL?") == b":VOL=%d\r:" % read
        assert unit.settings["volume"] == unit.log[-2].value == step
    unit.traits.ranges["volume"] = (0, 40)
    assert await say(wire, "VOL?") == b"VOL=124\r:"


@pytest.mark.parametrize(
    ("model", "traits", "lines", "replies"),
    [
        ("generic", {}, "SOURCE?,LAMP?", b"SOURCE=30\r:LAMP=1234\r:"),
        ("generic", {}, "SNO?,MUTE?", b"SNO=X4EMU000001\r:MUTE=OFF\r:"),
        ("generic", {}, "SOURCE C0,SOURCE,PWR 1,pwr?,VER?,PJINFO?,FOO?", ERR * 7),
        ("generic", {}, ",ERR?", b":ERR=00\r:"),
        ("tw3200", {}, ",SNO?,VOL?,SOURCELIST?", ERR * 3),
        ("ls11000", {}, "LUMINANCE?,4KENHANCE 01,VOL INC,DYNRANGE 20", ERR * 4),
        ("hc1080", {}, "LUMINANCE 02,CMODE 07,CMODE 0D", ERR * 3),
        ("hc1080", {}, "VOL 0,VOL?,VOL INC,VOL?", b":VOL=116\r::VOL=139\r:"),
        ("ls12000", {}, "ONTIME?", b"ONTIME=1302\r:"),
        ("ls12000", {}, "HDRPQ 09,HDRPQ?", b":HDRPQ=09\r:"),
        ("ls12000", {}, "HDRHLG 16,HDRHLG?", b":HDRHLG=16\r:"),
        ("ls12000", {}, "HDRPQ 9,HDRPQ 17,HDRPQ 00,HDRPQ 0A,HDRPQ INC", ERR * 5),
        ("tw3200", {}, "SHARP?,SHARP 12", ERR * 2),
        ("tw3200", {}, "SHARP 12 00,SHARP INC 00,SHARP? 00", b"::SHARP=24\r:"),
        (
            "tw3200",
            {},
            "SOURCE 20,SOURCE?,SOURCE 14,SOURCE?",
            b":SOURCE=21\r::SOURCE=10\r:",
        ),
        ("generic", {}, "ASPECT?,ASPECT 40,ASPECT?", b"ASPECT=00 30\r::ASPECT=40\r:"),
        ("generic", {}, "SOURCELIST?", b"SOURCELIST=30 HDMI1 A0 HDMI2 10 Computer1\r:"),
        (
            "tw9400",
            {"several_lines": {"source_list", "lamp_hours"}},
            "SOURCELIST?,LAMP?",
            b"SOURCELIST=30 HDMI1\rA0 HDMI2\r20 Computer1\r53 LAN\r:LAMP=1234\r00\r:",
        ),
        (
            "generic",
            {"missing_options": {"source": {"hdmi_2"}}},
            "SOURCE A0,SOURCELIST?",
            ERR + b"SOURCELIST=30 HDMI1 10 Computer1\r:",
        ),
        ("generic", {"nameless": {"serial_number"}}, "SNO?", b"X4EMU000001\r:"),
        ("generic", {"unsupported": {"source_list"}}, "SOURCELIST?", ERR),
        (
            "generic",
            {"read_codes": {"source": {"hdmi_1": 0x31}}},
            "SOURCE?",
            b"SOURCE=31\r:",
        ),
        ("generic", {"one_behind": True}, "PWR?,MUTE ON,SOURCE?", b"PWR=01\r::"),
        (
            "generic",
            {"repeats_last_reply": True},
            "PWR?,MUTE ON",
            b"PWR=01\r:PWR=01\r::",
        ),
        (
            "generic",
            {"read_back_delay": 1.5},
            "VOL 0,VOL?,VOL?",
            b":VOL=121\r:VOL=0\r:",
        ),
        (
            "generic",
            {},
            "SIGNAL?,3DIMENSION 01 01,3DIMENSION? 01,SIGNAL?",
            b"SIGNAL=01\r::3DIMENSION=01\r:SIGNAL=02\r:",
        ),
        (
            "ls11000",
            {},
            "KEY 03,SOURCE?,PWR?,KEY 05,SOURCE?",
            b":ERR\r:PWR=01\r::SOURCE=30\r:",
        ),
        ("ls12000", {}, "KEY 03,KEY 40,SOURCE?", b"::SOURCE=A0\r:"),
        (
            "tw3200",
            {},
            "LUMINANCE 01,CMODE 15,LUMINANCE?,CMODE 06,LUMINANCE?",
            b"::LUMINANCE=00\r::LUMINANCE=01\r:",
        ),
    ],
)
async def test_replies(cable, model, traits, lines, replies):
    unit, wire = await cable(model, **traits)
    assert await say(wire, *lines.split(",")) == replies
    assert unit.hazards == []


async def test_a_command_that_a_model_lacks_is_logged_by_name(cable):
    unit, wire = await cable("ls12000")
    assert await say(wire, "VOL?", "LUMINANCE 01") == ERR * 2
    assert [(r.kind, r.key) for r in unit.log] == [
        ("read", "volume"),
        ("write", "lamp_mode"),
    ]


@pytest.mark.parametrize(
    ("model", "traits", "code"),
    [
        ("generic", {}, b"00"),
        ("ls12000", {}, b"04"),
        ("ls12000", {"standby_communication": False}, b"00"),
        ("tw6100", {}, b"07"),
        ("business", {"standby_code": "09"}, b"09"),
    ],
)
async def test_standby(cable, model, traits, code):
    _, wire = await cable(model, power="off", **traits)
    assert await say(wire, "PWR?", "LAMP?") == b"PWR=%s\r:LAMP=1234\r:" % code
    assert await say(wire, "SOURCE?", "SOURCE A0", "KEY 03") == ERR * 3


async def test_a_power_cycle(cable):
    _, wire = await cable(power="off")
    assert await say(wire, "PWR ON", "PWR?", "PWR?", wait=20) == b":PWR=02\r:PWR=01\r:"
    assert await say(wire, "PWR OFF", "PWR?", "PWR?", wait=15) == b":PWR=03\r:PWR=00\r:"


@pytest.mark.parametrize(
    ("model", "traits", "power", "line", "after"),
    [
        ("tw3200", {}, "off", b"PWR ON\r", [35]),
        ("tw3200", {}, "on", b"PWR ON\r", [0.02]),
        ("generic", {"power_ack_delay": 100}, "off", b"PWR ON\r", [100]),
        ("ls9000", {}, "off", b"PWR ON\r", []),
        ("generic", {"power_off_ack_delay": 130}, "on", b"PWR OFF\r", [130]),
        ("business", {}, "on", b"SOURCE A0\r", [4]),
    ],
)
async def test_the_colon_comes_when_done(cable, model, traits, power, line, after):
    unit, wire = await cable(model, power=power, **traits)
    assert await wire.timed(line, 200) == [(seconds, b":") for seconds in after]
    assert unit.log[-1].accepted


async def test_a_source_change_is_refused_if_the_signal_changes_meanwhile(cable):
    unit, wire = await cable("business")
    await say(wire, "SOURCE A0")
    unit.signal = False
    assert await wire.ask(wait=5) == ERR
    assert not unit.log[-1].accepted
    assert await say(wire, "SOURCE?", "SIGNAL?") == b"SOURCE=30\r:SIGNAL=00\r:"


async def test_silence_and_the_old_state_after_power_on(cable):
    _, wire = await cable("ls11000", power="off")
    assert await say(wire, "PWR ON", "PWR?", "PWR?", wait=6) == b":PWR=02\r:"
    _, wire = await cable("ls9000", power="off")
    assert await say(wire, "PWR ON", "PWR?", "PWR?", wait=1.5) == b"PWR=04\r:PWR=02\r:"


@pytest.mark.parametrize(
    ("manner", "power", "lines", "replies", "states"),
    [
        ("refuse", "warming", ["PWR OFF"], ERR, "warming on on"),
        ("carry_out", "cooling", ["PWR ON"], b":", "warming on on"),
        ("keep", "warming", ["PWR OFF"], b":", "warming cooling off"),
        ("keep", "cooling", ["PWR ON"], b":", "cooling warming on"),
        ("keep", "warming", ["PWR OFF", "PWR ON"], b"::", "warming on on"),
    ],
)
async def test_power_in_a_transition(cable, manner, power, lines, replies, states):
    unit, wire = await cable(power=power, power_in_transition=manner)
    assert await say(wire, *lines) == replies
    for state in states.split():
        assert unit.power == state
        await asyncio.sleep(35)


async def test_units_that_are_deaf_in_standby(cable):
    unit, wire = await cable("ls9000", power="off", standby_communication=False)
    assert (await say(wire, "PWR ON", "PWR?"), unit.power) == (b"", "off")
    unit, wire = await cable("tw3200")
    unit.raise_alarm("over_temperature", shut_down=True)
    assert await say(wire, "PWR?") == b""
    unit.press_power()
    assert await say(wire, "PWR?") == b"PWR=02\r:"


async def test_a_request_before_the_colon_is_a_hazard_and_waits(cable):
    unit, wire = await cable("tw3200", power="off")
    await say(wire, "PWR ON", wait=10)
    assert await say(wire, "PWR?", wait=30) == b":PWR=01\r:"
    assert unit.hazards == [
        r"power_query b'PWR?\r': it came before the last request's colon"
    ]


async def test_no_colon_is_awaited_after_a_cr_a_loss_or_a_mains_cut(cable):
    unit, wire = await cable(power="off", power_ack_delay=100)
    unit.faults.add("lose", key="lamp_hours")
    assert await say(wire, "LAMP?", "\rPWR?", "PWR ON") == b":PWR=00\r:"
    unit.cut_mains()
    unit.restore_mains()
    assert await say(wire, "PWR?") == b"PWR=00\r:"
    assert unit.hazards == []


async def test_what_must_never_be_probed_is_a_hazard_on_any_model(cable):
    unit, wire = await cable(power="off")
    lines = [
        *("INITALL", "INITALL2 1", "INITFACTORY x", "INITUSERDATA", "ERASELP 00"),
        *("ERASEMEM 00", "PUSHLP 01", "PUSHMEM 02 01", "SPEED 01", "SPEED?"),
        *("LENSCALB", "WDINIT", "WDRESET", "BRIGHT INIT", "GAMMA INIT", "FOO INIT"),
    ]
    assert await say(wire, *lines) == ERR * len(lines)
    assert {record.kind for record in unit.log} == {"reset"}
    assert len(unit.hazards) == len(lines)


@pytest.mark.parametrize(
    ("line", "brightness", "volume", "password"),
    [
        ("BRIGHT INIT", 0, 3, "abc"),
        ("INITALL", 0, 10, "abc"),
        ("INITALL2 1", 0, 3, "abc"),
        ("INITALL2 40", 5, 3, None),
        ("INITFACTORY abc", 0, 10, None),
    ],
)
async def test_resets(cable, line, brightness, volume, password):
    unit, wire = await cable("business", password="abc")
    unit.settings.update(brightness=5, volume=3)
    assert await say(wire, line, "LAMP?") == b":LAMP=1234\r:"
    assert (unit.settings["brightness"], unit.settings["volume"]) == (
        brightness,
        volume,
    )
    assert unit.traits.password == password


async def test_speed_changes_the_rate(cable):
    unit, wire = await cable()
    assert await say(wire, "SPEED 04", "SPEED 02") == ERR + b":"
    assert unit.traits.baudrate == 38400


async def test_memories(cable):
    unit, wire = await cable("ls12000")
    assert await say(wire, "POPLP 0A", "POPLP 10", "POPLP 00") == b":" + ERR * 2
    assert unit.memories.lens_in_use == 10
    assert await say(wire, "POPMEM 02 01", "CMODE?") == b":CMODE=15\r:"
    assert unit.hazards == []
    await say(wire, "CMODE 23", "PUSHMEM 02 0A", "CMODE 06", "ERASEMEM 02 01")
    assert await say(wire, "POPMEM 02 01", "POPMEM 02 0A", "CMODE?") == (
        ERR + b":CMODE=23\r:"
    )
    await say(wire, "ERASELP 00", "PUSHLP 02", "ERASEMEM 00")
    assert await say(wire, "POPLP 01", "POPLP 02", "POPMEM 02 0A") == ERR + b":" + ERR


async def test_other_brands_earn_err_or_spoil_the_next_line(cable):
    unit, wire = await cable(power="off")
    assert await say(wire, "~0000 1", "*pow=on#", "%1POWR 1") == ERR * 3
    assert await wire.ask(f"{POWER_ON} {DELL_ON}", wait=60) == ""
    assert await say(wire, "PWR ON", "PWR? " + "0" * 5000) == ERR * 2
    assert {record.kind for record in unit.log} == {"junk"}
    assert max(len(record.raw) for record in unit.log) <= 128
    await wire.ask(Random(1).randbytes(5000) + b"\r")
    assert [await wire.ask(bytes([byte])) for byte in b"PWR?\r"][-1] == b"PWR=00\r:"
    assert unit.hazards == []


@pytest.mark.parametrize(
    ("fault", "read", "write"),
    [
        ("lose", b"", b""),
        ("refuse", ERR, ERR),
        ("corrupt", b"SOURCE=3\xb0\r:", b"\xba"),
        ("empty", b"SOURCE=\r:", b"MUTE=\r:"),
        ("junk", b"\xfe\xa5\x9cSOURCE=30\r:", b"\xfe\xa5\x9c:"),
        ("double", b"SOURCE=30\r:" * 2, b"::"),
        ("late", b"SOURCE=30\r:", b":"),
        ("pretend", b"SOURCE=30\r:", b":"),
    ],
)
async def test_faults(cable, fault, read, write):
    unit, wire = await cable()
    unit.faults.add(fault, times=2)
    assert await say(wire, "SOURCE?", wait=4) == read
    assert await say(wire, "MUTE ON", wait=4) == write
    assert unit.settings["blank"] is (fault not in ("refuse", "pretend"))


async def test_what_an_l260f_says_of_itself(cable):
    unit, wire = await cable("l260f")
    unit.settings.update(firmware="V1", mac_address="02005E0000AB", serial_number="X1")
    assert await say(wire, "PJINFO?") == b"PJINFO=EPSON L260F\r:"
    assert await say(wire, "VER?") == b"VER=V1\r" + b"VER=----\r" * 12 + b":"
    assert await say(wire, "NWMAC?", "SNO?") == b"NWMAC=02005E0000AB\r:SNO=X1\r:"
    assert await say(wire, "NWWLMAC?") == b"NWWLMAC=02005E100E02\r:"
    listed = await say(wire, "SOURCELIST?")
    assert listed.endswith(b" 56 Screen^Mirroring1 59 Screen^Mirroring2\r:")
    assert len(listed.split(b" ")) == 2 * 9
    assert await say(wire, "SOURCE 59", "SOURCE?") == b":SOURCE=59\r:"


@pytest.mark.parametrize("model", ["generic", "business", "tw7200", "hc3700", "5040ub"])
async def test_older_units_do_not_name_themselves(cable, model):
    _, wire = await cable(model)
    assert await say(wire, "PJINFO?", "VER?", "NWMAC?", "NWWLMAC?") == ERR * 4


@pytest.mark.parametrize(
    ("model", "word", "taken", "refused"),
    [
        ("5040ub", "DYNRANGE", "00 01 02 03 04 05", "20 30"),
        ("tw7200", "CMODE", "13 17 18 19 20", "23"),
        ("tw7200", "SOURCE", "10 20", "53"),
        ("business_laser", "LUMINANCE", "00 01 04 05", "03"),
        ("business", "LUMINANCE", "00 01", "04 05"),
    ],
)
async def test_codes_that_differ_by_model(cable, model, word, taken, refused):
    _, wire = await cable(model)
    for code in taken.split():
        reply = await say(wire, f"{word} {code}", f"{word}?")
        assert reply == f":{word}={code}\r:".encode()
    for code in refused.split():
        assert await say(wire, f"{word} {code}") == ERR


async def test_lists_of_inputs_that_differ(cable):
    _, wire = await cable("hc3700")
    assert await say(wire, "SOURCELIST?") == ERR
    _, wire = await cable("business_laser")
    assert b" A0 DVI-D " in await say(wire, "SOURCELIST?")


async def test_the_light_level_counts_only_in_custom(cable):
    _, wire = await cable("business_laser")
    before = await say(wire, "LUMLEVEL?")
    assert await say(wire, "LUMLEVEL 0", "LUMLEVEL DEC", "LUMLEVEL?") == b"::" + before
    await say(wire, "LUMINANCE 05", "LUMLEVEL 0")
    assert await say(wire, "LUMLEVEL?") == b"LUMLEVEL=0\r:" != before


async def test_a_volume_that_cannot_be_read(cable):
    unit, wire = await cable("generic", unreadable={"volume"})
    assert await say(wire, "VOL 0", "VOL?") == b":" + ERR
    assert unit.settings["volume"] == 0
