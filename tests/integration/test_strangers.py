"""Another device at an entry's address gets nothing, and what it says is void."""

import asyncio

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import CoreState
import pytest

from projector_emulator import create
from tests.rig import fails, succeeds, until

from . import home
from .flow import submit
from .home import SOCKET, Socket, device_of, issues
from .lan import MAC, macs_of
from .school import (
    OTHER_MAC,
    commands,
    install,
    open_repair,
    put,
    repairs,
    replace_with,
    restart,
    swap,
    two_rooms,
    unit_of,
)

pytestmark = pytest.mark.usefixtures("optoma_port")
WITH_MARKS = ["viewsonic", "optoma", "benq", "epson", "pjlink"]
# Each of these tells its serial number in standby, or has none, or reconnects always.
PJLINKS = ["generic", "class_1", "awol"]


def hosts(lan, *rigs):
    return [int(rig.entry.data["host"].rpartition(".")[2]) for rig in rigs]


@pytest.mark.parametrize("brand", ["epson", "pjlink"])
@pytest.mark.parametrize("its_password", ["secret", "other", None])
async def test_a_stranger_by_its_lease_and_then_ours_elsewhere(
    hass, lan, brand, its_password
):
    rig = await install(lan, 7, unit_of(7, brand, power="on", password="secret"), MAC)
    stranger = unit_of(8, brand, power="on", password=its_password)
    await replace_with(lan, rig, stranger)
    lan.lease(7, OTHER_MAC)
    with fails("stranger"):
        await rig.call("turn_off")
    await until(lambda: repairs(hass) == ["Room 7"], 10)
    assert (rig.state(), hass.config_entries.flow.async_progress()) == (
        "unavailable",
        [],
    )

    await put(lan, rig, 9)
    lan.lease(9)
    await rig.shows("projector", "on", 20)
    await rig.call("turn_off")
    assert (hosts(lan, rig), rig.unit.power, issues(hass)) == ([9], "cooling", [])
    assert not stranger.log


@pytest.mark.parametrize("brand", WITH_MARKS)
@pytest.mark.parametrize("call", ["turn_off", "source", "nothing"])
async def test_a_stranger_by_its_own_word_alone(hass, lan, brand, call):
    rig = await install(lan, 7, unit_of(7, brand, power="on"))
    stranger = unit_of(8, brand, power="on")
    stranger.settings["lamp_hours"] = 4321
    hours, serial_number = rig.history("lamp_hours"), device_of(rig).serial_number
    await replace_with(lan, rig, stranger)
    if call != "nothing":
        source = rig.attributes()["source_list"][0]
        with fails("stranger"):
            await (
                rig.call("turn_off")
                if call == "turn_off"
                else rig.call("select_source", source=source)
            )
    await asyncio.sleep(200)
    assert (repairs(hass), rig.state()) == (["Room 7"], "unavailable")
    assert (commands(stranger), stranger.hazards) == ([], [])
    assert ("4321" in hours, device_of(rig).serial_number) == (False, serial_number)


@pytest.mark.parametrize("model", ["generic", "class_1"])
async def test_a_suspect_is_only_asked_who_it_is(lan, model):
    rig = await install(lan, 7, unit_of(7, power="on"), MAC)
    stranger = unit_of(8, model=model, power="on")
    await replace_with(lan, rig, stranger)
    lan.lease(7, OTHER_MAC)
    with fails("stranger"):
        await rig.get("lamp_hours")
    asked = {record.key for record in stranger.log if record.kind == "read"}
    assert (asked - {"serial_number"}, stranger.hazards) == ({"pjlink_class"}, [])


@pytest.mark.parametrize("model", ["generic", "awol"])
async def test_a_stranger_in_standby_is_not_turned_on(lan, model):
    rig = await install(lan, 7, unit_of(7, model=model, power="on"))
    await rig.call("turn_off")
    await asyncio.sleep(200)
    stranger = unit_of(8, model=model)
    await replace_with(lan, rig, stranger)
    await asyncio.sleep(60)
    assert {record.kind for record in stranger.log} <= {"power_query", "handshake"}
    with fails("stranger"):
        await rig.call("turn_on")
    assert commands(stranger) == []


