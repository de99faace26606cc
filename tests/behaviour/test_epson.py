"""Epson's settings: every emulated model, its inputs, its levels and its faults."""

import asyncio
import json

import pytest

from custom_components.projector_control.client import BRANDS
from custom_components.projector_control.client.vocabulary.settings import Choice
from projector_emulator import MODELS, create, load_replay
from tests.integration.test_diagnostics import download, spellings
from tests.rig import CHANGING_KINDS, fails, until

LINKS = ("network", "serial", "gateway")
PROFILES = BRANDS["epson"].profiles
SIBLINGS = {
    "tw7200": "tw3200",
    "ls11000": "ls12000",
    "ls9000": "ls12000",
    "tw6100": "tw3200",
}
OWN = [(m, m if m in PROFILES else SIBLINGS.get(m, "generic")) for m in MODELS["epson"]]


@pytest.fixture
def epson(add):
    """Return a function that adds an emulated model under one of our profiles."""

    def epson(model="generic", profile="generic", link="network", options=None, **rest):
        unit = create("epson", model, **{"power": "on", **rest})
        return add("epson", profile, unit=unit, link=link, options=options)

    return epson


@pytest.mark.parametrize(
    ("model", "profile", "link"),
    [(*pair, link) for pair in OWN for link in LINKS]
    + [(model, "generic", "network") for model, own in OWN if own != "generic"],
)
async def test_an_evening(epson, model, profile, link, caplog):
    rig = await epson(model, profile, link, power="off")
    unit, player = rig.unit, rig.history()

    await rig.call("turn_on")
    assert rig.state() == "on"
    await rig.call("select_source", source="hdmi_2")
    await rig.set("color_mode", "movie")
    assert (unit.settings["source"], unit.settings["color_mode"]) == ("hdmi_2", "movie")
    await rig.shows("lamp_hours", "1234", within=30)
    await asyncio.sleep(10)
    optional = {"volume", "lamp_mode", "mute", "freeze", "light_power_level"}
    assert optional & rig.entities.keys() == optional & unit.settings.keys()

    await rig.call("turn_off")
    assert rig.state() == "off"
    await rig.shows("power_state", "off", within=60)
    await asyncio.sleep(30)
    assert player == ["off", "on", "off"]
    assert (unit.power, unit.hazards) == ("off", [])
    ours = [r for r in caplog.records if r.name.startswith("custom_components")]
    assert [r.message for r in ours if r.levelname in ("WARNING", "ERROR")] == []


@pytest.mark.parametrize(("model", "profile"), OWN)
async def test_an_option_that_is_taken_is_the_one_that_was_meant(epson, model, profile):
    rig = await epson(model, profile)
    await asyncio.sleep(30)
    taken = 0
    for key, row in rig.entry.runtime_data.projector.profile.settings.items():
        theirs = key.removesuffix("_mode") if key == "overscan_mode" else key
        for option in row.options if isinstance(row, Choice) else ():
            rig.unit.log.clear()
            await asyncio.gather(rig.set(key, option), return_exceptions=True)
            if any(record.accepted for record in rig.sent("write")):
                taken += 1
                assert option == await rig.get(key)
                assert option in (rig.unit.settings[theirs], "code_59", "code_e0")
    assert taken >= 5
    assert rig.unit.hazards == []


@pytest.mark.parametrize(
    ("model", "profile", "offered"),
    [
        ("ls12000", "generic", True),
        ("tw9400", "generic", True),
        ("tw9400", "tw9400", True),
        ("hc1080", "generic", False),
        ("tw3200", "tw3200", False),
    ],
)
async def test_memories_are_offered_where_there_are_any(epson, model, profile, offered):
    rig = await epson(model, profile)
    assert ("lens_memory_apply_1" in rig.entities) == offered
    if offered:
        await rig.call("press", "lens_memory_apply_10")
        await rig.call("press", "picture_memory_apply_2")
        assert rig.unit.memories.lens_in_use == 10
        await rig.shows("brightness", "98")


