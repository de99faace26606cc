"""An acknowledgement is not the effect."""

import asyncio
from itertools import pairwise

import pytest

from tests.facts import EVERY_BRAND, facts
from tests.rig import BRANDS, fails, now, until

every_brand = pytest.mark.parametrize(("brand", "model"), BRANDS)


def warnings(caplog):
    ours = [r for r in caplog.records if r.name.startswith("custom_components")]
    return [r.message for r in ours if r.levelname == "WARNING"]


@every_brand
@pytest.mark.parametrize(
    ("key", "value", "old"), [("blank", True, "off"), ("brightness", 33, None)]
)
async def test_an_ignored_write_is_an_error(add, brand, model, key, value, old):
    rig = await add(brand, model)
    await asyncio.sleep(30)
    old = old or rig.state(key)
    rig.unit.faults.add("pretend", times=None)
    started = now()
    with fails("not_applied", setting=key, value=old):
        await rig.set(key, value)
    assert 5 <= now() - started < 7
    assert rig.state(key) == old
    assert len(rig.sent("write", "step")) == 1


@every_brand
async def test_an_ignored_option_that_it_has_reported_before(add, brand, model):
    rig = await add(brand, model)
    for source in ("hdmi_2", "hdmi_1"):
        await rig.call("select_source", source=source)
    await rig.reload()
    await asyncio.sleep(40)
    rig.unit.faults.add("pretend", times=None)
    with fails("not_applied", setting="source", value="hdmi_1"):
        await rig.call("select_source", source="hdmi_2")


async def test_an_ignored_press_of_a_cycled_choice(add):
    rig = await add("dell", "7609wu")
    await asyncio.sleep(30)
    rig.unit.faults.add("pretend", times=None)
    with fails("not_applied", value="presentation"):
        await rig.call("select_option", "color_mode", option="movie")
    assert len(rig.sent("step")) == 1


@every_brand
@pytest.mark.parametrize("warm_up", [12, 28])
@pytest.mark.parametrize("standby", [0, 200])
async def test_writes_ignored_during_warm_up_are_sent_again(
    add, brand, model, warm_up, standby, caplog
):
    rig = await add(
        brand,
        model,
        power="off",
        two_state=True,
        pretends_while_warming=True,
        warm_up=warm_up,
    )
    await asyncio.sleep(standby)
    await rig.call("turn_on")
    brightness = rig.hass.async_create_task(rig.set("brightness", 33))
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
    await brightness
    assert rig.unit.settings["brightness"] == 33
    assert warnings(caplog) == []


async def test_a_value_from_the_last_evening_does_not_pass_for_a_change(add):
    rig = await add(two_state=True, pretends_while_warming=True, warm_up=12)
    await rig.call("turn_off")
    await asyncio.sleep(200)
    rig.unit.settings["source"] = "vga_1"  # it starts on another input
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_a_restart_while_it_pretends(add):
    rig = await add(
        power="warming",
        two_state=True,
        pretends_while_warming=True,
        warm_up=12,
        wait=False,
    )
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


@every_brand
async def test_a_value_that_takes_three_seconds_to_read_back(add, brand, model, caplog):
    rig = await add(brand, model, read_back_delay=3)
    await asyncio.sleep(30)
    await rig.call("select_source", source="hdmi_2")
    assert (rig.state("source"), len(rig.sent("write"))) == ("hdmi_2", 1)
    await rig.call("set_value", "brightness", value=44)
    assert rig.unit.settings["brightness"] == int(rig.state("brightness")) == 44
    assert warnings(caplog) == []


async def test_a_slow_read_back_holds_up_no_other_command(add):
    rig = await add(read_back_delay=4)
    await asyncio.sleep(30)
    source = rig.start("select_source", source="hdmi_2")
    await asyncio.sleep(0.5)
    await rig.call("send_command", "remote", command="menu")
    assert not source.done()
    await source


@pytest.mark.parametrize(("brand", "model"), EVERY_BRAND)
async def test_an_ignored_option_that_it_has_never_reported(add, brand, model):
    rig = await add(brand, model)
    await asyncio.sleep(30)
    rig.unit.faults.add("pretend", times=None)
    wanted, first = facts(brand).source, facts(brand).first_source
    with fails("not_applied", value=first) as caught:
        await rig.call("select_source", source=wanted)
    assert "Codes" in str(caught.value)


@every_brand
async def test_a_read_code_that_the_table_lacks_is_one_warning(
    add, brand, model, caplog
):
    rig = await add(brand, model)
    rig.unit.traits.read_codes["source"] = {"hdmi_2": 99}
    await asyncio.sleep(30)
    for _ in range(2):
        await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
    (warning,) = warnings(caplog)
    assert "accepted source hdmi_2 but still reads code_" in warning


async def test_a_move_to_another_option_is_no_success(add):
    rig = await add()
    await asyncio.sleep(30)
    call = rig.start("select_source", source="hdmi_2")
    await rig.next_request("write")
    rig.unit.settings["source"] = "vga_1"  # where its search has found a signal
    with fails("not_applied", value="vga_1"):
        await call


async def test_a_rounded_level_is_a_success_and_shows_what_it_says(add):
    rig = await add()

    def round_down(record):
        if record.kind == "write":
            rig.unit.settings["brilliant_color"] = 2

    rig.unit.on_request = round_down
    await rig.set("brilliant_color", 3)
    assert (await rig.get("brilliant_color"), len(rig.sent("write"))) == (2, 1)


