"""Back up, and apply, many settings in one action."""

import asyncio

from homeassistant.exceptions import ServiceValidationError
import pytest

from custom_components.projector_control.client import BRANDS, Level
from custom_components.projector_control.client.engine.limits import QUEUE_LIMIT
from tests.facts import every_brand
from tests.rig import CHANGING_KINDS, DOMAIN, fails, now

NIGHT = {"contrast": 7, "lamp_mode": "eco", "color_mode": "movie", "source": "hdmi_2"}


async def get(rig):
    return (await rig.action("get_settings", respond=True))["settings"]


async def apply(*rigs, respond=False, **settings):
    players = [rig.entity_id("projector") for rig in rigs]
    response = await rigs[0].hass.services.async_call(
        DOMAIN,
        "apply_settings",
        {"entity_id": players, "settings": settings},
        blocking=True,
        return_response=respond,
    )
    return response and [response[it] for it in players]


def adjust(unit):
    """Move each of an emulated unit's settings, as at its own menu."""
    for key, value in unit.settings.items():
        if key in unit.table.readings:
            continue
        if options := unit.table.options.get(key):
            unit.settings[key] = next((it for it in options if it != value), value)
        elif isinstance(value, bool):
            unit.settings[key] = not value
        elif (limits := unit.menu.limits(key)) and isinstance(value, int):
            step = unit.table.multiples.get(key, 1)
            unit.settings[key] += step if value + step <= limits[1] else -step


@every_brand
async def test_a_copy_from_standby_leaves_the_two_alike(add, brand, model):
    original, copy = await add(brand, model), await add(brand, model, power="off")
    before = await get(original)
    adjust(original.unit)
    settings = await get(original)
    assert original.sent(*CHANGING_KINDS) == []
    assert len([key for key in settings if settings[key] != before.get(key)]) > 1
    rows = BRANDS[brand].profiles[model].settings
    assert not [key for key in settings if key in rows and rows[key].needs_admin]

    await copy.call("turn_on")
    (outcome,) = await apply(copy, respond=True, **dict(reversed(settings.items())))
    assert (outcome["failed"], {*outcome["applied"]}) == ({}, {*settings})
    assert await get(copy) == settings
    both = settings.keys() & original.unit.settings.keys()
    assert {key: copy.unit.settings[key] for key in both} == {
        key: original.unit.settings[key] for key in both
    }
    assert copy.unit.hazards == original.unit.hazards == []


async def test_the_order_the_names_and_assumed_values(add):
    rig = await add("optoma")
    await rig.set("lamp_mode", "eco")
    assert "lamp_mode" not in await get(rig)  # it cannot be read
    rig.unit.log.clear()
    typed = {"Kontrast": "7", "Lamp mode": "Eco", "color_mode": "Game"}
    await apply(rig, **typed, source="HDMI 2")
    written = [it.key for it in rig.sent("write")]
    assert written == ["source", "color_mode", "lamp_mode", "contrast"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"volume": 999}, "out_of_range"),
        ({"aspect_ratio": "round"}, "unknown_option"),
        ({"colour": 1}, "unknown_setting"),
        ({"Contrast": 8}, "given_twice"),
        ({"remote_code": 1}, "not_for_a_set"),
        ({"lamp_hours": 0, "resync": None}, "several_failed"),
    ],
)
async def test_a_bad_set_sends_nothing(add, fault, cause):
    rig = await add(power="off")
    await rig.call("turn_on")
    rig.unit.log.clear()
    with fails(cause) as caught:
        await apply(rig, **NIGHT, **fault)
    assert isinstance(caught.value, ServiceValidationError)
    (outcome,) = await apply(rig, respond=True, **NIGHT, **fault)
    assert outcome["applied"] == []
    assert "not sent" in outcome["failed"]["source"]
    assert rig.unit.power == "warming"  # it has not waited to say so
    await asyncio.sleep(60)
    assert rig.sent(*CHANGING_KINDS) == []


async def test_a_set_is_checked_by_what_the_unit_lists(add):
    rig = await add("pjlink", power="off")
    await rig.call("turn_on")
    with fails("unknown_option"):
        await apply(rig, blank=True, source="digital_9")
    assert rig.sent("write") == []


async def test_one_failure_stops_nothing_else(hass, add):
    good, stubborn, gone = await add(), await add(), await add()
    off = await add(power="off")
    for rig, title in [(stubborn, "Stubborn"), (off, "Asleep"), (gone, "Gone")]:
        hass.config_entries.async_update_entry(rig.entry, title=title)
    stubborn.unit.faults.add("pretend", key="color_mode", request="write", times=None)
    gone.unit.cut_mains()
    await gone.shows("projector", "unavailable", within=60)

    with fails("several_failed") as caught:
        await apply(good, stubborn, off, gone, **NIGHT)
    told = str(caught.value)
    assert ("Cinema" in told, told.count("is off")) == (False, 1)
    assert 'Stubborn: "Color mode"' in told
    assert "Gone: " in told
    assert NIGHT.items() <= good.unit.settings.items()
    assert stubborn.unit.settings["contrast"] == 7

    outcomes = await apply(good, stubborn, off, gone, respond=True, **NIGHT)
    failed = [{*it["failed"]} for it in outcomes]
    assert failed == [set(), {"color_mode"}, {*NIGHT}, {*NIGHT}]
    with fails("projector_off"):
        await get(off)


@pytest.mark.parametrize("after", [1, 5])
async def test_a_power_off_ends_a_set_larger_than_the_queue(add, after):
    rig = await add("optoma")
    levels = {
        key: row.minimum
        for key, row in BRANDS["optoma"].profiles["generic"].settings.items()
        if isinstance(row, Level) and not row.needs_admin
    }
    assert len(levels) > QUEUE_LIMIT
    applying = asyncio.create_task(apply(rig, respond=True, **levels))
    await asyncio.sleep(after)
    await rig.call("turn_off")
    sent = len(rig.sent("write"))
    await rig.call("turn_on")
    (outcome,) = await applying
    await asyncio.sleep(100)
    assert 0 < len(outcome["applied"]) <= sent == len(rig.sent("write"))
    assert "is off" in outcome["failed"]["volume"]


async def test_the_newer_value_wins(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    calls = [asyncio.create_task(apply(rig, **NIGHT, brightness=45, volume=2))]
    await asyncio.sleep(1)
    calls.append(asyncio.create_task(apply(rig, contrast=3)))
    await asyncio.sleep(1)
    await asyncio.gather(*calls, rig.call("set_value", "volume", value=4))
    assert {"contrast": 3, "volume": 4}.items() <= rig.unit.settings.items()


async def test_without_a_signal_a_set_waits_only_once(add):
    rig = await add("sony")
    settings = await get(rig)
    rig.unit.signal = False
    started = now()
    (outcome,) = await apply(rig, respond=True, **settings)
    assert "contrast" in outcome["failed"]
    assert "projection" in outcome["applied"]
    assert "contrast" not in await get(rig)
    assert now() - started < 120
