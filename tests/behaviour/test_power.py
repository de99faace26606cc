"""Power sequencing, in every dialect."""

import asyncio

import pytest

from tests.facts import ALIKE, EVERY_BRAND
from tests.rig import BRANDS, PROFILES, fails, now, until

DIALECTS = {
    **{
        f"{brand}-{model}": (brand, model, {})
        for brand, model in PROFILES
        if not model.startswith("list")
    },
    "two-state": ("viewsonic", "generic", {"two_state": True, "cool_down": 110}),
    "two-state-stale": ("viewsonic", "generic", {"two_state": True, "stale_report": 6}),
    "two-state-silent": (
        "viewsonic",
        "generic",
        {"two_state": True, "standby_reply": "silent"},
    ),
    "two-state-zeros": (
        "viewsonic",
        "generic",
        {"two_state": True, "standby_reply": "zeros"},
    ),
    "two-state-blind": (
        "viewsonic",
        "generic",
        {"two_state": True, "ignored_power_is_acked": True},
    ),
    "stale": ("viewsonic", "generic", {"stale_report": 6}),
    "refusing-standby": ("viewsonic", "generic", {"standby_power_reply": "refuse"}),
    "zeros-standby": ("viewsonic", "generic", {"standby_power_reply": "zeros"}),
    "optoma-reads-off": (
        "optoma",
        "generic",
        {"reads_off_while_warming": True, "power_ack_delay": 10},
    ),
    "optoma-no-info": (
        "optoma",
        "generic",
        {"announces": False, "reads_off_while_warming": True},
    ),
    "optoma-ready": (
        "optoma",
        "generic",
        {"reads_off_while_warming": True, "sends_info24": True},
    ),
    "optoma-refusing-standby": ("optoma", "generic", {"standby_power_reply": "refuse"}),
    "optoma-off-is-2": ("optoma", "generic", {"off_value": "2"}),
    "pjlink-blind": (
        "pjlink",
        "generic",
        {"two_state": True, "ignored_power_is_acked": True},
    ),
    "optoma-console": (
        "optoma",
        "generic",
        {"console": True, "crlf": True, "stray": "F"},
    ),
}
every_dialect = pytest.mark.parametrize(
    ("brand", "model", "traits"), DIALECTS.values(), ids=DIALECTS
)
_DISTINCT = {name: it for name, it in DIALECTS.items() if it[1] not in ALIKE}
distinct_dialects = pytest.mark.parametrize(
    ("brand", "model", "traits"), _DISTINCT.values(), ids=_DISTINCT
)


def two_sources(brand):
    """Return two inputs that each of the brand's emulated models has."""
    others = {
        "benq": ("hdmi_2", "vga_1"),
        "pjlink": ("video_1", "rgb_1"),
        "epson": ("hdmi_1", "hdmi_2"),
        "sony": ("hdmi_1", "hdmi_2"),
    }
    return others.get(brand, ("composite", "vga_1"))


# Soon after a power-off, a unit may still be cooling. Where it might then acknowledge
# a power-on that it ignores, that takes another path than after a long standby.
_STANDBYS = {
    f"{name}-{standby}": (*dialect, standby)
    for name, dialect in _DISTINCT.items()
    for standby in ([0, 160] if dialect[0] in ("viewsonic", "pjlink") else [0])
}
short_and_long_standby = pytest.mark.parametrize(
    ("brand", "model", "traits", "standby"), _STANDBYS.values(), ids=_STANDBYS
)


@short_and_long_standby
async def test_off_while_warming_then_on_while_cooling(
    add, brand, model, traits, standby
):
    rig = await add(brand, model, power="off", **traits)
    await asyncio.sleep(standby)
    player = rig.history()

    await rig.call("turn_on")
    await rig.call("turn_off")
    assert [r.power for r in rig.sent("power_off") if r.accepted] == ["on"]
    await rig.call("turn_on")
    await rig.call("select_source", source=(vga := two_sources(brand)[1]))
    await asyncio.sleep(200)

    assert (rig.unit.power, rig.state("power_state")) == ("on", "on")
    assert rig.unit.settings["source"] == vga
    assert player == ["off", "on", "off", "on"]
    assert rig.unit.hazards == []


@every_dialect
async def test_the_remote_changes_the_player_once_each_way(add, brand, model, traits):
    rig = await add(brand, model, power="off", **traits)
    player = rig.history()
    for _ in range(2):
        await rig.between_polls()
        rig.unit.press_power()
        await asyncio.sleep(200)
    assert player == ["off", "on", "off"]
    assert rig.state("power_state") == "off"
    assert rig.unit.hazards == []


