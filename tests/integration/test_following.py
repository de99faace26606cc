"""Following a projector to its new IP address, and when not to."""

import asyncio

from homeassistant.config_entries import ConfigEntryDisabler
import pytest

from projector_emulator import create
from tests.rig import Rig, until

from .flow import connect, finish
from .lan import MAC, macs_of

SECRET = {"password": "secret", "data": {"password": "secret"}}


async def unplug(rig):
    await rig.port.close()
    await rig.shows("projector", "unavailable", 60)


@pytest.mark.parametrize(
    ("brand", "traits"),
    [
        ("viewsonic", {}),
        ("benq", {}),
        ("pjlink", SECRET),
        ("epson", SECRET),
        ("sony", SECRET),
    ],
)
async def test_it_is_followed(hass, lan, caplog, brand, traits):
    rig = await lan.add(7, brand, mac=MAC, **traits)
    data, player = dict(rig.entry.data), rig.entity_id("projector")
    await unplug(rig)
    await lan.plug_in(8, rig.unit)
    assert (await lan.announce(8))["reason"] == "already_configured"
    assert rig.entry.data == data | {"host": lan.host(8)}
    await hass.async_block_till_done()
    await rig.shows("projector", "off")
    await rig.call("turn_on")
    assert (rig.unit.power, rig.entity_id("projector")) == ("warming", player)
    assert "Cinema has a new IP address" in caplog.text


@pytest.mark.parametrize("news", ["announce", "lease"])
async def test_the_news_may_come_before_anything_has_changed(lan, news):
    rig = await lan.add(7, "viewsonic", mac=MAC)
    await lan.announce(8) if news == "announce" else lan.lease(8)
    await unplug(rig)
    await asyncio.sleep(100)
    assert rig.entry.data["host"] == lan.host(7)
    await lan.plug_in(8, rig.unit)
    await rig.shows("projector", "off", 40)
    assert rig.entry.data["host"] == lan.host(8)


@pytest.mark.parametrize("password", ["secret", "changed"])
async def test_not_while_the_old_address_answers(lan, password):
    rig = await lan.add(7, "epson", mac=MAC, **SECRET)
    rig.unit.traits.password = password
    rig.port.drop_connections()
    heard = await lan.serve(8, 3629)
    await lan.announce(8)
    await asyncio.sleep(120)
    assert (rig.entry.data["host"], heard) == (lan.host(7), b"")


async def test_not_to_a_host_that_does_not_speak_the_protocol(lan):
    rig = await lan.add(7, "epson", mac=MAC, **SECRET)
    await unplug(rig)
    heard = await lan.serve(8, 3629)
    await lan.plug_in(9, create("viewsonic"), 3629)
    for number in (8, 9):
        await lan.announce(number)
        await asyncio.sleep(60)
    assert rig.entry.data["host"] == lan.host(7)
    assert heard.startswith(b"ESC/VP.net")
    assert b"secret" not in heard


async def test_a_host_name_is_never_overwritten(hass, lan, add):
    rig = await add(power="off", data={"host": "localhost"})
    hass.config_entries.async_update_entry(rig.entry, unique_id=MAC)
    await unplug(rig)
    await lan.plug_in(8, rig.unit, rig.port.port)
    assert (await lan.announce(8))["reason"] == "already_configured"
    await asyncio.sleep(60)
    assert rig.entry.data["host"] == "localhost"


async def test_not_onto_another_entry(lan):
    rig = await lan.add(7, "viewsonic", mac=MAC)
    await lan.add(8, "viewsonic", mac="00:0b:14:00:53:08")
    await unplug(rig)
    await lan.announce(8)
    await asyncio.sleep(60)
    assert rig.entry.data["host"] == lan.host(7)


@pytest.mark.parametrize(
    ("state", "number"),
    [("gone", 8), ("answering", 7), ("disabled", 7), ("being reconfigured", 7)],
)
async def test_an_entry_that_is_not_running(hass, lan, state, number):
    rig, entries = await lan.add(7, "viewsonic", mac=MAC), hass.config_entries
    await entries.async_unload(rig.entry.entry_id)
    if state != "answering":
        await rig.port.close()
    if state == "being reconfigured":
        await rig.entry.start_reconfigure_flow(hass)
    if state == "disabled":
        await entries.async_set_disabled_by(
            rig.entry.entry_id, ConfigEntryDisabler.USER
        )
    await lan.plug_in(8, rig.unit)
    await lan.announce(8)
    assert rig.entry.data["host"] == lan.host(number)


async def test_both_entries_of_one_projector_are_followed(hass, lan, caplog):
    lan.lease(7)
    first = await lan.add(7, "viewsonic", mac=MAC)
    port = await lan.plug_in(7, create("pjlink"))
    result = await finish(hass, await connect(hass, {"host": lan.host(7)}))
    second = Rig(hass, port.unit, port, result["result"])
    await until(lambda: macs_of(second) == (None, {MAC}), 10)
    for rig in (first, second):
        await unplug(rig)
        await lan.plug_in(8, rig.unit)
    lan.lease(8)
    await lan.announce(8)
    assert {rig.entry.data["host"] for rig in (first, second)} == {lan.host(8)}
    assert "already in use" not in caplog.text
