"""A projector that is off the line while it is off: on a socket, or in Eco standby."""

import asyncio
import logging

from homeassistant.core import Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.setup import async_setup_component
import pytest

from projector_emulator import create
from tests.facts import EVERY_BRAND, every_brand, facts, over_each_link
from tests.rig import fails, now, until

from .home import (
    SOCKET,
    WakeButton,
    install,
    issues,
    logged,
    move_in,
    movie_night,
    run,
    start,
    step,
)


def shows_the_film(rig):
    wanted = "on", facts(rig.unit.brand).source
    return (rig.unit.power, rig.unit.settings["source"]) == wanted


@over_each_link(EVERY_BRAND)
async def test_two_evenings_from_a_cold_socket(
    hass, on_socket, brand, model, link, caplog
):
    caplog.set_level(logging.INFO)
    rig, socket = await on_socket(brand, model, link=link, socket_off_after=2)
    player = rig.history()
    for _ in range(2):
        await asyncio.sleep(150)
        rig.unit.settings["source"] = facts(brand).first_source
        script = start(hass, *movie_night(rig))
        await rig.shows("projector", "on", within=0.5)
        await script
        assert shows_the_film(rig)
        await asyncio.sleep(130)
        await rig.call("turn_off")
        await until(lambda: not socket.is_on, 400)
    assert player == ["off", "on", "off", "on", "off"]
    assert socket.cuts == ["off", "off"]
    assert (logged(caplog, logging.INFO), issues(hass), rig.unit.hazards) == (
        [],
        [],
        [],
    )


@every_brand
async def test_a_script_that_switches_the_socket_itself(hass, on_socket, brand, model):
    rig, _ = await on_socket(brand, model)
    await asyncio.sleep(60)
    await run(hass, step("switch.turn_on", SOCKET), *movie_night(rig))
    assert shows_the_film(rig)


@every_brand
async def test_one_that_starts_by_itself_is_left_on(hass, on_socket, brand, model):
    rig, socket = await on_socket(brand, model)
    socket.after_mains = rig.unit.press_power
    await run(hass, *movie_night(rig))
    await asyncio.sleep(100)
    assert shows_the_film(rig)
    assert not rig.sent("power_off")
    assert not [record for record in rig.sent("power_on") if record.accepted]


@every_brand
@pytest.mark.parametrize("action", ["turn_on", "toggle"])
async def test_a_socket_in_the_same_room(hass, on_socket, brand, model, action, caplog):
    rig, _ = await on_socket(brand, model)
    room = move_in(rig)
    er.async_get(hass).async_update_entity(SOCKET, **room)
    await run(hass, step(f"homeassistant.{action}", room))
    await asyncio.sleep(100)
    assert (rig.unit.power, rig.state()) == ("on", "on")
    for _ in range(2):
        await run(hass, step("homeassistant.turn_off", room))
        assert rig.state() == "off"
        await asyncio.sleep(200)
    assert (rig.unit.mains, rig.state(), logged(caplog)) == (False, "off", [])


async def test_a_hidden_socket_is_left_to_the_projector(hass, on_socket):
    rig, socket = await on_socket(socket_off_after=2)
    room = move_in(rig)
    er.async_get(hass).async_update_entity(
        SOCKET, hidden_by=er.RegistryEntryHider.USER, **room
    )
    await run(hass, step("homeassistant.turn_on", room), {"delay": 100})
    await run(hass, step("homeassistant.turn_off", room), {"delay": 200})
    assert socket.cuts == ["off"]


async def test_a_toggle_helper_as_the_socket(hass, add):
    helper, unit = "input_boolean.mains", create("viewsonic")
    unit.cut_mains()
    options = {"wake_with": helper, "socket_off_after": 2}
    rig = await add(unit=unit, options=options)

    @callback
    def relay(event):
        on = event.data["new_state"].state == "on"
        (unit.restore_mains if on else unit.cut_mains)()

    # As at start-up, it appears only after the projector's entry has loaded.
    async_track_state_change_event(hass, helper, relay)
    config = {"input_boolean": {"mains": None}}
    assert await async_setup_component(hass, "input_boolean", config)
    await run(hass, *movie_night(rig))
    assert shows_the_film(rig)
    await rig.call("turn_off")
    await until(lambda: not unit.mains, 200)


@pytest.fixture
def in_eco_standby(hass, add):
    """Return a function that sets up a projector which only infrared can start."""

    async def in_eco_standby(wake_with, brand="viewsonic", model="generic"):
        options = {"wake_with": wake_with}
        rig = await add(brand, model, options=options, lan_closes_in_standby=25)
        await install(hass, WakeButton(rig.unit))
        await rig.call("turn_off")
        await asyncio.sleep(300)
        assert (rig.unit.lan_open, rig.state()) == (False, "off")
        return rig

    return in_eco_standby