@every_dialect
async def test_turn_on_after_the_remote_switched_off(add, brand, model, traits):
    rig = await add(brand, model, **traits)
    rig.unit.press_power()
    await rig.call("turn_on")
    await rig.call("select_source", source=(vga := two_sources(brand)[1]))
    assert (rig.unit.power, rig.unit.settings["source"]) == ("on", vga)


@pytest.mark.parametrize("last", ["turn_on", "turn_off"])
@pytest.mark.parametrize("pause", [0, 0.03, 0.3, 3])
@pytest.mark.parametrize(("brand", "model"), BRANDS)
async def test_the_newest_power_request_wins(add, brand, model, pause, last):
    rig = await add(brand, model, power="off")
    calls = []
    for service in ("turn_on", "turn_off", last):
        calls.append(rig.start(service))
        await asyncio.sleep(pause)
    await asyncio.gather(*calls)
    await asyncio.sleep(100)
    assert rig.unit.power == rig.state() == last.removeprefix("turn_")
    assert len(rig.sent("power_on")) <= 1


@short_and_long_standby
async def test_the_power_state_never_steps_back(add, brand, model, traits, standby):
    rig = await add(brand, model, power="off", **traits)
    await asyncio.sleep(standby)
    states = rig.history("power_state")
    for service in ("turn_on", "turn_off"):
        await rig.call(service)
        await asyncio.sleep(160)
    # A unit that reports only on and off may skip a transition.
    cycle = ["off", "warming", "on", "cooling", "off"]
    hides = rig.unit.traits.two_state
    assert states == [state for state in cycle if state in states or not hides]


async def test_power_is_read_every_second_in_a_transition(add):
    rig = await add(power="off")
    await rig.call("turn_on")
    rig.unit.log.clear()
    await asyncio.sleep(20)
    assert len(rig.sent("power_query")) == 20


@pytest.mark.parametrize(("power", "service"), [("on", "turn_on"), ("off", "turn_off")])
@pytest.mark.parametrize(("brand", "model"), EVERY_BRAND)
async def test_no_command_when_already_there(add, brand, model, power, service):
    rig = await add(brand, model, power=power)
    await rig.call(service)
    assert rig.sent("power_query")
    assert rig.sent("power_on", "power_off") == []


@pytest.mark.parametrize(("brand", "model"), [*BRANDS, ("dell", "mp_series")])
async def test_a_lost_acknowledgement_of_power_on(add, brand, model):
    rig = await add(brand, model, power="off")
    rig.unit.faults.add("lose", request="power_on")
    await rig.call("turn_on")
    assert rig.state() == "on"
    assert len(rig.sent("power_on")) == 1


@pytest.mark.parametrize(
    ("fault", "cause"), [("refuse", "refused"), ("ignore", "no_reply")]
)
@pytest.mark.parametrize(("power", "service"), [("off", "turn_on"), ("on", "turn_off")])
async def test_a_power_command_that_never_works(add, power, service, fault, cause):
    rig = await add(power=power)
    await asyncio.sleep(200)
    player = rig.history()
    rig.unit.faults.add(fault, request=service.replace("turn", "power"), times=None)
    with fails(cause, setting="power"):
        await rig.call(service)
    assert player == [power]


async def test_a_cool_down_that_never_ends_meets_the_deadline(add):
    rig = await add(cool_down=1000)
    await rig.call("turn_off")
    started = now()
    with fails("timed_out", setting="power"):
        await rig.call("turn_on")
    assert now() - started == pytest.approx(600, abs=1)


async def test_one_odd_power_reply_changes_nothing(add):
    rig = await add()
    states = rig.history("power_state")
    cooling = bytes.fromhex("05 14 00 03 00 00 00 03 1A")
    rig.unit.faults.add("replace", request="power_query", data=cooling)
    await asyncio.sleep(20)
    assert rig.unit.faults.pending == []
    assert states == ["on"]


async def test_x100_is_left_alone_after_mains_returns(add):
    rig = await add("viewsonic", "x100_4k", link="serial")
    rig.unit.cut_mains()
    await rig.shows("projector", "unavailable", within=30)
    rig.unit.restore_mains()
    await until(lambda: rig.state() != "unavailable", 10)

    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
    assert (rig.unit.hazards, rig.unit.locked) == ([], False)


