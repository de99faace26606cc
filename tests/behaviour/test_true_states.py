"""What is shown of the power is true at every state write, not only at rest."""

import asyncio

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
import pytest

from projector_emulator import create
from tests.facts import (
    DISTINCT_PROFILES,
    EVERY_BRAND,
    brands_with,
    every_brand,
    over_each_link,
)
from tests.integration.room import COOLED, READY, listen, trigger
from tests.rig import fails, now, succeeds, until

WAKE = {"wake_with": "button.wake"}


def shown_beside_truth(rig):
    """Return a list that gains each new power state, and the unit's true one."""
    entity_id, pairs = rig.entity_id("power_state"), []

    @callback
    def record(event):
        if event.data["entity_id"] == entity_id:
            pairs.append((event.data["new_state"].state, rig.unit.power))

    rig.hass.bus.async_listen(EVENT_STATE_CHANGED, record)
    return pairs


async def without_polling(rig):
    rig.hass.config_entries.async_update_entry(rig.entry, pref_disable_polling=True)
    await rig.reload()
    await until(lambda: rig.state() in ("on", "off"), 70)


HIDING = [
    *((brand, model, model, {}) for brand, model in DISTINCT_PROFILES),
    ("pjlink", "generic", "nec_np3250", {}),
    ("pjlink", "generic", "optoma_1080p", {}),
    ("optoma", "generic", "generic", {"pretends_while_warming": True, "warm_up": 25}),
    ("optoma", "generic", "generic", {"announces": False, "cool_down": 70}),
    ("dell", "7609wu", "7609wu", {"two_state": True}),
]


@pytest.mark.parametrize(("brand", "profile", "model", "traits"), HIDING)
async def test_each_state_lasts_until_it_is_over(add, brand, profile, model, traits):
    rig = await add(brand, profile, unit=create(brand, model, **traits))
    await without_polling(rig)
    shown = shown_beside_truth(rig)
    for action, state in (("turn_on", "warming"), ("turn_off", "cooling")):
        call = rig.start(action)
        await rig.next_request(action.replace("turn", "power"))
        await asyncio.sleep(2)
        assert state in dict(shown)
        await call
        await asyncio.sleep(150)
    assert [state for state, _ in shown] == ["warming", "on", "cooling", "off"]
    assert shown[1::2] == [("on", "on"), ("off", "off")]


@pytest.mark.parametrize("brand", ["viewsonic", "optoma", "pjlink"])
async def test_a_unit_that_is_found_in_a_hidden_warm_up(add, brand):
    rig = await add(brand, power="warming", two_state=True, wait=False)
    shown = shown_beside_truth(rig)
    await asyncio.sleep(40)
    assert shown == [("warming", "warming"), ("on", "on")]


async def test_a_start_between_two_rare_polls_is_not_timed_from_the_second(add):
    rig = await add(power="off", options={"poll_interval": 300})
    rig.unit.press_power()
    await rig.shows("projector", "on", within=305)
    await rig.shows("power_state", "on", within=2)


async def test_an_announced_start_is_timed_however_rare_the_polls(add):
    options = {"poll_interval": 300}
    rig = await add("optoma", power="off", options=options, pretends_while_warming=True)
    await asyncio.sleep(60)
    shown = shown_beside_truth(rig)
    rig.unit.press_power()
    await asyncio.sleep(60)
    assert shown == [("warming", "warming"), ("on", "on")]


async def test_a_start_is_timed_from_the_last_try_to_reach_it(add):
    traits = {"starts_with_mains": True, "pretends_while_warming": True}
    rig = await add("optoma", power="off", announces=False, **traits)
    rig.unit.cut_mains()
    await asyncio.sleep(100)
    shown = shown_beside_truth(rig)
    rig.unit.restore_mains()
    await asyncio.sleep(60)
    assert shown == [("warming", "warming"), ("on", "on")]


async def test_the_time_that_it_is_busy_does_not_run_on_in_an_outage(add):
    rig = await add("pjlink", unit=create("pjlink", "epson_busy", power="on"))
    await rig.call("turn_off")
    await rig.port.close()
    await asyncio.sleep(600)
    shown = shown_beside_truth(rig)
    rig.unit.press_power()
    await rig.port.start()
    await asyncio.sleep(60)
    assert shown == [("warming", "warming"), ("on", "on")]


async def test_a_unit_that_boots_is_not_watched_while_it_is_gone(add):
    rig = await add(model="x100_4k", link="serial", wait=False)
    await without_polling(rig)
    rig.unit.faults.add("ignore", times=None)
    assert not await succeeds(rig.call("turn_off"))
    await rig.shows("projector", "unavailable", within=60)
    await asyncio.sleep(30)
    rig.unit.log.clear()
    await asyncio.sleep(60)
    assert not rig.sent()


