"""The pace of the line: polling, learning, and who goes first."""

import asyncio
from collections import Counter
from itertools import pairwise
from unittest.mock import patch

from homeassistant.const import EVENT_STATE_CHANGED, EVENT_STATE_REPORTED
from homeassistant.core import callback
from homeassistant.setup import async_setup_component
import pytest

from tests.rig import BRANDS, now, until


def gaps(records):
    return [later.time - earlier.time for earlier, later in pairwise(records)]


async def test_what_is_polled_and_how_often(add):
    rig = await add()
    await asyncio.sleep(100)
    reads = Counter(r.key for r in rig.sent("read"))
    assert gaps(rig.sent("power_query")) == pytest.approx([5] * 19, abs=0.05)
    assert [reads.pop(key) for key in ("source", "lamp_mode", "volume", "mute")] == [
        20
    ] * 4
    assert [reads.pop(key) for key in ("blank", "freeze")] == [10, 10]
    # The other enabled entities are read once a minute; disabled ones rest.
    assert {"brightness", "lamp_hours", "temperature"} < reads.keys()
    assert set(reads.values()) <= {1, 2}
    assert "saturation" not in reads

    await rig.enable("saturation")
    rig.unit.settings["saturation"] = 7
    await rig.shows("saturation", "7", within=30)


@pytest.mark.parametrize(("brand", "model"), BRANDS)
@pytest.mark.parametrize("change", ["source", "power"])
async def test_slow_values_are_read_afresh_after_a_change(add, brand, model, change):
    rig = await add(brand, model, warm_up=5, cool_down=5)
    await rig.next_request("read", "brightness")
    await asyncio.sleep(1)
    rig.unit.settings["brightness"] = 17
    if change == "source":
        rig.unit.settings["source"] = "hdmi_2"
    else:
        await rig.call("turn_off")
        await rig.call("turn_on")
    await rig.shows("brightness", "17", within=20)


async def test_slow_values_are_read_afresh_in_another_colour_mode(add):
    rig = await add()
    await rig.next_request("read", "brightness")
    await asyncio.sleep(1)
    rig.unit.settings["brightness"] = 17
    await rig.call("select_option", "color_mode", option="game")
    await rig.shows("brightness", "17", within=8)


async def test_the_poll_interval_option(add):
    rig = await add(options={"poll_interval": 30})
    await asyncio.sleep(100)
    assert gaps(rig.sent("power_query")) == pytest.approx([30] * 3, abs=0.05)


async def test_the_polls_of_many_projectors_start_together(add):
    rigs = [await add(power="off") for _ in range(8)]
    for rig in rigs:
        await rig.next_request("power_query")
    moments = {round(rig.unit.log[-1].time % 1, 2) for rig in rigs}
    assert len(moments) <= 4


async def test_a_poll_that_ends_in_its_last_second_does_not_delay_the_next(add):
    with patch("homeassistant.helpers.update_coordinator.randint", max):
        rig = await add("epson", power="off")  # its polls start at half a second
    await rig.next_request("power_query")
    rig.unit.log.clear()
    rig.unit.faults.add("late", request="power_query", delay=4.7)
    await asyncio.sleep(16)
    assert gaps(rig.sent("power_query")) == pytest.approx([5, 5], abs=0.05)


async def test_the_gap_option_only_widens(add):
    rig = await add(options={"command_gap": 400})
    await asyncio.sleep(20)
    assert 0.4 <= min(gaps(rig.sent())) < 0.43

    rig = await add("optoma", options={"command_gap": 10})
    await asyncio.sleep(20)
    assert min(gaps(rig.sent())) > 0.2


async def test_a_slow_unit_is_polled_for_half_the_time(add):
    rig = await add("optoma", "uhz68lv")
    await asyncio.sleep(300)
    busy = 0.9 * len(rig.sent("read")) + 0.2 * len(rig.sent("power_query"))
    assert 120 < busy <= 150
    assert len(rig.sent("power_query")) == len(rig.sent("read", key="source")) == 60
    assert {"mute", "brightness", "lamp_hours"} < {r.key for r in rig.sent("read")}


async def test_a_command_goes_before_the_next_read(add):
    rig = await add("optoma", "uhz68lv")
    await rig.next_request("read", "source")
    await rig.call("select_option", "lamp_mode", option="eco")
    assert [r.key for r in rig.sent()][-2:] == ["source", "lamp_mode"]


async def test_a_poll_that_changes_nothing_writes_no_state(hass, add):
    rig = await add()
    written = []

    @callback
    def record(event):
        written.append(event.data["entity_id"])

    hass.bus.async_listen(EVENT_STATE_CHANGED, record)
    hass.bus.async_listen(EVENT_STATE_REPORTED, record, callback(lambda data: True))
    await asyncio.sleep(60)
    assert written == []
    rig.unit.settings["lamp_mode"] = "eco"
    await asyncio.sleep(6)
    assert written == [rig.entity_id("lamp_mode")]


