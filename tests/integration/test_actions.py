"""The integration's own actions, the remote, and the message."""

import asyncio

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers.selector import selector
from homeassistant.helpers.service import async_get_cached_service_description
import pytest

from tests.rig import BRANDS, CHANGING_KINDS, DOMAIN, fails, until

from .home import run, step


@pytest.mark.parametrize(
    ("key", "typed", "stored", "shown"),
    [
        ("language", "German", "german", "german"),
        ("Lamp Mode", " ECO ", "eco", "eco"),
        ("aspect-ratio", "16:9", "16_9", "16_9"),
        ("source", "HDMI 2", "hdmi_2", "hdmi_2"),
        ("red_gain", " 53 ", 53, 53),
        ("volume", 3.0, 3, 3),
        ("blank", "On", True, True),
        ("blank", True, True, True),
        ("three_d_format", False, None, "off"),
    ],
)
async def test_set_and_get_any_setting(add, key, typed, stored, shown):
    rig = await add()
    await rig.set(key, typed)
    response = await rig.action("get_setting", respond=True, key=key)
    assert (response["value"], response["assumed"]) == (shown, False)
    assert rig.unit.settings.get(response["key"]) == stored


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("warp_drive", 1, "unknown_setting"),
        ("factory_reset", "on", "unknown_setting"),
        ("source", "hdmi", "unknown_option"),
        ("lamp_mode", "turbo", "unknown_option"),
        ("brightness", 51, "out_of_range"),
        ("brightness", "1.5", "not_a_whole_number"),
        ("brightness", "inf", "not_a_whole_number"),
        ("brightness", "1\r~00112 1", "not_a_whole_number"),
        ("mute", "maybe", "not_on_or_off"),
        ("lamp_hours", 0, "read_only"),
        ("resync", "off", "takes_no_value"),
        ("message", "a\r~00112 1", "text_character"),
        ("message", "a\nb", "text_character"),
        ("message", "~00112 1", "text_character"),
        ("message", "Grüße", "text_character"),
        ("message", "  ", "text_empty"),
        ("message", "x" * 18, "text_too_long"),
        ("input_name_hdmi_1", "x" * 11, "text_too_long"),
        ("input_name_hdmi_1", "00112 1", "text_like_command"),
        ("security_toggle", "12", "not_digits"),
        ("security", "on", "pin_required"),
    ],
)
async def test_bad_input_is_named_and_sends_nothing(add, key, value, cause):
    rig = await add("optoma", wait=False)
    with fails(cause, setting=key) as caught:
        await rig.set(key, value)
    assert isinstance(caught.value, ServiceValidationError)
    assert rig.sent(*CHANGING_KINDS) == []


@pytest.mark.parametrize(("link", "length"), [("network", 17), ("serial", 30)])
async def test_the_longest_message(add, link, length):
    rig = await add("optoma", link=link)
    await rig.call("send_message", "message", message="x" * length)
    assert rig.unit.settings["message"] == "x" * length
    with fails("text_too_long", limit=str(length)):
        await rig.call("send_message", "message", message="x" * (length + 1))


async def test_a_mistyped_key_gets_suggestions(add):
    rig = await add(wait=False)
    with fails("unknown_setting") as caught:
        await rig.get("lamp_huors")
    assert caught.value.translation_placeholders["options"].startswith("lamp_hours, ")


async def test_getting_what_cannot_be_read(add):
    rig = await add("optoma")
    await rig.set("volume", 4)
    for key, value in [("volume", 4), ("lamp_mode", None)]:
        response = await rig.action("get_setting", respond=True, key=key)
        assert response == {"key": key, "value": value, "assumed": True}
    with fails("write_only"):
        await rig.get("resync")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("refuse", "refused"), ("lose", "no_reply"), ("empty", "no_value")],
)
async def test_a_read_that_fails_is_an_error_not_the_last_value(add, fault, cause):
    rig = await add()
    rig.unit.faults.add(fault, key="contrast", times=None)
    with fails(cause, setting="contrast"):
        await rig.get("contrast")


async def test_a_button_and_the_same_by_action(add):
    rig = await add("optoma")
    await rig.call("press", "resync")
    await rig.action("set_setting", key="resync")
    assert [r.raw for r in rig.sent(*CHANGING_KINDS)] == [b"~0001 1\r"] * 2


