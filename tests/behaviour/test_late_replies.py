"""A write and the replies that are still owed from before it."""

import asyncio

import pytest

from tests.rig import BRANDS, fails, now

every_brand = pytest.mark.parametrize(("brand", "model"), BRANDS)


async def test_a_late_answer_from_before_a_write_is_not_the_value_after_it(add):
    rig = await add()
    states = rig.history("source")
    rig.unit.faults.add("late", key="source", request="read", delay=3)
    await rig.next_request("read", "source")
    await rig.call("select_source", source="hdmi_2")
    # The old answer arrives while this read waits for its own.
    rig.unit.faults.add("late", key="source", request="read", delay=1.4)
    assert await rig.get("source") == "hdmi_2"
    assert states == ["hdmi_1", "hdmi_2"]


async def test_an_answer_from_before_a_write_has_no_vote_after_it(add):
    rig = await add()
    rig.unit.settings["volume"] = 3  # which is also the code of HDMI 1
    states = rig.history("source")
    rig.unit.faults.add("late", key="volume", delay=5.8)
    await rig.next_request("read", "volume")
    # The next poll's answer is doubted. The write and its read-back come between
    # it and its repeat, and the owed volume arrives in place of the repeat's answer.
    rig.unit.faults.add("late", key="source", request="read", every=3, delay=1.2)
    await rig.next_request("read", "source")
    await rig.call("select_source", source="hdmi_2")
    await asyncio.sleep(10)
    assert (states, rig.unit.faults.pending) == (["hdmi_1", "hdmi_2"], [])


@every_brand
async def test_a_write_that_is_read_back_waits_for_no_owed_reply(add, brand, model):
    rig = await add(brand, model)
    rig.unit.faults.add("lose", request="write")
    await rig.call("select_source", source="hdmi_2")
    asked_at = now()
    await rig.call("select_source", source="hdmi_1")
    assert rig.sent("write")[1].time - asked_at < 0.3
    assert [r.value for r in rig.sent("write")] == ["hdmi_2", "hdmi_1"]


@every_brand
async def test_an_owed_acknowledgement_does_not_vouch_for_the_next_write(
    add, brand, model
):
    rig = await add(brand, model)
    await asyncio.sleep(30)
    timeout = 3 if brand == "optoma" else 1.5
    rig.unit.faults.add("late", request="write", delay=timeout + 1)
    await rig.call("select_source", source="hdmi_2")
    rig.unit.faults.add("ignore", request="write", times=None)
    with fails("no_reply"):  # an option never seen would pass if it counted as accepted
        await rig.call("select_source", source="vga_1")


@every_brand
async def test_doubt_ends_although_polling_goes_on(add, brand, model):
    rig = await add(brand, model, options={"poll_interval": 2})
    rig.unit.faults.add("lose", key="mute")
    await asyncio.sleep(25)
    rig.unit.log.clear()
    await asyncio.sleep(20)
    assert len(rig.sent("read", key="mute")) <= len(rig.sent("power_query")) + 1


@pytest.mark.parametrize("delay", [1.55, 1.6, 1.95, 2.4])
async def test_a_late_reply_does_not_hurry_the_next_request(add, delay):
    rig = await add(latency=0.4)
    await asyncio.sleep(100)
    rig.unit.faults.add("late", key="source", delay=delay)
    await asyncio.sleep(20)
    assert (rig.unit.faults.pending, rig.unit.hazards) == ([], [])