@every_brand
async def test_a_button_wakes_it(hass, in_eco_standby, brand, model, caplog):
    rig = await in_eco_standby("button.wake", brand, model)
    await run(hass, *movie_night(rig))
    assert shows_the_film(rig)
    await run(hass, *[step("media_player.turn_off", "all"), {"delay": 300}] * 2)
    assert (rig.state(), logged(caplog), issues(hass)) == ("off", [], [])


async def test_a_script_that_never_ends(hass, in_eco_standby):
    rig = await in_eco_standby("script.wake")
    sequence = [step("button.press", "button.wake"), {"wait_template": "{{ false }}"}]
    config = {"script": {"wake": {"sequence": sequence}}}
    assert await async_setup_component(hass, "script", config)
    await run(hass, *movie_night(rig))
    assert shows_the_film(rig)
    assert hass.states.get("script.wake").state == "on"
    await run(hass, step("script.turn_off", "script.wake"))


async def test_a_scene_that_holds_the_projector_too(hass, on_socket):
    rig, _ = await on_socket(wake_with="scene.wake")
    entities = {SOCKET: "on", rig.entity_id("projector"): "on"}
    await run(hass, step("scene.create", scene_id="wake", entities=entities))
    started = now()
    await run(hass, *movie_night(rig))
    assert shows_the_film(rig)
    assert now() - started < 60


async def test_unavailable_only_after_two_minutes_of_mains(hass, on_socket, caplog):
    caplog.set_level(logging.INFO)
    rig, _ = await on_socket()
    await rig.port.close()  # its cable is pulled
    await run(hass, step("switch.turn_on", SOCKET), {"delay": 118})
    assert rig.state() == "off"
    await asyncio.sleep(4)
    assert {rig.state(), rig.state("source")} == {"unavailable"}
    await run(hass, step("switch.turn_off", SOCKET))
    await rig.shows("projector", "off", within=0.5)
    assert (len(logged(caplog, logging.INFO)), logged(caplog)) == (2, [])


@every_brand
async def test_one_that_never_comes(on_socket, brand, model):
    rig, _ = await on_socket(brand, model)
    await rig.port.close()
    turning_on = rig.start("turn_on")
    await asyncio.sleep(1)
    with pytest.raises(HomeAssistantError):
        await rig.call("select_source", source=facts(brand).source)
    with fails("did_not_wake"):
        await turning_on

    await rig.port.start()
    await asyncio.sleep(100)
    assert (rig.unit.power, rig.state()) == ("off", "off")


async def test_each_fault_of_the_socket_has_its_own_error(hass, on_socket):
    rig, socket = await on_socket()
    socket.error = HomeAssistantError("no route")
    with fails("waker_failed", entity=SOCKET, reason="no route"):
        await rig.call("turn_on")
    socket.set_available(False)
    await asyncio.sleep(200)
    with fails("waker_unavailable", entity=SOCKET):
        await rig.call("turn_on")
    er.async_get(hass).async_remove(SOCKET)
    await asyncio.sleep(200)
    with fails("waker_missing", entity=SOCKET):
        await rig.call("turn_on")
    assert rig.state() == "off"


async def test_a_failure_that_comes_late_is_logged(on_socket, caplog):
    rig, socket = await on_socket()
    socket.lag, socket.error = 30, TimeoutError()
    with fails("did_not_wake"):
        await rig.call("turn_on")
    assert logged(caplog) == ["switch.socket, which wakes Cinema, failed: TimeoutError"]


async def test_a_projector_that_answers_needs_no_socket(hass, on_socket):
    rig, socket = await on_socket(power="off")
    socket.set_available(False)
    await run(hass, *movie_night(rig))
    assert shows_the_film(rig)


async def test_a_renamed_socket_is_followed(hass, on_socket):
    rig, socket = await on_socket(power="on", socket_off_after=2)
    player = rig.history()
    er.async_get(hass).async_update_entity(SOCKET, new_entity_id="switch.plug")
    await asyncio.sleep(10)
    assert rig.entry.options == {"wake_with": "switch.plug", "socket_off_after": 2}
    await rig.call("turn_off")
    await until(lambda: not socket.is_on, 200)
    await run(hass, *movie_night(rig))
    assert player == ["on", "off", "on"]


@every_brand
async def test_the_socket_waits_for_that_much_standby(on_socket, brand, model):
    rig, socket = await on_socket(brand, model, power="on", socket_off_after=3)
    await asyncio.sleep(200)
    await rig.call("turn_off")
    await rig.shows("power_state", "off", within=200)
    await asyncio.sleep(179)
    assert socket.is_on
    await until(lambda: not socket.is_on, 30)
    assert socket.cuts == ["off"]


