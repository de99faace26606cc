"""When a write counts as done, and reaching a target by steps."""

import asyncio

import pytest

from tests.rig import BRANDS, fails

every_brand = pytest.mark.parametrize(("brand", "model"), BRANDS)


@every_brand
async def test_only_the_written_setting_is_read_back(add, brand, model):
    rig = await add(brand, model, options={"poll_interval": 300})
    await rig.call("select_source", source="hdmi_2")
    await asyncio.sleep(10)
    assert [(r.kind, r.key) for r in rig.sent()] == [
        ("write", "source"),
        ("read", "source"),
    ]


@every_brand
async def test_a_refusal_that_changes_nothing_is_a_success(add, brand, model):
    rig = await add(brand, model, refuse_unchanged=True)
    await rig.call("select_source", source="hdmi_1")
    for _ in range(2):  # on Optoma and Dell it has no read
        await rig.call("select_option", "lamp_mode", option="eco")
    assert [r.accepted for r in rig.sent("write")] == [False, True, False]


@every_brand
@pytest.mark.parametrize(
    ("fault", "cause"), [("refuse", "refused"), ("ignore", "no_reply")]
)
@pytest.mark.parametrize(
    ("key", "option"), [("source", "hdmi_2"), ("lamp_mode", "eco")]
)
async def test_a_write_that_did_not_happen_is_an_error(
    add, brand, model, fault, cause, key, option
):
    rig = await add(brand, model)
    states = rig.history(key)
    rig.unit.faults.add(fault, request="write", times=None)
    with fails(cause, setting=key):
        await rig.call("select_option", key, option=option)
    assert len(states) == 1


@every_brand
@pytest.mark.parametrize(("fault", "writes"), [("lose", 1), ("ignore", 2)])
async def test_a_write_is_resent_only_if_it_did_not_take(
    add, brand, model, fault, writes
):
    rig = await add(brand, model)
    rig.unit.faults.add(fault, request="write")
    await rig.call("select_source", source="hdmi_2")
    assert rig.state("source") == rig.unit.settings["source"] == "hdmi_2"
    assert len(rig.sent("write")) == writes


async def test_another_code_read_back_for_the_same_option(add):
    rig = await add(read_codes={"lamp_mode": {"normal": 0x0B}})
    await rig.call("select_option", "lamp_mode", option="eco")
    await rig.call("select_option", "lamp_mode", option="normal")
    assert rig.state("lamp_mode") == "normal"


async def test_two_options_with_one_read_code_keep_the_written_name(add):
    rig = await add("optoma")
    await rig.call("select_source", source="dvi_a")
    await asyncio.sleep(12)
    assert rig.state("source") == "dvi_a"


@every_brand
async def test_a_key_is_never_resent(add, brand, model):
    rig = await add(brand, model)
    rig.unit.faults.add("lose", request="key")
    with fails("no_reply", setting="menu"):
        await rig.call("send_command", "remote", command=["menu", "down"])
    assert len(rig.sent("key")) == 1


@pytest.mark.parametrize(("brand", "model", "key", "target"), [
    ("viewsonic", "generic", "contrast", 30),
    ("viewsonic", "generic", "contrast", -50),
    ("viewsonic", "generic", "vertical_keystone", -4),
    ("dell", "7609wu", "vertical_keystone", -20),
])  # fmt: skip
@pytest.mark.parametrize("fault", [None, "lose", "ignore"])
async def test_a_stepped_level_never_overshoots(add, brand, model, key, target, fault):
    rig = await add(brand, model)
    if fault:
        rig.unit.faults.add(fault, request="step", every=4, times=None)
    await rig.call("set_value", key, value=target)
    assert rig.unit.settings[key] == int(rig.state(key)) == target
    assert sum(r.accepted for r in rig.sent("step")) == abs(target)


async def test_stepping_starts_from_where_the_remote_left_it(add):
    rig = await add()
    rig.unit.settings["contrast"] = 12
    await rig.call("set_value", "contrast", value=10)
    assert (rig.unit.settings["contrast"], len(rig.sent("step"))) == (10, 2)


async def test_stepping_stops_where_the_unit_does(add):
    rig = await add(ranges={"sharpness": (0, 15)})
    with fails("not_reached", setting="sharpness", value="15"):
        await rig.call("set_value", "sharpness", value=31)
    assert rig.state("sharpness") == "15"


@pytest.mark.parametrize(
    ("fault", "cause"), [("refuse", "refused"), ("ignore", "no_reply")]
)
async def test_steps_that_never_work(add, fault, cause):
    rig = await add()
    rig.unit.faults.add(fault, request="step", times=None)
    with fails(cause, setting="contrast"):
        await rig.call("set_value", "contrast", value=9)
    assert len(rig.sent("step")) <= 3


@pytest.mark.parametrize("target", [20, 21])
async def test_a_unit_that_moves_two_per_step(add, target):
    rig = await add()

    def once_more(record):
        if record.kind == "step":
            rig.unit.settings["contrast"] += 1

    rig.unit.on_request = once_more
    if target % 2:
        with fails("not_reached", value="20"):
            await rig.call("set_value", "contrast", value=target)
    else:
        await rig.call("set_value", "contrast", value=target)
    assert (rig.unit.settings["contrast"], len(rig.sent("step"))) == (20, 10)