async def test_silence_can_be_declared_standby(add):
    rig = await add(
        power="off", standby_power_reply="silent", options={"silent_standby": True}
    )
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_optoma_messages_show_at_once(add):
    rig = await add("optoma")
    for number, state in [(2, "cooling"), (0, "off"), (1, "warming"), (24, "on")]:
        rig.unit.announce(number)
        await rig.shows("power_state", state, within=0.05)


@distinct_dialects
@pytest.mark.parametrize("seed", [1, 2])
async def test_two_evenings_with_one_reply_in_five_lost(
    add, brand, model, traits, seed
):
    rig = await add(brand, model, power="off", **traits)
    player = rig.history()
    rig.unit.faults.add("lose", times=None, chance=0.2, seed=seed)
    for source in two_sources(brand):
        await rig.call("turn_on")
        await rig.call("select_source", source=source)
        assert rig.unit.settings["source"] == source
        await rig.call("turn_off")
    await asyncio.sleep(130)
    assert player == ["off", "on", "off", "on", "off"]
    assert (rig.unit.power, rig.unit.hazards) == ("off", [])


@distinct_dialects
@pytest.mark.parametrize(
    ("cancelled", "then"), [(True, "turn_on"), (True, "turn_off"), (False, "turn_off")]
)
async def test_a_power_on_that_nobody_waits_for_still_counts(
    add, brand, model, traits, cancelled, then
):
    rig = await add(brand, model, power="off", **traits)
    first = rig.start("turn_on")
    await rig.next_request("power_on")
    if cancelled:  # as a script in restart mode does
        first.cancel()
    await rig.call(then)
    await asyncio.sleep(170)
    assert rig.unit.power == rig.state() == then.removeprefix("turn_")
    assert len(rig.sent("power_on")) == 1


async def test_on_just_after_an_off_whose_acknowledgement_was_lost(add):
    rig = await add(stale_report=6)
    rig.unit.faults.add("lose", request="power_off")
    off = rig.start("turn_off")
    await asyncio.sleep(2)
    await rig.call("turn_on")
    await off
    await asyncio.sleep(150)
    assert rig.unit.power == "on"
    assert rig.sent_while_not_on() == []


async def test_an_empty_acknowledgement_after_a_reload_in_hidden_cooling(add):
    rig = await add(two_state=True, ignored_power_is_acked=True, cool_down=110)
    await rig.call("turn_off")
    await rig.reload()
    await rig.shows("projector", "off")
    player = rig.history()
    await rig.call("turn_on")
    await asyncio.sleep(170)
    assert (rig.unit.power, player) == ("on", ["off", "on"])


@pytest.mark.parametrize(("brand", "model", "command"), [
    ("dell", "7609wu", "BE EF 10 05 00 C6 FF 11 11 01 00 01"),
    ("optoma", "uhz68lv", "~0000 1"),
])  # fmt: skip
async def test_a_raw_power_on_keeps_the_models_timing(add, brand, model, command):
    rig = await add(brand, model, power="off")
    await rig.action("send_raw", command=command)
    await rig.shows("projector", "on")
    assert rig.unit.hazards == []


@pytest.mark.parametrize("how", ["raw", "key"])
async def test_other_ways_of_switching_off_stop_other_traffic_too(add, how):
    rig = await add()
    if how == "raw":
        await rig.action("send_raw", command="06 14 00 04 00 34 11 01 00 5E")
    else:
        await rig.call("send_command", "remote", command="power")
        await asyncio.sleep(3)  # as after `toggle`, a scene's setting is just replaced
    with fails("projector_off"):
        await rig.call("select_source", source="hdmi_2")
    assert rig.sent_while_not_on() == []


async def test_x100_shows_no_old_state_after_mains_returns(add):
    rig = await add("viewsonic", "x100_4k", link="serial")
    player = rig.history()
    rig.unit.cut_mains()
    await rig.shows("projector", "unavailable", within=30)
    rig.unit.restore_mains()
    await asyncio.sleep(90)
    assert player == ["on", "unavailable", "unknown", "off"]
    assert (rig.unit.hazards, rig.unit.locked) == ([], False)


async def test_x100_that_answers_the_source_read_in_standby(add):
    rig = await add("viewsonic", "x100_4k", power="off", standby_source_reply=True)
    player = rig.history()
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    await rig.call("turn_off")
    await asyncio.sleep(200)
    assert player == ["off", "on", "off"]


async def test_a_power_on_that_no_report_shows_yet_still_counts(add):
    rig = await add(power="off", stale_report=25)
    on = rig.start("turn_on")
    await asyncio.sleep(12)
    await rig.call("turn_off")
    await on
    await asyncio.sleep(100)
    assert rig.unit.power == rig.state() == "off"
