"""Keys are for now, and a remote card's own names for them work."""

import asyncio
from collections import Counter
from itertools import cycle, islice

from homeassistant.core import Context
import pytest

from projector_emulator import create
from tests.facts import brands_with, facts
from tests.rig import fails, now

SLOW = ("viewsonic", "pjd7820hd")  # it takes a request every 0.9 s
# A held key, as a busy network brings it.
UNEVEN = [*[0.1] * 10, 0.2, 0, 0.1, 0.7, *[0] * 6, 0.1]


def send(rig, *command, **data):
    return rig.start("send_command", "remote", command=list(command), **data)


async def tap(start, times, *apart):
    """Start a call again and again without waiting. Return when the last began."""
    calls = []
    for pause in islice(cycle(apart), times):
        calls.append(start())
        last = now()
        await asyncio.sleep(pause)
    await asyncio.gather(*calls)
    return last


def keys(rig):
    return [record.value for record in rig.sent("key") if record.accepted]


@pytest.mark.parametrize(
    ("profile", "lag"),
    [(("optoma", "generic"), 0.5), (("benq", "generic"), 0.5), (SLOW, 0.9)],
)
async def test_a_held_key_stops_when_it_is_let_go(add, profile, lag):
    rig = await add(*profile)
    key, step = lambda: send(rig, "down"), lambda: rig.start("volume_down")
    for start, repeats, beat in [
        *((key, 31, [0.1]), (key, 36, [0.1]), (key, 63, UNEVEN)),
        *((step, 46, [0.1]), (step, 51, [0.1])),
    ]:
        rig.unit.settings["volume"] = 10 if profile == SLOW else 20
        await asyncio.sleep(10)
        rig.unit.log.clear()
        let_go = await tap(start, repeats, *beat)
        sent = rig.sent("key", "step", "action")
        assert len(sent) >= 2, "it repeats while it is held"
        assert sent[-1].time <= let_go + lag


async def test_separate_taps_and_the_keys_of_a_call_all_arrive(add):
    rig = await add(*SLOW)
    await tap(lambda: send(rig, "down"), 5, 0.2)
    await tap(lambda: send(rig, "left"), 3, 0)  # automations that run side by side
    await send(rig, "up", num_repeats=4, delay_secs=0.1)
    assert keys(rig) == ["down"] * 5 + ["left"] * 3 + ["up"] * 4


@pytest.mark.parametrize("brand", ["viewsonic", "optoma"])
async def test_a_burst_during_warm_up_counts_once(add, brand):
    rig = await add(brand, power="off")
    before = rig.unit.settings["volume"]
    await rig.call("turn_on")
    await asyncio.gather(
        send(rig, "menu"),
        send(rig, "left", num_repeats=2),
        tap(lambda: send(rig, "down"), 70, 0.1),
        tap(lambda: send(rig, "volume_up"), 5, 1),
        tap(lambda: rig.start("volume_up"), 5, 1.1),
    )
    assert [keys(rig).count(key) for key in ("menu", "left", "down")] == [1, 2, 1]
    assert rig.unit.settings["volume"] == before + 1


async def test_of_a_persons_taps_during_warm_up_only_the_last_arrives(
    hass, add, hass_admin_user
):
    rig = await add(power="off")
    await rig.call("turn_on")
    automation, taps = send(rig, "menu"), iter(["down", "enter", "down", "up"])

    def by_hand():
        data = {"entity_id": rig.entity_id("remote"), "command": next(taps)}
        context = Context(user_id=hass_admin_user.id)
        call = hass.services.async_call("remote", "send_command", data, True, context)
        return asyncio.create_task(call)

    await asyncio.gather(automation, tap(by_hand, 4, 1))
    assert keys(rig) == ["menu", "up"]


async def test_a_burst_during_an_outage_counts_once(add):
    rig = await add()
    before = rig.unit.settings["volume"]
    await rig.port.close()
    burst = asyncio.create_task(tap(lambda: send(rig, "volume_up"), 6, 1))
    await asyncio.sleep(8)
    await rig.port.start()
    await burst
    assert rig.unit.settings["volume"] == before + 1


@brands_with("has_keys")
async def test_a_remote_cards_power_and_sources(add, brand, model):
    source = facts(brand, model).source
    rig = await add(brand, model, power="off", options={"source_names": {source: "TV"}})
    await send(rig, "Power", "tv", "home", "center", "back")
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", source)
    assert len(keys(rig)) == 3
    await send(rig, "HDMI 1")
    assert rig.state("source") == "hdmi_1"

    with fails("projector_off"):  # a power-off ends the rest, so it does not restart
        await send(rig, "power", "power")
    assert rig.unit.power == "cooling"
    await send(rig, "power")
    assert (rig.unit.power, rig.unit.hazards) == ("warming", [])


@pytest.mark.parametrize(
    ("brand", "model"),
    [("optoma", "generic"), ("dell", "mp_series"), ("epson", "tw3200")],
)
async def test_the_volume_keys_step_the_volume_up_to_its_maximum(add, brand, model):
    unit = create("epson", "business", power="on") if brand == "epson" else None
    rig = await add(brand, model, unit=unit, options={"max_volume": 8})
    await rig.set("volume", 6)
    await send(rig, "volume_up", num_repeats=4)
    await send(rig, "volume_down")
    assert rig.unit.settings["volume"] == int(rig.state("volume")) == 7


@pytest.mark.parametrize("brand", ["viewsonic", "optoma"])
async def test_each_tap_on_mute_switches_it_over(add, brand):
    rig = await add(brand)
    mute = rig.history("mute")
    await tap(lambda: send(rig, "volume_mute"), 3, 0.2)
    assert (mute[-3:], rig.unit.settings["mute"]) == (["on", "off", "on"], True)


async def test_digits_and_an_unknown_key(add):
    rig = await add("optoma")
    await send(rig, "n1", "n0")
    assert [it.raw for it in rig.sent("key")] == [b"~00140 51\r", b"~00140 60\r"]
    with fails("unknown_key", value="mneu") as caught:
        await send(rig, "mneu")
    closest = caught.value.translation_placeholders["options"].split(", ")
    assert (closest[0], len(closest)) == ("menu", 5)


@brands_with("has_keys")
async def test_no_two_entities_share_a_name(add, brand, model):
    rig = await add(brand, model)
    names = Counter(entity.original_name for entity in rig.entities.values())
    assert [name for name, count in names.items() if count > 1] == []
    assert rig.entity_id("remote") == "remote.cinema"


async def test_a_source_that_is_not_listed_moves_no_other(add):
    """HomeKit numbers its inputs by their place in the list."""
    rig = await add(options={"sources": ["hdmi_2"]})
    assert rig.attributes()["source_list"] == ["hdmi_2", "hdmi_1"]
