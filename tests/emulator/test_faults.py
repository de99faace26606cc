import pytest

from projector_emulator import create

from .wire import ACK, DELL_SOURCE, HDMI_2, POWER, REFUSED, SOURCE, VALUE


@pytest.mark.parametrize(
    ("kind", "params", "reply"),
    [
        ("cut", {}, "05 14 00 03"),
        ("double", {}, f"{VALUE[3]} {VALUE[3]}"),
        ("corrupt", {}, "05 14 00 03 00 00 00 02 1A"),
        ("empty", {}, "05 14 00 02 00 00 00 16"),
        ("junk", {"data": b"\x05", "after": b"\x06"}, f"05 {VALUE[3]} 06"),
        ("echo", {}, f"{SOURCE} {VALUE[3]}"),
        ("zeros", {}, "00 00 00 00 00 00"),
        ("replace", {"data": b"\x42"}, "42"),
    ],
)
async def test_damage_hits_once(start, kind, params, reply):
    unit, wire = await start("viewsonic")
    unit.faults.add(kind, **params)
    assert [await wire.ask(SOURCE) for _ in range(2)] == [reply, VALUE[3]]


@pytest.mark.parametrize(
    ("brand", "kind", "request_", "reply"),
    [
        ("optoma", "prompt", b"~00121 1\r", b"Optoma_PJ> Ok7\r"),
        ("optoma", "empty", b"~00121 1\r", b"Ok\r"),
        ("optoma", "corrupt", b"~00121 1\r", b"Ok\xb7\r"),
        ("dell", "empty", DELL_SOURCE, "00 26"),
        ("dell", "corrupt", DELL_SOURCE, "00 76 07"),
    ],
)
async def test_damage_in_each_dialect(start, brand, kind, request_, reply):
    unit, wire = await start(brand)
    unit.faults.add(kind)
    assert await wire.ask(request_) == reply


@pytest.mark.parametrize(
    ("kind", "reply", "source"),
    [("lose", "", "hdmi_2"), ("ignore", "", "hdmi_1"), ("refuse", REFUSED, "hdmi_1")],
)
async def test_whether_a_write_is_carried_out(start, kind, reply, source):
    unit, wire = await start("viewsonic")
    unit.faults.add(kind)
    assert await wire.ask(HDMI_2) == reply
    assert unit.settings["source"] == source


async def test_split(start):
    unit, wire = await start("optoma")
    unit.faults.add("split", pause=0.3)
    assert await wire.timed(b"~00121 1\r") == [(0.02, b"Ok"), (0.32, b"7\r")]


async def test_a_late_reply_is_overtaken_and_holds_the_old_value(start):
    unit, wire = await start("viewsonic", too_fast="lock")
    unit.faults.add("late", delay=3, blocking=False)
    assert await wire.ask(SOURCE) == ""
    assert await wire.ask(HDMI_2, wait=3) == f"{ACK} {VALUE[3]}"
    assert unit.hazards == []


@pytest.mark.parametrize(
    ("too_fast", "replies", "hazards"),
    [
        ("drop", f"{VALUE[3]} {ACK}", 1),
        ("queue", f"{VALUE[3]} {ACK}", 0),
        ("lock", "", 1),
    ],
)
async def test_a_blocking_reply_holds_up_the_next(start, too_fast, replies, hazards):
    unit, wire = await start("viewsonic", too_fast=too_fast)
    unit.faults.add("late", delay=3, blocking=True)
    await wire.ask(SOURCE)
    assert await wire.ask(HDMI_2, wait=3) == replies
    assert len(unit.hazards) == hazards


@pytest.mark.parametrize(
    ("options", "lost"),
    [
        ({"times": 2}, [0, 1]),
        ({"times": None, "key": "source"}, [1, 2, 4, 5]),
        ({"times": None, "request": "power_query"}, [0, 3]),
        ({"key": "source", "request": "write"}, [2]),
        ({"times": None, "every": 3}, [2, 5]),
        ({"times": None, "chance": 0.5, "seed": 1}, [0, 3, 4, 5]),
    ],
)
async def test_which_requests_are_hit(start, options, lost):
    unit, wire = await start("viewsonic")
    unit.faults.add("lose", **options)
    replies = [await wire.ask(request) for request in (POWER, SOURCE, HDMI_2) * 2]
    assert [n for n, reply in enumerate(replies) if not reply] == lost
    unit.faults.clear()
    assert await wire.ask(POWER) == VALUE[1]


@pytest.mark.parametrize(
    ("kind", "params", "message"),
    [
        ("melt", {}, "unknown fault"),
        ("lose", {"delay": 1}, "no parameter 'delay'"),
        ("late", {"delay": "soon"}, "delay takes a number"),
        ("lose", {"request": "poll"}, "unknown request"),
        ("lose", {"every": 0}, "at least 1"),
    ],
)
def test_bad_input(kind, params, message):
    with pytest.raises(ValueError, match=message):
        create("viewsonic").faults.add(kind, **params)
