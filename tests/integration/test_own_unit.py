"""An entry's own unit is not taken for a stranger, and a wrong MAC is put right."""

import asyncio

import pytest

from tests.rig import until

from . import home
from .home import SOCKET, Socket, device_of, issues
from .lan import MAC, macs_of
from .school import (
    OTHER_MAC,
    THIRD_MAC,
    commands,
    install,
    repairs,
    restart,
    two_rooms,
    unit_of,
)

pytestmark = pytest.mark.usefixtures("optoma_port")


async def works(rig):
    """Fail unless the projector obeys after a new connection, with no repair raised."""
    rig.port.drop_connections()
    await asyncio.sleep(60)
    was_on = rig.unit.power == "on"
    await rig.call("turn_off" if was_on else "turn_on")
    assert (rig.unit.power, issues(rig.hass)) == (
        "cooling" if was_on else "warming",
        [],
    )


@pytest.mark.parametrize("after_a_break", [False, True])
async def test_an_open_connection_corrects_a_stale_lease(lan, after_a_break):
    lan.lease(7, OTHER_MAC)
    rig = await install(lan, 7, unit_of(7, model="class_1", password="secret"))
    assert macs_of(rig) == (OTHER_MAC, {OTHER_MAC})
    if after_a_break:
        rig.port.drop_connections()
        await asyncio.sleep(10)
    lan.lease(7)
    await asyncio.sleep(45)
    assert macs_of(rig) == (MAC, {MAC})
    await works(rig)


async def test_leases_that_swap_while_both_connections_stay_up_move_nothing(lan):
    rigs = await two_rooms(lan, *(unit_of(n, model="class_1") for n in (7, 8)))
    lan.lease(7, OTHER_MAC)
    lan.lease(8, MAC)
    await asyncio.sleep(100)
    for rig in rigs:
        await works(rig)


@pytest.mark.parametrize("brand", ["optoma", "benq"])
async def test_the_units_own_mac_outranks_a_lease(lan, brand):
    lan.lease(7, THIRD_MAC)
    rig = await install(lan, 7, unit_of(7, brand, power="on"))
    assert macs_of(rig) == (MAC, {MAC})
    for mac in (MAC, OTHER_MAC):
        lan.lease(7, mac)
        await asyncio.sleep(70)
    assert macs_of(rig) == (MAC, {MAC})
    await restart(lan, rig)
    lan.lease(7, OTHER_MAC)
    await works(rig)


async def test_a_lease_for_its_wireless_port(lan):
    unit = unit_of(7, "optoma", power="on")
    rig = await install(lan, 7, unit)
    await rig.call("turn_off")
    await rig.port.close()
    await asyncio.sleep(400)
    lan.lease(7, unit.settings["wlan_mac_address"].lower())
    await rig.port.start()
    await works(rig)


@pytest.mark.parametrize(("brand", "power"), [
    ("viewsonic", "on"), ("benq", "on"), ("pjlink", "off"), ("epson", "off"),
])  # fmt: skip
async def test_its_marks_clear_it_of_a_strangers_lease(lan, brand, power):
    rig = await install(lan, 7, unit_of(7, brand, power="on"), MAC)
    await rig.port.close()
    rig.unit.power = power
    lan.lease(7, OTHER_MAC)
    await asyncio.sleep(60)
    await rig.port.start()
    await rig.shows("projector", power, 130)
    await works(rig)
    assert rig.unit.hazards == []


async def test_its_marks_outrank_even_both_leases_of_a_move(lan):
    rig = await install(lan, 7, unit_of(7, power="on"), MAC)
    other = await lan.plug_in(9, unit_of(9, power="on"))
    rig.port.drop_connections()
    lan.lease(7, OTHER_MAC)
    await lan.announce(9)
    await asyncio.sleep(60)
    await works(rig)
    assert (macs_of(rig), list(other.unit.log)) == ((OTHER_MAC, {OTHER_MAC}), [])


async def test_marks_that_two_units_share_clear_neither(hass, lan):
    rigs = await two_rooms(lan, unit_of(7, power="on"), unit_of(7, power="on"))
    await rigs[0].port.close()
    await lan.plug_in(7, rigs[1].unit)
    lan.lease(7, OTHER_MAC)
    await until(lambda: repairs(hass) == ["Room 7"], 20)


