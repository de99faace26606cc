"""BenQ's commands, and the forms of its replies."""

import pytest

from projector_emulator import MODELS, TcpPort, create, load_replay

from .test_replay import download, row
from .wire import rows

POWER = b"\r*pow=?#\r"
ILLEGAL, UNSUPPORTED, BLOCK = "*Illegal format#", "*Unsupported item#", "*Block item#"


async def say(wire, request, wait=1.0):
    """Send a request, and return the last line of what comes back."""
    received = await wire.ask(f"\r{request}\r".encode(), wait)
    return received.partition(b"\n")[2].decode("latin-1").strip().split("\n")[-1]


def documented(*kinds):
    return [entry for entry in rows("benq") if entry[1] in kinds]


async def test_every_option(start):
    unit, wire = await start("benq")
    assert unit.settings["source"] == "hdmi_1"
    for key, kind, option, write, read, value, _ in documented("choice", "switch"):
        if key == "power":
            continue
        assert await say(wire, write) == write.upper()
        wanted = option == "on" if kind == "switch" else option
        assert (unit.log[-1].key, unit.settings[key]) == (key, wanted)
        if read != "-":
            assert await say(wire, read) == read.upper().replace("?", value)
    assert [hazard.split()[0] for hazard in unit.hazards] == ["network_standby"]


async def test_every_level(start):
    unit, wire = await start("benq")
    for key, _, _, writes, read, _, _ in documented("range"):
        unit.settings[key] = level = 0
        for write in writes.replace("<n>", "2").split():
            assert await say(wire, write) == write.upper()
            level = {"+": level + 1, "-": level - 1, "2": 2}[write[-2]]
            assert unit.settings[key] == level
            assert await say(wire, read) == read.upper().replace("?", str(level))
        if "<n>" not in writes:
            assert await say(wire, read.replace("?", "2")) == ILLEGAL


async def test_every_reading(start):
    unit, wire = await start("benq")
    for key, _, _, _, read, _, _ in documented("read"):
        unit.settings[key] = "4i"
        assert await say(wire, read) == f"{read.partition('=')[0].upper()}=4i#"


async def test_every_key_action_and_reset(start):
    unit, wire = await start("benq")
    for key, kind, option, writes, *_ in documented("action", "reset"):
        for write in writes.split():
            unit.hazards.clear()
            assert await say(wire, write) == write.upper()
            record = unit.log[-1]
            if key == "remote_key":
                assert (record.kind, record.value) == ("key", option)
            else:
                assert (record.kind, record.key) == (kind, key)
            assert len(unit.hazards) == (kind == "reset")
    assert await say(wire, "*lensload=?#") == "*LENSLOAD=M10#"


@pytest.mark.parametrize("model", ["w1100", "x3000i", "w4000i", "w4100i", "mw519"])
async def test_a_model_has_what_its_owner_found(start, model):
    unit, wire = await start("benq", model, blocked=set())
    for key, kind, _, write, read, _, models in documented("choice", "range", "read"):
        await say(wire, write if kind == "choice" else read)
        record = unit.log[-1]
        assert (record.key, record.accepted) == (key, model in models.split()), record


@pytest.mark.parametrize("model", MODELS["benq"])
async def test_every_model_switches_on_and_off(start, model):
    unit, wire = await start("benq", model, power="off", off_twice=False)
    await say(wire, "*pow=on#", 100)
    assert b"hdmi" in (await wire.ask(b"\r*sour=?#\r")).lower()
    await say(wire, "*pow=off#", 100)
    assert [record.power for record in unit.log] == ["off", "on", "on"]
    assert (unit.power, unit.hazards) == ("off", [])


@pytest.mark.parametrize("gateway", [False, True])
async def test_prompt_and_echo_come_before_the_reply(stack, dial, gateway):
    port = TcpPort(create("benq"), gateway=gateway)
    wire = await dial(await stack.enter_async_context(port))
    assert await wire.timed(POWER) == [
        (0, b">*pow=?#\r"),
        (0.01, b"\r\n*POW=OFF#\r\n"),
    ]
    assert await wire.ask(b"\r*POW=ON#\r") == b">*POW=ON#\r\r\n*POW=ON#\r\n"


