"""Replies that are lost, late or damaged."""

import asyncio

import pytest

from tests.facts import DISTINCT_PROFILES, facts
from tests.rig import BRANDS, LINKS, fails, until

WATCHED = ("projector", "power_state", "source", "mute", "brightness", "lamp_hours")
every_brand = pytest.mark.parametrize(("brand", "model"), BRANDS)


def watch(rig):
    enabled = {key for key, entity in rig.entities.items() if not entity.disabled}
    return {key: rig.history(key) for key in WATCHED if key in enabled}


def changed(histories):
    return {key: states for key, states in histories.items() if len(states) > 1}


@pytest.mark.parametrize("pattern", [{"every": 5}, {"chance": 0.2, "seed": 7}])
@pytest.mark.parametrize(("brand", "model"), DISTINCT_PROFILES)
async def test_one_reply_in_five_lost(add, brand, model, pattern):
    rig = await add(brand, model)
    await asyncio.sleep(40)
    histories = watch(rig)
    rig.unit.faults.add("lose", times=None, **pattern)
    await asyncio.sleep(250)
    assert changed(histories) == {}

    key = "volume" if facts(brand, model).has_volume else "brightness"
    for value in range(1, 8) if key in rig.entities else ():
        await rig.call("set_value", key, value=value)
        assert rig.unit.settings[key] == value
    assert histories["projector"] == ["on"]


@pytest.mark.parametrize("blocking", [False, True])
@pytest.mark.parametrize("key", ["source", "power"])
@every_brand
async def test_a_late_reply_is_never_the_next_answer(add, brand, model, key, blocking):
    rig = await add(brand, model, too_fast="queue")
    histories = watch(rig)
    where = {"key": "source"} if key == "source" else {"request": "power_query"}
    for tenths in range(14, 75, 3):
        rig.unit.faults.add("late", delay=tenths / 10, blocking=blocking, **where)
        await asyncio.sleep(22)
        assert rig.unit.faults.pending == []
    assert changed(histories) == {}


@pytest.mark.parametrize("delay", [1.6, 3.1, 3.3, 4, 7])
@every_brand
async def test_a_late_acknowledgement_is_not_the_next_writes(add, brand, model, delay):
    rig = await add(brand, model)
    rig.unit.faults.add("late", request="write", key="source", delay=delay)
    rig.unit.faults.add("ignore", key="lamp_mode", times=None)
    await rig.call("select_source", source="hdmi_2")
    with fails("no_reply", setting="lamp_mode"):
        await rig.call("select_option", "lamp_mode", option="eco")


HARMLESS = [
    ("split", {"pause": 0.01}),
    ("split", {"pause": 0.3, "at": 1}),
    ("double", {}),
    ("double", {"pause": 0.01}),
    ("junk", {}),
    ("junk", {"data": b"", "after": b"\xfe\xa5"}),
    ("prompt", {}),
    ("echo", {}),
]


@pytest.mark.parametrize(("fault", "params"), HARMLESS, ids=str)
@every_brand
async def test_every_reply_disfigured_but_whole(add, brand, model, fault, params):
    rig = await add(brand, model, too_fast="queue")
    player = rig.history()
    rig.unit.faults.add(fault, times=None, **params)
    await rig.call("select_source", source="hdmi_2")
    await rig.call("set_value", "brightness", value=45)
    assert (rig.unit.settings["source"], rig.state("brightness")) == ("hdmi_2", "45")
    rig.unit.settings["source"] = "vga_1"
    await rig.shows("source", "vga_1")
    assert player == ["on"]


@pytest.mark.parametrize("fault", ["cut", "corrupt", "empty", "zeros", "refuse"])
@pytest.mark.parametrize("link", LINKS)
@every_brand
async def test_a_useless_reply_keeps_the_last_value(add, brand, model, link, fault):
    rig = await add(brand, model, link=link)
    histories = watch(rig)
    rig.unit.faults.add(fault, times=None, every=3)
    await asyncio.sleep(150)
    assert changed(histories) == {}
    rig.unit.faults.clear()
    rig.unit.settings["source"] = "vga_1"
    await rig.shows("source", "vga_1", within=70)


@every_brand
async def test_an_unknown_code_shows_under_its_number(add, brand, model):
    rig = await add(brand, model)
    rig.unit.settings["source"] = 77
    await asyncio.sleep(30)
    slug = "code_77" if brand == "optoma" else "code_4d"  # as the maker's manual has it
    assert (rig.state(), rig.state("source")) == ("on", slug)
    rig.unit.settings["source"] = "hdmi_2"
    await rig.shows("source", "hdmi_2")


async def test_an_unknown_power_code_keeps_the_state(add):
    rig = await add()
    player = rig.history()
    rig.unit.traits.read_codes["power"] = {"on": 9}
    await asyncio.sleep(60)
    assert player == ["on"]


@pytest.mark.parametrize(
    "traits",
    [
        {"console": True},
        {"stray": "P"},
        {"stray": "F"},
        {"crlf": True, "ok_word": "both"},
        {"padded": True, "signed": True},
        {"bare_p": {"lamp_hours"}},
    ],
    ids=str,
)
async def test_optoma_reply_forms(add, traits):
    rig = await add("optoma", **traits)
    rig.unit.settings.update(contrast=-7, temperature=32.5)
    await rig.call("set_value", "brightness", value=1)
    await rig.call("send_message", "message", message="Plan F is Ok P")
    assert rig.state("brightness") == "1"
    await rig.shows("contrast", "-7", within=65)
    await rig.shows("temperature", "32.5", within=65)


async def test_a_message_between_a_command_and_its_reply(add):
    rig = await add("optoma")
    rig.unit.on_request = lambda record: rig.unit.announce(7)
    await rig.call("select_source", source="hdmi_2")
    assert (rig.state("source"), rig.state("problem")) == ("hdmi_2", "on")


async def test_dell_sends_more_than_documented(add):
    rig = await add("dell", "7609wu", extra_bytes=b"\x00\x01")
    await rig.call("select_source", source="hdmi_2")
    assert await rig.get("lamp_hours") == 1200
    assert rig.state("source") == "hdmi_2"


@pytest.mark.parametrize("width", [1, 2, 4, 8])
async def test_viewsonic_value_widths(add, width):
    rig = await add(widths={"contrast": width, "source": width}, on_code=2)
    rig.unit.settings.update(contrast=-4, mute=True)
    assert [await rig.get(k) for k in ("contrast", "source", "mute")] == [
        -4,
        "hdmi_1",
        True,
    ]


async def test_a_read_that_stays_silent_is_paused_but_keeps_its_entity(add):
    rig = await add()
    rig.unit.faults.add("ignore", key="lamp_mode", times=None)
    await asyncio.sleep(600)
    assert len(rig.sent("read", key="lamp_mode")) < 12
    assert rig.state("lamp_mode") == "normal"
    rig.unit.faults.clear()
    rig.unit.settings["lamp_mode"] = "eco"
    await until(lambda: rig.state("lamp_mode") == "eco", 620)


@pytest.mark.parametrize("pause", [0.05, 0.085, 0.09])
async def test_a_reply_doubled_after_a_pause_is_not_the_next_value(add, pause):
    rig = await add()
    histories = watch(rig)
    rig.unit.faults.add("double", request="read", pause=pause, times=None, every=3)
    await asyncio.gather(
        rig.get("lamp_hours"),
        rig.get("lamp_hours"),
        rig.get("lamp_hours"),
        rig.get("volume"),
    )
    await asyncio.sleep(100)
    assert changed(histories) == {}
    assert rig.attributes("volume")["max"] == 20
