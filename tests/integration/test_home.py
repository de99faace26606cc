"""A home reaches many entities at once, and the projector must not spoil that."""

import asyncio
import logging

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    intent,
    label_registry as lr,
)
from homeassistant.setup import async_setup_component
import pytest

from tests.facts import EVERY_BRAND, brands_with, every_brand, facts, over_each_link
from tests.rig import CHANGING_KINDS, until

from .home import device_of, logged, move_in, movie_night, run, step


def hiding(rig):
    """Return which of mute, blank and freeze are on at the projector."""
    return [key for key in facts(rig.unit.brand).switches if rig.unit.settings[key]]


def changes(rig):
    return [record.kind for record in rig.sent(*CHANGING_KINDS) if record.accepted]


def every_entity(rig):
    return [entity.entity_id for entity in rig.entities.values() if not entity.disabled]


async def to_standby(rig):
    """Switch off a projector whose entities are all known."""
    await rig.call("turn_off")
    await rig.shows("power_state", "off", within=200)
    await until(lambda: rig.unit.power == "off", 200)
    await asyncio.sleep(10)
    rig.unit.log.clear()


async def by_area(rig):
    return move_in(rig)


async def by_device(rig):
    return {"device_id": device_of(rig).id}


async def by_label_on_the_device(rig):
    label = lr.async_get(rig.hass).async_create("Evening").label_id
    dr.async_get(rig.hass).async_update_device(device_of(rig).id, labels={label})
    return {"label_id": label}


async def by_label_on_each_entity(rig):
    label = lr.async_get(rig.hass).async_create("Evening").label_id
    for entity_id in every_entity(rig):
        er.async_get(rig.hass).async_update_entity(entity_id, labels={label})
    return {"label_id": label}


async def by_group(rig):
    config = {"group": {"cinema": {"entities": every_entity(rig)}}}
    assert await async_setup_component(rig.hass, "group", config)
    return "group.cinema"


# These leave out the entities that have a category. The others name each entity.
INDIRECT = [by_area, by_device, by_label_on_the_device]


@every_brand
@pytest.mark.parametrize("target_of", [*INDIRECT, by_label_on_each_entity, by_group])
async def test_good_night_whether_on_or_in_standby(hass, add, brand, model, target_of):
    rig = await add(brand, model)
    good_night = step("homeassistant.turn_off", await target_of(rig))
    await run(hass, good_night)
    await until(lambda: rig.unit.power == "off", 200)
    assert changes(rig).count("power_off") == 1

    await asyncio.sleep(10)
    rig.unit.log.clear()
    await run(hass, good_night)
    assert (rig.state(), changes(rig)) == ("off", [])


@every_brand
@pytest.mark.parametrize("target_of", INDIRECT)
async def test_turning_on_gives_picture_and_sound(hass, add, brand, model, target_of):
    rig = await add(brand, model)
    await to_standby(rig)
    await run(hass, step("homeassistant.turn_on", await target_of(rig)))
    await rig.shows("power_state", "on", within=100)
    await asyncio.sleep(10)
    assert (changes(rig), hiding(rig)) == (["power_on"], [])


@over_each_link(EVERY_BRAND)
async def test_toggling_a_room_switches_once_each_time(hass, add, brand, model, link):
    rig = await add(brand, model, link=link)
    toggle = step("homeassistant.toggle", move_in(rig))
    await run(hass, toggle, {"delay": 200}, toggle, {"delay": 100})
    assert (changes(rig), rig.unit.power) == (["power_off", "power_on"], "on")


@every_brand
@pytest.mark.parametrize("power", ["on", "off"])
async def test_switching_off_all_of_a_kind(hass, add, brand, model, power):
    rig = await add(brand, model)
    if power == "off":
        await to_standby(rig)
    domains = ("switch", "remote", "media_player")
    await run(hass, *(step(f"{domain}.turn_off", "all") for domain in domains))
    await until(lambda: rig.unit.power == "off", 200)
    assert hiding(rig) == []
    assert {it.key for it in rig.sent_while_not_on()} <= {*facts(brand).standby_reads}