@pytest.mark.parametrize(
    ("model", "profile", "options", "listed"),
    [
        ("ls12000", "generic", {}, ["hdmi_1", "hdmi_2"]),
        ("tw9400", "generic", {}, ["hdmi_1", "hdmi_2", "vga_1", "network_display"]),
        (
            "tw9400",
            "generic",
            {"source_codes": {"wirelesshd": "d0"}},
            ["hdmi_1", "hdmi_2", "vga_1", "network_display", "wirelesshd"],
        ),
        (
            "tw9400",
            "tw9400",
            {},
            ["hdmi_1", "hdmi_2", "network_display", "wirelesshd", "vga_1"],
        ),
    ],
)
async def test_the_unit_lists_its_inputs(epson, model, profile, options, listed):
    rig = await epson(model, profile, options=options)
    await rig.reload()
    await rig.shows("projector", "on")
    assert rig.attributes()["source_list"] == listed
    with fails("unknown_option", options=", ".join(listed)):
        await rig.call("select_source", source="hdmi_3")
    for source in listed:
        await rig.call("select_source", source=source)
        assert rig.unit.settings["source"] == rig.state("source") == source


async def test_corrected_codes_outlast_the_list(epson):
    codes = {"hdmi_1": "A0", "hdmi_2": "30"}
    rig = await epson("ls12000", options={"source_codes": codes})
    await rig.call("select_source", source="hdmi_1")
    assert (rig.unit.settings["source"], rig.state("source")) == ("hdmi_2", "hdmi_1")


async def test_a_refused_list_leaves_every_input_and_is_rarely_asked(epson):
    rig = await epson(unsupported={"source_list"})
    await asyncio.sleep(600)
    assert {"hdmi_3", "vga_2"} < set(rig.attributes()["source_list"])
    assert 0 < len(rig.sent("read", key="source_list")) < 8


async def test_generic_finds_the_other_code_for_hdr10(epson):
    rig = await epson("ls12000")
    await rig.set("hdr", "hdr10")
    assert rig.unit.settings["hdr"] == await rig.get("hdr") == "hdr10"


@pytest.mark.parametrize(
    ("model", "profile", "key", "values", "nearness"),
    [
        ("generic", "generic", "brightness", range(0, 101, 9), 0),
        ("business", "generic", "brightness", [*range(45, 56), 99, 100], 2),
        ("business", "generic", "color_temperature_level", range(14), 1),
        ("tw3200", "generic", "sharpness", (0, 7, 20), 0),
        ("generic", "business", "contrast", range(-24, 25, 3), 0),
        ("ls12000", "ls12000", "light_power_level", (50, 51, 53, 99, 100), 10),
        ("hc1080", "generic", "volume", (4, 5, 11, 18, 20, 20, 1, 0), 1),
    ],
)
async def test_a_level_gets_as_near_as_it_can(
    epson, model, profile, key, values, nearness
):
    rig = await epson(model, profile)
    await asyncio.sleep(30)
    for value in values:
        await rig.call("set_value", key, value=value)
        assert abs(int(rig.state(key)) - value) <= nearness


async def test_uneven_steps_do_not_overshoot_the_volume(epson):
    rig = await epson("hc1080")
    await asyncio.sleep(30)
    heard = []
    rig.unit.on_request = lambda record: heard.append(rig.unit.settings["volume"])
    await rig.call("set_value", "volume", value=15)
    assert max(heard) == rig.unit.settings["volume"] == 8


async def test_an_ignored_level_is_still_an_error(epson):
    rig = await epson()
    await asyncio.sleep(30)
    rig.unit.faults.add("pretend", key="brightness", times=None)
    with fails("not_applied", value="50"):
        await rig.call("set_value", "brightness", value=54)


async def test_an_open_menu_erases_nothing(epson):
    rig = await epson("ls11000", "ls12000")
    before = {
        key: rig.state(key) for key, it in rig.entities.items() if not it.disabled
    }
    rig.unit.menu_open = True
    await asyncio.sleep(200)
    assert {key: rig.state(key) for key in before} == before
    rig.unit.menu_open = False
    rig.unit.settings["color_mode"] = "vivid"
    await rig.shows("color_mode", "vivid", within=30)