hides_its_input = pytest.mark.parametrize(
    ("brand", "model"), [("optoma", "generic"), ("dell", "7609wu"), ("dell", "s518wl")]
)


@hides_its_input
async def test_an_input_without_a_signal_is_a_success(add, brand, model):
    rig = await add(brand, model)
    await rig.call("select_source", source="hdmi_2")
    rig.unit.signal = False
    await asyncio.sleep(40)
    await rig.call("select_source", source="hdmi_1")
    assert (rig.unit.settings["source"], rig.state("source")) == ("hdmi_1", "unknown")


@hides_its_input
async def test_no_signal_confirms_no_source_that_is_dropped(add, brand, model):
    warming = {"two_state": True, "pretends_while_warming": True, "warm_up": 20}
    rig = await add(brand, model, power="off", **warming)
    rig.unit.signal = False
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


@every_brand
async def test_an_input_that_the_unit_lacks_fails_soon(add, brand, model):
    rig = await add(brand, model, power="off", missing_options={"source": {"hdmi_2"}})
    await rig.call("turn_on")
    with fails("refused", setting="source"):
        await rig.call("select_source", source="hdmi_2")
    first_answer = next(r.time for r in rig.sent("read") if r.accepted)
    assert now() - first_answer <= 30
    writes = [r.time for r in rig.sent("write") if r.time > first_answer]
    pauses = [later - earlier for earlier, later in pairwise(writes)]
    assert len(writes) < 12
    assert max(pauses) > 3 * min(pauses)


async def test_an_option_that_can_only_be_read(add):
    rig = await add("dell", "7609wu")
    with fails("option_read_only", value="mid"):
        await rig.set("color_temperature", "mid")
    rig.unit.settings["color_temperature"] = 2
    await rig.set("color_temperature", "mid")
    assert rig.sent("write") == []


async def test_a_level_between_two_steps(add):
    rig = await add("optoma")
    with fails("not_a_step", value="7", step="30"):
        await rig.set("sleep_timer", 7)
    assert rig.sent("write") == []


@every_brand
async def test_a_power_off_that_is_ignored_is_sent_once_more(add, brand, model):
    rig = await add(brand, model)
    player = rig.history()
    rig.unit.faults.add("pretend", request="power_off")
    await rig.call("turn_off")
    await until(lambda: rig.unit.power == "cooling", 6)
    first, second = rig.sent("power_off")
    pause = 1 if brand == "dell" else 5
    assert second.time - first.time == pytest.approx(pause, abs=0.5)
    await asyncio.sleep(100)
    assert player == ["on", "off"]


@every_brand
async def test_an_ordinary_power_off_is_quick_and_sent_once(add, brand, model):
    rig = await add(brand, model)
    started = now()
    await rig.call("turn_off")
    assert now() - started < 1
    await asyncio.sleep(100)
    assert len(rig.sent("power_off")) == 1


@pytest.mark.parametrize(
    ("brand", "model"), [("optoma", "generic"), ("dell", "7609wu")]
)
async def test_a_unit_that_stays_on_fails_the_call(add, brand, model):
    rig = await add(brand, model)
    rig.unit.faults.add("pretend", request="power_off", times=None)
    with fails("stayed_on", setting="power"):
        await rig.call("turn_off")
    assert (rig.state(), len(rig.sent("power_off"))) == ("on", 2)


async def test_a_unit_whose_reports_lag_and_that_stays_on_shows_on_again(add, caplog):
    rig = await add()
    rig.unit.faults.add("pretend", request="power_off", times=None)
    await rig.call("turn_off")
    await rig.shows("projector", "on", within=70)
    await asyncio.sleep(1)
    assert warnings(caplog) == ["Cinema accepted a power-off but has stayed on"]


async def test_a_power_on_calls_off_the_second_power_off(add):
    rig = await add()
    rig.unit.faults.add("pretend", request="power_off")
    await rig.call("turn_off")
    await rig.call("turn_on")
    assert (rig.unit.power, len(rig.sent("power_off"))) == ("on", 1)


async def test_a_power_off_that_is_ignored_during_a_hidden_warm_up(add):
    rig = await add(
        power="off",
        two_state=True,
        pretends_while_warming=True,
        ignored_power_is_acked=True,
        warm_up=20,
    )
    await rig.call("turn_on")
    await asyncio.sleep(6)
    await rig.call("turn_off")
    assert rig.unit.power == "cooling"


@every_brand
@pytest.mark.parametrize("lag", [25, 60])
@pytest.mark.parametrize("standby", [0, 200])
@pytest.mark.parametrize("lose", [False, True])
async def test_the_old_state_reported_for_a_minute(
    add, brand, model, lag, standby, lose
):
    rig = await add(brand, model, power="off", stale_report=lag, cool_down=lag + 5)
    await asyncio.sleep(standby)
    player = rig.history()
    if lose:
        rig.unit.faults.add("lose", request="power_on")
        rig.unit.faults.add("lose", request="power_off")
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
    await asyncio.sleep(100)
    await rig.call("turn_off")
    await asyncio.sleep(100)
    assert player == ["off", "on", "off"]