@every_brand
async def test_assist_switches_the_room(hass, add, brand, model):
    rig = await add(brand, model)
    move_in(rig)
    for domain in ("homeassistant", "intent"):
        assert await async_setup_component(hass, domain, {})
    exposed = [
        e for e in every_entity(rig) if async_should_expose(hass, "conversation", e)
    ]
    assert exposed == [rig.entity_id("projector")]

    slots = {"area": {"value": "living room"}}
    for name, power in [("TurnOff", "off"), ("TurnOff", "off"), ("TurnOn", "on")]:
        response = await intent.async_handle(
            hass, "test", f"Hass{name}", slots, assistant="conversation"
        )
        await asyncio.sleep(200)
        assert (response.failed_results, rig.unit.power) == ([], power)
    assert changes(rig) == ["power_off", "power_on"]


@brands_with("switches")
async def test_blank_is_off_in_standby_and_can_be_switched_off(hass, add, brand, model):
    rig = await add(brand, model)
    await rig.call("turn_on", "blank")
    await to_standby(rig)
    assert rig.state("blank") == "off"
    await run(hass, step("switch.turn_off", rig.entity_id("blank")))
    assert changes(rig) == []


@over_each_link(EVERY_BRAND)
async def test_restoring_a_snapshot_from_standby(hass, add, brand, model, link):
    rig = await add(brand, model, link=link)
    await to_standby(rig)
    switches = [rig.entity_id(key) for key in facts(brand).switches]
    await run(
        hass,
        step("scene.create", scene_id="before", snapshot_entities=every_entity(rig)),
        *movie_night(rig),
        step("switch.turn_on", {"entity_id": switches}),
        {"delay": 60},
        step("scene.turn_on", "scene.before"),
    )
    assert rig.state() == "off"
    await until(lambda: rig.unit.power == "off", 200)
    assert changes(rig)[-1] == "power_off"

    # Its source still differs from the scene's.
    await asyncio.sleep(10)
    rig.unit.log.clear()
    await run(hass, step("scene.turn_on", "scene.before"))
    assert changes(rig) == []


@every_brand
async def test_restoring_a_snapshot_of_a_film(hass, add, brand, model):
    rig = await add(brand, model)
    await run(
        hass,
        step("scene.create", scene_id="film", snapshot_entities=every_entity(rig)),
        *movie_night(rig),
    )
    await to_standby(rig)
    await run(hass, step("scene.turn_on", "scene.film"))
    assert (rig.unit.power, hiding(rig)) == ("on", [])
    assert rig.unit.settings["source"] == facts(brand).first_source


@every_brand
async def test_standby_shows_hours_but_no_measurement(add, brand, model):
    rig = await add(brand, model)
    keys = facts(brand).measurements
    await rig.enable(*keys)
    await until(lambda: all(rig.state(key) != "unknown" for key in keys), 60)
    hours = str(rig.unit.settings["lamp_hours"])
    await to_standby(rig)
    assert [rig.state(key) for key in keys] == ["unknown"] * len(keys)
    assert rig.state("lamp_hours") == hours


@over_each_link(EVERY_BRAND)
@pytest.mark.parametrize("power", ["on", "off"])
async def test_the_link_is_down_for_six_seconds(hass, add, brand, model, link, power):
    rig = await add(brand, model, power=power, link=link)
    if link == "serial":
        rig.port.unplug()
        hass.loop.call_later(6, rig.port.replug)
    else:  # a gateway reboots
        await rig.port.close()
        hass.loop.call_later(6, hass.async_create_task, rig.port.start())
    steps = movie_night(rig)
    await run(hass, *(steps if power == "off" else steps[1:]))
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", facts(brand).source)


@every_brand
async def test_a_cut_socket_is_logged_once_each_way(add, brand, model, caplog):
    caplog.set_level(logging.INFO)
    rig = await add(brand, model)
    rig.unit.cut_mains()
    await asyncio.sleep(300)
    rig.unit.restore_mains()
    await rig.shows("projector", "off", within=60)
    gone, back = logged(caplog, logging.INFO)
    assert gone.startswith('Cinema is unavailable: "Power" failed')
    assert (back, logged(caplog)) == ("Cinema is available again", [])


@brands_with("has_volume")
async def test_stepping_up_stops_at_the_maximum_volume(hass, add, brand, model):
    rig = await add(brand, model, options={"max_volume": 5}, wait=False)
    rig.unit.settings["volume"] = 5
    await asyncio.sleep(30)
    louder = step("media_player.volume_up", rig.entity_id("projector"))
    await run(hass, *[louder | {"continue_on_error": True}] * 3)
    assert 0 < rig.unit.settings["volume"] <= 5
