"""Each trigger fires once for a real event, and never for anything else."""

from asyncio import sleep

import pytest

from tests.facts import every_brand, facts
from tests.rig import PROFILES, now, until

from .home import WakeButton, install
from .room import (
    COOLED,
    FOUND,
    LOST,
    READY,
    SOURCE,
    WITH_SIGNAL,
    listen,
    listen_to_all,
    readiness,
    tells_signal,
    trigger,
)

WAKE = {"wake_with": WakeButton.entity_id}
with_signal = pytest.mark.parametrize(("brand", "model"), WITH_SIGNAL)


async def fires(fired, *names, within=150):
    await until(lambda: len(fired) >= len(names), within)
    await sleep(15)
    assert fired.take() == list(names)


def locks_on_at_once(unit):
    # Some units take seconds to find an input's signal, and truly have none then.
    if hasattr(unit.traits, "signal_delay"):
        unit.traits.signal_delay = 0


@pytest.mark.parametrize(("brand", "model"), PROFILES)
async def test_an_evening_by_the_remote(hass, add, brand, model):
    rig = await add(brand, model, power="off")
    unit, fired, is_ready = rig.unit, await listen_to_all(rig), await readiness(hass)
    locks_on_at_once(unit)
    truths = {}
    fired.then = lambda name: truths.update({name: (unit.power, is_ready())})
    await sleep(60)  # some may not be asked for a minute after they get mains

    unit.press_power()
    await fires(fired, READY)
    if rig.entry.runtime_data.projector.profile.settings["source"].read:
        unit.settings["source"] = facts(brand, model).source
        await fires(fired, SOURCE)
    if tells_signal(brand, model) and "signal_present" in rig.entities:
        for unit.signal, name in ((False, LOST), (True, FOUND)):
            await fires(fired, name)
            assert rig.state("signal_present") == ("on" if unit.signal else "off")
    else:
        assert (brand, model) not in WITH_SIGNAL
    await rig.between_polls()
    unit.press_power()
    await fires(fired, COOLED)
    await sleep(100)

    assert (fired, unit.hazards) == ([], [])
    assert (truths[READY], truths[COOLED]) == (("on", True), ("off", False))


@every_brand
async def test_an_evening_by_home_assistant_with_reloads(hass, add, brand, model):
    rig = await add(brand, model, power="off")
    fired, is_ready = await listen_to_all(rig), await readiness(hass)
    locks_on_at_once(rig.unit)
    truths = []
    fired.then = lambda name: truths.append(rig.unit.power)
    for action, name in (("turn_on", READY), ("turn_off", COOLED)):
        await rig.call(action)
        assert not is_ready()
        for _ in range(2):
            await rig.reload()
            await sleep(7)
        await fires(fired, name)
        await rig.reload()
        await sleep(100)
        assert (fired, is_ready()) == ([], name == READY)
    assert truths == ["on", "off"]


@every_brand
async def test_what_happened_while_nobody_looked_is_no_event(hass, add, brand, model):
    rig = await add(brand, model, power="off")
    fired, is_ready = await listen_to_all(rig), await readiness(hass)
    locks_on_at_once(rig.unit)
    source = facts(brand, model).source
    for power, signal, shown in [
        ("on", True, rig.unit.settings["source"]),
        ("on", False, source),
        ("on", True, source),
        ("off", True, source),
    ]:
        await hass.config_entries.async_unload(rig.entry.entry_id)
        assert not is_ready()
        rig.unit.power, rig.unit.signal = power, signal
        rig.unit.settings["source"] = shown
        await hass.config_entries.async_setup(rig.entry.entry_id)
        await sleep(110)
        assert (fired, is_ready()) == ([], power == "on")


@pytest.mark.parametrize(("action", "power"), [("turn_on", "off"), ("turn_off", "on")])
async def test_a_transition_that_ended_in_a_long_restart(
    hass, hass_storage, add, action, power
):
    rig = await add(power=power)
    fired = await listen_to_all(rig)
    await rig.call(action)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    await sleep(300)
    saved = hass_storage[f"projector_control.{rig.entry.entry_id}.power"]["data"]
    saved["saved_at"] -= 300
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await sleep(120)
    assert (fired, rig.state() != power) == ([], True)


@every_brand
@pytest.mark.parametrize("options", [{}, WAKE], ids=["plain", "wake with"])
async def test_an_outage_is_no_event(hass, add, brand, model, options):
    rig = await add(brand, model, options=options)
    fired, is_ready = await listen_to_all(rig), await readiness(hass)
    locks_on_at_once(rig.unit)
    for power in ("on", "off"):
        await rig.port.close()
        await sleep(200)
        await rig.reload()
        await sleep(220)
        assert (rig.state(), is_ready()) == ("off" if options else "unavailable", False)
        rig.unit.settings["source"] = facts(brand, model).source
        rig.unit.power = power
        await rig.port.start()
        await sleep(110)
        assert (fired, rig.state(), is_ready()) == ([], power, power == "on")


