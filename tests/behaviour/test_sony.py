"""A Sony: what it says of itself, its slow power reports, and its need of a signal."""

import asyncio
from itertools import pairwise

import pytest

from custom_components.projector_control.client import ProjectorError
from projector_emulator import TcpPort, create
from tests.integration.flow import configure
from tests.rig import fails, now

from .test_agreement import connect, values_of

CUT_THE_LINK = {"standby_lan", "standby_mode"}
every_link = pytest.mark.parametrize("link", ["network", "serial", "gateway"])


def sony(model="generic", power="on", **traits):
    return create("sony", model, power=power, **traits)


def bodies(rig, *kinds):
    return [record.raw.decode().strip() for record in rig.sent(*kinds)]


@every_link
@pytest.mark.parametrize("model", ["generic", "xw5100"])
async def test_on_source_and_picture_mode_from_standby(add, link, model):
    rig = await add("sony", link=link, unit=sony(model, "off", signal_delay=15))
    unit, states = rig.unit, rig.history("power_state")
    await rig.call("turn_on")
    await rig.call("select_source", source="HDMI 2")
    await rig.set("color_mode", "game")
    assert (unit.settings["source"], unit.settings["color_mode"]) == ("hdmi_2", "game")
    source, mode = (record.time for record in rig.sent("write") if record.accepted)
    assert mode - source < 15 + 1.5
    assert states == ["off", "warming", "on"]
    await rig.shows("color_mode", "game")
    await rig.shows("contrast", str(unit.settings["contrast"]), within=20)
    assert unit.hazards == []


async def test_describing_does_not_delay_the_first_source(add):
    rig = await add("sony", power="off", wait=False)
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.sent("write")[0].time - rig.unit.on_since < 1.5


async def test_describing_does_not_delay_a_poll(add):
    rig = await add("sony", wait=False, unit=sony("fhz120", latency=0.3))
    await asyncio.sleep(120)
    times = [record.time for record in rig.sent("read", key="source")]
    assert max(b - a for a, b in pairwise(times)) < 7
    assert "keypad_lock" in rig.entities


async def test_without_a_signal_the_error_says_so_and_others_pass(add):
    rig = await add("sony")
    rig.unit.signal, started = False, now()
    waiting = [
        rig.start("select_option", "color_mode", option="game"),
        rig.start("set_value", "contrast", value=70),
    ]
    await asyncio.sleep(2)
    await rig.call("turn_on", "blank")
    assert now() - started < 3
    for call in waiting:
        with fails("no_signal", seconds="30"):
            await call
    assert 30 < now() - started < 33
    assert len(rig.sent("write")) <= 3


@pytest.mark.parametrize("phase", range(5))
async def test_settings_that_wait_for_the_signal_keep_their_order(add, phase):
    rig = await add("sony", unit=sony("vw665es"))
    rig.unit.signal = False
    calls = [rig.start("select_option", "color_mode", option="game")]
    await asyncio.sleep(0.7)
    calls.append(rig.start("set_value", "contrast", value=70))
    await asyncio.sleep(3 + phase * 0.13)
    rig.unit.signal = True
    await rig.call("set_value", "brightness", value=30)
    await asyncio.gather(*calls)
    applied = [record.key for record in rig.sent("write") if record.accepted]
    assert applied == ["color_mode", "contrast", "brightness"]


@pytest.mark.parametrize("ending", ["cancel", "off", "replace"])
async def test_a_call_that_waits_for_the_signal_ends_whole(add, ending):
    rig = await add("sony")
    rig.unit.signal = False
    call = rig.start("select_option", "color_mode", option="game")
    await asyncio.sleep(5)
    if ending == "cancel":
        call.cancel()
    elif ending == "off":
        await rig.call("turn_off")
    else:
        rig.start("select_option", "color_mode", option="tv")
    await asyncio.wait([call], timeout=2)
    assert call.cancelled() or bool(call.exception()) == (ending == "off")
    rig.unit.signal = True
    await asyncio.sleep(10)
    assert rig.unit.settings["color_mode"] == ("tv" if ending == "replace" else "movie")


