"""The option `codes`: the owner corrects or adds an option of any list."""

import asyncio

from homeassistant.setup import async_setup_component
import pytest

from tests.rig import fails

from .flow import configure, suggested
from .home import logged


def rows(*texts):
    return [dict(zip(("setting", "option", "code"), it, strict=True)) for it in texts]


def written(rig):
    return [record.raw for record in rig.sent("write")]


async def test_the_colour_modes_of_a_px747_4k(add):
    """Its 01 is Standard and its 04 is User 1. The emulator has the spec's names."""
    rig = await add(options={"choices": {"color_mode": ["bright", "movie"]}})
    codes = rows(("color_mode", "Standard", "01"), ("Farbmodus", " Mine 1 ", "0x04"))
    await configure(
        rig, {"codes": codes, "choices": {"color_mode": ["bright", "movie"]}}
    )
    assert rig.entry.options["codes"] == rows(
        ("color_mode", "standard", "01"), ("color_mode", "Mine 1", "0x04")
    )
    for option, shown in [("Standard", "standard"), ("mine1", "Mine 1")]:
        await rig.call("select_option", "color_mode", option=option)
        assert rig.state("color_mode") == shown
    assert written(rig) == [
        bytes.fromhex("06 14 00 04 00 34 12 0B 01 6A"),
        bytes.fromhex("06 14 00 04 00 34 12 0B 04 6D"),
    ]
    # Movie's code would now set Standard, so it is no longer offered or sent.
    assert rig.attributes("color_mode")["options"] == ["bright", "standard", "Mine 1"]
    with fails("option_read_only"):
        await rig.set("color_mode", "movie")
    rig.unit.settings["color_mode"] = "movie"
    await rig.shows("color_mode", "standard", 120)


@pytest.mark.parametrize(("brand", "its_name", "code", "sent"), [
    ("optoma", "bright", "2/4", b"~0020 2\r"),
    ("viewsonic", "brightest", "0/4", bytes.fromhex("06 14 00 04 00 34 12 0B 00 69")),
])  # fmt: skip
async def test_a_mode_that_reads_as_another(add, brand, its_name, code, sent):
    """An Optoma EH300's Bright is written as 2, and read as 4."""
    rig = await add(brand, read_codes={"color_mode": {its_name: 4}})
    with fails("not_applied"):
        await rig.set("color_mode", "bright")
    await configure(rig, {"codes": rows(("color_mode", "Hell", code))})
    await rig.set("color_mode", "presentation")
    rig.unit.log.clear()
    await rig.set("color_mode", "bright")
    assert (written(rig), rig.state("color_mode")) == ([sent], "bright")


@pytest.mark.parametrize(("brand", "its_code", "code", "sent"), [
    ("optoma", (70, 71), "70 / 71", b"~0020 70\r"),
    ("epson", "5A", "5a", b"CMODE 5A\r"),
    ("benq", "mine", "MINE", b"*appmod=mine#"),
    ("sony", "mine", "MINE", b'picture_mode "mine"'),
])  # fmt: skip
async def test_an_added_option_fits_in_a_scene(hass, add, brand, its_code, code, sent):
    options = {"codes": rows(("color_mode", "Late Show", code))}
    extra = {"color_mode": {"late": its_code}}
    rig = await add(brand, options=options, extra_options=extra)
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    entities = {rig.entity_id("color_mode"): "Late Show"}
    await hass.services.async_call("scene", "apply", {"entities": entities}, True)
    assert [sent in raw for raw in written(rig)] == [True]
    await rig.reload()
    await asyncio.sleep(30)
    assert rig.state("color_mode") == await rig.get("color_mode") == "Late Show"


async def test_an_added_source_outlasts_the_units_own_list(add):
    codes = rows(("source", "Dock", "A0"))
    rig = await add("epson", "ls12000")
    await configure(rig, {"codes": codes, "sources": ["hdmi_1"]})
    assert rig.entry.options["sources"] == ["hdmi_1", "Dock"]
    await rig.call("select_source", source="dock")
    assert (written(rig), rig.state("source")) == ([b"SOURCE A0\r"], "Dock")
    assert rig.attributes()["source_list"] == ["hdmi_1", "Dock"]


async def test_a_memorys_button_follows_its_code(add):
    codes = rows(("lens_position", "memory_1", "03"))
    rig = await add("epson", "ls12000", options={"codes": codes})
    await rig.call("press", "lens_memory_apply_1")
    assert b"POPLP 03\r" in [record.raw for record in rig.sent()]


async def test_the_form_says_what_each_list_reports(hass, add):
    rig = await add(options={"poll_interval": 300})
    rig.unit.settings["color_mode"] = "dicom"
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    fields = form["data_schema"].schema["codes"].serialize()["selector"]["object"]
    offered = fields["fields"]["setting"]["selector"]["select"]["options"]
    assert {"value": "color_mode", "label": "Color mode (reports 0x0A now)"} in offered


GOOD = ("color_mode", "Mine", "30")


@pytest.mark.parametrize(("row", "words"), [
    (("color_mode", " ", "31"), '"" cannot be a name'),
    (("color_mode", "unknown", "31"), '"unknown" cannot be a name'),
    (("color_mode", "MINE", "31"), "Mine already has a code for Color mode"),
    (("source", "HDMI 1", "31"), "HDMI 1 already has a code for Source"),
    (("color_mode", "Kino", "1FF"), '"1FF" as the Color mode code of Movie'),
    (("color_mode", "Movie", "0x30"), "you gave it to another option too"),
    (("source", "Dock", "01"), "to this projector it is another command"),
    (("volume", "Loud", "31"), "volume is no list with codes"),
])  # fmt: skip
async def test_a_bad_row_is_named_and_nothing_is_lost(add, row, words):
    rig = await add("dell", "7609wu", power="off")
    typed = {"source_codes": {"hdmi_1": "50"}, "codes": rows(GOOD, row)}
    result = await configure(rig, typed)
    assert result["errors"] == {"codes": "bad_row"}
    title = result["description_placeholders"]["not_saved"]
    assert "Codes: Row 2: " in title
    assert words in title
    assert (suggested(result), rig.entry.options) == (typed, {})


async def test_rows_for_another_profile_are_left_out(hass, add, caplog):
    options = {
        "codes": [
            *rows(("no_such", "a", "1"), ("color_mode", "Mine", "0x1A")),
            {"setting": "color_mode"},
            *rows(("color_mode", "Night", "2")),
        ],
        "commands": [{"name": "Zoom in", "command": "ZOOM INC"}],
    }
    rig = await add("optoma", options=options)
    assert "Night" in rig.attributes("color_mode")["options"]
    assert "command_zoom_in" not in rig.entities
    assert ["is ignored" in line for line in logged(caplog)] == [True] * 4
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert (await configure(rig, suggested(form)))["errors"] == {"codes": "bad_row"}
