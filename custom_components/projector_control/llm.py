"""A tool with which a language model chooses a source, as no intent of core's does."""

import asyncio
import logging
from typing import override

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.llm import LLMTools
from homeassistant.components.media_player import (
    ATTR_INPUT_SOURCE,
    ATTR_INPUT_SOURCE_LIST,
    SERVICE_SELECT_SOURCE,
)
from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, State, callback
from homeassistant.helpers import config_validation as cv, intent, llm
from homeassistant.helpers.entity import entity_sources
from homeassistant.helpers.json import json_dumps
import probatio

from .const import DOMAIN

_LOGGER = logging.getLogger(__name__)

# Someone is waiting for an answer, and a warm-up can take a minute.
_PATIENCE = 8.0


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: llm.LLMContext, api_id: str
) -> LLMTools | None:
    """Offer the tool, and tell of the sources, if a projector is exposed."""
    if api_id != llm.LLM_API_ASSIST or not (players := _exposed(hass, llm_context)):
        return None
    sources = [
        {
            "name": it.name,
            "sources": list(it.attributes.get(ATTR_INPUT_SOURCE_LIST, ())),
        }
        for it in players
    ]
    prompt = f"The projectors for {SelectSourceTool.name}: {json_dumps(sources)}"
    return LLMTools(tools=[SelectSourceTool()], prompt=prompt)


def _exposed(hass: HomeAssistant, llm_context: llm.LLMContext) -> list[State]:
    origins = entity_sources(hass)
    return [
        state
        for state in hass.states.async_all(Platform.MEDIA_PLAYER)
        if state.entity_id in origins
        and origins[state.entity_id]["domain"] == DOMAIN
        and llm_context.assistant
        and async_should_expose(hass, llm_context.assistant, state.entity_id)
    ]


def _match(
    hass: HomeAssistant, llm_context: llm.LLMContext, args: dict[str, str]
) -> State:
    """Return the projector that is meant: if in doubt, that in the speaker's room."""
    constraints = intent.MatchTargetsConstraints(
        name=args.get("name"),
        area_name=args.get("area"),
        assistant=llm_context.assistant,
        single_target=True,
    )
    preferences = llm.async_get_match_preferences(hass, llm_context)
    # Given no states, core would search them all.
    result = intent.MatchTargetsResult(False, intent.MatchFailedReason.ASSISTANT)
    if players := _exposed(hass, llm_context):
        result = intent.async_match_targets(hass, constraints, preferences, players)
    if not result.is_match:
        raise intent.MatchFailedError(result, constraints, preferences)
    return result.states[0]


def _log_late_failure(task: asyncio.Task[object]) -> None:
    if not task.cancelled() and (error := task.exception()):
        _LOGGER.warning("The source that an assistant asked for failed: %s", error)


class SelectSourceTool(llm.Tool):
    """Selects a source on an exposed projector."""

    name = f"{DOMAIN}__select_source"
    title = "Select a projector's source"
    description = (
        "Switches a projector to another source (input)."
        " If the projector is off, turn it on first; it need not have warmed up."
    )
    parameters = probatio.Schema(
        {
            probatio.Required("source", description="One of its sources"): cv.string,
            probatio.Optional("name", description="The projector's name"): cv.string,
            probatio.Optional("area", description="The area it is in"): cv.string,
        }
    )
    annotations = llm.ToolAnnotations(
        destructive=False, idempotent=True, open_world=False
    )
    integration = DOMAIN

    @override
    async def async_call(
        self,
        hass: HomeAssistant,
        tool_input: llm.ToolInput,
        llm_context: llm.LLMContext,
    ) -> llm.ToolResult:
        # Models often send an empty value for what they mean to leave out.
        given = tool_input.tool_args.items()
        args = self.parameters(
            {name: it for name, it in given if not intent.is_blank_slot_value(it)}
        )
        player = _match(hass, llm_context, args)
        if player.state == STATE_UNAVAILABLE:  # core would skip it without an error
            return llm.ToolResult(
                {"error": f"{player.name} is unavailable"}, error=True
            )
        selecting = hass.async_create_background_task(
            hass.services.async_call(
                Platform.MEDIA_PLAYER,
                SERVICE_SELECT_SOURCE,
                {ATTR_ENTITY_ID: player.entity_id, ATTR_INPUT_SOURCE: args["source"]},
                blocking=True,
                context=llm_context.context,
            ),
            self.name,
        )
        await asyncio.wait([selecting], timeout=_PATIENCE)
        if not selecting.done():
            selecting.add_done_callback(_log_late_failure)
            waiting = f"{player.name} is not ready yet, and will get the source then"
            return llm.ToolResult({"pending": waiting})
        selecting.result()
        return llm.ToolResult({"success": True})
