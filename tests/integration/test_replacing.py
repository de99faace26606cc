"""Reconfigure, which may lead to the same unit or to another."""

import asyncio

import pytest

from custom_components.projector_control.diagnostics import (
    async_get_config_entry_diagnostics,
)
from projector_emulator import create
from tests.rig import succeeds, until

from .flow import connect, finish, place_of, submit
from .home import device_of, issues
from .lan import MAC, macs_of
from .room import READY, listen, trigger
from .school import (
    OPTOMA_PORT,
    OTHER_MAC,
    install,
    open_repair,
    put,
    repairs,
    replace_with,
    swap,
    unit_of,
)

pytestmark = pytest.mark.usefixtures("optoma_port")


async def reconfigure(rig, port):
    result = await finish(rig.hass, await connect(rig.hass, place_of(port), rig.entry))
    assert result["reason"] == "reconfigure_successful"


def has_had(unit, secret):
    return any(secret.encode() in record.raw for record in unit.log)


@pytest.mark.parametrize(
    "where", ["typing error", "stranger at ours", "ours", "our lease"]
)
async def test_the_stored_password_goes_unasked_only_to_our_unit(hass, lan, where):
    rig = await install(lan, 7, unit_of(7, "epson", password="secret"), MAC)
    other = unit_of(8, "epson", password="secret")
    if where == "typing error":
        port = await lan.plug_in(8, other)
    elif where == "stranger at ours":
        port = await replace_with(lan, rig, other)
        lan.lease(7, OTHER_MAC)
    elif where == "our lease":
        port = await lan.plug_in(9, rig.unit)
        lan.lease(9)
    else:
        port = rig.port
    result = await connect(hass, place_of(port), rig.entry)
    await asyncio.sleep(10)
    assert (result["step_id"] == "password") == (port.unit is other)
    assert not has_had(other, "secret")
    await finish(hass, result)
    assert rig.entry.data["password"] == "secret"
    await rig.shows("projector", "off")
    await rig.call("turn_on")
    assert port.unit.power == "warming"


@pytest.mark.parametrize("answer", [None, False, True])
async def test_the_stored_pin_goes_elsewhere_only_on_the_users_word(hass, lan, answer):
    rig = await install(lan, 7, unit_of(7, "optoma"), options={"pin": "4711"})
    port = rig.port if answer is None else await lan.plug_in(8, unit_of(8, "optoma"))
    result = await connect(hass, place_of(port), rig.entry)
    assert result["step_id"] == ("model" if answer is None else "pin")
    fields = {"keep_pin": False} if answer is False else {}
    await finish(hass, await submit(hass, result, fields))
    await rig.shows("projector", "off")
    await succeeds(rig.call("turn_on"))
    assert (
        has_had(port.unit, "4711")
        == ("pin" in rig.entry.options)
        == (answer is not False)
    )


@pytest.mark.parametrize("model", ["generic", "class_1"])
@pytest.mark.parametrize("power", ["on", "off"])
@pytest.mark.parametrize("where", ["same address", "elsewhere", "leased elsewhere"])
async def test_another_unit_is_learned_afresh(hass, lan, model, power, where):
    old = unit_of(7, power="on", mutes="together")
    rig = await install(lan, 7, old, MAC, options={"poll_interval": 7})
    before = {key: it.entity_id for key, it in rig.entities.items()}
    assert not await succeeds(rig.call("turn_on", "mute"))
    await rig.shows("mute", "unavailable")

    new = unit_of(8, model=model, power=power)
    port = await (
        replace_with(lan, rig, new) if where == "same address" else lan.plug_in(8, new)
    )
    if where == "leased elsewhere":
        lan.lease(8, OTHER_MAC)
    await reconfigure(rig, port)
    await rig.shows("projector", power)
    assert device_of(rig).serial_number != "ROOM0007"
    assert "ROOM000" not in str(
        await async_get_config_entry_diagnostics(hass, rig.entry)
    )
    await rig.call("turn_on")
    await asyncio.sleep(100)
    await rig.call("turn_on", "mute")
    assert new.settings["mute"]
    assert device_of(rig).serial_number == ("ROOM0008" if model == "generic" else None)
    assert {key: it.entity_id for key, it in rig.entities.items()} == before
    assert (rig.entry.options, issues(hass)) == ({"poll_interval": 7}, [])


@pytest.mark.parametrize("same", [True, False])
async def test_its_marks_tell_later_whether_its_abilities_hold(hass, lan, same):
    rig = await install(lan, 7, unit_of(7, "viewsonic", power="on"))
    unit = unit_of(7 if same else 8, "viewsonic", power="on", unsupported={"contrast"})
    await reconfigure(rig, await lan.plug_in(8, unit))
    await asyncio.sleep(100)
    learned = (await async_get_config_entry_diagnostics(hass, rig.entry))["learned"]
    assert ("contrast" in learned["answered"]) == same
    assert device_of(rig).serial_number == unit.settings["serial_number"]