async def test_a_use_by_the_remote_begins_the_count_again(on_socket):
    rig, socket = await on_socket(power="off", socket_off_after=10)
    await asyncio.sleep(300)
    rig.unit.press_power()
    await asyncio.sleep(200)
    rig.unit.press_power()
    await rig.shows("power_state", "off", within=90)
    await asyncio.sleep(590)
    assert socket.is_on
    await until(lambda: not socket.is_on, 200)


@pytest.mark.parametrize("entity", ["projector", "remote"])
async def test_the_logbook_can_say_who_switched_the_socket(hass, on_socket, entity):
    rig, _ = await on_socket(socket_off_after=2)
    context, target = Context(), rig.entity_id(entity)
    await run(
        hass, step(f"{target.partition('.')[0]}.turn_on", target), context=context
    )
    assert hass.states.get(SOCKET).context.id == context.id
    await rig.call("turn_off")
    await until(lambda: not rig.unit.mains, 400)
    assert hass.states.get(SOCKET).context.id != context.id


async def test_without_the_option_the_socket_stays_on(on_socket):
    _, socket = await on_socket(power="off")
    await asyncio.sleep(1000)
    assert socket.cuts == []


@every_brand
@pytest.mark.parametrize("by", ["action", "remote"])
async def test_a_start_at_the_last_moment_keeps_it(on_socket, brand, model, by):
    options = {"socket_off_after": 2, "poll_interval": 300}
    rig, socket = await on_socket(brand, model, power="off", **options)
    await asyncio.sleep(118)
    if by == "action":
        await rig.call("turn_on")
    else:
        rig.unit.press_power()
    await asyncio.sleep(400)
    assert (socket.cuts, rig.unit.power) == ([], "on")


async def test_even_a_start_that_fails_begins_the_count_again(on_socket):
    rig, socket = await on_socket("optoma", power="off", socket_off_after=2, pin="1234")
    await asyncio.sleep(110)
    rig.unit.faults.add("refuse", request="power_on")
    with fails("pin_refused"):
        await rig.call("turn_on")
    await asyncio.sleep(115)
    assert socket.is_on
    await until(lambda: not socket.is_on, 30)


@every_brand
async def test_a_start_during_the_cut_waits_for_it(hass, on_socket, brand, model):
    rig, socket = await on_socket(brand, model, power="off", socket_off_after=2)
    socket.lag = 3
    await asyncio.sleep(121.5 + facts(brand).hidden_start)
    await run(hass, *movie_night(rig))
    assert shows_the_film(rig)
    assert socket.cuts == ["off"]


@every_brand
async def test_the_socket_stays_on_while_nothing_is_known(on_socket, brand, model):
    rig, socket = await on_socket(brand, model, power="off", socket_off_after=2)
    await asyncio.sleep(100)
    await rig.port.close()
    rig.unit.press_power()
    await asyncio.sleep(400)
    assert socket.cuts == []


@every_brand
@pytest.mark.parametrize("meanwhile", ["nothing", "started", "used"])
async def test_a_restart_in_between(hass, on_socket, brand, model, meanwhile):
    rig, socket = await on_socket(brand, model, power="off", socket_off_after=2)
    await asyncio.sleep(100)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    await asyncio.sleep(60)
    rig.unit.power = {"nothing": "off", "started": "on", "used": "cooling"}[meanwhile]
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await asyncio.sleep(115)
    assert socket.is_on
    await asyncio.sleep(160)
    assert socket.cuts == ([] if meanwhile == "started" else ["off"])


async def test_a_cut_that_fails_is_logged_and_tried_again(on_socket, caplog):
    rig, socket = await on_socket(power="off", socket_off_after=2)
    socket.error = HomeAssistantError("no route")
    await asyncio.sleep(130)
    (warning,) = logged(caplog)
    assert warning.startswith("The socket of Cinema stays on")
    assert "no route" in warning
    socket.error = None
    await until(lambda: not socket.is_on, 140)
    assert rig.state() == "off"


@every_brand
@pytest.mark.parametrize("polling", ["rare", "disabled"])
async def test_a_use_between_two_polls_is_seen(hass, on_socket, brand, model, polling):
    options = {"socket_off_after": 2, "poll_interval": 300}
    rig, socket = await on_socket(brand, model, power="off", **options)
    if polling == "disabled":
        hass.config_entries.async_update_entry(rig.entry, pref_disable_polling=True)
    await rig.reload()
    for pause in (30, 75):
        await asyncio.sleep(pause)
        rig.unit.press_power()
    await asyncio.sleep(700)
    # With no polls, only a unit that announces its power-off begins a new count.
    assert socket.cuts == ["off"] or (polling, socket.cuts) == ("disabled", [])


async def test_a_cut_that_has_no_effect_is_logged(on_socket, caplog):
    _, socket = await on_socket(power="off", socket_off_after=2)
    socket.lag = 1000
    await asyncio.sleep(200)
    (warning,) = logged(caplog)
    assert warning.startswith("The socket of Cinema stays on")
