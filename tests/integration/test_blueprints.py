"""The blueprints, run against the emulator."""

import asyncio
from datetime import timedelta
from pathlib import Path
import shutil
from unittest.mock import patch

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from tests.rig import until

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
PLAYER = "media_player.streamer"


@pytest.fixture
def automate(hass, tmp_path):
    shutil.copytree(BLUEPRINTS, tmp_path / "blueprints")
    hass.config.config_dir = str(tmp_path)

    async def automate(name, **inputs):
        blueprint = {"path": f"projector_control/{name}.yaml", "input": inputs}
        config = {"automation": {"alias": "test", "use_blueprint": blueprint}}
        assert await async_setup_component(hass, "automation", config)
        assert hass.states.get("automation.test").state == "on"

    return automate


@pytest.fixture
def notes(hass):
    return async_mock_service(hass, "persistent_notification", "create")


async def run_by_hand(hass):
    data = {"entity_id": "automation.test"}
    await hass.services.async_call("automation", "trigger", data, blocking=True)


@pytest.fixture
def following(hass, add, automate):
    async def following(**inputs):
        rig = await add(power="off")
        hass.states.async_set(PLAYER, "off")
        await automate(
            "follow_media_player",
            player=PLAYER,
            projector=rig.entity_id("projector"),
            **inputs,
        )
        hass.states.async_set(PLAYER, "playing")
        await asyncio.sleep(35)
        return rig

    return following


@pytest.mark.parametrize(
    ("inputs", "source"), [({"source": "HDMI 2"}, "hdmi_2"), ({}, "hdmi_1")]
)
async def test_following_a_player(hass, following, inputs, source):
    rig = await following(**inputs)
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", source)

    for state, seconds in [
        ("paused", 700),
        ("idle", 500),
        ("playing", 200),
        ("idle", 590),
    ]:
        hass.states.async_set(PLAYER, state)
        await asyncio.sleep(seconds)
        assert rig.unit.power == "on"
    await until(lambda: rig.unit.power == "cooling", 15)


async def test_another_source_keeps_the_projector_on(hass, following):
    rig = await following(source="hdmi2", idle_time={"seconds": 30})
    rig.unit.settings["source"] = "vga_1"
    hass.states.async_set(PLAYER, "off")
    await asyncio.sleep(60)
    assert rig.unit.power == "on"


async def test_a_player_that_never_played_turns_nothing_off(hass, add, automate):
    rig = await add()
    hass.states.async_set(PLAYER, "unavailable")
    projector = rig.entity_id("projector")
    await automate(
        "follow_media_player", player=PLAYER, projector=projector, idle_time=30
    )
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    hass.states.async_set(PLAYER, "off")
    await asyncio.sleep(60)
    assert rig.unit.power == "on"


async def test_following_after_a_restart_and_a_new_name(hass, following):
    rig = await following(source="HDMI 2", idle_time=30)
    options = {"source_names": {"hdmi_2": "Shield"}}
    hass.config_entries.async_update_entry(rig.entry, options=options)
    await rig.reload()
    data = {"entity_id": "automation.test"}
    await hass.services.async_call("automation", "turn_off", data, blocking=True)
    hass.states.async_set(PLAYER, "idle")
    await hass.services.async_call("automation", "turn_on", data, blocking=True)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await asyncio.sleep(25)
    assert rig.unit.power == "on"
    await until(lambda: rig.unit.power == "cooling", 15)


async def test_following_with_a_name_that_is_gone(hass, following, notes):
    await following(source="Apple TV", idle_time=30)
    hass.states.async_set(PLAYER, "idle")
    await asyncio.sleep(35)
    assert ['no source "Apple TV"' in it.data["message"] for it in notes] == [True]


async def test_a_trial_run_does_not_silence_the_lamp_reminder(
    hass, add, automate, notes
):
    rig = await add()
    await automate("lamp_hours_reminder", lamp_hours=rig.entity_id("lamp_hours"))
    await run_by_hand(hass)
    rig.unit.settings["lamp_hours"] = 3000
    await until(lambda: len(notes) == 2, 65)


async def test_a_lamp_that_is_over_the_limit_already(hass, add, automate, notes):
    rig = await add()
    await automate(
        "lamp_hours_reminder", lamp_hours=rig.entity_id("lamp_hours"), limit=1
    )
    await run_by_hand(hass)
    hass.bus.async_fire("automation_reloaded")
    await until(lambda: len(notes) == 2, 5)


