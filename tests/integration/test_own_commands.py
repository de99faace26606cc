"""The owner's own commands: the option `commands`, and `send_raw`'s value."""

import asyncio
import logging

from homeassistant.core import Context
import pytest

from projector_emulator import create
from tests.rig import CHANGING_KINDS, fails

from .flow import configure, suggested
from .test_diagnostics import download, spellings

BLANK = "06 14 00 04 00 34 12 09 01 68"  # on a ViewSonic
MENU = "BE EF 10 05 00 C7 BF 11 11 01 00 02"  # on a Dell


def rows(*pairs):
    return [{"name": name, "command": command} for name, command in pairs]


def changes(rig):
    return [record.raw for record in rig.sent(*CHANGING_KINDS)]


@pytest.mark.parametrize(("brand", "model", "command", "sent"), [
    ("viewsonic", "generic", BLANK[:-3], bytes.fromhex(BLANK)),
    ("dell", "7609wu", "BEEF100500 1111010002", bytes.fromhex(MENU)),
    ("optoma", "generic", "~XX02 1", b"~0002 1\r"),
    ("acer", "generic", "IR 8", b"* 0 IR 008"),
    ("pjlink", "generic", "frez 1", b"%2FREZ 1"),
])  # fmt: skip
async def test_a_command_is_held_and_is_a_button_and_a_key(
    hass, add, brand, model, command, sent
):
    rig = await add(brand, model, power="off")
    await configure(rig, {"commands": rows(("Mein Übergang", command))})
    await rig.shows("projector", "off")
    await rig.call("turn_on")
    await hass.auth.async_create_user("Owner")
    guest = await hass.auth.async_create_user("Guest", group_ids=["system-users"])
    button = {"entity_id": rig.entity_id("command_mein_ubergang")}
    await hass.services.async_call(
        "button", "press", button, True, Context(user_id=guest.id)
    )
    assert rig.unit.power == "on"
    assert sent in changes(rig)[-1]
    rig.unit.log.clear()
    await rig.call("send_command", "remote", command=["mein übergang"] * 2)
    assert [sent in raw for raw in changes(rig)] == [True, True]


@pytest.mark.parametrize(("brand", "model", "command", "cause"), [
    ("optoma", "generic", "999 1", "refused"),
    ("dell", "7609wu", "BE EF 10 05 00 00 00 11 11 01 00 FD", "refused"),
    ("acer", "generic", "IR 999", "refused"),
    ("pjlink", "generic", "ABCD 1", "unsupported"),
    ("pjlink", "generic", "INPT 59", "raw_unlisted_input"),
])  # fmt: skip
async def test_a_refused_command_fails(add, brand, model, command, cause):
    rig = await add(brand, model, options={"commands": rows(("Zoom in", command))})
    with fails(cause, subject="Zoom in"):
        await rig.call("press", "command_zoom_in")
    with fails(cause):
        await rig.call("send_command", "remote", command="zoom_in")


async def test_a_power_command_keeps_the_safety_waits(add):
    unit = create("benq", "th685", power="off", warm_up=39, cool_down=59)
    commands = rows(("Start", "pow=on"), ("Stop", "*POW=OFF#"))
    rig = await add("benq", unit=unit, options={"commands": commands})
    for key, power in [("start", "warming"), ("stop", "cooling"), ("start", "warming")]:
        await rig.call("press", f"command_{key}")
        assert unit.power == power
    assert unit.hazards == []


async def test_renaming_or_removing_a_row_leaves_no_entity(hass, add):
    rig = await add("pjlink", power="off")
    before = set(rig.entities)
    await configure(rig, {"commands": rows(("Zoom +", "ZOOM 1"), ("Zoom -", "ZOOM 0"))})
    assert {"command_zoom_plus", "command_zoom_minus", "remote"} <= set(rig.entities)
    old = rig.entity_id("command_zoom_plus")
    await configure(rig, {"commands": rows(("Wide", "ZOOM 1"))})
    assert set(rig.entities) == before | {"command_wide", "remote"}
    assert hass.states.get(old) is None
    await configure(rig, {})
    assert set(rig.entities) == before


async def test_its_text_stays_out_of_the_diagnostics(add, caplog):
    caplog.set_level(logging.DEBUG, "custom_components")
    options = {"commands": rows(("Greet", "210 Hush4711"))}
    rig = await add("optoma", console=True, options=options)
    await rig.call("press", "command_greet")
    await asyncio.sleep(10)
    assert b"~00210 Hush4711\r" in [record.raw for record in rig.sent()]
    own_log = [r.getMessage() for r in caplog.records if r.name.startswith("custom")]
    text = await download(rig) + "".join(own_log)
    assert [it for it in spellings("Hush4711") if it in text] == []


@pytest.mark.parametrize(("brand", "bad", "words"), [
    ("viewsonic", [("", BLANK)], 'Row 2: "" cannot be a name'),
    ("viewsonic", [("scharfe", BLANK)], '"scharfe" cannot be told from "Schärfe"'),
    ("viewsonic", [("OK", BLANK)], '"OK" already stands for the remote\'s key enter'),
    ("viewsonic", [("Two", BLANK + BLANK)], 'Row 2: Cannot run "Two": give'),
    ("viewsonic", [("Cut", BLANK[:-6])], 'Row 2: Cannot run "Cut": give exactly one'),
    ("viewsonic", [("Typo", BLANK[:-1] + "9")], "checksum of this frame would be 68"),
    ("viewsonic", [(f"C{n}", BLANK) for n in range(32)], "Row 33: "),
    ("dell", [("Two", MENU * 2)], "give exactly one whole frame"),
    ("dell", [("Typo", "BEEF100500C7BE1111010002")], "would be C7 BF"),
    ("optoma", [("Two", "02 1 ~XX02 0")], 'Row 2: Cannot run "Two": give exactly one'),
    ("epson", [("Power", "KEY 01")], "already stands for the remote's key power"),
])  # fmt: skip
async def test_a_bad_row_is_named_and_nothing_is_lost(add, brand, bad, words):
    rig = await add(brand, "7609wu" if brand == "dell" else "generic", power="off")
    good = {"viewsonic": BLANK, "dell": "BEEF1005001111010002"}.get(brand, "02 1")
    typed = {"commands": rows(("Schärfe", good), *bad)}
    result = await configure(rig, typed)
    assert result["errors"] == {"commands": "bad_row"}
    assert words in result["description_placeholders"]["not_saved"]
    assert (suggested(result), rig.entry.options) == (typed, {})


@pytest.mark.parametrize(("brand", "model", "command", "value"), [
    ("viewsonic", "generic", "07 14 00 05 00 34 00 00 13 01 61", 3),
    ("dell", "7609wu", "beef100500da7f111101002f", 1200),
    ("optoma", "generic", "121 1", "7"),
    ("optoma", "generic", "999 1", None),
    ("benq", "generic", "sour=?", "HDMI"),
    ("epson", "generic", "SOURCE?", "30"),
    ("pjlink", "generic", "POWR ?", "1"),
    ("sony", "generic", "input ?", "hdmi1"),
])  # fmt: skip
async def test_send_raw_gives_the_value(add, brand, model, command, value):
    rig = await add(brand, model)
    assert (await rig.action("send_raw", respond=True, command=command))[
        "value"
    ] == value
