"""Power, pace, framing and the log: what all brands share."""

import asyncio
from random import Random

import pytest

from projector_emulator import MODELS, create

from .wire import (
    ACK,
    DELL_ON,
    DELL_POWER,
    HDMI_2,
    POWER,
    POWER_OFF,
    POWER_ON,
    REFUSED,
    SOURCE,
    VALUE,
)

ZEROS = "00 00 00 00 00 00"
QUERIES = {
    "viewsonic": (bytes.fromhex(POWER), bytes.fromhex(VALUE[1])),
    "dell": (bytes.fromhex(DELL_POWER), b"\x00\xff\x03"),
    "optoma": (b"~00124 1\r", b"Ok1\r"),
}


@pytest.mark.parametrize(
    ("model", "traits", "codes"),
    [
        ("generic", {}, [0, 2, 1, 3, 0]),
        ("generic", {"two_state": True}, [0, 1, 1, 0, 0]),
        ("generic", {"stale_report": 6}, [0, 0, 1, 1, 0]),
        ("ls625x", {}, [0, 1, 2, 3, 0]),
        ("x100_4k", {}, [1, 1, 1, 1, 1]),
    ],
)
async def test_power_cycle(start, model, traits, codes):
    unit, wire = await start("viewsonic", model, power="off", **traits)
    seen = [await wire.ask(POWER)]
    for command in (POWER_ON, POWER_OFF):
        assert await wire.ask(command) == ACK
        seen += [await wire.ask(POWER, wait=40), await wire.ask(POWER)]
    assert seen == [VALUE[code] for code in codes]
    assert [r.power for r in unit.log if r.kind == "power_query"] == [
        "off",
        "warming",
        "on",
        "cooling",
        "off",
    ]
    assert unit.on_since == pytest.approx(unit.log[1].time + 30, abs=0.001)


@pytest.mark.parametrize(
    ("power", "traits", "request_", "reply"),
    [
        ("off", {}, HDMI_2, REFUSED),
        ("warming", {"two_state": True}, HDMI_2, REFUSED),
        ("cooling", {"standby_reply": "zeros"}, HDMI_2, ZEROS),
        ("off", {"standby_reply": "silent"}, SOURCE, ""),
        ("off", {"standby_power_reply": "refuse"}, POWER, REFUSED),
        ("off", {"standby_power_reply": "zeros"}, POWER, ZEROS),
        ("off", {"standby_power_reply": "silent"}, POWER, ""),
        ("cooling", {}, POWER_ON, REFUSED),
        ("warming", {"ignored_power_is_acked": True}, POWER_OFF, ACK),
        ("on", {"refuse_unchanged": True}, POWER_ON, REFUSED),
    ],
)
async def test_requests_that_change_nothing(start, power, traits, request_, reply):
    unit, wire = await start("viewsonic", power=power, **traits)
    assert await wire.ask(request_) == reply
    assert (unit.power, unit.settings["source"]) == (power, "hdmi_1")
    assert not unit.log[-1].accepted


async def test_time_passes_without_a_port(clock):
    unit = create("optoma", warm_up=3)
    unit.press_power()
    await asyncio.sleep(4)
    assert unit.power == "on"


async def test_log(start):
    unit, wire = await start("viewsonic")
    seen = []
    unit.on_request = seen.append
    await wire.ask(f"99 {HDMI_2}")
    assert seen == list(unit.log)
    assert [
        (r.raw.hex(" ").upper(), r.kind, r.key, r.value, r.accepted) for r in seen
    ] == [
        ("99", "junk", None, None, False),
        (HDMI_2, "write", "source", "hdmi_2", True),
    ]


