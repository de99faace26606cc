"""What an assistant can do, and what it says about it."""

import asyncio

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import intent, llm
from homeassistant.setup import async_setup_component
import pytest

from tests.facts import brands_with
from tests.rig import fails, until

TOOL = "projector_control__select_source"


@pytest.fixture(autouse=True)
async def assist(hass):
    for domain in ("homeassistant", "intent", "llm"):
        assert await async_setup_component(hass, domain, {})


async def api(hass):
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    return await llm.async_get_api(hass, llm.LLM_API_ASSIST, context)


async def select(hass, tools=None, **args):
    """Call the tool as a model would. Core's way there needs `conversation`."""
    tools = tools or await api(hass)
    tool = next(it for it in tools.tools if it.name == TOOL)
    return await tool.async_call(hass, llm.ToolInput(TOOL, args), tools.llm_context)


async def test_a_model_reaches_only_exposed_projectors(hass, add):
    shown = await add(options={"source_names": {"hdmi_2": "Console"}})
    hidden = await add("optoma", options={"source_names": {"hdmi_2": "Secret"}})
    hass.config_entries.async_update_entry(hidden.entry, title="Office")
    await hidden.reload()
    async_expose_entity(hass, "conversation", hidden.entity_id("projector"), False)
    hass.states.async_set("media_player.television", "on")

    tools = await api(hass)
    assert "Console" in tools.api_prompt
    assert "Secret" not in tools.api_prompt
    for name in ("Office", hidden.entity_id("projector"), "television"):
        with pytest.raises(intent.MatchFailedError):
            await select(hass, name=name, source="hdmi_2")
    with fails("unknown_option"):
        await select(hass, source="Toaster")
    assert (await select(hass, name="", source="console")).data == {"success": True}
    sources = [rig.unit.settings["source"] for rig in (shown, hidden)]
    assert sources == ["hdmi_2", "hdmi_1"]

    async_expose_entity(hass, "conversation", shown.entity_id("projector"), False)
    assert TOOL not in [it.name for it in (await api(hass)).tools]
    with pytest.raises(intent.MatchFailedError):
        await select(hass, tools, source="hdmi_1")


async def test_a_model_hears_what_has_not_happened(hass, add):
    rig = await add(power="off")
    with fails("projector_off"):
        await select(hass, source="HDMI 2")

    await rig.call("turn_on")
    assert "pending" in (await select(hass, source="HDMI 2")).data
    await until(lambda: rig.unit.settings["source"] == "hdmi_2", 40)

    rig.unit.cut_mains()
    await rig.shows("projector", "unavailable", within=60)
    assert (await select(hass, source="HDMI 1")).error


@brands_with("has_volume")
async def test_assist_says_that_a_volume_fails_in_standby(hass, add, brand, model):
    rig = await add(brand, model)
    await rig.call("turn_off")
    await asyncio.sleep(200)
    await rig.between_polls()
    slots = {"name": {"value": "Cinema"}, "volume_level": {"value": 30}}
    with pytest.raises(intent.IntentHandleError):
        await intent.async_handle(
            hass, "test", "HassSetVolume", slots, assistant="conversation"
        )