async def test_a_phone_that_had_the_address_while_the_socket_was_off(hass, lan):
    unit = unit_of(7, model="class_1", password="secret", boot_time=20)
    await home.install(hass, Socket(unit))
    rig = await install(lan, 7, unit, MAC, options={"wake_with": SOCKET})
    await home.run(hass, home.step("switch.turn_off", SOCKET))
    await asyncio.sleep(100)
    lan.lease(7, OTHER_MAC)
    await asyncio.sleep(600)
    assert issues(hass) == []
    await rig.call("turn_on")
    await asyncio.sleep(100)
    assert (unit.power, macs_of(rig)) == ("on", (MAC, {MAC}))


@pytest.mark.parametrize("brand", ["pjlink", "epson", "optoma", "viewsonic"])
@pytest.mark.parametrize("when", ["learning", "checking"])
@pytest.mark.parametrize("fault", ["garbled", "lost"])
async def test_one_bad_read_of_the_serial_number(lan, brand, when, fault):
    unit = unit_of(7, brand, power="on")
    reads = []

    def garble(record):
        if record.key == "serial_number":
            reads.append(record)
            unit.settings["serial_number"] = "ROOM0007"

    def spoil():
        reads.clear()
        if fault == "lost":
            unit.faults.add("lose", key="serial_number")
        else:
            unit.settings["serial_number"] = "RO0M000"

    unit.on_request = garble
    if when == "learning":
        spoil()
    rig = await install(lan, 7, unit)
    if when == "checking":
        spoil()
    await works(rig)
    assert reads


@pytest.mark.parametrize(
    ("brand", "key", "reply"),
    [
        ("epson", "serial_number", b"SNO=ROOM000\xb7\r:"),
        ("epson", "serial_number", b"\xd2OOM0007\r:"),
        ("pjlink", "serial_number", b"%2SNUM=ROO\xcd\xb0007\r"),  # valid UTF-8
        ("pjlink", "serial_number", b"%2SNUM=ROOM\x00007\r"),
        ("benq", "mac_address", b"*MACADDR=00:0B:14:00:5\x00:07#\r\n"),
    ],
)
async def test_a_mark_that_noise_spoils_again_and_again(lan, brand, key, reply):
    rig = await install(lan, 7, unit_of(7, brand, power="on"))
    rig.unit.faults.add("replace", key=key, data=reply, times=None)
    await works(rig)
    assert rig.sent(key=key)


async def test_a_damaged_text_does_not_describe_the_device(add):
    unit = unit_of(7, "epson", power="on")
    unit.faults.add("corrupt", key="serial_number", times=2)
    rig = await add("epson", unit=unit)
    await until(lambda: device_of(rig).serial_number, 60)
    assert device_of(rig).serial_number == "ROOM0007"


async def test_a_serial_number_that_an_older_file_has_is_its_mark(
    hass, lan, hass_storage
):
    rig = await install(lan, 7, unit_of(7, power="on"))
    await hass.config_entries.async_unload(rig.entry.entry_id)
    hass_storage[f"projector_control.{rig.entry.entry_id}"]["data"].pop("unit", None)
    rig.unit.settings["serial_number"] = "ROOM0008"
    await restart(lan, rig)
    await until(lambda: repairs(hass), 20)


async def test_a_unit_is_asked_once_for_each_break_and_never_by_polls_in_standby(lan):
    rig = await install(lan, 7, unit_of(7, power="on"))
    for breaks in (0, 1):
        await asyncio.sleep(100)
        assert len(rig.sent(key="serial_number")) == breaks
        rig.port.drop_connections()
    await rig.call("turn_off")
    await asyncio.sleep(200)
    await rig.reload()
    await asyncio.sleep(200)
    assert rig.sent_while_not_on() == []


async def test_another_unit_on_the_cable_is_learned_afresh(hass, add):
    rig = await add(link="serial", unit=unit_of(7, "viewsonic", power="on"))
    rig.unit.cut_mains()
    await asyncio.sleep(60)
    rig.unit.settings.update(serial_number="ROOM0008")
    rig.unit.restore_mains()
    await rig.shows("projector", "off", 60)
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    await asyncio.sleep(60)
    assert (device_of(rig).serial_number, issues(hass)) == ("ROOM0008", [])


async def test_two_adapters_that_swap_their_names(hass, add):
    units = [unit_of(n, "viewsonic", power="on") for n in (7, 8)]
    rigs = [await add(link="serial", unit=unit) for unit in units]
    for rig in rigs:
        await hass.config_entries.async_unload(rig.entry.entry_id)
    for rig, data in zip(rigs, [rig.entry.data for rig in reversed(rigs)], strict=True):
        hass.config_entries.async_update_entry(rig.entry, data=data)
        await hass.config_entries.async_setup(rig.entry.entry_id)
    await until(lambda: len(repairs(hass)) == 2, 20)
    await rigs[0].call("turn_off")
    assert [commands(unit) for unit in units] == [[], []]
