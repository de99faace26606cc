"""BenQ's timing, its power states, and what harms it."""

import asyncio

import pytest

from .test_benq import BLOCK, ILLEGAL, POWER, say
from .wire import DELL_POWER, POWER as VIEWSONIC_POWER

ON, OFF = "*POW=ON#", "*POW=OFF#"
ANSWERED = b">*pow=?#\r\r\n*POW=ON#\r\n"


def reasons(unit):
    return [hazard.rpartition(": ")[2] for hazard in unit.hazards]


async def test_standby_replies_are_slow(start):
    unit, wire = await start("benq", "w700", power="off")
    assert (await wire.timed(POWER))[-1][0] == 0.9
    assert (await wire.timed(b"\r*pow=on#\r", 60))[-1][0] == 0.9
    assert (await wire.timed(b"\r*pow=off#\r"))[-1][0] == 0.01
    assert unit.power == "cooling"


async def test_a_busy_unit_drops_requests(start):
    unit, wire = await start("benq")
    assert await wire.ask(POWER + b"\r*mute=on#\r") == ANSWERED
    assert not unit.settings["mute"]
    assert reasons(unit) == ["overlaps an unanswered request"]


async def test_quick_steps_are_lost(start):
    unit, wire = await start("benq", "th530")
    assert [await say(wire, "*vol=+#", 0.2) for _ in range(4)] == ["*VOL=+#"] * 4
    assert unit.settings["volume"] == 5 + 2


@pytest.mark.parametrize(
    ("model", "traits", "replies"),
    [
        ("generic", {}, [OFF, ON, ON, OFF]),
        ("generic", {"warming_power_reply": "off"}, [OFF, OFF, ON, OFF]),
        ("generic", {"warming_power_reply": "silent"}, [OFF, "", ON, OFF]),
        (
            "generic",
            {"read_codes": {"power": {"cooling": "wait"}}},
            [OFF, ON, ON, "*POW=WAIT#"],
        ),
        ("tk700", {}, [OFF, ON, ON, BLOCK]),
        ("w5700", {}, [OFF, ON, ON, ON]),
        ("w4100i", {}, [BLOCK, ON, ON, BLOCK]),
    ],
)
async def test_the_power_read_in_each_state(start, model, traits, replies):
    unit, wire = await start("benq", model, **traits)
    states = ("off", "warming", "on", "cooling")
    for state, reply in zip(states, replies, strict=True):
        unit.power = state
        assert await say(wire, "*pow=?#") == reply, state
    assert unit.hazards == []


async def test_power_off_is_blocked_while_warming(start):
    unit, wire = await start("benq", "tk700", power="warming")
    assert await say(wire, "*pow=off#", 41) == BLOCK
    assert (unit.power, reasons(unit)) == ("on", ["came while the unit was warming"])


async def test_a_power_read_gets_in_the_way_of_power_on(start):
    unit, wire = await start("benq", "w4100i", power="off")
    await wire.ask(POWER)
    assert (await say(wire, "*pow=on#", 5), unit.power) == (BLOCK, "off")
    assert (await say(wire, "*pow=on#"), unit.power) == (ON, "warming")


async def test_a_dozing_unit_loses_one_request(start):
    unit, wire = await start("benq", "w4100i", power="off")
    await asyncio.sleep(61)
    assert (await say(wire, "*pow=on#", 5), unit.power) == (ILLEGAL, "off")
    assert (await say(wire, "*pow=on#"), unit.power) == (ON, "warming")


async def test_off_is_needed_twice_each_time(start):
    unit, wire = await start("benq", "th670")
    for _ in range(2):
        unit.power = "on"
        assert (await say(wire, "*pow=off#"), unit.power) == (OFF, "on")
        assert (await say(wire, "*pow=off#"), unit.power) == (OFF, "cooling")


async def test_lan_in_standby_needs_network_standby(start, dial):
    unit, wire = await start("benq")
    await say(wire, "*standbynet=off#")
    assert await say(wire, "*pow=off#", 21) == OFF
    assert wire.closed
    with pytest.raises(ConnectionRefusedError):
        await dial(wire.port)
    unit.press_power()
    assert await say(await dial(wire.port), "*pow=?#") == ON


@pytest.mark.parametrize("state", ["warming", "cooling"])
@pytest.mark.parametrize("request_", ["*modelname=?#", "~00124 1"])
@pytest.mark.parametrize(("model", "hangs"), [("generic", False), ("th685", True)])
async def test_only_power_is_safe_in_a_transition(start, state, request_, model, hangs):
    unit, wire = await start("benq", model, power=state)
    assert await say(wire, request_, 100) in (("",) if hangs else (BLOCK, ILLEGAL))
    assert reasons(unit) == [f"came while the unit was {state}"]
    assert (await wire.ask(POWER) == b"") == hangs


async def test_a_lone_cr_is_prompted_and_times_out(start):
    unit, wire = await start("benq")
    assert await wire.timed(b"\r", 9) == [(0, b"\x3e\x00"), (5, b"\x0d\x0a\x00")]
    await wire.ask(b"\r")
    assert await wire.ask(POWER, 9) == ANSWERED
    assert reasons(unit) == ["is a lone CR"] * 2


