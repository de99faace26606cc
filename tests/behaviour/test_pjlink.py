"""PJLink: what a unit says that it has, and how real units depart from the spec."""

import asyncio

from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest

from projector_emulator import MODELS, create
from tests.rig import CHANGING_KINDS, fails, until

CLASS_1 = {"projector", "power_state", "source", "blank", "mute", "lamp_hours"}
CLASS_1 |= {"problem", "fault", "connection", "ready_at"}
CLASS_2 = CLASS_1 | {"freeze", "filter_hours", "signal_present", "source_resolution"}


@pytest.fixture
def pjlink(add):
    def pjlink(model="generic", *, power="on", options=None, **traits):
        unit = create("pjlink", model, power=power, **traits)
        return add("pjlink", unit=unit, options=options)

    return pjlink


def has(rig, feature):
    return bool(rig.attributes()["supported_features"] & feature)


def lines(rig, *kinds):
    return [record.raw for record in rig.sent(*kinds)]


@pytest.mark.parametrize("model", sorted(set(MODELS["pjlink"]) - {"dell_s718ql"}))
async def test_the_first_evening(pjlink, model):
    rig = await pjlink(model, power="off")
    player, unit = rig.history(), rig.unit
    await rig.call("turn_on")
    await rig.call("select_source", source="Video 1")
    assert unit.settings["source"] == "video_1"
    await rig.shows("lamp_hours", str(unit.settings["lamp_hours"]))
    for service, blank in (("turn_on", True), ("turn_on", True), ("turn_off", False)):
        await rig.call(service, "blank")
        assert unit.settings["blank"] is blank
    await rig.call("turn_off")
    await rig.call("turn_on")
    await rig.call("select_source", source="rgb_1")
    assert (unit.power, unit.settings["source"]) == ("on", "rgb_1")
    assert player == ["off", "on", "off", "on"]
    # An AWOL says on at once, so only a command can show that it is still warming.
    hidden = "warming" if model in ("awol_aetherion", "valerion") else None
    too_early = [it for it in rig.sent_while_not_on() if it.power != hidden]
    assert (unit.hazards, too_early) == ([], [])


async def test_a_class_2_unit_lists_its_inputs_once_before_the_first_source(pjlink):
    rig = await pjlink(power="off")
    await rig.call("turn_on")
    await rig.call("select_source", source="digital_2")
    assert [line for line in lines(rig, "read") if b"INST" in line] == [b"%2INST ?\r"]


@pytest.mark.parametrize(
    "traits",
    [
        {"stale_status": 0.01},
        {"stale_status": 0.5},
        {"reads_ok_for": 5},
        {"two_state": True, "warm_up": 60},
        {"two_state": True, "reads_off_while_warming": True},
        {"greeting_delay": 1.9, "latency": 1.9},
        {"deaf_after_power_on": 10, "deaf_after_switch": 10},
        {"deaf_at_end_of_cooling": 10, "switch_time": 4},
        {"unmuted_code": 10, "leftovers": True, "padding": 40},
    ],
    ids=str,
)
async def test_an_evening_with_odd_timing(pjlink, traits):
    rig = await pjlink(power="off", **traits)
    player = rig.history()
    for label, slug in (("HDMI 2", "digital_2"), ("vga", "rgb_1")):
        await rig.call("turn_on")
        await rig.call("select_source", source=label)
        await rig.set("blank", True)
        assert (rig.unit.settings["source"], rig.unit.settings["blank"]) == (slug, True)
        await rig.call("turn_off")
    await asyncio.sleep(100)
    assert (player, rig.unit.hazards) == (["off", "on", "off", "on", "off"], [])


async def test_a_unit_that_is_deaf_in_standby(pjlink):
    rig = await pjlink("dell_s718ql", options={"silent_standby": True})
    player = rig.history()
    await rig.call("select_source", source="storage_2")
    assert (rig.state("source"), rig.state("lamp_hours")) == ("storage_2", "1234")
    await rig.call("turn_off")
    await asyncio.sleep(150)
    assert (player, rig.unit.hazards) == (["on", "off"], [])


@pytest.mark.parametrize(
    ("model", "traits", "entities", "steps"),
    [
        ("generic", {}, CLASS_2, True),
        ("class_1", {}, CLASS_1, False),
        (
            "generic",
            {"lamps": 0, "unsupported": {"freeze", "volume", "filter_hours"}},
            CLASS_2 - {"lamp_hours", "freeze", "filter_hours"},
            False,
        ),
    ],
)
async def test_only_what_it_has_is_offered(pjlink, model, traits, entities, steps):
    rig = await pjlink(model, power="off", **traits)
    rig.unit.press_power()
    await asyncio.sleep(120)
    assert rig.entities.keys() == entities
    assert (has(rig, Feature.VOLUME_STEP), has(rig, Feature.VOLUME_SET)) == (
        steps,
        False,
    )
    assert (rig.sent(*CHANGING_KINDS), rig.unit.hazards) == ([], [])