@pytest.mark.parametrize("model", PJLINKS)
@pytest.mark.parametrize("leases", ["at once", "late", "only ours", "only theirs"])
async def test_a_swap_cuts_no_lit_lamp(hass, lan, model, leases):
    lit, dark = unit_of(7, model=model, power="on"), unit_of(8, model=model)
    socket = await home.install(hass, Socket(lit))
    options = {"wake_with": SOCKET, "socket_off_after": 2}
    rigs = await two_rooms(lan, lit, dark, options=options)
    await swap(lan, *rigs)
    await asyncio.sleep(60 if leases == "late" else 0)
    if leases != "only ours":
        lan.lease(7, OTHER_MAC)
    if leases != "only theirs":
        lan.lease(8, MAC)
    await asyncio.sleep(460)  # the 5 minutes of doubt, and the socket's 2
    assert (socket.cuts, commands(lit), commands(dark)) == ([], [], [])
    if leases in ("at once", "late"):
        assert (hosts(lan, *rigs), issues(hass)) == ([8, 7], [])
        assert [rig.state() for rig in rigs] == ["on", "off"]
        assert [rig.entry.unique_id for rig in rigs] == [MAC, OTHER_MAC]


@pytest.mark.parametrize("brand", WITH_MARKS)
async def test_a_swap_that_no_lease_shows_is_followed(hass, lan, brand):
    rigs = [await install(lan, n, unit_of(n, brand, power="on")) for n in (7, 8)]
    await swap(lan, *rigs)
    await until(lambda: hosts(lan, *rigs) == [8, 7], 120)
    await asyncio.sleep(60)
    await rigs[0].call("turn_off")
    assert [rig.unit.power for rig in rigs] == ["cooling", "on"]
    assert (issues(hass), rigs[0].unit.hazards, rigs[1].unit.hazards) == ([], [], [])


async def test_what_was_learned_of_a_stranger_goes_when_late_leases_show_it(lan):
    rig = await install(lan, 7, unit_of(7), MAC)  # it has never been on
    await replace_with(lan, rig, unit_of(8, power="on"))
    await put(lan, rig, 9)
    await asyncio.sleep(100)
    lan.lease(7, OTHER_MAC)
    lan.lease(9)
    await rig.shows("projector", "off", 100)
    await asyncio.sleep(100)
    await rig.call("turn_on")
    await asyncio.sleep(100)
    assert (hosts(lan, rig), device_of(rig).serial_number) == ([9], "ROOM0007")


async def test_a_serial_number_alone_takes_no_password_to_a_new_address(hass, lan):
    first = await install(lan, 7, unit_of(7, power="on", password="secret"))
    second = await install(lan, 8, unit_of(8, power="on"))
    first.unit.traits.password = None
    await second.port.close()
    await put(lan, first, 8)
    await asyncio.sleep(120)
    assert hosts(lan, first) == [7]
    form, _ = await open_repair(hass, second)
    assert form["reason"] == "has_entry"
    assert form["description_placeholders"]["other"] == "Room 7"


async def test_another_entry_that_meets_our_lit_unit_saves_its_lamp(hass, lan):
    lit, dark = unit_of(7, "viewsonic", power="on"), unit_of(8, "viewsonic", power="on")
    socket = await home.install(hass, Socket(lit))
    options = {"wake_with": SOCKET, "socket_off_after": 2}
    rigs = await two_rooms(lan, lit, dark, options=options)
    dark.power = "off"  # in which it tells no serial number
    await swap(lan, *rigs)
    await asyncio.sleep(600)
    assert (socket.cuts, hosts(lan, rigs[0]), rigs[0].state()) == ([], [8], "on")


async def test_the_socket_is_not_cut_on_a_strangers_standby(hass, lan):
    unit = unit_of(7, power="on")
    socket = await home.install(hass, Socket(unit))
    rig = await install(
        lan, 7, unit, options={"wake_with": SOCKET, "socket_off_after": 5}
    )
    await rig.call("turn_off")
    await asyncio.sleep(100)
    await replace_with(lan, rig, unit_of(8))
    unit.press_power()
    await asyncio.sleep(600)
    assert (socket.cuts, repairs(hass)) == ([], ["Room 7"])


