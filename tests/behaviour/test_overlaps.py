"""A call ends whole, and of two that overlap the newer decides."""

import asyncio

import pytest

from projector_emulator import create
from tests.facts import brands_with, every_brand, facts
from tests.rig import PROFILES, fails, now, until

DELLS = [model for brand, model in PROFILES if brand == "dell"]


@every_brand
@pytest.mark.parametrize(("after", "apart"), [(0, 0), (0.3, 0.05), (2, 0), (0, 1)])
async def test_a_scene_just_after_an_off_by_the_remote(add, brand, model, after, apart):
    rig = await add(brand, model, options={"poll_interval": 60}, cool_down=25)
    await asyncio.sleep(100)
    await rig.between_polls()
    rig.unit.press_power()
    await asyncio.sleep(after)
    source = rig.start("select_source", source="hdmi_2")
    await asyncio.sleep(apart)
    await rig.call("turn_on")
    await source
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", facts(brand).source)


@brands_with("switches")
@pytest.mark.parametrize(("apart", "first_is"), [(0.6, "replaced"), (0.1, "cancelled")])
async def test_on_then_off_while_the_read_lags(add, brand, model, apart, first_is):
    rig = await add(brand, model, read_back_delay=1)
    await asyncio.sleep(40)
    key = facts(brand).switches[0]
    first = rig.start("turn_on", key)
    await asyncio.sleep(apart)
    if first_is == "cancelled":
        first.cancel()
    await rig.call("turn_off", key)
    await asyncio.sleep(15)
    assert (rig.unit.settings[key], rig.state(key)) == (False, "off")


@pytest.mark.parametrize(
    ("brand", "model"), [("dell", "7609wu"), ("pjlink", "generic")]
)
async def test_on_then_off_with_a_reload_between(add, brand, model):
    rig = await add(brand, model, read_back_delay=1)
    await asyncio.sleep(40)
    first = rig.start("turn_on", "blank")
    await asyncio.sleep(0.6)
    await rig.reload()
    await rig.call("turn_off", "blank")
    with fails("unloaded"):
        await first
    assert rig.unit.settings["blank"] is False


@pytest.mark.parametrize("sources", [(2, 1), (2, 1, 2)])
async def test_a_late_read_does_not_confirm_a_dropped_write(add, sources):
    rig = await add(read_back_delay=2)
    await asyncio.sleep(40)
    await rig.between_polls()
    for number in sources[:-1]:
        rig.start("select_source", source=f"hdmi_{number}")
        await asyncio.sleep(0.6)
    rig.unit.faults.add("pretend", request="write", key="source")
    with fails("not_applied"):
        await rig.call("select_source", source=f"hdmi_{sources[-1]}")


async def test_there_and_back_is_quick_where_the_read_does_not_lag(add):
    rig = await add(latency=0.1)
    await asyncio.sleep(40)
    first = rig.start("select_source", source="hdmi_2")
    await rig.next_request("write")
    first.cancel()  # so that it reads nothing back
    started = now()
    await rig.call("select_source", source="hdmi_1")
    assert now() - started < 1


@pytest.mark.parametrize("brand", ["viewsonic", "epson"])  # an Epson may round
@pytest.mark.parametrize("first_by", ["call", "remote"])
async def test_a_late_read_does_not_let_a_step_pass_the_maximum(add, brand, first_by):
    rig = await add(brand, read_back_delay=1, options={"max_volume": 8})
    await rig.call("volume_set", volume_level=0.25)
    await asyncio.sleep(40)
    await rig.between_polls()
    if first_by == "call":
        rig.start("volume_set", volume_level=0.5)
        await asyncio.sleep(0.6)
    else:
        rig.unit.settings["volume"] = 4
    await rig.call("volume_set", volume_level=1)
    await rig.call("volume_up")
    assert rig.unit.settings["volume"] == 8


@pytest.mark.parametrize(("by", "delay"), [("call", 2), ("remote", 100)])
async def test_a_power_off_ends_the_rest_of_the_keys(add, by, delay):
    rig = await add()
    keys = rig.start("send_command", "remote", command=["menu", "up"], delay_secs=delay)
    await rig.next_request("key")
    if by == "call":
        await rig.call("turn_off")
    else:
        rig.unit.press_power()
        await asyncio.sleep(10)
    await rig.call("turn_on")
    with fails("projector_off", setting="up"):
        await keys
    assert len(rig.sent("key")) == 1


@pytest.mark.parametrize("brand", ["epson", "pjlink", "sony"])
async def test_only_a_source_that_the_unit_lists_replaces_a_held_one(add, brand):
    rig = await add(brand, power="off")
    await rig.call("turn_on")
    replaced = rig.start("select_source", source="hdmi_1")
    held = rig.start("select_source", source="hdmi_2")
    await asyncio.sleep(3)
    with fails("unknown_option"):
        await rig.call("select_source", source="hmdi_1")
    await asyncio.gather(replaced, held)
    assert rig.unit.settings["source"] == facts(brand).source
    assert len(rig.sent("write")) == 1


