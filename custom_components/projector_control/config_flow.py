"""Add a projector, move one, or give one its new password.

The steps are layered by job, each layer going on to the one below: `flow.discovery`
offers a discovered host, `flow.link` finds the projector, and `flow.projector`
stores it.
"""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_MAC, CONF_PASSWORD, CONF_PROTOCOL
from homeassistant.core import callback
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.helpers.typing import DiscoveryInfoType
import probatio

from .client import check_password
from .const import CONF_BAUDRATE, DOMAIN
from .coordinator import ProjectorConfigEntry
from .flow.discovery import ATTEMPT, DiscoverySteps
from .flow.link import async_detect
from .flow.options import ProjectorOptionsFlow
from .flow.projector import NETWORK, SERIAL
from .network.address import async_same_host
from .network.leases import async_address_of
from .network.mac import async_mac_of


class ProjectorConfigFlow(DiscoverySteps, domain=DOMAIN):
    """The ways in which a user, an entry or discovery starts the flow."""

    VERSION = 1

    @staticmethod
    @callback
    @override
    def async_get_options_flow(
        config_entry: ProjectorConfigEntry,
    ) -> ProjectorOptionsFlow:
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

    @override
    async def async_step_dhcp(
        self, discovery_info: DhcpServiceInfo
    ) -> ConfigFlowResult:
        """Take a host with a projector maker's MAC address, or with one of ours."""
        host, mac = discovery_info.ip, format_mac(discovery_info.macaddress)
        for entry in self._other_entries:
            if async_mac_of(self.hass, entry) == mac and not entry.disabled_by:
                await self._async_follow(entry, host)
        return await self._async_discovered(host, mac, attempt=0)

    @override
    async def async_step_integration_discovery(
        self, discovery_info: DiscoveryInfoType
    ) -> ConfigFlowResult:
        """Make another attempt at a host that did not answer."""
        mac = discovery_info[CONF_MAC]
        host = async_address_of(self.hass, mac) or discovery_info[CONF_HOST]
        return await self._async_discovered(host, mac, discovery_info[ATTEMPT])

    async def _async_discovered(
        self, host: str, mac: str, attempt: int
    ) -> ConfigFlowResult:
        """Go on with a discovered host, unless it has an entry or is ignored."""
        known = False
        for entry in self._other_entries:
            if async_mac_of(self.hass, entry) == mac:
                known = True
            elif await async_same_host(self.hass, {CONF_HOST: host}, entry.data):
                known = True
                await self._async_identify(entry, host, mac)
        await self.async_set_unique_id(mac, raise_on_progress=not known)
        if known:
            return await self.async_step_taken()
        self._abort_if_unique_id_configured()  # it is ignored
        return await self._async_offer(host, mac, attempt)
