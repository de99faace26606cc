"""The action `apply_settings`, which answers for all its projectors together."""

from collections import defaultdict
from typing import cast

from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HassJob, ServiceCall, ServiceResponse
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.service import async_extract_entity_ids, entity_service_call
from homeassistant.util.json import JsonValueType

from .client import (
    SOURCE,
    Choice,
    InvalidInputError,
    NoReplyError,
    NotSentError,
    Outcomes,
    ProjectorError,
    Setting,
    find,
)
from .const import DOMAIN
from .entity import ProjectorEntity
from .errors import screen_name, translate
from .names import SETTING_NAMES

APPLY_SETTINGS = "apply_settings"


def key_meant_by(entity: ProjectorEntity, typed: str) -> str:
    """Return the key of the setting that the dashboard calls so, or else the text."""
    return find(typed, entity.projector.profile.settings, SETTING_NAMES) or typed


def value_meant_by(entity: ProjectorEntity, setting: Setting, typed: object) -> object:
    """Return the option that the dashboard calls so, or any other value as it is."""
    # YAML reads an unquoted on or off as a boolean, which the client understands.
    if isinstance(setting, Choice) and not isinstance(typed, bool | None):
        return entity.coordinator.option_list(setting.key).slug(str(typed))
    return typed


async def async_apply_settings(call: ServiceCall) -> ServiceResponse:
    """Apply a set to each projector. An entity action would tell of one failure."""
    players = {
        entity_id: cast(ProjectorEntity, entity)
        for platform in async_get_platforms(call.hass, DOMAIN)
        if platform.domain == Platform.MEDIA_PLAYER
        for entity_id, entity in platform.entities.items()
    }
    results: dict[str, Outcomes] = {}

    async def apply(entity: ProjectorEntity, call: ServiceCall) -> None:
        results[entity.entity_id] = await _apply(entity, _wanted(entity, call))

    # Core skips an unavailable projector without a word.
    is_for_all = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    targets = players.keys() if is_for_all else await async_extract_entity_ids(call)
    for entity_id, entity in players.items():
        if entity_id in targets and not entity.available:
            keys = (key for key, _ in _wanted(entity, call))
            failure = entity.projector.failure or NoReplyError()
            results[entity_id] = dict.fromkeys(keys, failure)
    await entity_service_call(call.hass, players, HassJob(apply), call)

    by_player = {players[it]: results[it] for it in sorted(results)}
    if call.return_response:
        return {it.entity_id: _response(it, by_player[it]) for it in by_player}
    _raise_failures(by_player)
    return None


def _wanted(entity: ProjectorEntity, call: ServiceCall) -> list[tuple[str, object]]:
    settings = call.data["settings"]
    return [(key_meant_by(entity, typed), it) for typed, it in settings.items()]


async def _apply(entity: ProjectorEntity, wanted: list[tuple[str, object]]) -> Outcomes:
    def meaning(key: str, typed: object) -> tuple[Setting, object]:
        setting = entity.projector.setting(key_meant_by(entity, key))
        return setting, value_meant_by(entity, setting, typed)

    # The logbook then names this call as the cause of a new source.
    with entity.calling(SOURCE if SOURCE in dict(wanted) else APPLY_SETTINGS):
        return await entity.projector.sets.apply(wanted, meaning)


def _worded(
    entity: ProjectorEntity, error: ProjectorError, *keys: str
) -> HomeAssistantError:
    subject = keys[0] if len(keys) == 1 else ", ".join(map(screen_name, keys))
    return translate(error, entity.coordinator.config_entry, subject)


def _response(entity: ProjectorEntity, outcomes: Outcomes) -> JsonValueType:
    return {
        "applied": [key for key, error in outcomes.items() if error is None],
        "failed": {
            key: str(_worded(entity, error, key))
            for key, error in outcomes.items()
            if error is not None
        },
    }


def _raise_failures(by_player: dict[ProjectorEntity, Outcomes]) -> None:
    """Raise one error for all. What has stopped several settings is told once."""
    failures = defaultdict(list)
    for entity, outcomes in by_player.items():
        for key, error in outcomes.items():
            if error is not None and not isinstance(error, NotSentError):
                failures[entity, error].append(key)
    worded = [_worded(*failure, *keys) for failure, keys in failures.items()]
    if len(worded) == 1:
        raise worded[0]
    if worded:
        titles = dict.fromkeys(it.coordinator.config_entry.title for it, _ in failures)
        names, reasons = ", ".join(titles), " ".join(f"{it}." for it in worded)
        summary = (
            InvalidInputError("several_failed", projector=names, reasons=reasons)
            if all(isinstance(error, InvalidInputError) for _, error in failures)
            else ProjectorError("several_failed", projector=names, reasons=reasons)
        )
        raise translate(summary, None, APPLY_SETTINGS)