async def test_a_cycled_choice_and_back_while_the_read_lags(add):
    rig = await add("dell", "7609wu", read_back_delay=1)
    await asyncio.sleep(40)
    old = rig.state("color_mode")
    rig.start("select_option", "color_mode", option="movie")
    await rig.next_request("step")
    await rig.call("select_option", "color_mode", option=old)
    assert rig.unit.settings["color_mode"] == old


async def overlap(rig, calls, apart):
    """Make the calls, each of a volume or `None` for a step up, and return the end."""
    rig.unit.settings["volume"] = 2
    await asyncio.sleep(40)
    top, running = rig.attributes("volume")["max"], []
    for volume in calls:
        if volume is None:
            running.append(rig.start("volume_up"))
        else:
            running.append(rig.start("volume_set", volume_level=volume / top))
        await asyncio.sleep(apart)
    await asyncio.gather(*running)
    await asyncio.sleep(6)
    return rig.unit.settings["volume"]


ORDERS = pytest.mark.parametrize(
    ("calls", "end"), [((8, None), 9), ((None, 8), 8), ((8, 2), 2), ((None, None), 4)]
)


@ORDERS
@pytest.mark.parametrize("apart", [0, 0.7, 1.5])
@pytest.mark.parametrize("lag", [0, 1])
async def test_overlapping_volumes_where_it_only_steps(add, calls, end, apart, lag):
    unit = create("benq", "w1090", power="on", read_back_delay=lag)
    assert await overlap(await add("benq", unit=unit), calls, apart) == end


@ORDERS
@brands_with("has_volume")
async def test_overlapping_volumes(add, brand, model, calls, end):
    if brand == "optoma" and calls == (None, None):
        model = "ml1050sti"  # its volume can be read
    rig = await add(brand, model, read_back_delay=1)
    assert await overlap(rig, calls, 0.3) == end


@every_brand
@pytest.mark.parametrize("after", [0, 0.5])
async def test_a_cancelled_turn_off_sends_no_second_off(add, brand, model, after):
    rig = await add(brand, model)
    await asyncio.sleep(40)
    rig.unit.faults.add("pretend", request="power_off")
    call = rig.start("turn_off")
    await rig.next_request("power_off")
    await asyncio.sleep(after)
    was_cancelled = call.cancel()
    await asyncio.sleep(140)
    assert len(rig.sent("power_off")) == (1 if was_cancelled else 2)
    assert rig.unit.power == rig.state() == ("on" if was_cancelled else "off")


@every_brand
async def test_the_next_turn_off_does_what_a_cancelled_one_left(add, brand, model):
    rig = await add(brand, model)
    await asyncio.sleep(40)
    rig.unit.faults.add("pretend", request="power_off")
    call = rig.start("turn_off")
    await rig.next_request("power_off")
    call.cancel()
    await asyncio.sleep(2)
    await rig.call("turn_off")
    assert rig.unit.power == "cooling"


@pytest.mark.parametrize("model", DELLS)
@pytest.mark.parametrize("just_on", [False, True])
@pytest.mark.parametrize("lost", [None, "power_query", "power_off"])
async def test_a_dell_that_asks_before_it_shuts_down(add, model, just_on, lost):
    rig = await add("dell", model, power="off", off_question=4)
    await rig.call("turn_on")
    await rig.shows("power_state", "on", within=60)
    await asyncio.sleep(0 if just_on else 100)
    call = rig.start("turn_off")
    if lost == "power_off":
        rig.unit.faults.add("lose", request=lost)
    await rig.next_request("power_off")
    if lost == "power_query":
        rig.unit.faults.add("lose", request=lost)
    await call
    await until(lambda: rig.unit.power == "cooling", 4)


async def test_a_reload_does_not_cost_a_dell_its_second_off(add):
    rig = await add("dell", "mp_series", off_question=4)
    await rig.call("turn_off")
    await rig.reload()
    assert rig.unit.power == "cooling"


async def test_no_second_off_for_a_unit_that_the_remote_has_started_again(add):
    rig = await add("epson", link="serial", cool_down=1)
    await rig.call("turn_off")
    await asyncio.sleep(2)
    rig.unit.press_power()
    await asyncio.sleep(60)
    assert (rig.unit.power, len(rig.sent("power_off"))) == ("on", 1)


async def test_a_newer_source_replaces_a_held_one_though_a_list_is_refused(add):
    rig = await add("benq", unit=create("benq", "th685", power="off"))
    await rig.call("turn_on")
    older = rig.start("select_source", source="vga_1")
    await asyncio.sleep(1)
    await rig.call("select_source", source="hdmi_2")
    await older
    assert [it.value for it in rig.sent("write")] == ["hdmi_2"]
