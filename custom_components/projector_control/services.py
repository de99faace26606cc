"""The actions. Each targets the projector's media player."""

from typing import cast

from homeassistant.const import Platform
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_register_platform_entity_service
from homeassistant.helpers.typing import VolDictType
from homeassistant.util.json import JsonObjectType
import probatio

from .client import (
    InvalidInputError,
    Outcome,
    RefusedError,
    Setting,
    find,
)
from .const import DOMAIN
from .entity import ProjectorEntity
from .names import RESET_NAMES
from .permissions import async_check_may_change
from .setting_sets import (
    APPLY_SETTINGS,
    async_apply_settings,
    key_meant_by,
    value_meant_by,
)


def _setting(entity: ProjectorEntity, typed: str) -> Setting:
    """Return the setting with this key, or with this name on the dashboard."""
    with entity.calling(typed):
        return entity.projector.setting(key_meant_by(entity, typed))


async def _get_setting(entity: ProjectorEntity, call: ServiceCall) -> ServiceResponse:
    projector = entity.projector
    setting = _setting(entity, call.data["key"])
    with entity.calling(setting.key):
        value = await projector.get(setting.key)
    return {
        "key": setting.key,
        "value": {**value} if isinstance(value, dict) else value,
        "assumed": projector.knowledge.is_assumed(setting),
    }


async def _set_setting(entity: ProjectorEntity, call: ServiceCall) -> None:
    setting = _setting(entity, call.data["key"])
    with entity.calling(setting.key):
        await async_check_may_change(entity.coordinator, call.context, setting)
        value = value_meant_by(entity, setting, call.data.get("value"))
        await entity.projector.set(setting.key, value)


async def _get_settings(entity: ProjectorEntity, call: ServiceCall) -> ServiceResponse:
    with entity.calling("get_settings"):
        settings = await entity.projector.sets.read()
    return {"settings": cast(JsonObjectType, settings)}


async def _send_raw(entity: ProjectorEntity, call: ServiceCall) -> ServiceResponse:
    with entity.calling("send_raw"):
        reply = await entity.projector.send_raw(call.data["command"])
        # A caller that does not look at the reply must still hear of a refusal.
        if reply.outcome is Outcome.REFUSED and not call.return_response:
            raise RefusedError
    parse = entity.projector.brand.raw_value
    return {
        "outcome": reply.outcome.value,
        "reply": reply.value.hex(" ").upper(),
        "text": reply.value.decode("ascii", "replace").strip(),
        "value": None if reply.decoded is None else parse(reply.decoded),
        **({"truncated": True} if reply.truncated else {}),
    }


async def _reset(entity: ProjectorEntity, call: ServiceCall) -> None:
    with entity.calling("reset"):
        if not call.data["confirm"]:
            raise InvalidInputError("confirm_required")
        typed = call.data["what"]
        what = find(typed, entity.projector.profile.resets, RESET_NAMES) or typed
        shown = set(entity.coordinator.async_contexts())
        await entity.projector.reset(what, shown, reboot=call.data["reboot"])


_KEY: VolDictType = {probatio.Required("key"): cv.string}
_SCALAR = probatio.Any(bool, int, float, str)
_VALUE: VolDictType = {probatio.Optional("value"): _SCALAR}
_NONE: VolDictType = {}
_SETTINGS: VolDictType = {
    probatio.Required("settings"): {cv.string: probatio.Any(None, _SCALAR)}
}
_RAW: VolDictType = {probatio.Required("command"): cv.string}
_RESET: VolDictType = {
    probatio.Required("what"): cv.string,
    probatio.Optional("confirm", default=False): cv.boolean,
    probatio.Optional("reboot", default=False): cv.boolean,
}

# name, handler, fields, response, only for administrators
_ACTIONS = (
    ("get_setting", _get_setting, _KEY, SupportsResponse.ONLY, False),
    ("set_setting", _set_setting, _KEY | _VALUE, SupportsResponse.NONE, False),
    ("get_settings", _get_settings, _NONE, SupportsResponse.ONLY, False),
    ("send_raw", _send_raw, _RAW, SupportsResponse.OPTIONAL, True),
    ("reset", _reset, _RESET, SupportsResponse.NONE, True),
)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, handler, fields, response, admin_only in _ACTIONS:
        async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            admin_only=admin_only,
            entity_domain=Platform.MEDIA_PLAYER,
            func=handler,
            schema=fields,
            supports_response=response,
        )
    hass.services.async_register(
        DOMAIN,
        APPLY_SETTINGS,
        async_apply_settings,
        cv.make_entity_service_schema(_SETTINGS),
        SupportsResponse.OPTIONAL,
    )