async def test_a_lone_cr_spoils_the_next_request(start):
    _, wire = await start("benq", "w5700")
    assert await wire.ask(b"\r") == b""
    assert [await say(wire, "*pow=?#") for _ in range(2)] == [ILLEGAL.upper(), ON]


@pytest.mark.parametrize(("state", "hangs"), [("warming", True), ("on", False)])
async def test_lone_crs_hang_a_unit_that_is_starting(start, state, hangs):
    unit, wire = await start("benq", "w4100i", power=state)
    await wire.ask(b"\r\r\r", 100)
    assert await say(wire, "*pow=?#") == ("" if hangs else ON)
    unit.cut_mains()
    assert not unit.locked


@pytest.mark.parametrize(
    ("pieces", "strict_model", "reason"),
    [
        ([b"\r*mute=on#\r\n"], "w1070", "holds a line feed"),
        ([b"\r\n*mute=on#\r"], "w1070", "holds a line feed"),
        ([b"\r*mute", b"=on#\r"], "w4100i", "did not come in one piece"),
        ([b"*mute=on#\r"], "w4100i", "did not come in one piece"),
    ],
)
async def test_badly_sent_requests(start, pieces, strict_model, reason):
    for model, reply in (("generic", "*MUTE=ON#"), (strict_model, ILLEGAL)):
        unit, wire = await start("benq", model)
        received = [await wire.ask(piece) for piece in pieces]
        assert received[-1].endswith(f"{reply}\r\n".encode())
        assert unit.settings["mute"] == (model == "generic")
        assert [why.startswith(reason) for why in reasons(unit)] == [True]


async def test_polling_settings_in_standby_jams_a_unit(start):
    unit, wire = await start("benq", "w1070", power="off", jams_in_standby_after=2)
    await say(wire, "*sour=?#")
    assert [await say(wire, "*pow=?#") for _ in range(3)] == [OFF] * 3
    await say(wire, "*sour=?#")
    assert [await say(wire, f"*pow={word}#") for word in ("?", "on")] == [BLOCK] * 2
    assert reasons(unit) == ["was one request too many in standby"]
    unit.press_power()
    assert await say(wire, "*pow=?#") == ON


@pytest.mark.parametrize(
    "request_", ["*rr=off#", "*standbynet=off#", "*baud=300#", "V99N1234"]
)
async def test_never_probe_counts_even_where_it_is_refused(start, request_):
    unit, wire = await start("benq", "w1070")
    assert await say(wire, request_) == "*Unsupported item#"
    assert unit.log[-1].kind == "reset"
    assert reasons(unit) == ["must never be sent as a probe"]


async def test_resets_take_effect(start):
    unit, wire = await start("benq")
    unit.settings.update(brightness=7, volume=7)
    await say(wire, "*rstcurpicsetting#")
    await say(wire, "*baud=9600#")
    assert (unit.settings["brightness"], unit.settings["volume"]) == (50, 7)
    assert unit.traits.baudrate == 9600


async def test_other_brands_probes(start):
    unit, wire = await start("benq")
    illegal = b"\r\r\n*Illegal format#\r\n"
    for probe in (b"~00124 1", b"%1POWR ?", b"PWR?"):
        assert await wire.ask(probe + b"\r") == probe + illegal
    # A binary probe has no line end, so the next CR supplies one, or it times out.
    assert await wire.ask(VIEWSONIC_POWER) == ""
    assert await wire.ask(POWER) == bytes.fromhex(VIEWSONIC_POWER) + illegal + ANSWERED
    assert await wire.ask(DELL_POWER, 6) == ""
    assert await wire.ask(POWER) == ANSWERED
    assert {record.kind for record in unit.log} == {"junk", "power_query"}
    assert unit.hazards == []


async def test_an_endless_line_is_cut_short(start):
    unit, wire = await start("benq")
    assert (await wire.ask(b"*" * 50_000 + POWER)).endswith(ANSWERED)
    assert max(len(record.raw) for record in unit.log) <= 128


@pytest.mark.parametrize("power", ["warming", "cooling"])
@pytest.mark.parametrize("command", ["*pow=on#", "*pow=off#"])
async def test_a_power_command_harms_a_transition(start, power, command):
    unit, wire = await start("benq", "th685", power=power)
    assert await say(wire, "*pow=?#") in (ON, OFF)
    assert unit.hazards == []
    assert await wire.ask(f"\r{command}\r".encode()) == b""
    assert unit.locked
    assert reasons(unit) == [f"came while the unit was {power}"]


@pytest.mark.parametrize("memory", [2, 5, 8])
@pytest.mark.parametrize("foreign", [b"\r", b"~00124 1\r", DELL_POWER, VIEWSONIC_POWER])
async def test_foreign_bytes_spoil_the_next_request_for_a_while(start, foreign, memory):
    _, wire = await start("benq", line_memory=memory)
    await wire.ask(foreign, memory - 0.1)
    assert (await wire.ask(POWER)).endswith(f"*pow=?#\r\r\n{ILLEGAL}\r\n".encode())
    assert await wire.ask(POWER) == ANSWERED
    await wire.ask(foreign, memory + 0.1)
    assert await wire.ask(POWER) == ANSWERED