@pytest.mark.parametrize(
    ("traits", "received"),
    [
        ({"prompt": "never"}, b"*pow=?#\r\r\n*POW=ON#\r\n"),
        ({"prompt": "standby"}, b"*pow=?#\r\r\n*POW=ON#\r\n"),
        ({"prompt": "standby", "power": "off"}, b">*pow=?#\r\r\n*POW=OFF#\r\n"),
        ({"echo": "none"}, b">\r\n*POW=ON#\r\n"),
        ({"echo": "doubled"}, b">*pow=?#\r\r\n*pow=?#\r\r\n*POW=ON#\r\n"),
        ({"echo": "damaged"}, b">*pw=?#\r\r\n*POW=ON#\r\n"),
        ({"bare_lan": True}, b"*POW=ON#"),
        ({"reply_case": "lower"}, b">*pow=?#\r\r\n*pow=on#\r\n"),
        ({"reply_case": "lower_name"}, b">*pow=?#\r\r\n*pow=ON#\r\n"),
        ({"reply_marks": "no_star"}, b">*pow=?#\r\r\nPOW=ON#\r\n"),
        ({"reply_marks": "no_hash"}, b">*pow=?#\r\r\n*POW=ON\r\n"),
        ({"nameless": {"power"}}, b">*pow=?#\r\r\n*ON#\r\n"),
        ({"padded": True}, b">*pow=?#\r\r\n*POW= ON#\r\n"),
        ({"zero_bytes": True}, b">*pow=?#\r\r\n*POW=ON\0#\r\n\0"),
        ({"lan_ignores_power_read": True}, b">*pow=?#\r"),
    ],
)
async def test_reply_forms(start, traits, received):
    _, wire = await start("benq", **traits)
    assert await wire.ask(POWER) == received


async def test_lan_quirks_do_not_reach_the_serial_port(stack, dial):
    unit = create("benq", "w4000i", lan_ignores_power_read=True)
    wire = await dial(await stack.enter_async_context(TcpPort(unit, gateway=True)))
    assert await wire.ask(POWER) == b">*pow=?#\r\r\n*POW=OFF#\r\n"


@pytest.mark.parametrize(
    ("model", "traits", "request_", "reply"),
    [
        ("generic", {}, "*pow on#", ILLEGAL),
        ("generic", {}, "*vol=loud#", ILLEGAL),
        ("generic", {}, "*vol=21#", BLOCK),
        ("generic", {}, "*ltim2=?#", UNSUPPORTED),
        ("generic", {}, "*sour=scart#", UNSUPPORTED),
        (
            "generic",
            {"missing_options": {"source": {"dvi"}}},
            "*sour=dvid#",
            UNSUPPORTED,
        ),
        ("generic", {"power": "off"}, "*sour=?#", BLOCK),
        ("generic", {"power": "off", "standby_reply": "silent"}, "*sour=?#", ""),
        ("generic", {"refusal_marks": "none"}, "*vol=21#", "Block item"),
        ("generic", {"refusal_spacing": "joined"}, "*vol=21#", "*Blockitem#"),
        ("w1100", {}, "*ct=?#", "* unsupported item #"),
        ("w5700", {}, "*freeze=on#", "*UNSUPPORTED ITEM#"),
        ("w4000i", {"bare_lan": False}, "*bc=?#", "*Unsupported Item#"),
        ("w1000", {}, "*modelname=?#", ILLEGAL),
        ("tk700", {}, "*freeze=?#", BLOCK),
        ("mw519", {}, "*color=?#", BLOCK),
        ("w1090", {}, "*vol=5#", ILLEGAL),
        ("w1070", {}, "*vol=5#", UNSUPPORTED),
        ("w1090", {}, "*vol=+#", "*VOL=+#"),
        ("w1100", {}, "*ltim=?#", "*ltim= 1200#"),
        ("x3000i", {}, "*modelname=?#", "*modelname=X3000i#"),
        ("w700", {"zero_bytes": False}, "*modelname=?#", "W700"),
        ("w1070", {"power": "off"}, "*modelname=?#", BLOCK),
        ("w2000", {"power": "off"}, "*modelname=?#", "*MODELNAME=W1110#"),
        ("w2000", {}, "*modelname=?#", "*MODELNAME=W2000#"),
    ],
)
async def test_replies(start, model, traits, request_, reply):
    _, wire = await start("benq", model, **traits)
    assert await say(wire, request_) == reply