async def test_the_lamp_reminder(hass, add, automate):
    rig = await add()
    notes = async_mock_service(hass, "persistent_notification", "create")
    await automate("lamp_hours_reminder", lamp_hours=rig.entity_id("lamp_hours"))

    async def reminders_at(hours):
        rig.unit.settings["lamp_hours"] = hours
        await rig.shows("lamp_hours", str(hours), within=65)
        await hass.async_block_till_done()
        return len(notes)

    assert [await reminders_at(hours) for hours in (2999, 3000, 3001)] == [0, 1, 1]
    assert notes[0].data["message"].startswith("Cinema Lamp hours is at 3000 hours.")
    with patch.object(dt_util, "now", return_value=dt_util.now() + timedelta(days=31)):
        assert await reminders_at(3100) == 2


@pytest.mark.parametrize("unit", ["d", "min"])
async def test_the_lamp_reminder_in_another_unit(hass, add, automate, unit):
    rig = await add()
    sensor = rig.entity_id("lamp_hours")
    er.async_get(hass).async_update_entity_options(
        sensor, "sensor", {"unit_of_measurement": unit}
    )
    notes = async_mock_service(hass, "persistent_notification", "create")
    await automate("lamp_hours_reminder", lamp_hours=sensor, limit=3001)
    assert rig.attributes("lamp_hours")["unit_of_measurement"] == unit

    for hours in (3000, 3001):
        rig.unit.settings["lamp_hours"] = hours
        await rig.get("lamp_hours")
        await hass.async_block_till_done()
    (note,) = notes
    assert "is at 3001 hours." in note.data["message"]


@pytest.mark.parametrize(("down", "up"), [("close", "open"), ("open", "close")])
async def test_screen_and_lights(hass, add, automate, down, up):
    rig = await add(power="off")
    lowered = async_mock_service(hass, "cover", f"{down}_cover")
    raised = async_mock_service(hass, "cover", f"{up}_cover")
    lights = async_mock_service(hass, "light", "turn_on")
    await automate(
        "screen_and_lights",
        projector=rig.entity_id("projector"),
        screen=["cover.screen"],
        screen_down=down,
        lights=["light.ceiling"],
        dimmed=5,
    )

    async def room_after(seconds):
        await asyncio.sleep(seconds)
        return len(lowered), [it.data["brightness_pct"] for it in lights], len(raised)

    rig.unit.press_power()
    assert await room_after(40) == (1, [5], 0)
    await rig.reload()
    assert await room_after(20) == (1, [5], 0)
    rig.unit.press_power()
    assert await room_after(10) == (1, [5, 100], 0)
    assert await room_after(20) == (1, [5, 100], 1)
    assert raised[0].data["entity_id"] == ["cover.screen"]


@pytest.mark.parametrize(
    ("power", "screen", "move", "brightness"),
    [("on", "open", "close", [0]), ("off", "closed", "open", [])],
)
async def test_the_screen_catches_up(
    hass, add, automate, power, screen, move, brightness
):
    rig = await add(power=power)
    moves = async_mock_service(hass, "cover", f"{move}_cover")
    lights = async_mock_service(hass, "light", "turn_on")
    hass.states.async_set("cover.screen", screen)
    await automate(
        "screen_and_lights",
        projector=rig.entity_id("projector"),
        screen=["cover.screen"],
        lights=["light.ceiling"],
    )
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await asyncio.sleep(5)
    assert (len(moves), [it.data["brightness_pct"] for it in lights]) == (1, brightness)
    await rig.reload()
    await asyncio.sleep(10)
    assert len(moves) == 2


async def test_no_signal_at_a_restart_with_a_hidden_player(hass, add, automate):
    rig = await add("optoma")
    for key in ("projector", "remote"):
        er.async_get(hass).async_update_entity(
            rig.entity_id(key), hidden_by=er.RegistryEntryHider.USER
        )
    rig.unit.signal = False
    await rig.shows("signal_present", "off")
    await automate(
        "off_without_signal", signal=rig.entity_id("signal_present"), wait=30
    )
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await until(lambda: rig.unit.power != "on", 40)