async def test_picture_entities_come_as_soon_as_the_signal_does(add):
    unit = sony("xw6100")
    unit.signal = False
    rig = await add("sony", unit=unit, wait=False)
    await rig.shows("signal_present", "off", within=5)
    await rig.shows("lamp_hours", "63")
    await asyncio.sleep(400)
    assert "color_mode" not in rig.entities
    unit.signal = True
    await rig.shows("color_mode", "movie", within=20)
    assert rig.state("source_resolution") == "3840x2160/60p"


async def test_each_refusal_has_its_own_error_and_comes_at_once(add):
    rig = await add("sony", unsuitable_options={"aspect_ratio": {"stretch"}})
    for key, value, cause in [
        ("aspect_ratio", "stretch", "value_refused"),
        ("three_d_format", "simulated", "refused"),
        ("volume", 5, "not_recognized"),
    ]:
        await asyncio.sleep(10)
        started = now()
        with fails(cause):
            await rig.set(key, value)
        assert now() - started < 3


async def test_a_bad_value_is_not_retried_as_a_warm_up_would_be(add):
    rig = await add("sony", power="off", unsuitable_options={"source": {"hdmi_2"}})
    await rig.call("turn_on")
    with fails("value_refused"):
        await rig.call("select_source", source="hdmi_2")
    assert len(rig.sent("write")) == 1


@pytest.mark.parametrize("by_remote", [False, True])
async def test_a_power_on_waits_out_the_cool_down(add, by_remote):
    rig = await add("sony", cool_down=134)
    if by_remote:
        rig.unit.press_power()
        await asyncio.sleep(4)
    else:
        await rig.call("turn_off")
    await asyncio.gather(
        rig.call("turn_on"), rig.call("select_source", source="hdmi_2")
    )
    assert [record.power for record in rig.sent("power_on")] == ["off"]
    assert len(rig.sent("power_off")) == (not by_remote)
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", "hdmi_2")


@pytest.mark.parametrize("power", ["on", "off"])
@pytest.mark.parametrize("gives_proof", [True, False])
async def test_a_power_call_with_nothing_to_do(add, power, gives_proof):
    inactive = set() if gives_proof else {"lamp_hours", "contrast"}
    rig = await add(
        "sony", power=power, inactive=inactive, standby_reads={"lamp_hours"} - inactive
    )
    started = now()
    await rig.call(f"turn_{power}")
    assert now() - started < (1 if gives_proof else {"on": 5.5, "off": 18}[power])
    assert rig.sent("power_on", "power_off") == []


async def test_silence_does_not_bear_out_a_report_that_may_be_stale(add):
    rig = await add("sony", link="gateway")
    rig.unit.press_power()
    call = rig.start("turn_on")
    await asyncio.sleep(1.5)
    rig.unit.cut_mains()
    with fails("no_reply"):
        await call


@pytest.mark.parametrize("by_remote", [False, True])
async def test_a_power_off_waits_for_a_start_that_still_says_standby(add, by_remote):
    rig = await add("sony", power="off")
    if by_remote:
        rig.unit.press_power()
    else:
        await rig.call("turn_on")
    await asyncio.sleep(3)
    await rig.call("turn_off")
    assert rig.unit.power == "cooling"


@pytest.mark.parametrize("wake_reply", ["err_cmd", "silent"])
async def test_a_sleeping_unit_shows_off_and_starts(add, wake_reply):
    unit = sony("sleeping", "off", wake_reply=wake_reply)
    rig = await add("sony", link="serial", unit=unit, options={"poll_interval": 60})
    player = rig.history()
    await asyncio.sleep(290)
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert player == ["off", "on"]


async def test_a_spoilt_line_is_sent_again(add):
    rig = await add("sony", link="serial")
    await rig.between_polls()
    rig.port._received(b"\x00\xff")  # noqa: SLF001 (noise on the cable)
    await rig.call("send_command", "remote", command="menu")
    assert [record.kind for record in rig.unit.log][-2:] == ["junk", "key"]


async def test_err_cmd_withdraws_nothing_for_good(add):
    unit = sony()
    unit.traits.only_described |= {"blank", "contrast"}
    rig = await add("sony", unit=unit)
    assert not {"blank", "contrast"} & rig.entities.keys()
    unit.traits.only_described.clear()
    await rig.shows("blank", "off", within=100)
    await rig.shows("contrast", str(unit.settings["contrast"]), within=100)

    unit.traits.only_described.add("blank")
    with fails("not_recognized"):
        await rig.call("turn_on", "blank")
    await asyncio.sleep(40)
    unit.traits.only_described.clear()
    unit.settings["blank"] = True
    await rig.shows("blank", "on", within=60)


