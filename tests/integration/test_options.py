"""The options flow, and what each option does."""

import asyncio

import pytest

from tests.contract.test_stored import OPTIONS_1
from tests.rig import fails

from .flow import configure, suggested
from .home import SOCKET, logged

NAMES, CODES = "source_names", "source_codes"


async def test_listing_and_naming_inputs(add):
    rig = await add()
    names = {"hdmi_2": "  Apple  TV ", "vga_1": " "}
    await configure(rig, {"sources": ["hdmi_2", "usb_c"], "source_names": names})
    assert rig.entry.options == {
        "sources": ["hdmi_2", "usb_c"],
        "source_names": {"hdmi_2": "Apple TV"},
    }
    await rig.shows("projector", "on")
    # The current input is listed although it was not chosen.
    assert rig.attributes()["source_list"] == ["Apple TV", "usb_c", "hdmi_1"]

    await rig.call("select_option", "source", option="Apple TV")
    assert rig.attributes()["source"] == rig.state("source") == "Apple TV"
    assert rig.attributes("source")["options"] == ["Apple TV", "usb_c"]
    for typed, slug in [
        ("VGA 1", "vga_1"),
        ("apple tv", "hdmi_2"),
        ("hdmi1", "hdmi_1"),
        ("HDMI 2", "hdmi_2"),
        ("hdmi1", "hdmi_1"),
        ("hdmi_2", "hdmi_2"),
    ]:
        await rig.call("select_source", source=typed)
        assert rig.unit.settings["source"] == slug
    await rig.set("source", "hdmi_1")
    await rig.set("source", "apple tv")
    assert rig.unit.settings["source"] == "hdmi_2"
    with fails(
        "unknown_option", setting="source", value="Xbox", options="Apple TV, usb_c"
    ):
        await rig.call("select_source", source="Xbox")


async def test_maximum_volume_is_the_top_of_the_slider(add):
    rig = await add()
    await configure(rig, {"advanced": {"max_volume": 10}})
    await rig.call("volume_set", volume_level=0.5)
    assert (rig.unit.settings["volume"], rig.attributes("volume")["max"]) == (5, 10)
    for level, volume in [(0.29, 3), (0.71, 7)]:  # the nearest, up or down
        await rig.call("volume_set", volume_level=level)
        assert rig.unit.settings["volume"] == volume
    with fails("out_of_range", maximum="10"):
        await rig.set("volume", 11)

    await configure(rig, {})
    assert rig.attributes("volume")["max"] == 20


async def test_projector_id_and_pin(add):
    rig = await add("optoma", power="off", projector_id=7, pin="0042")
    await configure(rig, {"advanced": {"projector_id": 7, "pin": " 00 42 "}})
    await rig.call("turn_on")
    assert rig.sent("power_on")[0].raw == b"~0700 1 ~0042\r"


async def test_sources_and_waking_come_first_and_the_rest_is_folded(hass, add):
    rig = await add(options={"sources": ["hdmi_1", "from_another_model"]})
    result = await hass.config_entries.options.async_init(rig.entry.entry_id)
    form = result["data_schema"].schema
    assert [(name, getattr(f, "options", None)) for name, f in form.items()] == [
        ("sources", None),
        ("source_names", {"collapsed": True}),
        ("wake_with", None),
        ("socket_off_after", None),
        ("choices", {"collapsed": True}),
        ("source_codes", {"collapsed": True}),
        ("codes", None),
        ("commands", None),
        ("advanced", {"collapsed": True}),
    ]
    assert not {"pin", "projector_id"} & set(form["advanced"].schema.schema)
    assert suggested(result) == {"sources": ["hdmi_1"]}
    hidden = form["wake_with"].serialize()["selector"]["entity"]["exclude_entities"]
    assert rig.entity_id("mute") in hidden


async def test_submitting_the_form_unchanged_keeps_every_option(hass, add):
    options = OPTIONS_1 | {
        "wake_with": SOCKET,
        "socket_off_after": 5,
        "source_codes": {"hdmi_1": "1/5"},
    }
    rig = await add("optoma", power="off", options=options, projector_id=7)
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert (await configure(rig, suggested(form)))["type"] == "create_entry"
    assert rig.entry.options == options


