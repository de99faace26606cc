"""The options form of a projector that lists its own inputs."""

import pytest

from tests.integration.flow import configure

STORED = {"sources": ["digital_2"], "source_names": {"digital_2": "Console"}}


async def form_of(rig):
    form = await rig.hass.config_entries.options.async_init(rig.entry.entry_id)
    rig.hass.config_entries.options.async_abort(form["flow_id"])
    return {str(name): field for name, field in form["data_schema"].schema.items()}


async def test_only_the_listed_inputs_are_offered(add):
    rig = await add(
        "pjlink", inputs="31 32 3A", options={"source_names": {"rgb_1": "PC"}}
    )
    fields = await form_of(rig)
    slugs = ["digital_1", "digital_2", "digital_a"]
    offered = {it["value"]: it["label"] for it in fields["sources"].config["options"]}
    assert (list(offered), offered["digital_2"]) == (slugs, "HDMI2")
    names = fields["source_names"].schema.schema
    assert (list(names), names["digital_2"].config["suffix"]) == (slugs, "HDMI2")
    assert "source_codes" not in fields
    assert "max_volume" not in fields["advanced"].schema.schema

    await configure(rig, {"source_names": {"digital_a": "Stage"}})
    assert rig.entry.options == {"source_names": {"rgb_1": "PC", "digital_a": "Stage"}}
    await rig.shows("projector", "on")
    assert rig.attributes()["source_list"] == ["HDMI1", "HDMI2", "Stage"]


@pytest.mark.parametrize("loaded", [True, False])
async def test_names_outlast_a_form_that_cannot_know_the_inputs(add, loaded):
    rig = await add("pjlink", power="off", options=STORED)
    if not loaded:
        await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    assert not {"sources", "source_names"} & (await form_of(rig)).keys()
    await configure(rig, {"advanced": {"poll_interval": 10}})
    assert rig.entry.options == {**STORED, "poll_interval": 10}
    await rig.reload()
    await rig.call("turn_on")
    await rig.call("select_source", source="console")
    assert rig.unit.settings["source"] == "digital_2"


async def test_a_name_cannot_be_another_inputs_own(add):
    rig = await add("pjlink")
    form = await configure(rig, {"source_names": {"rgb_1": "hdmi 2"}})
    assert form["errors"] == {"source_names": "duplicate_name"}


async def test_the_users_name_outranks_the_projectors(add):
    rig = await add("pjlink", options={"source_names": {"rgb_1": "HDMI2"}})
    assert rig.attributes()["source_list"] == ["HDMI2", "Video", "HDMI1", "digital_2"]