@pytest.mark.parametrize(
    "traits",
    [
        {"event_before_reply": True},
        {"event_before_reply": True, "event_form": "short"},
        {"repeats_last_reply": True},
        {"several_lines": {"lamp_hours"}, "nameless": {"source", "serial_number"}},
        {"source_ack_delay": 8},
    ],
    ids=",".join,
)
async def test_forms_of_reply(epson, traits):
    rig = await epson(**traits)
    await rig.call("select_source", source="hdmi_2")
    assert (rig.state("source"), rig.state("lamp_hours")) == ("hdmi_2", "1234")
    await asyncio.sleep(30)
    with fails("refused"):
        await rig.set("color_mode", "blackboard")
    assert rig.unit.hazards == []


async def test_a_unit_that_runs_one_reply_behind_shows_nothing_wrong(epson):
    rig = await epson()
    histories = [rig.history(key) for key in ("projector", "lamp_mode", "volume")]
    rig.unit.traits.one_behind = True
    await asyncio.sleep(120)
    assert histories == [["on"], ["normal"], ["10"]]


async def test_announced_faults_come_and_go(epson):
    rig = await epson(unsupported={"power_status"})
    unit, problem = rig.unit, rig.history("problem")
    unit.signal = False
    await asyncio.sleep(20)
    assert (problem, rig.state("fault")) == (["off"], "unknown")

    unit.raise_warning("air_filter")
    await rig.shows("problem", "on", within=1)
    assert rig.attributes("fault")["event_type"] == "air_filter"
    await asyncio.sleep(30)  # the read of errors knows nothing of warnings
    unit.clear_warning("air_filter")
    await rig.shows("problem", "off", within=1)
    assert problem == ["off", "on", "off"]


async def test_an_event_alone_brings_the_problem_sensor(epson):
    rig = await epson("ls12000", unsupported={"power_status"})
    rig.unit.raise_alarm("fan")
    await rig.shows("problem", "on", within=1)
    assert rig.attributes("fault")["event_type"] == "fan_lock"


@pytest.mark.parametrize("unsupported", [set(), {"power_status"}])
async def test_faults_are_read_on_serial(epson, unsupported):
    rig = await epson(link="serial", unsupported=unsupported)
    rig.unit.raise_alarm("cover_open")
    await rig.shows("problem", "on", within=15)
    assert rig.attributes("fault")["event_type"] == "cover_open"
    assert await rig.get("error") == "cover_open"
    rig.unit.clear_alarm("cover_open")
    await rig.shows("problem", "off", within=15)

    rig.unit.raise_alarm("over_temperature", shut_down=True)
    await rig.shows("power_state", "off", within=60)
    assert rig.state("problem") == "on"


async def test_send_raw(epson):
    rig = await epson()
    reply = await rig.action("send_raw", respond=True, command="lamp?")
    assert (reply["outcome"], reply["text"]) == ("value", "LAMP=1234\r:")
    with fails("refused"):
        await rig.action("send_raw", command="NOSUCH 01")
    with fails("raw_not_epson_command"):
        await rig.action("send_raw", command="LAMP?\rINITALL")
    assert [record.raw for record in rig.sent(*CHANGING_KINDS)] == [b"NOSUCH 01\r"]

    await rig.action("send_raw", command="pwr  off")
    await until(lambda: rig.unit.power == "off", 60)
    assert rig.unit.hazards == []


async def test_diagnostics_hold_no_secret_and_replay(add, tmp_path):
    secret = {"password": "Sesame42"}
    rig = await add("epson", data=secret, wait=False, **secret)
    rig.unit.settings.update(source="hdmi_2", lamp_hours=77)
    await asyncio.sleep(25)
    text = await download(rig)
    assert [it for it in spellings("Sesame42", "X4EMU") if it in text] == []
    assert "serial_number" in json.loads(text)["data"]["learned"]["answered"]

    (path := tmp_path / "diagnostics.json").write_text(text)
    replayed = await add("epson", unit=load_replay(path))
    assert replayed.entities.keys() == rig.entities.keys()
    assert (replayed.state("source"), replayed.state("lamp_hours")) == ("hdmi_2", "77")
