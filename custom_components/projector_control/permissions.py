"""Keep what can lock the owner out, or cut the link, to administrators."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized, UnknownUser

from .client import Setting
from .const import DOMAIN
from .coordinator import ProjectorCoordinator
from .errors import placeholders


class NeedsAdminError(Unauthorized):
    """Core's refusal, with a text that says why."""

    cause = "needs_admin"
    generate_message = True

    def __init__(self, context: Context, entry: ConfigEntry, setting: Setting) -> None:
        super().__init__(context=context)
        self.translation_domain = DOMAIN
        self.translation_key = self.cause
        self.translation_placeholders = placeholders(entry, setting.key)


async def async_check_may_change(
    coordinator: ProjectorCoordinator, context: Context | None, setting: Setting
) -> None:
    """Raise unless the caller may change it. An automation has no user, and may."""
    if not setting.needs_admin or context is None or context.user_id is None:
        return
    if (user := await coordinator.hass.auth.async_get_user(context.user_id)) is None:
        raise UnknownUser(context=context)
    if not user.is_admin:
        raise NeedsAdminError(context, coordinator.config_entry, setting)