@pytest.mark.parametrize("delay", [0, 30.2, 30.5, 30.8, 31.1])
async def test_the_very_first_source_by_its_name(pjlink, delay):
    rig = await pjlink("strict_standby", power="off")
    await rig.call("turn_on")
    await asyncio.sleep(delay)
    await rig.call("select_source", source="hdmi_2")
    assert (rig.unit.settings["source"], rig.state("source")) == ("digital_2", "HDMI2")


async def test_a_wrong_first_source_names_the_choices(pjlink):
    rig = await pjlink("benq_mx816st", power="off")
    await rig.call("turn_on")
    with fails("unknown_option", options="rgb_1, video_1, digital_1, digital_2"):
        await rig.call("select_source", source="storage_2")
    assert rig.unit.hazards == []


async def test_inputs_are_stored_for_standby(pjlink):
    names = {"31": "Apple TV", "3A": "Bühne", "61": "", "11": "PC", "12": "PC"}
    rig = await pjlink(inputs="11 12 31 3A 3B 61", input_names=names)
    listed = ["rgb_1", "rgb_2", "Apple TV", "Bühne", "digital_b", "internal_1"]
    await rig.call("turn_off")
    await asyncio.sleep(100)
    await rig.reload()
    await rig.shows("projector", "off")
    assert rig.attributes()["source_list"] == listed
    assert rig.attributes("source")["options"] == listed
    with fails("unknown_option", options=", ".join(listed)):
        await rig.call("select_source", source="Xbox")
    await rig.call("turn_on")
    await rig.call("select_option", "source", option="Bühne")
    assert lines(rig, "write") == [b"%2INPT 3A\r"]


async def test_a_stored_list_is_checked_before_its_first_use(pjlink):
    rig = await pjlink(inputs="31 42", inputs_as_keys=True)
    await rig.call("turn_off")
    await rig.reload()
    rig.unit.traits.inputs, rig.unit.traits.pjlink_class = "31", 1
    await rig.call("turn_on")
    with fails("unknown_option", options="digital_1"):
        await rig.call("select_source", source="storage_2")
    assert rig.unit.hazards == []


@pytest.mark.parametrize("fault", ["refuse", "ignore"])
async def test_inputs_work_without_their_names(pjlink, fault):
    rig = await pjlink(power="off")
    rig.unit.faults.add(fault, key="input_name", times=None)
    await rig.call("turn_on")
    await rig.call("select_source", source="digital_2")
    assert rig.state("source") == rig.unit.settings["source"] == "digital_2"


@pytest.mark.parametrize("fault", ["late", "double", "lose"])
async def test_a_stray_name_does_not_move_to_the_next_input(pjlink, fault):
    rig = await pjlink(power="off")
    params = {"late": {"delay": 3.1}, "double": {"pause": 0.04}}.get(fault, {})
    rig.unit.faults.add(fault, key="input_name", **params)
    await rig.call("turn_on")
    await asyncio.sleep(90)
    assert rig.attributes()["source_list"] == ["VGA", "Video", "HDMI1", "HDMI2"]


async def test_the_bytes_of_class_2s_controls(pjlink):
    rig = await pjlink()
    await rig.call("volume_up")
    await rig.call("volume_down")
    await rig.action("set_setting", key="microphone_volume_up")
    await rig.call("volume_mute", is_volume_muted=True)
    await rig.call("turn_on", "blank")
    await rig.call("turn_off", "mute")
    await rig.call("turn_on", "freeze")
    assert b"".join(lines(rig, *CHANGING_KINDS)) == (
        b"%2SVOL 1\r%2SVOL 0\r%2MVOL 1\r%1AVMT 21\r%1AVMT 11\r%1AVMT 20\r%2FREZ 1\r"
    )
    assert [rig.state(key) for key in ("blank", "mute", "freeze")] == [
        "on",
        "off",
        "on",
    ]


async def test_a_unit_with_one_mute_for_both(pjlink):
    rig = await pjlink("epson_685wi")
    await rig.call("turn_on", "blank")
    rig.unit.faults.add("refuse", request="write", times=2)
    with fails("refused"):  # which must not pass for "it has no blank"
        await rig.call("turn_off", "blank")
    await rig.call("turn_off", "blank")
    with fails("unsupported", setting="mute"):
        await rig.call("volume_mute", is_volume_muted=True)
    for _ in range(2):
        assert not has(rig, Feature.VOLUME_MUTE)
        assert (rig.entities.keys(), rig.state("mute")) == (CLASS_2, "unavailable")
        await rig.reload()


async def test_a_busy_unit_does_not_lose_its_sound_to_a_blank(pjlink):
    rig = await pjlink()
    rig.unit.faults.add("refuse", request="write")
    with fails("refused"):
        await rig.call("turn_on", "blank")
    assert lines(rig, "write") == [b"%1AVMT 11\r"]


