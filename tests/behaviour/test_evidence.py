"""Only what the projector has said may decide that a power call has nothing to do."""

import asyncio

import pytest

from custom_components.projector_control import client
from projector_emulator import create
from tests.facts import EVERY_BRAND, every_brand, facts, over_each_link
from tests.integration.home import WakeButton, install
from tests.rig import fails, now, succeeds, until

ILLEGAL = b"*Illegal format#\r\n"
LIT = ("warming", "on")


@over_each_link(EVERY_BRAND)
@pytest.mark.parametrize("again_at", [14, 40])
async def test_turn_on_after_a_dip_in_warm_up(add, brand, model, link, again_at):
    rig = await add(brand, model, link=link, power="off", warm_up=25)
    await rig.call("turn_on")
    await asyncio.sleep(8)
    rig.unit.cut_mains()
    await asyncio.sleep(3)
    rig.unit.restore_mains()
    await asyncio.sleep(again_at - 11)
    await rig.call("turn_on")
    assert rig.unit.power in LIT


@pytest.mark.parametrize(
    ("brand", "model", "traits"),
    [
        ("viewsonic", "generic", {"stale_report": 20}),
        ("optoma", "generic", {"reads_off_while_warming": True}),
        ("dell", "7609wu", {"stale_report": 20}),
        ("pjlink", "generic", {"stale_report": 20}),
        ("benq", "generic", {"warming_power_reply": "off"}),
    ],
)
@pytest.mark.parametrize("dips", [False, True])
async def test_turn_on_twice_while_it_says_off(add, brand, model, traits, dips):
    rig = await add(brand, model, power="off", **traits)
    await asyncio.sleep(160)
    await rig.call("turn_on")
    await asyncio.sleep(2)
    if dips:
        rig.unit.cut_mains()
        rig.unit.restore_mains()
    await asyncio.sleep(10)
    await rig.call("turn_on")
    assert (rig.unit.power in LIT, rig.unit.hazards) == (True, [])


@every_brand
async def test_turn_off_after_the_remote_has_started_it_again(add, brand, model):
    rig = await add(brand, model, warm_up=30, cool_down=22)
    await rig.call("turn_off")
    await asyncio.sleep(25)
    rig.unit.press_power()
    await asyncio.sleep(33)
    await rig.call("turn_off")
    assert rig.unit.power == "cooling"


@every_brand
@pytest.mark.parametrize("first", ["turn_on", "turn_off"])
async def test_a_reload_does_not_make_an_old_report_true(add, brand, model, first):
    power, then = ("off", "turn_off") if first == "turn_on" else ("on", "turn_on")
    rig = await add(brand, model, power=power, stale_report=6, cool_down=25)
    await asyncio.sleep(160)
    call = rig.start(first)
    await rig.next_request(first.replace("turn", "power"))
    await asyncio.sleep(0.5)
    await rig.reload()
    await succeeds(call)
    await rig.call(then)
    await asyncio.sleep(70)
    assert rig.unit.power == power


@pytest.mark.parametrize("times", [2, 5, None])
async def test_not_understood_is_not_standby(add, times):
    rig = await add("benq")
    player = rig.history()
    rig.unit.faults.add("replace", request="power_query", data=ILLEGAL, times=times)
    await asyncio.sleep(12)
    assert player == ["on"]
    await succeeds(rig.call("turn_off"))
    assert rig.sent("power_off")[0].accepted


async def test_a_power_off_that_is_not_understood_either_fails(add):
    rig = await add("benq", power="off")
    rig.unit.faults.add("replace", data=ILLEGAL, times=None)
    with fails("refused"):
        await rig.call("turn_off")


@pytest.mark.parametrize(
    ("brand", "model", "fault", "options"),
    [
        ("viewsonic", "generic", "refuse", {}),
        ("optoma", "generic", "refuse", {}),
        ("viewsonic", "generic", "lose", {"silent_standby": True}),
        ("dell", "mp_series", "lose", {}),
    ],
)
@pytest.mark.parametrize("power", ["on", "off"])
async def test_a_refusal_or_a_silence_is_no_proof_of_standby(
    add, brand, model, fault, options, power
):
    rig = await add(brand, model, power=power, options=options, refuse_unchanged=True)
    rig.unit.faults.add(fault, request="power_query", times=None)
    await asyncio.sleep(40)
    assert rig.state() == "off"
    await rig.call("turn_off")
    assert rig.unit.power not in LIT


