"""Take the news that DHCP discovery has seen a host."""

from collections.abc import Iterable
from datetime import datetime

from homeassistant.config_entries import (
    SOURCE_INTEGRATION_DISCOVERY,
    SOURCE_RECONFIGURE,
    ConfigEntryState,
)
from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.helpers import discovery_flow
from homeassistant.helpers.event import async_call_later

from ..client import Found, ProjectorError, detect_own_ports
from ..const import DOMAIN
from ..coordinator import ProjectorConfigEntry
from ..network.address import async_same_host
from ..network.identity import async_identity
from ..network.search import PORTS

# A host is reported only once, and usually while it boots. Seconds between attempts:
_PAUSES = (30, 60, 120)
ATTEMPT = "attempt"


async def async_tell_entries(
    hass: HomeAssistant, entries: Iterable[ProjectorConfigEntry], host: str, mac: str
) -> bool:
    """Pass the news on to the entries that it concerns, and return whether any does."""
    known = False
    for entry in entries:
        is_its_unit = mac in async_identity(hass, entry).unit.macs
        if is_its_unit or await async_same_host(hass, {CONF_HOST: host}, entry.data):
            known = True
            await _async_tell(hass, entry)
    return known


async def _async_tell(hass: HomeAssistant, entry: ProjectorConfigEntry) -> None:
    """Have an entry act on the leases. Only one that is running can."""
    is_stopped = entry.state is ConfigEntryState.NOT_LOADED and not entry.disabled_by
    # Reconfigure has stopped it in order to use its port, and will start it again.
    is_lent = any(entry.async_get_active_flows(hass, {SOURCE_RECONFIGURE}))
    if (
        is_stopped
        and not is_lent
        and await hass.config_entries.async_reload(entry.entry_id)
    ):
        await entry.runtime_data.async_refresh()
    if entry.state is ConfigEntryState.LOADED:
        entry.runtime_data.identity.async_check()
        await entry.runtime_data.follower.async_announced()


async def async_probe(host: str) -> Found | None:
    """Ask a host that nobody has asked us about, on ports that only projectors use."""
    try:
        return await detect_own_ports(host, PORTS)
    except ProjectorError:
        return None


@callback
def async_try_again(
    hass: HomeAssistant,
    host: str,
    mac: str,
    attempt: int,
    key: discovery_flow.DiscoveryKey | None,
) -> None:
    """Have a host that did not answer discovered once more, a few times in all."""

    @callback
    def discover(now: datetime) -> None:
        discovery_flow.async_create_flow(
            hass,
            DOMAIN,
            {"source": SOURCE_INTEGRATION_DISCOVERY},
            {CONF_HOST: host, CONF_MAC: mac, ATTEMPT: attempt + 1},
            discovery_key=key,
        )

    if attempt < len(_PAUSES):
        job = HassJob(discover, f"{DOMAIN} discovery", cancel_on_shutdown=True)
        async_call_later(hass, _PAUSES[attempt], job)