@pytest.mark.parametrize("brand", ["viewsonic", "optoma", "epson"])
@pytest.mark.parametrize("options", [{}, WAKE], ids=["plain", "wake with"])
async def test_a_unit_that_leaves_the_network_in_standby(hass, add, brand, options):
    rig = await add(brand, options=options, lan_closes_in_standby=12, cool_down=60)
    await install(hass, WakeButton(rig.unit))
    fired = await listen_to_all(rig)
    for by_waking in (False, bool(options)):
        rig.unit.press_power()
        await sleep(59)
        assert not fired
        await fires(fired, COOLED)
        await rig.reload()
        await sleep(60)
        if by_waking:
            await rig.call("turn_on")
        else:
            rig.unit.press_power()
        await fires(fired, READY)


async def test_a_start_after_a_power_off_that_nobody_saw(add):
    rig = await add("optoma", options=WAKE)
    fired = await listen_to_all(rig)
    await rig.port.close()
    rig.unit.power = "off"
    await sleep(400)
    rig.unit.press_power()  # it says "on" at once, as it would after an outage
    await sleep(5)
    await rig.port.start()
    await fires(fired, READY)


async def test_a_mains_cut_ends_only_a_cool_down_and_waking_is_a_start(on_socket):
    rig, socket = await on_socket()
    fired = await listen_to_all(rig)
    for cooling in (False, True):
        await rig.call("turn_on")
        await fires(fired, READY)
        if cooling:
            await rig.call("turn_off")
            await sleep(5)
        await socket.async_turn_off()
        await sleep(200)
        assert fired.take() == ([COOLED] if cooling else [])


async def test_hidden_transitions_are_waited_out(add):
    rig = await add(two_state=True, warm_up=110, cool_down=80)
    fired = await listen_to_all(rig)
    for name, seconds in ((COOLED, 80), (READY, 110)):
        rig.unit.press_power()
        await sleep(seconds)
        assert not fired
        await fires(fired, name, within=20)


@every_brand
async def test_a_power_on_that_waits_for_the_cool_down(add, brand, model):
    rig = await add(brand, model)
    fired = await listen_to_all(rig)
    locks_on_at_once(rig.unit)
    truths = []
    fired.then = lambda name: truths.append(rig.unit.power)
    await rig.call("turn_off")
    await rig.call("turn_on")
    await sleep(150)
    assert fired == [COOLED, READY]
    assert truths[0] != "cooling"
    assert truths[1] == "on"


async def test_a_power_off_that_is_accepted_and_ignored(hass, add, monkeypatch):
    rig = await add()
    fired, is_ready = await listen_to_all(rig), await readiness(hass)
    monkeypatch.setattr(rig.unit, "_switch", rig.unit.pretend)
    await rig.call("turn_off")
    assert not is_ready()
    await sleep(200)
    assert (fired, rig.state(), is_ready()) == ([], "on", True)


async def test_a_source_is_followed_through_no_signal_and_overnight(add):
    rig = await add("optoma")
    fired = await listen_to_all(rig)
    for source, expected in (("hdmi_1", []), ("hdmi_2", [SOURCE])):
        rig.unit.signal = False
        await fires(fired, LOST)
        rig.unit.settings["source"], rig.unit.signal = source, True
        await fires(fired, FOUND, *expected)
    assert fired.data[-1] == {
        "id": SOURCE,
        "entity_id": "media_player.cinema",
        "from_source": "hdmi_1",
        "to_source": "hdmi_2",
    }
    await rig.call("turn_off")
    await fires(fired, COOLED)
    rig.unit.settings["source"] = "vga_1"
    await rig.call("turn_on")
    await fires(fired, READY, SOURCE)


@with_signal
async def test_a_start_without_a_picture_loses_no_signal(add, brand, model):
    rig = await add(brand, model)
    fired = await listen_to_all(rig)
    await sleep(15)
    await rig.call("turn_off")
    rig.unit.signal = False
    await fires(fired, COOLED)
    await rig.call("turn_on")
    await fires(fired, READY)
    rig.unit.signal = True
    await fires(fired, FOUND)


async def test_a_signal_that_goes_with_the_power_is_not_lost(add):
    rig = await add("pjlink")
    fired = await listen_to_all(rig)

    def both_go(record):
        if b"IRES" in record.raw:
            rig.unit.on_request, rig.unit.signal = None, False
            rig.hass.loop.call_later(0.03, rig.unit.press_power)

    rig.unit.on_request = both_go
    await fires(fired, COOLED)


@pytest.mark.parametrize(
    "end", ["signal", "power", "reload", "outage", "disable", None]
)
async def test_for(hass, add, end):
    rig = await add("optoma")
    fired = await listen(hass, trigger(LOST, **{"for": {"minutes": 1}}))
    rig.unit.signal = False
    await rig.shows("signal_present", "off")
    lost_at = now()
    await sleep(20)
    match end:
        case "signal":
            rig.unit.signal = True
        case "power":
            rig.unit.press_power()
        case "reload":
            await rig.reload()
        case "outage":
            await rig.port.close()
        case "disable":
            await hass.services.async_call(
                "automation", "turn_off", {"entity_id": "all"}, blocking=True
            )
    await sleep(lost_at + 59 - now())
    assert not fired
    await sleep(25)
    assert fired == ([] if end else [LOST])