async def test_a_benq_that_is_busy_in_standby_and_in_warm_up(add):
    traits = {"standby_power_reply": "refuse", "warming_power_reply": "refuse"}
    rig = await add("benq", power="off", **traits)
    rig.unit.press_power()
    await rig.call("turn_off")
    assert (rig.unit.power, rig.unit.hazards) == ("cooling", [])


async def test_a_benq_that_is_busy_only_in_standby_is_soon_known_for_it(add):
    rig = await add("benq", unit=create("benq", "x3000i"))
    await rig.call("turn_on")
    await rig.call("turn_off")
    await rig.shows("power_state", "off", within=62)
    await rig.reload()
    started = now()
    await rig.call("turn_off")
    assert now() - started < 8


BUSY = [
    ("pjlink", {"busy_in_transition": True}),
    ("benq", {"warming_power_reply": "refuse", "cooling_power_reply": "refuse"}),
]


@pytest.mark.parametrize(("brand", "traits"), BUSY)
@pytest.mark.parametrize("after", [0, 10])
async def test_busy_after_standby_is_a_warm_up(add, brand, traits, after):
    rig = await add(brand, power="off", **traits)
    for service, data in [("select_source", {"source": "hdmi_2"}), ("turn_off", {})]:
        rig.unit.power = "off"
        await asyncio.sleep(240)
        rig.unit.press_power()
        await asyncio.sleep(after)
        await rig.call(service, **data)
    assert rig.unit.settings["source"] == facts(brand).source
    assert (rig.unit.power, rig.sent_while_not_on()) == ("cooling", [])


@pytest.mark.parametrize(("brand", "traits"), BUSY)
async def test_busy_after_on_is_a_cool_down(add, brand, traits):
    rig = await add(brand, cool_down=90, **traits)
    await rig.between_polls()
    rig.unit.press_power()
    await rig.shows("power_state", "cooling")
    await rig.call("turn_on")
    assert [record.power for record in rig.sent("power_on")] == ["off"]


async def test_a_unit_that_is_busy_from_the_start(add):
    rig = await add("pjlink", power="warming", busy_in_transition=True, wait=False)
    await asyncio.sleep(2)
    assert rig.state() == "unknown"
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "digital_2"


async def test_on_is_not_presumed_for_ever(add):
    rig = await add("pjlink")
    rig.unit.faults.add(
        "replace", request="power_query", data=b"%1POWR=ERR4\r", times=None
    )
    await asyncio.sleep(120)
    assert rig.state() == "on"
    await rig.shows("projector", "unknown", 40)
    rig.unit.faults.clear()
    await rig.shows("projector", "on")


@pytest.mark.parametrize(
    ("brand", "acked"), [("viewsonic", False), ("viewsonic", True), ("pjlink", True)]
)
async def test_a_reload_does_not_end_a_hidden_warm_up(add, brand, acked):
    traits = {"two_state": True, "pretends_while_warming": True, "warm_up": 25}
    rig = await add(brand, power="off", ignored_power_is_acked=acked, **traits)
    await rig.call("turn_on")
    await asyncio.sleep(4)
    await rig.reload()
    await asyncio.sleep(4)
    await rig.call("turn_off")
    assert rig.unit.power == "cooling"


@pytest.mark.parametrize("after", [1, 6])
async def test_a_source_is_held_while_a_started_sony_says_standby(add, after):
    rig = await add("sony", power="off")
    rig.unit.press_power()
    await asyncio.sleep(after)
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_a_source_beside_a_power_off_asks_a_sony_nothing(add):
    rig = await add("sony", link="serial")
    await rig.next_request("power_query")
    await asyncio.sleep(3)
    off = rig.start("turn_off")
    await rig.next_request("power_query")
    await rig.call("select_source", source="hdmi_2")
    await off
    assert rig.sent_while_not_on() == []