async def test_what_a_unit_lacks_is_soon_left_alone(add):
    rig = await add("sony")
    await asyncio.sleep(400)
    rig.unit.log.clear()
    for source in ("hdmi_2", "hdmi_1"):
        await rig.call("select_source", source=source)
        await asyncio.sleep(60)
    assert rig.sent("read", key="volume") == rig.sent("read", key="filter_status") == []


HOME = {"color_mode", "contrast", "blank", "lamp_hours", "signal_present", "problem"}
VARYING = {
    *("lamp_mode", "light_power_level", "lens_position", "temperature"),
    *("volume", "mute", "freeze", "resync", "vertical_keystone"),
}


@pytest.mark.parametrize(
    ("model", "has", "sources"),
    [
        ("generic", {"lamp_mode"}, 2),
        ("xw6100", {"light_power_level", "lens_position", "temperature"}, 2),
        ("vz1000", {"light_power_level"}, 4),
        ("fhz120", VARYING - {"temperature"}, 13),
    ],
)
async def test_it_shows_what_the_unit_has_and_all_of_it_works(add, model, has, sources):
    rig = await add("sony", unit=sony(model, signal_delay=0))
    assert rig.entities.keys() & (HOME | VARYING) == HOME | has
    assert len(rig.attributes()["source_list"]) == sources
    for key, entity in rig.entities.items():
        if entity.domain == "select" and not entity.disabled:
            for option in rig.attributes(key)["options"]:
                await rig.call("select_option", key, option=option)
                assert rig.state(key) == option
    assert all(record.accepted for record in rig.sent("write"))
    assert rig.unit.hazards == []


@pytest.mark.parametrize("model", ["vw665es", "vw5000", "xw6100", "fhz120"])
async def test_every_described_value_is_accepted_and_read_back(clock, model):
    unit = sony(model, signal_delay=0)
    async with TcpPort(unit) as port:
        projector, taken = connect(port, "sony", "generic"), set()
        for key in sorted(projector.profile.settings.keys() - CUT_THE_LINK):
            try:
                await projector.get(key)
            except ProjectorError:
                continue
            for value in values_of(projector.setting(key)):
                await projector.set(key, value)
                assert await projector.get(key) == value, key
                taken.add(key)
        await projector.close()
    assert taken >= unit.table.options.keys() - CUT_THE_LINK
    assert taken >= unit.table.ranges.keys()
    assert unit.hazards == []


async def test_the_units_word_beats_our_tables(add):
    rig = await add("sony", unit=sony("future", signal_delay=0))
    for _ in range(2):
        assert rig.attributes()["source_list"] == ["hdmi_1", "hdmi_2", "usb_c1"]
        assert "code_vivid_x" in rig.attributes("color_mode")["options"]
        sharpness = rig.attributes("sharpness")
        assert (sharpness["min"], sharpness["max"]) == (-10, 10)
        assert rig.attributes("light_power_level")["step"] == 10
        await rig.reload()
        await rig.shows("projector", "on")
    await rig.call("select_source", source="USB C1")
    await rig.call("select_option", "color_mode", option="code_vivid_x")
    with fails("out_of_range", minimum="-10", maximum="10"):
        await rig.set("sharpness", 11)
    with fails("not_a_step"):
        await rig.set("light_power_level", 15)
    assert bodies(rig, "write") == ['input "usb_c1"', 'picture_mode "vivid_x"']


async def test_a_stated_range_is_not_widened_by_a_stray_reply(add):
    rig = await add("sony")
    rig.unit.faults.add("replace", key="contrast", data=b"700\r\n")
    await rig.get("contrast")
    assert rig.attributes("contrast")["max"] == 100


