"""The sensors that say why a projector is gone, and when it will be ready."""

import asyncio

from homeassistant.util import dt as dt_util
import pytest

from tests.facts import every_brand

TROUBLES = {
    "no_answer": lambda rig: rig.unit.faults.add("lose", times=None),
    "garbled": lambda rig: rig.unit.faults.add(
        "replace", times=None, data=b"\xfe\xf8\x80\xfe"
    ),
    "unreachable": lambda rig: rig.port.unplug(),
}


@pytest.mark.parametrize("brand", ["viewsonic", "optoma", "epson"])
@pytest.mark.parametrize("state", TROUBLES)
async def test_it_changes_when_availability_does(add, brand, state):
    rig = await add(brand, link="serial")
    states = rig.history("connection")
    rig.unit.faults.add("lose", request="power_query")
    await asyncio.sleep(20)
    TROUBLES[state](rig)
    await rig.shows("projector", "unavailable", within=20)
    await asyncio.sleep(60)
    assert states == ["connected", state]

    rig.unit.faults.clear()
    if state == "unreachable":
        rig.port.replug()
    await rig.shows("connection", "connected", within=20)
    assert rig.state() == "on"


async def test_a_unit_in_standby_is_connected_from_its_first_answer(add):
    rig = await add("pjlink", power="off")
    assert rig.state("connection") == "connected"


async def test_a_refused_password(add):
    rig = await add("pjlink", password="right", data={"password": "wrong"}, wait=False)
    states = rig.history("connection")
    await asyncio.sleep(30)
    assert states == ["unknown", "password_refused"]


async def test_it_tells_the_truth_where_waking_hides_it(add):
    rig = await add(power="off", options={"wake_with": "button.wake"})
    await rig.port.close()
    await rig.shows("connection", "unreachable", within=25)
    assert rig.state() == "off"


def expected_seconds(rig):
    written = rig.hass.states.get(rig.entity_id("ready_at"))
    end = dt_util.parse_datetime(written.state)
    return (end - written.last_updated).total_seconds()


@every_brand
async def test_ready_at_is_known_only_in_a_transition(add, brand, model):
    rig = await add(brand, model, power="off")
    for action in ("turn_on", "turn_off"):
        assert rig.state("ready_at") == "unknown"
        await rig.call(action)
        assert 15 < expected_seconds(rig) < 140
        await asyncio.sleep(150)


async def test_ready_at_is_learned_and_kept(add):
    rig = await add(power="off", warm_up=50, cool_down=12)
    for warm_up, cool_down in ((30, 90), (50, 12)):
        for action, seconds in (("turn_on", warm_up), ("turn_off", cool_down)):
            await rig.call(action)
            assert expected_seconds(rig) == pytest.approx(seconds, abs=2.5)
            await asyncio.sleep(200)
        await rig.reload()
