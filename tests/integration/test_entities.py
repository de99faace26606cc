"""What each platform shows, and what survives a restart."""

import asyncio

from homeassistant.helpers import device_registry as dr
import pytest

from custom_components.projector_control import PLATFORMS
from tests.rig import BRANDS, DOMAIN, PROFILES, fails


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize(("brand", "model"), BRANDS)
async def test_platform(hass, add, snapshot, brand, model, platform):
    rig = await add(brand, model, entry_id="entry")
    entities = {k: e for k, e in sorted(rig.entities.items()) if e.domain == platform}
    by_default = {key: not entity.disabled for key, entity in entities.items()}
    await rig.enable(*entities)
    await asyncio.sleep(10)
    assert snapshot == {
        entity.unique_id: {
            "entity_id": entity.entity_id,
            "enabled": by_default[key],
            "category": entity.entity_category and entity.entity_category.value,
            "state": rig.state(key),
            "attributes": {str(k): str(v) for k, v in rig.attributes(key).items()},
        }
        for key, entity in entities.items()
    }


@pytest.mark.parametrize(("brand", "model"), PROFILES)
async def test_a_newcomer_sees_a_short_page(add, brand, model):
    rig = await add(brand, model)
    shown = [key for key, entity in rig.entities.items() if not entity.disabled]
    assert 10 < sum("_memory_apply_" not in key for key in shown) <= 26


async def test_the_device_is_named_by_the_projector(hass, add):
    rig = await add("viewsonic", "ls625x")
    (device,) = dr.async_entries_for_config_entry(
        dr.async_get(hass), rig.entry.entry_id
    )
    settings = rig.unit.settings
    assert (device.manufacturer, device.model) == ("ViewSonic", "LS625X")
    assert (device.serial_number, device.sw_version) == (
        settings["serial_number"],
        settings["firmware"],
    )


async def test_or_else_by_the_model_that_the_user_picked(hass, add):
    rig = await add("dell", "7609wu", power="off")
    (device,) = dr.async_entries_for_config_entry(
        dr.async_get(hass), rig.entry.entry_id
    )
    assert (device.manufacturer, device.model) == ("Dell", "7609WU")


async def test_only_what_the_unit_answers_gets_an_entity(add):
    rig = await add(unsupported={"temperature", "sharpness", "volume"})
    assert {"contrast", "volume"} < rig.entities.keys()
    assert not {"temperature", "sharpness", "red_gain"} & rig.entities.keys()


async def test_doubtful_rows_are_left_alone_until_enabled(add):
    rig = await add("viewsonic", "lsc_catalog", wait=False)
    await asyncio.sleep(120)
    assert rig.entities["contrast"].disabled
    doubtful = {
        "11 15",
        "11 20",
        "11 21",
        "11 26",
        "11 27",
        "11 30",
        "11 31",
        "11 33",
        "13 03",
    }
    assert not doubtful & {r.raw[8:10].hex(" ") for r in rig.sent("read")}

    rig.unit.settings["lsc_contrast"] = 12
    await rig.enable("contrast")
    await rig.shows("contrast", "12", within=65)


async def test_entities_values_and_ranges_survive_a_restart_in_standby(add):
    rig = await add("optoma")
    rig.unit.settings["brightness"] = 80
    await rig.shows("brightness", "80", within=65)
    await rig.call("select_option", "lamp_mode", option="eco")
    await rig.call("turn_off")
    await asyncio.sleep(30)
    rig.unit.log.clear()
    await rig.reload()
    await rig.shows("projector", "off")

    assert (rig.state("brightness"), rig.attributes("brightness")["max"]) == ("80", 80)
    assert (rig.state("lamp_mode"), rig.attributes("lamp_mode")["assumed_state"]) == (
        "eco",
        True,
    )
    assert "assumed_state" not in rig.attributes("brightness")
    assert rig.sent_while_not_on() == []


async def test_what_is_learned_is_saved_without_an_unload(hass, add, hass_storage):
    rig = await add("optoma")
    key = f"{DOMAIN}.{rig.entry.entry_id}"
    await rig.call("select_option", "lamp_mode", option="eco")
    await asyncio.sleep(6)
    assert "brightness" in hass_storage[key]["data"]["answered"]
    assert hass_storage[key]["data"]["values"]["lamp_mode"] == "eco"

    await hass.config_entries.async_remove(rig.entry.entry_id)
    await asyncio.sleep(1000)
    assert key not in hass_storage


async def test_a_value_outside_the_table_widens_the_range(add):
    rig = await add(ranges={"volume": (0, 30)})
    with fails("out_of_range", setting="volume", minimum="0", maximum="20"):
        await rig.set("volume", 25)
    rig.unit.settings["volume"] = 30
    await rig.shows("volume", "30")
    await rig.call("set_value", "volume", value=25)
    assert (rig.unit.settings["volume"], rig.attributes("volume")["max"]) == (25, 30)


async def test_a_fault_fires_the_event_and_shows_until_the_next_start(add):
    rig = await add("optoma")
    for number, fault, problem in [
        (3, "signal_out_of_range", "off"),
        (9, "cover_open", "on"),
        (99, "cover_open", "on"),
    ]:
        rig.unit.announce(number)
        await asyncio.sleep(0.05)
        assert (rig.attributes("fault")["event_type"], rig.state("problem")) == (
            fault,
            problem,
        )
    await rig.call("turn_off")
    await rig.reload()
    await rig.shows("projector", "off")
    assert rig.state("problem") == "on"
    await rig.call("turn_on")
    assert rig.state("problem") == "off"


async def test_dells_temperature_alert_is_the_problem_sensor(add):
    rig = await add("dell", "7609wu")
    rig.unit.settings["temperature_alert"] = True
    await rig.shows("problem", "on", within=30)


async def test_a_value_that_cannot_be_written_is_listed_while_it_is_current(add):
    rig = await add("optoma")
    selectable = rig.attributes("color_mode")["options"]
    rig.unit.traits.read_codes["color_mode"] = {rig.state("color_mode"): 0}
    await rig.get("color_mode")
    assert rig.state("color_mode") == "none"
    assert rig.attributes("color_mode")["options"] == [*selectable, "none"]
    await rig.call("select_option", "color_mode", option="none")
    assert rig.sent("write") == []

    del rig.unit.traits.read_codes["color_mode"]
    await rig.get("color_mode")
    assert rig.attributes("color_mode")["options"] == selectable
    with fails("option_read_only"):
        await rig.set("color_mode", "none")


async def test_so_is_a_source(add):
    rig = await add(
        "dell", "s518wl", options={"source_names": {"usb_setting": "Slides"}}
    )
    selectable = rig.attributes()["source_list"]
    assert "Slides" not in selectable
    with fails("option_read_only"):
        await rig.call("select_source", source="Slides")

    rig.unit.traits.read_codes["source"] = {rig.state("source"): 0x13}
    await rig.shows("source", "Slides")
    assert rig.attributes()["source"] == "Slides"
    assert rig.attributes()["source_list"] == [*selectable, "Slides"]
    await rig.call("select_source", source="Slides")
    assert rig.sent("write") == []