@pytest.mark.parametrize("brand", ["pjlink", "epson", "viewsonic"])
@pytest.mark.parametrize("stranger", [False, True])
async def test_woken_at_a_new_address(hass, lan, brand, stranger):
    unit, other = unit_of(7, brand, boot_time=20), unit_of(8, brand)
    socket = await home.install(hass, Socket(unit))
    rig = await install(lan, 7, unit, MAC, options={"wake_with": SOCKET})
    await home.run(hass, home.step("switch.turn_off", SOCKET))
    await put(lan, rig, 9)
    if stranger:
        await lan.plug_in(7, other)
        lan.lease(7, OTHER_MAC)
    await asyncio.sleep(100)
    socket.after_mains = lambda: hass.loop.call_later(10, lan.lease, 9)
    await home.run(hass, *home.movie_night(rig))
    assert (unit.power, hosts(lan, rig)) == ("on", [9])
    assert (commands(other), issues(hass)) == ([], [])


@pytest.mark.parametrize("brand", ["epson", "pjlink"])
async def test_a_prompt_for_the_password_goes_once_a_lease_shows_a_stranger(
    hass, lan, brand
):
    flows = hass.config_entries.flow
    rig = await install(lan, 7, unit_of(7, brand, password="secret"), MAC)
    port = await replace_with(lan, rig, unit_of(8, brand, password="other"))
    await until(flows.async_progress, 60)
    lan.lease(7, OTHER_MAC)
    await until(lambda: repairs(hass) == ["Room 7"], 20)
    assert flows.async_progress() == []

    await port.close()
    await rig.port.start()
    lan.lease(9, OTHER_MAC)
    await rig.shows("projector", "off", 20)
    assert (issues(hass), flows.async_progress()) == ([], [])


async def test_an_open_prompt_sends_a_stranger_nothing(hass, lan):
    flows = hass.config_entries.flow
    rig = await install(lan, 7, unit_of(7, "epson", password="secret"), MAC)
    port = await replace_with(lan, rig, unit_of(8, "epson", password="other"))
    await until(flows.async_progress, 60)
    port.unit.log.clear()
    lan.lease(7, OTHER_MAC)
    result = await submit(hass, *flows.async_progress(), {"password": "secret"})
    assert (result["reason"], list(port.unit.log)) == ("stranger", [])


@pytest.mark.parametrize("shown_by", ["lease", "marks"])
async def test_a_stranger_is_remembered_across_a_restart(hass, lan, shown_by):
    rig = await install(lan, 7, unit_of(7, "viewsonic", power="on"), MAC)
    stranger = unit_of(8, "viewsonic", power="on" if shown_by == "marks" else "off")
    port = await replace_with(lan, rig, stranger)
    if shown_by == "lease":
        lan.lease(7, OTHER_MAC)
    await until(lambda: repairs(hass), 60)
    stranger.power = "off"
    await restart(lan, rig)
    await asyncio.sleep(60)
    assert (rig.state(), repairs(hass)) == ("unavailable", ["Room 7"])

    await port.close()
    await until(lambda: not repairs(hass), 60)
    rig.unit.power = "off"
    await rig.port.start()
    lan.lease(7)
    await rig.shows("projector", "off", 20)


async def test_a_swap_while_home_assistant_was_down(hass, lan):
    rigs = await two_rooms(lan, *(unit_of(n, model="class_1") for n in (7, 8)))
    await hass.config_entries.async_unload(rigs[1].entry.entry_id)
    await swap(lan, *rigs)
    hass.set_state(CoreState.starting)
    await restart(lan, rigs[0])
    await hass.config_entries.async_setup(rigs[1].entry.entry_id)
    await asyncio.sleep(10)
    hass.set_state(CoreState.running)
    for number, mac in ((7, OTHER_MAC), (8, MAC)):
        lan.lease(number, mac)
        await asyncio.sleep(6)
    await until(lambda: hosts(lan, *rigs) == [8, 7], 30)