@pytest.mark.parametrize(
    ("brand", "model"), [("viewsonic", "generic"), ("optoma", "uhz68lv")]
)
async def test_learning_takes_everyday_settings_first_and_delays_no_poll(
    add, brand, model
):
    rig = await add(brand, model, wait=False)
    await asyncio.sleep(150)
    order = list(dict.fromkeys(r.key for r in rig.sent("read")))
    everyday = [order.index(k) for k in ("brightness", "projection", "lamp_hours")]
    assert max(everyday) < order.index("horizontal_keystone")
    assert max(gaps(rig.sent("read", key="source"))) < 5.6


async def test_a_refused_read_is_asked_again_now_and_then(add):
    rig = await add(wait=False)
    rig.unit.signal = False
    await asyncio.sleep(1800)
    assert "contrast" not in rig.entities
    assert 3 < len(rig.sent("read", key="contrast")) < 12

    rig.unit.signal = True
    rig.unit.settings["source"] = "hdmi_2"  # a new input is worth a new try
    await rig.shows("contrast", "0", within=30)
    rig.unit.signal = False
    await asyncio.sleep(600)
    assert rig.state("contrast") == "0"


async def test_a_unit_that_is_silent_about_what_it_lacks_is_still_learned(add):
    rig = await add(
        unsupported={"blank", "freeze", "brightness"}, silent_unsupported=True
    )
    await until(lambda: "horizontal_keystone" in rig.entities, 90)
    assert "blank" not in rig.entities
    assert rig.state() == "on"


async def test_refusals_during_a_hidden_warm_up_teach_nothing(add):
    rig = await add(power="off", two_state=True, warm_up=60)
    await rig.call("turn_on")
    await rig.shows("contrast", "0", within=72)


@pytest.mark.parametrize("latency", [0.02, 0.9])
async def test_a_ten_setting_scene_during_a_poll_locks_nothing(hass, add, latency):
    rig = await add("optoma", read_latency=latency, too_fast="lock")
    await asyncio.sleep(100)
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    scene = {
        "source": "hdmi_2", "lamp_mode": "eco", "volume": 2, "mute": "on",
        "blank": "on", "brightness": 9, "contrast": -9, "sharpness": 3,
        "aspect_ratio": "4_3", "projection": "rear",
    }  # fmt: skip
    entities = {rig.entity_id(key): str(value) for key, value in scene.items()}
    await rig.next_request("read")
    await hass.services.async_call(
        "scene", "apply", {"entities": entities}, blocking=True
    )

    wanted = {key: True if value == "on" else value for key, value in scene.items()}
    assert wanted.items() <= rig.unit.settings.items()
    assert (rig.unit.hazards, rig.unit.locked) == ([], False)


@pytest.mark.parametrize(("min_gap", "gap"), [(0.25, 0.3), (0.9, 1.0)])
async def test_a_unit_that_drops_replies_gets_a_longer_gap(add, min_gap, gap):
    rig = await add(min_gap=min_gap, too_fast="drop")
    await asyncio.sleep(30)
    rig.unit.hazards.clear()
    rig.unit.log.clear()
    await rig.call("set_value", "contrast", value=5)
    await asyncio.sleep(60)
    assert rig.unit.hazards == []
    assert min(gaps(rig.sent())) == pytest.approx(gap, abs=0.01)


async def test_random_loss_does_not_lengthen_the_gap(add):
    rig = await add()
    rig.unit.faults.add("lose", times=None, chance=0.2, seed=3)
    await asyncio.sleep(900)
    rig.unit.faults.clear()
    await asyncio.sleep(20)
    started = now()
    await rig.call("set_value", "contrast", value=30)
    assert now() - started < 4


async def test_a_request_held_up_on_the_way_does_not_crowd_the_next(add):
    rig = await add("optoma")
    controller, count = rig.unit.controller, iter(range(1000))
    receive = controller.receive

    def jitter(line, data):
        delay = 0.15 if next(count) % 4 == 0 else 0
        asyncio.get_running_loop().call_later(delay, receive, line, data)

    controller.receive = jitter
    await asyncio.sleep(60)
    assert next(count) > 50
    assert rig.unit.hazards == []


async def test_a_known_read_that_is_refused_keeps_its_pace(add):
    rig = await add()
    rig.unit.faults.add("refuse", key="mute", times=None)
    await asyncio.sleep(300)
    assert len(rig.sent("read", key="mute")) == 60


@pytest.mark.parametrize(("value", "end"), [(-70, "min"), (70, "max")])
async def test_a_range_widens_at_either_end(add, value, end):
    rig = await add()
    rig.unit.settings["contrast"] = value
    await rig.get("contrast")
    await rig.reload()
    assert rig.attributes("contrast")[end] == value


async def test_a_source_read_that_was_silent_for_long_is_soon_back(add):
    rig = await add()
    rig.unit.faults.add("ignore", key="source", times=None)
    await asyncio.sleep(700)
    rig.unit.faults.clear()
    rig.unit.settings["source"] = "vga_1"
    await rig.shows("source", "vga_1", within=40)