@pytest.mark.parametrize(
    ("too_fast", "pause", "latency", "replies", "hazards"),
    [
        ("lock", 0.2, 0.02, 2, 0),
        ("lock", 0.15, 0.02, 1, 1),
        ("lock", 0.3, 0.5, 0, 1),
        ("drop", 0.15, 0.02, 1, 1),
        ("drop", 0.3, 0.5, 1, 1),
        ("queue", 0.1, 0.5, 2, 0),
    ],
)
async def test_pace(start, too_fast, pause, latency, replies, hazards):
    unit, wire = await start("optoma", too_fast=too_fast, latency=latency)
    query, reply = QUERIES["optoma"]
    assert await wire.ask(query, pause) + await wire.ask(query) == reply * replies
    assert len(unit.hazards) == hazards
    assert unit.locked is (too_fast == "lock" and hazards > 0)
    unit.cut_mains()
    assert not unit.locked


@pytest.mark.parametrize("brand", QUERIES)
async def test_a_request_may_arrive_byte_by_byte(start, brand):
    _, wire = await start(brand)
    query, reply = QUERIES[brand]
    assert [await wire.ask(bytes([byte]), 0.05) for byte in query][-1] == reply


@pytest.mark.parametrize("brand", ["viewsonic", "dell"])
async def test_binary_units_hunt_for_a_frame(start, brand):
    _, wire = await start(brand)
    query, reply = QUERIES[brand]
    assert await wire.ask(query[:4] + query) == reply
    assert await wire.ask(query[:6]) == b""
    assert await wire.ask(query[6:]) == b""
    assert await wire.ask(query) == reply


async def test_junk_spoils_an_optoma_line_until_a_cr(start):
    unit, wire = await start("optoma")
    query, reply = QUERIES["optoma"]
    await wire.ask(b"\x07", wait=60)
    assert await wire.ask(query) == b""
    assert await wire.ask(b"~" * 5000 + b"\r\r" + query) == reply
    assert [r.kind for r in unit.log if r.kind != "junk"] == ["power_query"]
    assert max(len(r.raw) for r in unit.log) <= 128


@pytest.mark.parametrize("brand", QUERIES)
async def test_other_brands_are_junk(start, brand):
    unit, wire = await start(brand, power="off", min_gap=0.2)
    wake = {
        "viewsonic": bytes.fromhex(POWER_ON),
        "dell": bytes.fromhex(DELL_ON),
        "optoma": b"~0000 1\r",
    }
    for other in QUERIES.keys() - {brand}:
        assert await wire.ask(wake[other] + QUERIES[other][0], 0.01) == b""
    assert {record.kind for record in unit.log} == {"junk"}
    assert await wire.ask(b"\r" + QUERIES[brand][0]) != b""
    assert (unit.power, unit.hazards) == ("off", [])


@pytest.mark.parametrize(
    ("brand", "model"), [(b, m) for b in QUERIES for m in MODELS[b]]
)
async def test_every_model_outlives_noise(start, brand, model):
    unit, wire = await start(brand, model)
    await wire.ask(Random(1).randbytes(5000))
    assert await wire.ask(b"\r" + QUERIES[brand][0]) != b""
    assert unit.log[-1].kind == "power_query"


@pytest.mark.parametrize(
    ("args", "traits", "message"),
    [
        (["acme"], {}, "unknown brand 'acme'"),
        (["dell", "x"], {}, "unknown dell model 'x'"),
        (["dell"], {"pin": "1234"}, "unknown trait 'pin'"),
        (["dell"], {"latency": -1}, "takes a number from 0"),
        (["dell"], {"too_fast": "melt"}, "takes 'drop' or 'lock'"),
        (["dell"], {"power": "standby"}, "unknown power state"),
    ],
)
def test_bad_input(args, traits, message):
    with pytest.raises(ValueError, match=message):
        create(*args, **traits)


def test_units_share_no_state():
    first = create("dell", "7609wu")
    first.traits.unsupported.add("volume")
    first.settings["volume"] = 1
    second = create("dell", "7609wu")
    assert (second.traits.unsupported, second.settings["volume"]) == ({"freeze"}, 10)