@pytest.mark.parametrize(("fields", "place", "error"), [
    ({"advanced": {"pin": "123"}}, "advanced", "invalid_pin"),
    ({"advanced": {"pin": "1234\r~00112 1"}}, "advanced", "invalid_pin"),
    ({"advanced": {"pin": "१२३४"}}, "advanced", "invalid_pin"),
    ({NAMES: {"hdmi_1": "TV", "hdmi_2": "t.v."}}, NAMES, "duplicate_name"),
    ({NAMES: {"hdmi_1": "VGA 1"}}, NAMES, "duplicate_name"),
    ({NAMES: {"hdmi_1": "x" * 41}}, NAMES, "invalid_name"),
    ({NAMES: {"hdmi_1": "unavailable"}}, NAMES, "invalid_name"),
    ({CODES: {"hdmi_2": "one"}}, CODES, "code_invalid"),
    ({CODES: {"hdmi_2": "1/"}}, CODES, "code_invalid"),
    ({CODES: {"hdmi_2": "1\r~00112 1"}}, CODES, "code_invalid"),
    ({CODES: {"hdmi_1": "3", "hdmi_2": "3"}}, CODES, "code_twice"),
    ({"wake_with": "switch.cinema_mute"}, "wake_with", "own_entity"),
    ({"wake_with": "button.cinema_resync"}, "wake_with", "own_entity"),
    ({"wake_with": "light.ceiling"}, "wake_with", "cannot_wake"),
    ({"socket_off_after": 5}, "socket_off_after", "no_socket"),
    ({"socket_off_after": 5, "wake_with": "scene.ir"}, "socket_off_after", "no_socket"),
])  # fmt: skip
async def test_bad_options_are_named_and_nothing_typed_is_lost(
    add, fields, place, error
):
    rig = await add("optoma", power="off")
    typed = {"sources": ["vga_1"], **fields}
    typed["advanced"] = {"poll_interval": 7, **fields.get("advanced", {})}
    result = await configure(rig, typed)
    assert result["errors"] == {place: error}
    assert suggested(result) == typed
    assert rig.entry.options == {}
    field = result["data_schema"].schema[place]
    assert not getattr(field, "options", {}).get("collapsed")
    if place == CODES:
        assert result["description_placeholders"]["source"] == "HDMI 2"


@pytest.mark.parametrize(("language", "fields", "title"), [
    ("en", {"wake_with": SOCKET, "socket_off_after": 1}, "must be from 2 to 1440"),
    ("en", {"advanced": {"max_volume": 50}}, "Maximum volume must be from 1 to 20"),
    ("en", {CODES: {"hdmi_2": "{x}"}}, 'Source codes: HDMI 2: "{x}" is not a code'),
    ("de", {"advanced": {"max_volume": 0}}, "Lautstärke muss zwischen 1 und 20"),
])  # fmt: skip
async def test_the_dialogs_title_repeats_the_error(hass, add, language, fields, title):
    hass.config.language = language
    rig = await add(power="off")
    result = await configure(rig, fields)
    assert title in result["description_placeholders"]["not_saved"]
    assert rig.entry.options == {}


async def test_a_stored_maximum_volume_above_the_range_has_no_effect(hass, add):
    rig = await add(options={"max_volume": 50})
    await rig.call("volume_set", volume_level=0.4)
    assert rig.unit.settings["volume"] == 8
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert form["description_placeholders"]["loudest"] == "20"
    assert (await configure(rig, suggested(form)))["type"] == "create_entry"


async def test_a_source_may_take_the_name_of_one_that_is_left_out(add):
    rig = await add()
    result = await configure(rig, {"sources": ["hdmi_2"], NAMES: {"hdmi_2": "hdmi_1"}})
    assert result["errors"] == {NAMES: "duplicate_name"}
    await configure(rig, {"sources": ["hdmi_2"], NAMES: {"hdmi_2": "HDMI 1"}})
    await rig.call("select_source", source="hdmi 1")
    assert rig.unit.settings["source"] == "hdmi_2"


@pytest.mark.parametrize(
    ("first", "second", "errors"),
    [
        ({"socket_off_after": 2}, {}, {"wake_with": "shared_socket"}),
        ({}, {"socket_off_after": 2}, {"wake_with": "shared_socket"}),
        ({}, {}, None),
    ],
)
async def test_a_shared_socket_is_never_cut(add, first, second, errors):
    await add(power="off", options={"wake_with": SOCKET, **first})
    rig = await add(power="off")
    result = await configure(rig, {"wake_with": SOCKET, **second})
    assert result.get("errors") == errors


async def test_source_codes_correct_what_is_shown_and_sent(add):
    rig = await add("optoma", read_codes={"source": {"hdmi_1": 5}})
    assert rig.state("source") == "composite"
    await configure(rig, {CODES: {"hdmi_1": " 1 / 5 ", "vga_2": "5/2", "dvi": " "}})
    assert rig.entry.options == {CODES: {"hdmi_1": "1 / 5", "vga_2": "5/2"}}
    await rig.shows("source", "hdmi_1")
    await rig.call("select_source", source="VGA 2")
    assert [record.raw for record in rig.sent("write")] == [b"~0012 5\r"]


async def test_codes_left_from_another_brand_do_not_stop_the_entry(add, caplog):
    rig = await add("optoma", options={CODES: {"hdmi_1": "0x1A"}})
    assert rig.state("source") == "hdmi_1"
    (warning,) = logged(caplog)
    assert 'ignored: Cannot use "0x1A"' in warning


async def test_a_changed_projector_id_is_saved_without_a_reload(add):
    rig = await add("optoma", projector_id=7, options={"projector_id": 7})
    player = rig.history()
    await rig.set("projector_id", 12)
    await asyncio.sleep(60)
    assert (rig.entry.options, player) == ({"projector_id": 12}, ["on"])
    await rig.set("projector_id", 13)
    await rig.reload()
    await rig.shows("projector", "on")
    assert rig.entry.options == {"projector_id": 13}


async def test_an_exact_slug_means_that_input_whatever_the_names(add):
    rig = await add(options={"source_names": {"hdmi_1": "TV", "hdmi_2": "HDMI 1"}})
    for typed, slug in [("HDMI 1", "hdmi_2"), ("hdmi_1", "hdmi_1")]:
        await rig.call("select_source", source=typed)
        assert rig.unit.settings["source"] == slug
