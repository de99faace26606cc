"""Waking, when outages, power requests and the socket get in each other's way."""

import asyncio

import pytest

from projector_emulator import create
from tests.facts import every_brand, facts
from tests.rig import fails, succeeds, until

from .home import WakeButton, install


class CountingButton(WakeButton):
    """Its press gives mains."""

    presses = 0

    async def async_press(self):
        self.presses += 1
        self.unit.restore_mains()


def cut_link(rig, down=True):
    rig.unit.refuse_connections(down)
    if down:
        rig.port.drop_connections()


@every_brand
async def test_turn_off_in_an_outage_is_no_success(on_socket, brand, model):
    rig, _ = await on_socket(brand, model, power="on")
    await asyncio.sleep(150)
    cut_link(rig)
    await asyncio.sleep(10)
    call = rig.start("turn_off")
    await asyncio.sleep(14)
    cut_link(rig, False)
    done = await succeeds(call)
    await asyncio.sleep(140)
    assert (done, rig.unit.power) in [(True, "off"), (False, "on")]


@every_brand
async def test_turn_off_reads_afresh_when_off_the_line(hass, add, brand, model):
    unit = create(brand, model, power="off", warm_up=1)
    unit.cut_mains()
    await install(hass, WakeButton(unit))
    rig = await add(brand, model, unit=unit, options={"wake_with": "button.wake"})
    await asyncio.sleep(32)
    unit.restore_mains()
    unit.press_power()
    await rig.call("turn_off")
    await asyncio.sleep(150)
    assert unit.power == "off"


@every_brand
async def test_turn_on_in_a_short_outage_stays_available(on_socket, brand, model):
    rig, _ = await on_socket(brand, model, power="off")
    await asyncio.sleep(200)
    player = rig.history()
    cut_link(rig)
    call = rig.start("turn_on")
    await asyncio.sleep(1)
    source = rig.start("select_source", source=facts(brand).source)
    await asyncio.sleep(5)
    cut_link(rig, False)
    await call
    await source
    await asyncio.sleep(100)
    assert (player, rig.unit.settings["source"]) == (["off", "on"], facts(brand).source)


@pytest.mark.parametrize("between", ["cancel", "turn_off"])
async def test_the_waker_is_used_once(hass, add, between):
    unit = create("viewsonic", "generic", power="off", boot_time=20)
    unit.cut_mains()
    button = await install(hass, CountingButton(unit))
    rig = await add(unit=unit, options={"wake_with": "button.wake"})
    first = rig.start("turn_on")
    await asyncio.sleep(2)
    first.cancel() if between == "cancel" else rig.start("turn_off")
    await asyncio.sleep(1)
    await rig.call("turn_on")
    assert button.presses == 1


@pytest.mark.parametrize(
    ("brand", "model", "options"),
    [("dell", "mp_series", {}), ("viewsonic", "generic", {"silent_standby": True})],
)
async def test_a_silent_unit_is_woken(hass, add, brand, model, options):
    unit = create(brand, model, power="off")
    unit.cut_mains()
    button = await install(hass, CountingButton(unit))
    options = {"wake_with": "button.wake", **options}
    rig = await add(brand, model, unit=unit, link="serial", options=options)
    await asyncio.sleep(30)
    assert (await succeeds(rig.call("turn_on")), button.presses) == (True, 1)


async def test_a_slow_cut_does_not_hit_a_lit_lamp(on_socket):
    rig, socket = await on_socket("optoma", power="off", socket_off_after=2)
    socket.lag = 25
    await socket.acting.wait()
    await asyncio.sleep(18)
    await rig.call("turn_on")
    await asyncio.sleep(100)
    assert (set(socket.cuts) - {"off"}, rig.unit.power) == (set(), "on")


async def test_silence_confirms_no_standby(on_socket):
    options = {"socket_off_after": 2, "silent_standby": True}
    rig, socket = await on_socket(power="on", **options)
    await asyncio.sleep(30)
    rig.unit.faults.add("lose", times=None)
    await asyncio.sleep(400)
    assert (rig.state(), socket.cuts) == ("off", [])


async def test_an_answer_without_meaning_confirms_no_standby(on_socket):
    rig, socket = await on_socket("dell", "7609wu", power="off", socket_off_after=2)
    await asyncio.sleep(105)
    rig.unit.press_power()
    rig.unit.faults.add("refuse", request="power_query", times=None)
    await asyncio.sleep(25)
    assert socket.cuts == []


@every_brand
async def test_turn_on_while_it_cools_off_the_line(hass, add, brand, model):
    unit = create(brand, model, power="on", lan_closes_in_standby=2, cool_down=40)
    await install(hass, WakeButton(unit))
    rig = await add(brand, model, unit=unit, options={"wake_with": "button.wake"})
    await asyncio.sleep(40)
    await rig.call("turn_off")
    await asyncio.sleep(5)
    await rig.call("turn_on")
    await until(lambda: unit.power == "on", 60)


@every_brand
async def test_a_socket_cut_by_the_user_stays_off(hass, on_socket, brand, model):
    rig, socket = await on_socket(brand, model, power="on")
    await asyncio.sleep(40)
    await rig.call("turn_off")
    call = rig.start("turn_on")
    await asyncio.sleep(3)
    await socket.async_turn_off()
    await succeeds(call)
    assert not rig.unit.mains


@every_brand
async def test_a_socket_cut_while_it_is_switched_on_is_used_again(
    on_socket, brand, model
):
    rig, socket = await on_socket(brand, model)
    switch_on = socket.async_turn_on

    async def switch_on_and_off():
        await switch_on()
        await asyncio.sleep(0.5)
        await socket.async_turn_off()
        await asyncio.sleep(0.5)

    socket.async_turn_on = switch_on_and_off
    with fails("mains_cut"):
        await rig.call("turn_on")
    await asyncio.sleep(5)
    socket.async_turn_on = switch_on
    await rig.call("turn_on")
    await until(lambda: rig.unit.power == "on", 120)


@pytest.mark.parametrize("warm_up", [5, 11, 12, 13, 14, 25])
async def test_a_toggle_that_meets_a_woken_unit_is_no_success(hass, add, warm_up):
    unit = create("dell", "mp_series", power="off", warm_up=warm_up)
    await install(hass, WakeButton(unit))
    options = {"wake_with": "button.wake"}
    rig = await add("dell", "mp_series", unit=unit, link="serial", options=options)
    await rig.call("turn_on")
    await asyncio.sleep(60)
    assert unit.power == "on"


async def test_a_setting_waits_for_a_booting_unit_that_may_have_started(on_socket):
    rig, socket = await on_socket("viewsonic", "x100_4k", link="serial")
    await socket.async_turn_on()
    await asyncio.sleep(15)
    rig.unit.press_power()
    await rig.call("select_source", source="HDMI 2")
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_turn_off_fails_if_a_woken_unit_never_answers(hass, add):
    rig = await add(power="off", options={"wake_with": "button.wake"})
    await install(hass, WakeButton(rig.unit))
    cut_link(rig)
    await asyncio.sleep(60)
    rig.start("turn_on")
    await until(lambda: rig.unit.power == "on", 60)
    with fails("did_not_wake"):
        await rig.call("turn_off")