@pytest.mark.parametrize(("brand", "model"), [("benq", "generic"), ("dell", "7609wu")])
async def test_a_newer_power_off_ends_a_reboot(add, brand, model):
    rig = await add(brand, model, stale_report=4)
    what = next(iter(client.BRANDS[brand].profiles[model].resets))
    reset = asyncio.create_task(
        rig.action("reset", what=what, confirm=True, reboot=True)
    )
    await rig.next_request("power_off")
    await asyncio.sleep(1)
    await rig.call("turn_off")
    await reset
    await asyncio.sleep(100)
    assert (rig.unit.power, rig.sent("power_on")) == ("off", [])


async def test_no_transition_lasts_for_ever(add):
    rig = await add("pjlink", power="off", busy_in_transition=True, warm_up=9999)
    await rig.call("turn_on")
    await rig.shows("projector", "unknown", within=160)


class Infrared(WakeButton):
    """It sends the remote's power button, which is a toggle."""

    pressed_at = None

    async def async_press(self):
        self.pressed_at = now()
        self.unit.press_power()


@pytest.fixture
def film(hass, add):
    """Return a function that sets up a lit projector whose link has just dropped."""

    async def film(brand, model):
        rig = await add(brand, model, options={"wake_with": "button.wake"})
        button = await install(hass, Infrared(rig.unit))
        await rig.port.close()
        return rig, button

    return film


@every_brand
@pytest.mark.parametrize("reload", [False, True])
async def test_a_link_that_drops_during_a_film_proves_nothing(
    film, brand, model, reload
):
    rig, _ = await film(brand, model)
    await asyncio.sleep(40)
    if reload:
        await rig.reload()
    await asyncio.sleep(20)
    assert rig.state() == rig.state("power_state") == "unknown"
    with fails("connection_refused"):
        await rig.call("turn_off")
    with fails("connection_refused"):
        await rig.call("select_source", source="hdmi_2")
    await asyncio.sleep(200)
    assert rig.state() == "unknown"
    await rig.shows("projector", "off", within=40)
    await rig.call("turn_off")


@every_brand
@pytest.mark.parametrize("returns", [False, True])
async def test_the_link_gets_15_seconds_before_the_waker(film, brand, model, returns):
    rig, button = await film(brand, model)
    await asyncio.sleep(60)
    called_at, call = now(), rig.start("turn_on")
    await asyncio.sleep(14)
    if returns:
        await rig.port.start()
        await call
        assert (button.pressed_at, rig.unit.power) == (None, "on")
    else:
        await until(lambda: button.pressed_at, 4)
        assert button.pressed_at - called_at >= 15
        call.cancel()


async def test_a_socket_that_is_on_leaves_it_unknown_too(hass, add):
    hass.states.async_set("input_boolean.socket", "on")
    rig = await add(options={"wake_with": "input_boolean.socket"})
    await asyncio.sleep(200)
    await rig.port.close()
    await rig.shows("projector", "unknown", within=30)
    with fails("connection_refused"):
        await rig.call("turn_off")
    hass.states.async_set("input_boolean.socket", "off")
    await rig.shows("projector", "off", within=1)


@pytest.mark.parametrize("link", ["serial", "gateway"])
async def test_silence_on_a_sound_link_is_off_but_gets_its_power_off(hass, add, link):
    rig = await add(link=link, options={"wake_with": "button.wake"})
    await install(hass, Infrared(rig.unit))
    player = rig.history()
    rig.unit.faults.add("lose", times=None)
    await asyncio.sleep(40)
    assert player == ["on", "off"]
    await rig.call("turn_off")
    assert rig.unit.power == "cooling"


async def test_silence_that_begins_under_a_turn_off_is_no_success(hass, add):
    rig = await add(link="serial", options={"wake_with": "button.wake"})
    rig.unit.faults.add("ignore", times=None)
    await asyncio.sleep(8)
    with fails("no_reply"):
        await rig.call("turn_off")
