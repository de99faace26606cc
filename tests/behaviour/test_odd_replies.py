"""One odd reply must not pass for a success, nor make a step go twice."""

import asyncio

import pytest

from tests.facts import every_brand
from tests.rig import succeeds, until


@pytest.mark.parametrize(("brand", "model"), [("dell", "7609wu")])
@pytest.mark.parametrize("wanted", ["on", "off"])
async def test_an_answer_without_meaning_is_no_fresh_read(add, brand, model, wanted):
    rig = await add(brand, model, power=wanted)
    rig.unit.press_power()
    rig.unit.faults.add("refuse", request="power_query")
    await rig.call(f"turn_{wanted}")
    await asyncio.sleep(150)
    assert rig.unit.power == wanted


async def test_a_step_is_not_sent_again_after_lost_replies(add):
    rig = await add("viewsonic", "x100_4k")
    await asyncio.sleep(150)
    before = rig.unit.settings["volume"]
    rig.unit.faults.add("lose", request="step")
    call = rig.start("volume_up")
    await rig.next_request("step")
    rig.unit.faults.add("lose", request="read")
    await succeeds(call)
    assert rig.unit.settings["volume"] == before + 1


async def test_a_step_is_not_sent_again_after_an_odd_power_reply(add):
    rig = await add(read_back_delay=2)
    before = rig.unit.settings["volume"]
    call = rig.start("volume_up")
    await rig.next_request("step")
    rig.unit.faults.add("refuse", request="power_query")
    await rig.call("turn_on")
    await succeeds(call)
    await asyncio.sleep(5)
    assert rig.unit.settings["volume"] == before + 1


async def test_a_step_is_not_sent_again_while_no_read_is_answered(add):
    rig = await add()
    await rig.call("turn_off")
    await asyncio.sleep(250)
    rig.unit.faults.add("refuse", request="read", times=None)
    await rig.call("turn_on")
    before = rig.unit.settings["volume"]
    await succeeds(rig.call("volume_up"))
    assert rig.unit.settings["volume"] == before + 1


@pytest.mark.parametrize(("brand", "model"), [("optoma", "generic")])
async def test_an_ignored_write_after_a_change_by_the_remote(add, brand, model):
    rig = await add(brand, model)
    await asyncio.sleep(60)
    await rig.set("brightness", 20)
    rig.unit.settings["brightness"] = 30
    await asyncio.sleep(10)
    rig.unit.faults.add("pretend", key="brightness", times=None)
    assert not await succeeds(rig.set("brightness", 40))


@every_brand
async def test_one_odd_reply_does_not_confirm_a_power_off(add, brand, model):
    rig = await add(brand, model)
    await asyncio.sleep(60)
    rig.unit.faults.add("pretend", request="power_off")
    call = rig.start("turn_off")
    await rig.next_request("power_off")
    rig.unit.faults.add("refuse", request="power_query")
    done = await succeeds(call)
    await asyncio.sleep(150)
    assert (done, rig.unit.power) != (True, "on")


@pytest.mark.parametrize(
    ("brand", "model"), [("optoma", "generic"), ("dell", "7609wu")]
)
@pytest.mark.parametrize("between", ["cancel", "turn_on"])
async def test_turn_off_while_an_ignored_one_is_followed(add, brand, model, between):
    rig = await add(brand, model)
    await asyncio.sleep(60)
    rig.unit.faults.add(
        "pretend", request="power_off", times=2 if between == "cancel" else 1
    )
    first = rig.start("turn_off")
    await asyncio.sleep(1)
    first.cancel() if between == "cancel" else rig.start("turn_on")
    await asyncio.sleep(1)
    done = await succeeds(rig.call("turn_off"))
    await asyncio.sleep(150)
    assert (done, rig.unit.power) != (True, "on")


async def test_an_old_report_after_the_notice_of_standby(add):
    rig = await add("optoma", "uhz68lv", stale_report=25)
    player = rig.history()
    await rig.call("turn_off")
    await asyncio.sleep(150)
    assert (player, rig.sent_while_not_on()) == (["on", "off"], [])


async def test_an_optoma_that_ignores_a_power_off_in_a_hidden_warm_up(add):
    rig = await add("optoma", power="off", ignored_power_is_acked=True)
    await rig.call("turn_on")
    await asyncio.sleep(6)
    await rig.call("turn_off")
    await until(lambda: rig.unit.power == "off", 100)