async def test_a_host_name_that_leads_to_a_stranger(hass, lan, monkeypatch):
    rig = await install(lan, 7, unit_of(7, password="secret"), MAC)
    look_up, number = hass.loop.getaddrinfo, 7
    monkeypatch.setattr(
        hass.loop,
        "getaddrinfo",
        lambda _, *more, **named: look_up(lan.host(number), *more, **named),
    )
    data = {**rig.entry.data, "host": "beamer.invalid"}
    hass.config_entries.async_update_entry(rig.entry, data=data)
    await rig.reload()
    await rig.shows("projector", "off")
    stranger = await replace_with(lan, rig, unit_of(8, password="secret"))
    await put(lan, rig, 9)
    lan.lease(7, OTHER_MAC)
    lan.lease(9)
    await until(lambda: repairs(hass), 20)
    number = 9  # the name server catches up
    await rig.shows("projector", "off", 45)
    assert (rig.entry.data, issues(hass), list(stranger.unit.log)) == (data, [], [])


async def test_a_gateway_is_guarded_and_followed_by_its_own_mac(hass, lan):
    lan.lease(7)
    rig = await install(
        lan, 7, create("dell", "7609wu"), port=4001, gateway=True, model="7609wu"
    )
    stranger = await replace_with(lan, rig, create("dell", "7609wu"))
    lan.lease(7, OTHER_MAC)
    assert not await succeeds(rig.call("turn_on"))
    await lan.plug_in(9, rig.unit, 4001, gateway=True)
    lan.lease(9)
    await rig.shows("projector", "off", 30)
    assert (hosts(lan, rig), macs_of(rig), list(stranger.unit.log)) == (
        [9],
        (None, set()),
        [],
    )


async def test_a_stranger_is_mostly_left_to_its_own_controller(lan):
    rig = await install(lan, 7, unit_of(7, power="on"))
    port = await replace_with(lan, rig, unit_of(8, power="on"))
    await asyncio.sleep(302)
    assert port.connections == 0
    assert len([it for it in port.unit.log if it.kind == "power_query"]) <= 11


async def test_nothing_is_followed_while_home_assistant_stops(hass, lan):
    rig = await install(lan, 7, unit_of(7), MAC)
    await put(lan, rig, 9)
    await rig.shows("projector", "unavailable", 60)
    hass.set_state(CoreState.stopping)
    lan.lease(9)
    await lan.announce(9)
    await asyncio.sleep(10)
    hass.set_state(CoreState.running)
    assert hosts(lan, rig) == [7]


@pytest.mark.parametrize("leased", [False, True])
async def test_this_is_my_projector_now(hass, lan, leased):
    old = unit_of(7, power="on", password="secret")
    rig = await install(lan, 7, old, MAC, options={"poll_interval": 7})
    entities = {key: it.entity_id for key, it in rig.entities.items()}
    new = unit_of(8, power="on", password="secret")
    await replace_with(lan, rig, new)
    if leased:
        lan.lease(7, OTHER_MAC)
    form, confirm = await open_repair(hass, rig)
    assert form["description_placeholders"] == {"name": "Room 7", "place": lan.host(7)}
    assert (await confirm())["type"] == "create_entry"
    await asyncio.sleep(100)
    assert (issues(hass), device_of(rig).serial_number) == ([], "ROOM0008")
    assert macs_of(rig) == ((OTHER_MAC, {OTHER_MAC}) if leased else (None, set()))
    assert {key: it.entity_id for key, it in rig.entities.items()} == entities
    assert rig.entry.options == {"poll_interval": 7}
    await rig.call("turn_off")
    assert (new.power, old.power) == ("cooling", "on")


@pytest.mark.parametrize("meanwhile", ["followed", "deleted", "disabled"])
async def test_the_repair_is_withdrawn(hass, lan, meanwhile):
    rig = await install(lan, 7, unit_of(7, power="on"), MAC)
    await replace_with(lan, rig, unit_of(8, power="on"))
    _, confirm = await open_repair(hass, rig)
    if meanwhile == "followed":
        await put(lan, rig, 9)
        lan.lease(9)
        await rig.shows("projector", "on", 20)
    elif meanwhile == "deleted":
        await hass.config_entries.async_remove(rig.entry.entry_id)
    else:
        await hass.config_entries.async_set_disabled_by(
            rig.entry.entry_id, ConfigEntryDisabler.USER
        )
    assert issues(hass) == []
    if meanwhile != "disabled":
        assert (await confirm())["reason"] == "resolved"