@pytest.mark.parametrize(("brand", "model"), BRANDS)
async def test_the_remote(add, brand, model):
    rig = await add(brand, model, power="off")
    await rig.call("turn_on", "remote")
    await rig.call(
        "send_command", "remote", command=["Menu", "DOWN "], num_repeats=2, delay_secs=1
    )
    keys = [record for record in rig.sent("key") if record.accepted]
    assert [r.raw for r in keys[:2]] == [r.raw for r in keys[2:]]
    assert keys[0].value == "menu"
    assert keys[1].time - keys[0].time >= 1

    rig.unit.log.clear()
    with fails("unknown_key", value="warp"):
        await rig.call("send_command", "remote", command=["menu", "warp"])
    assert rig.sent("key") == []
    await rig.call("turn_off", "remote")
    assert (rig.state("remote"), rig.unit.power) == ("off", "cooling")


async def test_keys_go_out_at_cores_default_delay(add):
    rig = await add()
    for delay, is_slow in [({}, True), ({"delay_secs": 0}, False)]:
        rig.unit.log.clear()
        await rig.call("send_command", "remote", command=["menu", "down"], **delay)
        first, second = rig.sent("key")
        assert (second.time - first.time >= 0.4) is is_slow


@pytest.mark.parametrize(
    ("brand", "model", "command", "outcome", "reply"),
    [
        (
            "viewsonic",
            "generic",
            "07 14 00 05 00 34 00 00 13 01 61",
            "value",
            "05 14 00 03 00 00 00 03 1A",
        ),
        (
            "viewsonic",
            "generic",
            "0x06,0x14,0x00,0x04,0x00,0x34,0x13,0x01,0x07,0x67",
            "accepted",
            "03 14 00 00 00 14",
        ),
        (
            "viewsonic",
            "generic",
            r"\07\14\00\05\00\34\00\00\7f\7f\4b",
            "refused",
            "00 14 00 00 00 14",
        ),
        ("optoma", "generic", " ~XX121 1\r", "value", "4F 6B 37 0D"),
        ("optoma", "generic", "12 15", "accepted", "50 0D"),
        ("dell", "7609wu", "beef100500da7f111101002f", "value", "00 2F B0 04"),
        ("dell", "7609wu", "BE EF 10 05 00 C7 BF 11 11 01 00 02", "accepted", "00"),
    ],
)
async def test_send_raw_returns_the_reply(add, brand, model, command, outcome, reply):
    rig = await add(brand, model)
    response = await rig.action("send_raw", respond=True, command=command)
    assert (response["outcome"], response["reply"]) == (outcome, reply)


async def test_send_raw_shows_a_reply_that_is_no_frame(add):
    rig = await add()
    response = await rig.action("send_raw", respond=True, command=b"AMX".hex())
    assert "Make=ViewSonic" in response["text"]


async def test_send_raw_without_a_response_still_reports_a_refusal(add):
    rig = await add("optoma")
    with fails("refused"):
        await rig.action("send_raw", command="999 1")


async def test_send_raw_in_standby_allows_only_power(add):
    rig = await add("optoma", power="off")
    assert (await rig.action("send_raw", respond=True, command="124 1"))[
        "text"
    ] == "Ok0"
    with fails("projector_off"):
        await rig.action("send_raw", command="121 1")
    assert rig.sent_while_not_on() == []


@pytest.mark.parametrize(
    ("brand", "command", "cause"),
    [
        ("viewsonic", "06 1", "raw_not_hex"),
        ("viewsonic", "", "raw_not_hex"),
        ("viewsonic", "00" * 65, "raw_too_long"),
        ("optoma", "12 1\r~00112 1", "raw_not_one_command"),
        ("optoma", "12 1 ~00112 1", "raw_not_one_command"),
        ("optoma", "~0087 3", "raw_hazard"),
    ],
)
async def test_bad_raw_commands(add, brand, command, cause):
    rig = await add(brand)
    with fails(cause):
        await rig.action("send_raw", command=command)
    await asyncio.sleep(5)
    assert {record.kind for record in rig.sent()} == {"power_query", "read"}