@brands_with("switches")
async def test_the_end_of_an_outage_shows_no_off(add, brand, model):
    rig = await add(brand, model, options=WAKE)
    await rig.call("turn_on", "blank")
    keys = ("projector", "power_state", "blank")
    histories = [rig.history(key) for key in keys]
    await rig.port.close()
    await asyncio.sleep(35)
    await rig.port.start()
    await asyncio.sleep(60)
    assert histories == [["on", "unknown", "on"]] * len(keys)


async def test_a_link_that_returns_before_its_unit_answers_shows_no_off(add):
    rig = await add(link="gateway", options=WAKE)
    player = rig.history()
    await rig.port.close()
    await asyncio.sleep(12)
    rig.unit.faults.add("ignore", times=None)
    await rig.port.start()
    await asyncio.sleep(30)
    rig.unit.faults.clear()
    await asyncio.sleep(30)
    assert player == ["on", "unknown", "on"]


@brands_with("switches")
async def test_a_blanked_picture_never_shows_as_off(add, brand, model):
    rig = await add(brand, model)
    await rig.call("turn_on", "blank")
    blank = rig.history("blank")
    await rig.reload()
    await asyncio.sleep(20)
    rig.unit.faults.add("lose", times=None)
    await asyncio.sleep(25)
    rig.unit.faults.clear()
    await asyncio.sleep(60)
    assert ("off" in blank, blank[-1]) == (False, "on")


@over_each_link(EVERY_BRAND)
@pytest.mark.parametrize("after_poll", [0, 1])
async def test_a_unit_that_loses_its_power(add, brand, model, link, after_poll):
    rig = await add(brand, model, link=link)
    await rig.next_request("power_query")
    await asyncio.sleep(after_poll)
    rig.unit.cut_mains()
    await rig.shows("projector", "unavailable", within=20)


async def test_a_call_does_not_keep_a_loss_of_power_from_showing(add):
    rig = await add("benq", link="gateway")
    await rig.next_request("read", "source")  # the rest of this poll waits for the call
    await asyncio.sleep(0.05)
    rig.unit.cut_mains()
    call = rig.start("turn_on")
    await rig.shows("projector", "unavailable", within=20)
    assert not await succeeds(call)


async def test_an_epson_that_answers_a_power_on_only_once_it_is_lit(hass, add):
    rig = await add("epson", link="serial", power_ack_delay=30)
    fired, shown = await listen(hass, trigger(COOLED)), shown_beside_truth(rig)
    await rig.call("turn_off")
    await asyncio.sleep(70)
    assert fired.take() == [COOLED]
    call = rig.start("turn_on")
    await rig.shows("power_state", "warming", within=2)
    await call
    await asyncio.sleep(60)
    assert ([state for state, _ in shown], fired) == (
        ["cooling", "off", "warming", "on"],
        [],
    )


async def test_a_slow_power_on_that_came_to_nothing_is_taken_back(add):
    rig = await add("optoma", power="off")
    rig.unit.faults.add("ignore", request="power_on", times=None)
    with fails("no_reply"):
        await rig.call("turn_on")
    assert rig.state("power_state") == "off"


@pytest.mark.parametrize(("brand", "on"), [("epson", 3), ("optoma", 24)])
@pytest.mark.parametrize("cool_down", [0, 15])
async def test_a_stale_announcement(add, brand, on, cool_down):
    rig = await add(brand, cool_down=cool_down)
    player = rig.history()
    await rig.call("turn_off")
    await asyncio.sleep(1)
    rig.unit.announce(on)
    await asyncio.sleep(100)
    assert player == ["on", "off"]


@every_brand
async def test_a_power_on_that_waits_shows_and_can_be_taken_back(add, brand, model):
    rig = await add(brand, model)
    await rig.call("turn_off")
    waiting = rig.start("toggle")
    await asyncio.sleep(1)
    assert (rig.state(), rig.state("power_state")) == ("on", "cooling")
    assert rig.attributes()["media_title"] == "Starts when it has cooled…"
    await rig.call("toggle")
    await waiting
    await asyncio.sleep(200)
    assert (rig.state(), rig.unit.power) == ("off", "off")


async def test_a_power_on_that_finds_a_cool_down_never_shows_off(add):
    rig = await add()
    await rig.between_polls()
    player = rig.history()
    rig.unit.press_power()
    await rig.call("turn_on")
    assert (player, rig.unit.power) == (["on"], "warming")


