"""The options flow, and what each option does."""

import pytest

from tests.rig import fails

from .flow import suggested


async def configure(rig, fields):
    flows = rig.hass.config_entries.options
    result = await flows.async_init(rig.entry.entry_id)
    result = await flows.async_configure(result["flow_id"], fields)
    await rig.hass.async_block_till_done()
    return result


async def test_listing_and_naming_inputs(add):
    rig = await add()
    names = {"hdmi_2": "  Apple  TV ", "vga_1": " "}
    await configure(rig, {"sources": ["hdmi_2", "usb_c"], "source_names": names})
    assert rig.entry.options == {
        "sources": ["hdmi_2", "usb_c"],
        "source_names": {"hdmi_2": "Apple TV"},
        "poll_interval": 5,
    }
    await rig.shows("projector", "on")
    # The current input is listed although it was not chosen.
    assert rig.attributes()["source_list"] == ["hdmi_1", "Apple TV", "usb_c"]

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
    with fails(
        "unknown_option", setting="source", value="Xbox", options="Apple TV, usb_c"
    ):
        await rig.call("select_source", source="Xbox")


async def test_maximum_volume_is_the_top_of_the_slider(add):
    rig = await add()
    await configure(rig, {"max_volume": 10})
    await rig.call("volume_set", volume_level=0.5)
    assert (rig.unit.settings["volume"], rig.attributes("volume")["max"]) == (5, 10)
    with fails("out_of_range", maximum="10"):
        await rig.set("volume", 11)

    await configure(rig, {})
    assert rig.attributes("volume")["max"] == 20


async def test_projector_id_and_pin(add):
    rig = await add("optoma", power="off", projector_id=7, pin="0042")
    await configure(rig, {"projector_id": 7, "pin": " 00 42 "})
    await rig.call("turn_on")
    assert rig.sent("power_on")[0].raw == b"~0700 1 ~0042\r"


async def test_only_an_addressable_brand_is_asked_for_them(hass, add):
    rig = await add(options={"sources": ["hdmi_1", "from_another_model"]})
    result = await hass.config_entries.options.async_init(rig.entry.entry_id)
    assert not {"pin", "projector_id"} & set(result["data_schema"].schema)
    assert suggested(result) == {"sources": ["hdmi_1"]}


@pytest.mark.parametrize(("fields", "errors"), [
    ({"pin": "123"}, {"pin": "invalid_pin"}),
    ({"pin": "1234\r~00112 1"}, {"pin": "invalid_pin"}),
    ({"pin": "१२३४"}, {"pin": "invalid_pin"}),
    ({"source_names": {"hdmi_1": "TV", "hdmi_2": "t.v."}}, {"base": "duplicate_name"}),
    ({"source_names": {"hdmi_1": "HDMI 2"}}, {"base": "duplicate_name"}),
    ({"source_names": {"hdmi_1": "x" * 41}}, {"base": "invalid_name"}),
    ({"source_names": {"hdmi_1": "unavailable"}}, {"base": "invalid_name"}),
])  # fmt: skip
async def test_bad_options_are_named_and_nothing_typed_is_lost(add, fields, errors):
    rig = await add("optoma", power="off")
    result = await configure(rig, {"max_volume": 7, **fields})
    assert result["errors"] == errors
    assert suggested(result)["max_volume"] == 7
    assert rig.entry.options == {}


async def test_an_exact_slug_means_that_input_whatever_the_names(add):
    rig = await add(options={"source_names": {"hdmi_1": "TV", "hdmi_2": "HDMI 1"}})
    for typed, slug in [("HDMI 1", "hdmi_2"), ("hdmi_1", "hdmi_1")]:
        await rig.call("select_source", source=typed)
        assert rig.unit.settings["source"] == slug