async def test_reset_needs_confirming(add):
    rig = await add()
    for confirm in ({}, {"confirm": False}):
        with fails("confirm_required"):
            await rig.action("reset", what="lamp_hours", **confirm)
    with fails("unknown_reset"):
        await rig.action("reset", what="universe", confirm=True)
    assert rig.sent("reset") == []
    await rig.action("reset", what="Lamp hours", confirm=True)
    await rig.shows("lamp_hours", "0", within=30)


async def test_factory_reset_with_reboot(add):
    rig = await add("viewsonic", "lsc_catalog")
    await rig.call("set_value", "volume", value=3)
    await rig.action("reset", what="factory", confirm=True, reboot=True)
    kinds = [r.kind for r in rig.sent("reset", "power_off", "power_on")]
    assert kinds == ["reset", "power_off", "power_on"]
    await until(lambda: rig.state("volume") == "10", 60)


async def test_a_factory_reset_forgets_assumed_values(add):
    rig = await add("optoma")
    await rig.call("select_option", "lamp_mode", option="eco")
    await rig.action("reset", what="factory", confirm=True)
    assert rig.state("lamp_mode") == "unknown"


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("reset", {"what": "factory", "confirm": True}),
        ("send_raw", {"command": "00"}),
    ],
)
async def test_only_administrators_may(hass, add, name, data):
    rig = await add()
    await hass.auth.async_create_user("Owner")
    user = await hass.auth.async_create_user("Guest", group_ids=["system-users"])
    context = Context(user_id=user.id)
    with pytest.raises(Unauthorized):
        await rig.action(name, context=context, **data)
    await rig.action("set_setting", context=context, key="mute", value="on")
    assert [r.key for r in rig.sent(*CHANGING_KINDS, "junk")] == ["mute"]


@pytest.fixture
async def users(hass):
    """Return the contexts of an administrator and of a guest."""
    owner = await hass.auth.async_create_user("Owner")
    guest = await hass.auth.async_create_user("Guest", group_ids=["system-users"])
    return Context(user_id=owner.id), Context(user_id=guest.id)


@pytest.mark.parametrize(
    ("key", "value"),
    [("Projector ID", 3), ("keypad_lock", "on"), ("security_toggle", "1234")],
)
async def test_a_guest_cannot_lock_the_owner_out(add, users, key, value):
    rig = await add("optoma")
    with fails("needs_admin") as caught:
        await rig.action("set_setting", context=users[1], key=key, value=value)
    assert isinstance(caught.value, Unauthorized)
    assert "Only an administrator" in str(caught.value)
    assert rig.sent(*CHANGING_KINDS) == []


async def test_nor_by_an_entity_which_others_still_can_use(hass, add, users):
    rig = await add("optoma")
    await rig.enable("keypad_lock")
    owner, guest = users
    toggle = {
        on: step(f"switch.turn_{on}", rig.entity_id("keypad_lock"))
        for on in ("on", "off")
    }
    with fails("needs_admin", setting="keypad_lock"):
        await run(hass, toggle["on"], context=guest)
    assert rig.sent(*CHANGING_KINDS) == []

    for context in (owner, Context()):  # an automation has no user
        await rig.action("set_setting", context=context, key="keypad_lock", value="on")
        assert rig.unit.settings["keypad_lock"]
        await run(hass, toggle["off"], context=context)
        assert not rig.unit.settings["keypad_lock"]


async def test_the_editor_lists_the_keys_of_the_users_projectors(hass, add):
    def offered(action, field):
        fields = async_get_cached_service_description(hass, DOMAIN, action)["fields"]
        picker = selector(fields[field]["selector"])
        assert picker("Typed text") == "Typed text"
        return set(picker.config["options"])

    await add("viewsonic", wait=False)
    some = {"language", "lamp_hours", "resync", "message"}
    assert some & offered("get_setting", "key") == {"language", "lamp_hours"}
    assert some & offered("set_setting", "key") == {"language", "resync"}
    resets = offered("reset", "what")
    assert "lamp_hours" in resets
    await add("optoma", wait=False)
    assert "message" in offered("set_setting", "key")
    assert resets < offered("reset", "what")


async def test_an_echo_is_no_answer_to_send_raw(add):
    rig = await add("optoma", console=True)
    rig.unit.faults.add("ignore", request="write")
    with fails("no_reply"):
        await rig.action("send_raw", command="12 15")