async def test_a_setting_without_an_entity_is_described_when_it_is_used(add):
    rig = await add("sony", unit=sony("xw6100", ranges={"red_gain": (-50, 50)}))
    await rig.set("red_gain", 45)
    await rig.set("high_altitude_mode", "level 2")
    await rig.set("hdmi_signal_format_2", "enhanced")
    with fails("unknown_option", options="off, level_1, level_2"):
        await rig.set("high_altitude_mode", "auto")
    assert bodies(rig, "write") == [
        "coltemp_gain_r 45",
        'high_alt_mode "level2"',
        'hdmi_signal_format --hdmi2 "enhanced"',
    ]


async def test_a_unit_that_does_not_describe_itself_gets_the_tables(add):
    unit = sony()
    unit.faults.add("replace", key="info", data=b"err_option\r\n", times=None)
    rig = await add("sony", unit=unit)
    await rig.call("select_source", source="hdmi_2")
    await rig.call("select_option", "lamp_mode", option="eco")
    assert bodies(rig, "write")[-1] == 'lamp_control "low"'
    assert unit.settings["source"] == "hdmi_2"


async def test_a_user_mode_that_reads_back_under_another_word(add, caplog):
    rig = await add("sony", unit=sony("xw5100"))
    await rig.call("select_option", "color_mode", option="user")
    assert bodies(rig, "write") == ['picture_mode "user1"']
    assert (rig.state("color_mode"), "no table" in caplog.text) == ("user", False)


async def test_a_corrected_source_stays(add):
    rig = await add("sony", unit=sony("future"))
    await configure(rig, {"source_codes": {"hdmi_2": "USB_C1"}})
    await rig.shows("projector", "on")
    await rig.call("select_source", source="hdmi_2")
    assert (rig.unit.settings["source"], rig.state("source")) == ("usb_c", "hdmi_2")


async def test_the_long_list_of_keys_is_read_whole(add):
    rig = await add("sony")
    await asyncio.sleep(10)
    reply = await rig.action("send_raw", respond=True, command="key ? --info")
    assert len(max(map(str, reply.values()), key=len)) > 1024
    with fails("unknown_key"):
        await rig.call("send_command", "remote", command="volume_up")
    await rig.call("send_command", "remote", command="back")
    assert bodies(rig, "key") == ['key "left"']


async def test_a_unit_added_in_standby_tells_its_inputs_and_model(add):
    rig = await add("sony", power="off", wait=False)
    await asyncio.sleep(5)
    assert rig.attributes("source")["options"] == ["hdmi_1", "hdmi_2"]
    assert rig.state("problem") == "off"
    assert rig.entry.runtime_data.projector.value("model_name") == "VPL-VW295ES"
    rig.unit.log.clear()
    await asyncio.sleep(600)
    assert {record.key for record in rig.sent("read")} >= {"errors", "warnings"}
    assert len(rig.sent("read")) < 40


async def test_a_fault_that_switches_it_off_is_shown_in_standby(add):
    rig = await add("sony", cool_down=20)
    rig.unit.press_power()
    await rig.shows("power_state", "cooling")
    rig.unit.settings["errors"] = "err_temp"
    await rig.shows("problem", "on", within=30)
    assert rig.attributes("fault")["event_type"] == "over_temperature"
    assert rig.state() == "off"
    rig.unit.settings["errors"] = ""
    await rig.shows("problem", "off", within=70)


@pytest.mark.parametrize(
    ("key", "value", "fault"),
    [
        ("warnings", "warn_temp", "temperature_warning"),
        ("filter_status", "replace", "filter_error"),
    ],
)
async def test_each_read_counts_for_problem(add, key, value, fault):
    rig = await add("sony", unit=sony("fhz120"))
    problem, events = rig.history("problem"), rig.history("fault")
    rig.unit.settings[key] = value
    assert await rig.get("problem") is True
    await asyncio.sleep(60)
    assert (problem, len(events)) == (["off", "on"], 2)
    assert rig.attributes("fault")["event_type"] == fault
    await rig.reload()
    await asyncio.sleep(30)
    assert "off" not in problem[1:]


async def test_a_bad_signal_is_announced_but_is_no_problem(add):
    rig = await add("sony")
    problem, events = rig.history("problem"), rig.history("fault")
    rig.unit.settings["warnings"] = "warn_signal_freq"
    await asyncio.sleep(60)
    assert (problem, len(events)) == (["off"], 2)
