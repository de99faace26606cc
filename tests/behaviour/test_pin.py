"""Optoma's PIN, of which three wrong ones shut the projector down."""

import asyncio

import pytest

from tests.rig import fails


def with_pin(rig, pin):
    return [record for record in rig.unit.log if pin.encode() in record.raw]


@pytest.mark.parametrize("announces", [True, False])
async def test_the_pin_goes_with_power_on_once_it_has_cooled(add, announces):
    rig = await add(
        "optoma", pin="4711", options={"pin": "4711"}, announces=announces, cool_down=45
    )
    await rig.call("turn_off")
    await rig.call("turn_on")
    assert [r.raw for r in rig.sent("power_on")] == [b"~0000 1 ~4711\r"]
    assert rig.unit.power == "warming"


async def test_a_wrong_pin_is_never_retried_nor_sent_a_third_time(add):
    rig = await add("optoma", power="off", pin="4711", options={"pin": "1234"})
    for sent, cause in [(1, "pin_refused"), (2, "pin_refused"), (2, "pin_withheld")]:
        with fails(cause):
            await rig.call("turn_on")
        assert len(rig.sent("power_on")) == sent

    rig.unit.press_power()
    rig.unit.traits.pin = "1234"
    for service in ("turn_off", "turn_on"):
        await rig.call(service)
    assert rig.unit.power == "warming"


async def test_an_unanswered_pin_is_not_sent_again(add):
    rig = await add("optoma", power="off", pin="4711", options={"pin": "4711"})
    rig.unit.faults.add("ignore", request="power_on")
    with fails("no_reply"):
        await rig.call("turn_on")
    assert len(rig.sent("power_on")) == 1


async def test_unanswered_wrong_pins_count_too(add):
    rig = await add("optoma", power="off", pin="4711", options={"pin": "1111"})
    rig.unit.faults.add("lose", request="power_on")
    for cause in ("no_reply", "pin_refused", "pin_withheld"):
        with fails(cause):
            await rig.call("turn_on")
    assert len(with_pin(rig, "1111")) == 2


async def test_two_callers_share_one_pin(add):
    rig = await add("optoma", power="off", pin="4711", options={"pin": "1111"})
    for call in [rig.start("turn_on"), rig.start("turn_on", "remote")]:
        with fails("pin_refused"):
            await call
    assert len(with_pin(rig, "1111")) == 1


@pytest.mark.parametrize(("action", "data"), [
    ("set_setting", {"key": "security_toggle", "value": "1111"}),
    ("set_setting", {"key": "security", "value": "off"}),
    ("reset", {"what": "factory", "confirm": True}),
])  # fmt: skip
async def test_no_other_command_retries_a_pin_after_power_on(add, action, data):
    rig = await add("optoma", power="off", pin="4711", options={"pin": "1111"})
    rig.unit.press_power()
    await asyncio.sleep(10)
    with fails("pin_refused"):
        await rig.action(action, **data)
    assert [record.power for record in with_pin(rig, "1111")] == ["on"]