async def test_the_problem_sensor_is_no_signal_sensor(hass, add, automate, notes):
    rig = await add("pjlink")
    await automate("off_without_signal", signal=rig.entity_id("problem"), wait=30)
    await run_by_hand(hass)
    assert (len(notes), rig.unit.power) == (1, "on")


@pytest.mark.parametrize("brand", ["optoma", "epson", "pjlink"])
async def test_off_without_a_signal(add, automate, brand):
    rig = await add(brand)
    sensor = rig.entity_id("signal_present")
    await automate("off_without_signal", signal=sensor, wait={"minutes": 2})
    for rig.unit.signal in (False, True, False):
        await asyncio.sleep(100)
        assert rig.unit.power == "on"
    await until(lambda: rig.unit.power == "off", 60)

    await asyncio.sleep(130)
    rig.unit.press_power()  # and it never gets a signal
    await asyncio.sleep(140)
    assert rig.unit.power == "on"
    await until(lambda: rig.unit.power == "off", 60)


@pytest.mark.parametrize("brand", ["optoma", "benq"])
async def test_a_picture_preset_for_each_source(add, automate, brand):
    rig = await add(brand)
    settings = rig.unit.settings
    sensor = rig.entities.get("signal_present")
    await automate(
        "picture_per_source",
        projector=rig.entity_id("projector"),
        setting=rig.entity_id("aspect_ratio"),
        presets=[
            {"source": "HDMI 1", "option": "4:3"},
            {"source": "hdmi_2", "option": "16_9"},
        ],
        **({"signal": sensor.entity_id} if sensor else {}),
    )
    for settings["source"] in ("hdmi_2", "vga_1"):
        await asyncio.sleep(20)
        assert settings["aspect_ratio"] == "16_9"

    await rig.call("turn_off")
    await asyncio.sleep(100)
    settings["source"], rig.unit.signal = "hdmi_1", False
    await rig.call("turn_on")
    await asyncio.sleep(200 if sensor else 60)
    rig.unit.signal = True
    await until(lambda: settings["aspect_ratio"] == "4_3", 20)


async def test_yesterdays_source_gets_no_preset(add, automate, notes):
    rig = await add()
    await automate(
        "picture_per_source",
        projector=rig.entity_id("projector"),
        setting=rig.entity_id("aspect_ratio"),
        presets=[{"source": "HDMI 1", "option": "4:3"}],
    )
    await rig.call("turn_off")
    await asyncio.sleep(100)
    rig.unit.settings["source"] = "hdmi_2"
    await rig.call("turn_on")
    await asyncio.sleep(100)
    assert (rig.sent("write"), notes) == ([], [])


async def test_presets_that_cannot_work_are_reported(hass, add, automate, notes):
    rig = await add()
    await automate(
        "picture_per_source",
        projector=rig.entity_id("projector"),
        setting=rig.entity_id("color_mode"),
        presets=[
            {"source": "HDMI 1", "option": "Sepia"},
            {"source": "Apple TV", "option": "Movie"},
        ],
    )
    await run_by_hand(hass)
    (note,) = notes
    assert 'no source "Apple TV"' in note.data["message"]
    assert '"Sepia"' in note.data["message"]


async def test_a_picture_preset_as_the_lists_show_it(add, automate):
    rig = await add("optoma")
    await automate(
        "picture_per_source",
        projector=rig.entity_id("projector"),
        setting=rig.entity_id("color_mode"),
        presets=[{"source": "Komponente", "option": "3D"}],
    )
    rig.unit.settings["source"] = "component"
    await asyncio.sleep(80)
    assert (rig.state("color_mode"), len(rig.sent("write"))) == ("three_d", 1)


async def test_homekits_remote(hass, add, automate, caplog):
    rig = await add()
    await automate("homekit_remote", remote=rig.entity_id("remote"))
    ours = rig.entity_id("projector")
    for entity_id, key in [
        (ours, "information"),
        (ours, "arrow_down"),
        ("media_player.television", "arrow_up"),
        (ours, "play_pause"),
        (ours, "select"),
        (ours, "back"),
    ]:
        hass.bus.async_fire(
            "homekit_tv_remote_key_pressed", {"entity_id": entity_id, "key_name": key}
        )
    await asyncio.sleep(10)
    assert [it.value for it in rig.sent("key")] == ["menu", "down", "enter", "exit"]
    assert "ERROR" not in caplog.text
