"""The config flow's steps for a host that DHCP discovery has seen."""

from datetime import datetime
from typing import Any

from homeassistant.config_entries import (
    SOURCE_INTEGRATION_DISCOVERY,
    ConfigEntryState,
    ConfigFlowResult,
)
from homeassistant.const import CONF_HOST, CONF_MAC, CONF_NAME
from homeassistant.core import HassJob, callback
from homeassistant.helpers import discovery_flow
from homeassistant.helpers.event import async_call_later

from ..client import BRANDS, ProjectorError, detect_own_ports
from ..const import DOMAIN
from ..coordinator import ProjectorConfigEntry
from ..network.address import OWN_PORTS
from ..network.following import async_answers, async_may_move, async_move
from ..network.leases import async_address_of
from ..network.mac import async_mac_of, async_set_mac
from .link import LinkSteps

# A host is reported only once, and usually while it boots. Seconds between attempts:
_PAUSES = (30, 60, 120)
ATTEMPT = "attempt"


class DiscoverySteps(LinkSteps):
    """Offers a new projector, and passes on the news of one that has an entry."""

    async def async_step_discovery_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask whether to add it."""
        assert self._discovered is not None
        host, mac = self._discovered
        host = async_address_of(self.hass, mac) or host  # a card can be days old
        if user_input is not None:
            self._discovered = host, mac
            return await self._async_go_to(host)
        self._set_confirm_only()
        return self.async_show_form(
            step_id="discovery_confirm",
            description_placeholders={
                "brand": BRANDS[self._found.protocol].name,
                CONF_HOST: host,
            },
            last_step=False,
        )

    async def _async_offer(self, host: str, mac: str, attempt: int) -> ConfigFlowResult:
        """Show a card, if the host answers as a projector."""
        try:
            self._found = await detect_own_ports(host, OWN_PORTS)
        except ProjectorError:
            if attempt < len(_PAUSES):
                self._async_try_again(host, mac, attempt)
            return self.async_abort(reason="not_a_projector")
        self._discovered = host, mac
        name = f"{BRANDS[self._found.protocol].name} ({host})"
        self.context["title_placeholders"] = {CONF_NAME: name}
        return await self.async_step_discovery_confirm()

    @callback
    def _async_try_again(self, host: str, mac: str, attempt: int) -> None:
        hass, key = self.hass, self.context.get("discovery_key")

        @callback
        def discover(now: datetime) -> None:
            discovery_flow.async_create_flow(
                hass,
                DOMAIN,
                {"source": SOURCE_INTEGRATION_DISCOVERY},
                {CONF_HOST: host, CONF_MAC: mac, ATTEMPT: attempt + 1},
                discovery_key=key,
            )

        job = HassJob(discover, f"{DOMAIN} discovery", cancel_on_shutdown=True)
        async_call_later(hass, _PAUSES[attempt], job)

    async def _async_follow(self, entry: ProjectorConfigEntry, host: str) -> None:
        """Move an entry to its projector's new address, if the old one is dead."""
        if entry.state is ConfigEntryState.LOADED:
            await entry.runtime_data.follower.async_announced(host)
        elif (
            await async_may_move(self.hass, entry, host)
            and not await async_answers(entry, entry.data[CONF_HOST])
            and await async_answers(entry, host)
        ):
            async_move(self.hass, entry, host)

    async def _async_identify(
        self, entry: ProjectorConfigEntry, host: str, mac: str
    ) -> None:
        """Give the MAC address to an entry at that host, once its projector answers."""
        if CONF_HOST not in entry.data or async_mac_of(self.hass, entry):
            return
        if entry.state is ConfigEntryState.LOADED:
            await entry.runtime_data.mac_learner.async_announced(mac)
        elif not entry.disabled_by and await async_answers(entry, host):
            await async_set_mac(self.hass, entry, mac)