async def test_commands_and_a_new_target_get_in_between_steps(add):
    rig = await add()
    first = rig.start("set_value", "contrast", value=50)
    await asyncio.sleep(1)
    await rig.call("turn_on", "mute")
    assert rig.unit.settings["mute"]
    assert rig.unit.settings["contrast"] < 15

    await rig.call("set_value", "contrast", value=-5)
    await first
    assert rig.unit.settings["contrast"] == -5
    assert len(rig.sent("step")) < 40


@pytest.mark.parametrize("fault", [None, "lose", "ignore"])
async def test_a_cycled_choice_reaches_its_target(add, fault):
    rig = await add("dell", "7609wu")
    if fault:
        rig.unit.faults.add(fault, request="step")
    await rig.call("select_option", "color_mode", option="srgb")
    assert rig.unit.settings["color_mode"] == rig.state("color_mode") == "srgb"
    assert sum(r.accepted for r in rig.sent("step")) == 3


async def test_a_cycled_choice_that_skips_the_target_ends_where_it_began(add):
    rig = await add("dell", "7609wu")

    def skip_movie(record):
        if rig.unit.settings["color_mode"] == "movie":
            rig.unit.settings["color_mode"] = "srgb"

    rig.unit.on_request = skip_movie
    with fails("not_reached", value="presentation"):
        await rig.call("select_option", "color_mode", option="movie")


async def test_a_cycled_choice_that_is_refused(add):
    rig = await add("dell", "7609wu")
    rig.unit.faults.add("refuse", request="step", times=None)
    with fails("refused", setting="color_mode"):
        await rig.call("select_option", "color_mode", option="movie")


@pytest.mark.parametrize("model", ["7609wu", "mp_series"])
async def test_a_mute_that_toggles_is_not_inverted(add, model):
    rig = await add("dell", model, mute_toggles=True)
    for muted in (True, True, False, False, True):
        await rig.call("volume_mute", is_volume_muted=muted)
        assert rig.unit.settings["mute"] is muted


@every_brand
async def test_volume_steps_stay_within_the_maximum(add, brand, model):
    rig = await add(brand, model, options={"max_volume": 8})
    await rig.call("volume_set", volume_level=0.75)
    for _ in range(4):
        await rig.call("volume_up")
    assert (rig.unit.settings["volume"], rig.attributes()["volume_level"]) == (8, 1)
    await rig.call("volume_down")
    assert rig.unit.settings["volume"] == int(rig.state("volume")) == 7


async def test_a_volume_step_from_an_unknown_level(add):
    rig = await add("optoma")
    before = rig.unit.settings["volume"]
    await rig.call("volume_down")
    assert (rig.unit.settings["volume"], rig.state("volume")) == (before - 1, "unknown")


async def test_a_volume_step_with_a_lost_acknowledgement_is_one_step(add):
    rig = await add()
    rig.unit.faults.add("lose", request="step")
    await rig.call("volume_up")
    assert rig.unit.settings["volume"] == 11


async def test_a_volume_step_from_an_assumed_top_is_still_sent(add):
    rig = await add("optoma")
    await rig.call("volume_set", volume_level=1)
    rig.unit.settings["volume"] = 2
    await rig.call("volume_up")
    assert rig.unit.settings["volume"] == 3


@pytest.mark.parametrize(("assumed", "end"), [(7, 2), (8, 1)])
async def test_volume_up_does_not_jump_to_an_assumed_level(add, assumed, end):
    rig = await add("optoma", options={"max_volume": 8})
    await rig.set("volume", assumed)
    rig.unit.settings["volume"] = 1
    await rig.call("volume_up")
    assert rig.unit.settings["volume"] == end


async def test_off_is_sent_although_it_is_assumed(add):
    rig = await add("dell", "mp_series", mute_toggles=False)
    await rig.call("turn_off", "mute")
    rig.unit.settings["mute"] = True
    await rig.call("turn_off", "mute")
    assert rig.unit.settings["mute"] is False


async def test_an_assumed_value_is_forgotten_when_the_outcome_is_unknown(add):
    rig = await add("optoma", refuse_unchanged=True)
    await rig.call("select_option", "lamp_mode", option="eco")
    rig.unit.faults.add("lose", key="lamp_mode")
    with fails("no_reply"):  # the second try is refused, and nothing tells why
        await rig.call("select_option", "lamp_mode", option="normal")
    assert rig.state("lamp_mode") == "unknown"

    await rig.call("select_option", "lamp_mode", option="eco")
    call = rig.start("select_option", "lamp_mode", option="normal")
    await rig.next_request("write")
    call.cancel()
    await rig.shows("lamp_mode", "unknown", within=1)


async def test_stepping_stops_when_it_moves_away_from_the_target(add):
    rig = await add()

    def backwards(record):
        if record.kind == "step":
            rig.unit.settings["contrast"] -= 2

    rig.unit.on_request = backwards
    with fails("not_reached", value="-1"):
        await rig.call("set_value", "contrast", value=9)
    assert len(rig.sent("step")) == 1