@pytest.mark.parametrize("key", ["blank", "mute"])
@pytest.mark.parametrize("pause", [0.2, 1, 10])
async def test_a_mute_that_flips_ends_as_last_asked(pjlink, key, pause):
    rig = await pjlink("optoma_1080p")
    first = rig.start("turn_on", key)
    await asyncio.sleep(pause)
    await rig.call("turn_off", key)
    await first
    await asyncio.sleep(20)
    assert (rig.unit.settings["blank"], rig.unit.settings["mute"]) == (False, False)
    await rig.call("turn_on", key)
    await rig.call("turn_on", key)
    assert (rig.unit.settings[key], rig.state(key)) == (True, "on")


async def test_faults(pjlink):
    rig = await pjlink()
    events = rig.history("fault")
    rig.unit.settings["filter_error"] = 1
    await rig.shows("problem", "on", within=15)
    assert rig.attributes("fault")["event_type"] == "filter_warning"
    await asyncio.sleep(60)
    assert len(events) == 2
    assert (await rig.get("error_status"))["filter"] == "warning"
    rig.unit.settings["filter_error"] = 0
    await rig.shows("problem", "off", within=15)

    er.async_get(rig.hass).async_update_entity(
        rig.entity_id("problem"), disabled_by=er.RegistryEntryDisabler.USER
    )
    rig.unit.settings["cover_error"] = 2
    await until(lambda: rig.attributes("fault")["event_type"] == "cover_open", 15)


async def test_the_signal(pjlink):
    rig = await pjlink()
    assert rig.state("source_resolution") == "1920x1080"
    rig.unit.signal = False
    await rig.shows("signal_present", "off", within=15)
    await rig.shows("source_resolution", "no_signal", within=65)


@pytest.mark.parametrize(
    ("model", "identity"),
    [
        ("generic", ("Emulated", "PJ-100", "PJ00012345", "1.02")),
        ("viewsonic_pg707x", ("ViewSonic", "PG707X", None, None)),
        ("dell_s718ql", ("DELL", "DELL S718QL", None, None)),
        ("sony", ("SONY", None, None, None)),
    ],
)
async def test_the_device(pjlink, model, identity):
    rig = await pjlink(model)
    (it,) = dr.async_entries_for_config_entry(
        dr.async_get(rig.hass), rig.entry.entry_id
    )
    assert (it.manufacturer, it.model, it.serial_number, it.sw_version) == identity


async def test_send_raw(pjlink):
    rig = await pjlink(power="off")

    async def raw(command):
        reply = await rig.action("send_raw", respond=True, command=command)
        return reply["outcome"], reply["text"]

    assert await raw("powr?") == ("value", "%1POWR=0")
    assert await raw(" %1POWR 1 ") == ("accepted", "%1POWR=OK")
    assert await raw("innm ?32") == ("value", "%2INNM=HDMI2")
    assert await raw("%1INPT 32") == ("accepted", "%1INPT=OK")
    assert await raw("%1ABCD ?") == ("refused", "%1ABCD=ERR1")
    assert rig.unit.hazards == []


async def test_an_unasked_line_does_not_answer_send_raw(pjlink):
    rig = await pjlink(options={"poll_interval": 300})
    rig.unit.faults.add("junk", times=None, data=b"%1POWR=1\r")
    with fails("refused"):
        await rig.action("send_raw", command="ABCD 1")


async def test_what_send_raw_keeps_back(pjlink):
    rig = await pjlink("benq_mx816st", power="off")
    await rig.call("turn_on")
    for command, cause in [
        ("%2POWR 0", "raw_needs_class_2"),
        ("FREZ 1", "raw_needs_class_2"),
        ("%1INPT 42", "raw_unlisted_input"),
        ("inpt  4 2", "raw_unlisted_input"),
        ("%1NAME ?\r%1POWR 0", "raw_not_pjlink"),
        ("%1NAME ? %1POWR 0", "raw_not_pjlink"),
        ("%1POWR", "raw_not_pjlink"),
        ("%1NAME ü", "raw_not_pjlink"),
        ("PJLINK 2", "raw_not_pjlink"),
        ("%1NAME " + "x" * 99, "raw_too_long"),
    ]:
        with fails(cause):
            await rig.action("send_raw", command=command)
    assert (lines(rig, *CHANGING_KINDS), rig.unit.hazards) == ([b"%1POWR 1\r"], [])


async def test_blank_and_mute_share_one_read(add):
    rig = await add("pjlink")
    rig.unit.settings["blank"] = True
    await asyncio.sleep(60)
    reads = [record for record in rig.unit.log if b"AVMT" in record.raw]
    assert (len(reads), rig.state("blank")) == (len(rig.sent("power_query")), "on")


async def test_the_source_can_be_read_straight_after_the_first_power_on(add):
    rig = await add("pjlink", power="off")
    await rig.call("turn_on")
    assert await rig.get("source") == "digital_1"
