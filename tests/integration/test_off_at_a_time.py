"""The blueprint that turns many projectors off."""

import asyncio

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    label_registry as lr,
)
from pytest_homeassistant_custom_component.common import async_mock_service

from .home import device_of
from .test_blueprints import automate  # noqa: F401 (a fixture)


async def test_it_reports_those_that_are_left(hass, add, automate):  # noqa: F811
    area = ar.async_get(hass).async_create("School").id
    label = lr.async_get(hass).async_create("Evening").label_id
    rigs = {}
    for name, place, options in [
        ("Obeys", {"labels": {label}}, {}),
        ("Leaves the line", {"area_id": area}, {}),
        ("Refuses", {"area_id": area}, {}),
        ("Pretends", {"labels": {label}}, {"silent_standby": True}),
        ("Unplugged", {"area_id": area}, {}),
        ("Elsewhere", {}, {}),
        ("Excluded", {"area_id": area}, {}),
    ]:
        rig = rigs[name] = await add(options=options, wait=False)
        dr.async_get(hass).async_update_device(
            device_of(rig).id, name_by_user=name, **place
        )
    rigs["Leaves the line"].unit.traits.lan_closes_in_standby = 30
    rigs["Refuses"].unit.faults.add("refuse", request="power_off", times=None)
    rigs["Pretends"].unit.faults.add("pretend", request="power_off", times=None)
    rigs["Unplugged"].unit.cut_mains()
    await asyncio.sleep(30)

    reports = async_mock_service(hass, "persistent_notification", "create")
    exclude = {"device_id": device_of(rigs["Excluded"]).id}
    target = {"area_id": area, "label_id": [label], "exclude": exclude}
    await automate("off_at_a_time", projectors=target)
    await hass.services.async_call(
        "automation", "trigger", {"entity_id": "automation.test"}, blocking=True
    )
    await hass.services.async_call(
        "automation", "turn_off", {"entity_id": "automation.test"}, blocking=True
    )
    assert [it.data["message"] for it in reports] == [
        "Still on: Refuses, Pretends. Not reached: Unplugged."
    ]
    still_on = [name for name, rig in rigs.items() if rig.unit.power == "on"]
    assert still_on == ["Refuses", "Pretends", "Elsewhere", "Excluded"]
    assert rigs["Leaves the line"].state() == "unavailable"