async def test_a_write_that_cannot_be_read_back_outlasts_a_hidden_warm_up(add):
    rig = await add("optoma", power="off", pretends_while_warming=True)
    await rig.call("turn_on")
    await asyncio.sleep(25)
    await rig.call("volume_set", volume_level=0.2)
    assert rig.unit.settings["volume"] == 2


async def test_noise_is_no_silence_that_could_count_as_off(add):
    rig = await add("optoma", link="serial", options=WAKE)
    player = rig.history()
    rig.unit.faults.add("corrupt", times=None)
    await asyncio.sleep(60)
    assert "off" not in player


async def test_a_unit_that_is_found_on_is_not_tested_after_a_power_off(add):
    rig = await add("optoma", "uhz68lv", wait=False)
    await rig.next_request("power_query")
    await rig.call("turn_off")
    await asyncio.sleep(10)
    assert rig.sent_while_not_on() == []


async def test_a_presumed_start_does_not_rule_out_a_hidden_cool_down(add):
    rig = await add("acer", unit=create("acer", "second_power_on", power="cooling"))
    await rig.call("turn_on")
    assert rig.unit.power in ("warming", "on")


async def test_a_lost_link_is_no_silent_standby(add):
    rig = await add("dell", "mp_series", link="gateway")
    rig.unit.faults.add("ignore")
    call = rig.start("volume_set", volume_level=0.3)
    await asyncio.sleep(0.5)
    rig.port.outage(True)
    await until(lambda: rig.state() != "on", 20)
    await succeeds(call)


async def test_the_player_tells_of_its_warm_up(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    assert rig.attributes()["media_title"] == "Warming up…"
    await rig.call("select_source", source="hdmi_2")
    assert rig.attributes()["media_title"] == "HDMI 2"


@pytest.mark.parametrize("brand", ["viewsonic", "sony"])
async def test_a_call_waits_for_as_long_as_the_unit_says_that_it_cools(add, brand):
    rig = await add(brand, cool_down=300)
    await rig.call("turn_off")
    await asyncio.gather(
        rig.call("turn_on"), rig.call("select_source", source="hdmi_2")
    )
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", "hdmi_2")


async def test_a_held_call_does_not_wait_that_long_for_a_unit_that_is_gone(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    await rig.port.close()
    started = now()
    with fails("connection_refused"):
        await rig.call("select_source", source="hdmi_2")
    assert now() - started < 180


@pytest.mark.parametrize(
    ("brand", "model"), [("viewsonic", "generic"), ("optoma", "generic")]
)
async def test_turn_on_after_a_power_key_whose_answer_was_lost(add, brand, model):
    rig = await add(brand, model, stale_report=6)
    rig.unit.faults.add("lose", request="power_off")
    await succeeds(rig.call("send_command", "remote", command="power"))
    assert rig.unit.power == "cooling"
    await rig.call("turn_on")
    assert rig.unit.power == "warming"


async def test_turn_on_while_a_cooling_benq_still_says_on(add):
    rig = await add("benq", unit=create("benq", "w5700", power="on"))
    rig.unit.press_power()
    await asyncio.sleep(7)
    await rig.call("turn_on")
    assert rig.unit.power == "warming"


async def test_a_benq_that_is_busy_after_a_reload_may_be_cooling(add):
    rig = await add("benq", "tk700")
    rig.unit.press_power()
    await rig.reload()
    shown = shown_beside_truth(rig)
    await asyncio.sleep(120)
    assert shown == [("off", "off")]


async def test_a_benq_that_warms_for_longer_than_its_wait_is_asked_little(add):
    rig = await add("benq", unit=create("benq", "w4100i"))
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert {record.kind for record in rig.sent_while_not_on()} == {"read"}
    assert len(rig.sent_while_not_on()) <= 8
    assert now() - rig.unit.on_since < 8


async def test_became_ready_needs_no_polling(hass, add):
    rig = await add("optoma", power="off")
    await without_polling(rig)
    fired = await listen(hass, trigger(READY))
    await rig.call("turn_on")
    await until(lambda: fired, 33)
    assert rig.unit.power == "on"


@pytest.mark.parametrize("options", [{}, WAKE], ids=["reloads", "wake with"])
async def test_wrong_pins_are_counted_whatever_happens_between(hass, add, options):
    options = {"pin": "1111", **options}
    rig = await add("optoma", power="off", pin="4711", options=options)
    for cause in ("pin_refused", "pin_refused", "pin_withheld", "pin_withheld"):
        with fails(cause):
            await rig.call("turn_on")
        if "wake_with" not in options:
            await rig.reload()
            continue
        await rig.port.close()
        await asyncio.sleep(30)
        await succeeds(rig.call("turn_on"))  # it shows as on while it is being woken
        await rig.port.start()
        await asyncio.sleep(10)
    assert len(rig.sent("power_on")) == 2