async def test_another_unit_does_not_finish_the_old_ones_warm_up(hass, lan):
    rig = await install(lan, 7, unit_of(7, warm_up=900), MAC)
    await rig.call("turn_on")
    await asyncio.sleep(10)
    fired = await listen(
        hass, trigger(READY, {"entity_id": rig.entity_id("projector")})
    )
    await reconfigure(rig, await lan.plug_in(8, unit_of(8, power="on")))
    await asyncio.sleep(30)
    assert (rig.state("power_state"), fired.take()) == ("on", [])


async def test_another_unit_has_not_the_old_ones_habits(hass, lan):
    rig = await install(lan, 7, unit_of(7, "benq"), MAC)
    # The old one says "off" in standby, so that "busy" would mean a transition.
    await replace_with(lan, rig, unit_of(8, "benq", standby_power_reply="refuse"))
    lan.lease(7, OTHER_MAC)
    _, confirm = await open_repair(hass, rig)
    await confirm()
    await rig.shows("power_state", "off", 30)


@pytest.mark.parametrize("power", ["on", "off"])
async def test_a_safety_wait_holds_on_a_new_link(hass, lan, add, power):
    unit = create("benq", "th685", power=power, warm_up=39, cool_down=59)
    rig = await add("benq", unit=unit, link="serial")
    await rig.call("turn_off" if power == "on" else "turn_on")
    await reconfigure(rig, await lan.plug_in(7, unit))
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert (unit.settings["source"], unit.hazards) == ("hdmi_2", [])


async def test_the_same_unit_keeps_what_cannot_be_read(lan):
    rig = await install(lan, 7, unit_of(7, "optoma", power="on"), MAC)
    await rig.call("set_value", "volume", value=3)
    port = await lan.plug_in(9, rig.unit)
    lan.lease(9)
    await reconfigure(rig, port)
    await rig.shows("volume", "3")
    assert macs_of(rig) == (MAC, {MAC})


@pytest.mark.parametrize(
    "shown_by", ["new lease", "old lease", "old lease later", "marks later"]
)
async def test_a_replaced_unit_can_be_added_in_its_new_room(hass, lan, shown_by):
    model = "generic" if shown_by == "marks later" else "class_1"
    rig = await install(lan, 7, unit_of(7, model=model, power="on"), MAC)
    await rig.call("turn_off")
    await asyncio.sleep(200)
    port = await replace_with(lan, rig, unit_of(8, model=model))
    if shown_by in ("new lease", "old lease"):
        lan.lease(*((7, OTHER_MAC) if shown_by == "new lease" else (9, MAC)))
    await reconfigure(rig, port)
    await rig.shows("projector", "off")
    await rig.call("turn_on")
    await asyncio.sleep(100)
    if shown_by == "old lease later":
        lan.lease(9)
        await asyncio.sleep(15)
    expected = (OTHER_MAC, {OTHER_MAC}) if shown_by == "new lease" else (None, set())
    assert macs_of(rig) == expected

    await lan.plug_in(9, rig.unit)
    lan.lease(9)
    entry = (await finish(hass, await connect(hass, {"host": lan.host(9)})))["result"]
    await asyncio.sleep(60)
    assert (entry.unique_id, rig.entry.data["host"], issues(hass)) == (
        MAC,
        lan.host(7),
        [],
    )


async def test_two_entries_can_be_swapped_by_hand(hass, lan):
    rigs = [await install(lan, n, unit_of(n, power="on", password="a")) for n in (7, 8)]
    for rig in rigs:  # so that neither follows by itself
        hass.config_entries.async_update_entry(
            rig.entry, options={"pin": rig.entry.title}
        )
    await swap(lan, *rigs)
    await until(lambda: len(repairs(hass)) == 2, 30)
    for rig in rigs:
        await reconfigure(rig, rig.port)
    await asyncio.sleep(60)
    await rigs[0].call("turn_off")
    assert ([rig.unit.power for rig in rigs], issues(hass)) == (["cooling", "on"], [])


@pytest.mark.parametrize("stored", [None, MAC])
async def test_two_projectors_behind_one_gateway(hass, lan, stored):
    lan.lease(7)
    rigs = [
        await install(lan, 7, create("optoma"), mac, port=port, gateway=True)
        for port, mac in ((OPTOMA_PORT, stored), (2326, None))
    ]
    await lan.announce(7)
    await asyncio.sleep(70)
    for rig in rigs:
        await reconfigure(rig, rig.port)
    await asyncio.sleep(70)
    assert [macs_of(rig) for rig in rigs] == [(None, set())] * 2
    for rig in rigs:
        await put(lan, rig, 9)
    lan.lease(9)
    await until(lambda: {it.entry.data["host"] for it in rigs} == {lan.host(9)}, 60)
