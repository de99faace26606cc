"""Add a projector, move one, or give one its new password.

The steps are layered by job, each layer going on to the one below: `flow_discovery`
hears of a host, `flow_link` finds the projector, and `flow_projector` stores it.
"""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult
from homeassistant.const import CONF_PASSWORD, CONF_PROTOCOL
from homeassistant.core import callback
import probatio

from .client import check_password
from .const import CONF_BAUDRATE, DOMAIN
from .flow_discovery import DiscoverySteps
from .flow_link import async_detect
from .flow_projector import NETWORK, SERIAL
from .options_flow import ProjectorOptionsFlow


class ProjectorConfigFlow(DiscoverySteps, domain=DOMAIN):
    """The ways in which a user or an entry starts the flow."""

    VERSION = 1

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> ProjectorOptionsFlow:
        return ProjectorOptionsFlow()

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        return self.async_show_menu(
            step_id="user", menu_options=[SERIAL, NETWORK, "search"]
        )

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Start over, with the entry's values filled in."""
        self._typed = dict(self._get_reconfigure_entry().data)
        if CONF_BAUDRATE in self._typed:
            self._typed[CONF_BAUDRATE] = str(self._typed[CONF_BAUDRATE])
        return self.async_show_menu(
            step_id="reconfigure", menu_options=[SERIAL, NETWORK]
        )

    async def async_step_reauth(
        self, entry_data: Mapping[str, Any]
    ) -> ConfigFlowResult:
        """Take over from an entry whose projector has refused it."""
        return await self.async_step_reauth_confirm()

    async def async_step_reauth_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the password. The projector may have stopped wanting one since."""
        if user_input is None:
            return self._password_form("reauth_confirm", probatio.Optional)
        # The entry is not released, as loading it again would end this flow.
        entry = self._get_reauth_entry()
        data = {key: it for key, it in entry.data.items() if key != CONF_PASSWORD}
        try:
            found = await async_detect(data, data[CONF_PROTOCOL])
            if found.needs_password:
                data[CONF_PASSWORD] = user_input.get(CONF_PASSWORD, "").strip()
                await check_password(found, data[CONF_PASSWORD])
        except Exception as error:  # noqa: BLE001 (the form explains it)
            return self._password_form(
                "reauth_confirm", probatio.Optional, user_input, error
            )
        return self.async_update_reload_and_abort(entry, data=data)
