"""The four actions. Each targets the projector's media player."""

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
import probatio

from .client import (
    Choice,
    InvalidInputError,
    Outcome,
    RefusedError,
    Setting,
    find,
)
from .const import DOMAIN
from .entity import ProjectorEntity
from .names import RESET_NAMES, SETTING_NAMES
from .permissions import async_check_may_change


def _setting(entity: ProjectorEntity, typed: str) -> Setting:
    """Return the setting with this key, or with this name on the dashboard."""
    with entity.calling(typed):
        key = find(typed, entity.projector.profile.settings, SETTING_NAMES)
        return entity.projector.setting(key or typed)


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
    value = call.data.get("value")
    setting = _setting(entity, call.data["key"])
    with entity.calling(setting.key):
        await async_check_may_change(entity.coordinator, call.context, setting)
        # YAML reads an unquoted on or off as a boolean, which the client understands.
        if isinstance(setting, Choice) and not isinstance(value, bool | None):
            value = entity.coordinator.option_list(setting.key).slug(str(value))
        await entity.projector.set(setting.key, value)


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
        await entity.projector.reset(what, reboot=call.data["reboot"])


_KEY: VolDictType = {probatio.Required("key"): cv.string}
_VALUE: VolDictType = {probatio.Optional("value"): probatio.Any(bool, int, float, str)}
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