async def test_settings_that_need_a_signal_or_sound(start):
    unit, wire = await start("benq", "tk700")
    unit.sound = False
    assert await say(wire, "*vol=?#") == BLOCK
    assert await say(wire, "*appmod=?#") == "*APPMOD=BRIGHT#"
    unit.signal = False
    assert await say(wire, "*appmod=?#") == BLOCK
    assert await say(wire, "*sour=?#") == "*SOUR=HDMI#"


async def test_a_unit_may_have_its_own_word_for_a_mode(start):
    unit, wire = await start("benq", words={"color_mode": {"hdr": "hdr10"}})
    unit.settings["color_mode"] = "hdr"
    assert await say(wire, "*appmod=?#") == "*APPMOD=HDR10#"
    assert await say(wire, "*appmod=hdr#") == UNSUPPORTED
    unit.settings["color_mode"] = "golf"
    assert await say(wire, "*appmod=?#") == "*APPMOD=GOLF#"
    assert await say(wire, "*appmod=hdr10#") == "*APPMOD=HDR10#"
    assert unit.settings["color_mode"] == "hdr"


async def test_an_acknowledgement_is_not_the_effect(start):
    unit, wire = await start(
        "benq", power="warming", pretends_while_warming=True, read_back_delay=3
    )
    assert await say(wire, "*mute=on#", 5) == "*MUTE=ON#"
    assert await say(wire, "*mute=?#", 30) == "*MUTE=OFF#"
    unit.faults.add("pretend")
    for muted in (False, True):
        assert await say(wire, "*mute=on#") == "*MUTE=ON#"
        assert unit.settings["mute"] == muted
    assert await say(wire, "*mute=?#", 3) == "*MUTE=OFF#"
    assert await say(wire, "*mute=?#") == "*MUTE=ON#"


@pytest.mark.parametrize(
    ("fault", "serial", "bare"),
    [
        ("lose", b"", b""),
        ("refuse", b"\r\n*Block item#\r\n", b"*Block item#"),
        ("empty", b"\r\n*VOL=#\r\n", b"*VOL=#"),
        ("corrupt", b"\r\n*\xd6OL=1\xb0#\r\n", b"*\xd6OL=1\xb0#"),
        ("cut", b"\r\n*VOL", b"*VOL"),
        ("junk", b"\xfe\xa5\x9c\r\n*VOL=10#\r\n", b"\xfe\xa5\x9c*VOL=10#"),
        ("double", b"\r\n*VOL=10#\r\n" * 2, b"*VOL=10#" * 2),
        ("late", b"", b""),
    ],
)
async def test_faults(start, fault, serial, bare):
    unit, wire = await start("benq")
    unit.faults.add(fault, key="volume", times=2)
    assert await wire.ask(b"\r*vol=?#\r") == b">*vol=?#\r" + serial
    unit.traits.bare_lan = True
    assert await wire.ask(b"\r*vol=?#\r") == bare
    assert (await wire.ask(wait=5)).count(b"*VOL=10#") == (2 if fault == "late" else 0)


async def test_replay(serve, tmp_path):
    on, volume = b">*pow=?#\r\r\n*POW=ON#\r\n", b"*vol=?#\r\r\nvol= 17\0\r\n"
    trace = [
        row(POWER, on),
        row(b"\r*vol=?#\r", volume),
        row(b"\r*bri=?#\r", b"BLOCK ITEM\r\n"),
        row(b"\r*con=?#\r", b">*con=?#\r"),
    ]
    (path := tmp_path / "diagnostics.json").write_text(
        download(*trace, protocol="benq")
    )
    unit = load_replay(path)
    wire = await serve(unit)
    assert await wire.ask(b"\r*POW=?#\r") == on
    assert await wire.ask(b"\r*vol=?#\r") == volume
    for write in ("*vol=+#", "*bri=+#", "*con=+#"):
        assert await say(wire, write) == write.upper()
    assert await say(wire, "*vol=?#") == "*VOL=18#"
    assert await wire.ask(b"\r*bri=?#\r") == b"BLOCK ITEM\r\n"
    assert await wire.ask(b"\r*con=?#\r") == b">*con=?#\r"
    await say(wire, "*pow=off#", 30)
    assert (await say(wire, "*pow=?#"), unit.hazards) == ("*POW=OFF#", [])
