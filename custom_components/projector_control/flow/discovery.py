"""Take the news that DHCP discovery has seen a host."""

from collections.abc import Iterable
from datetime import datetime

from homeassistant.config_entries import SOURCE_INTEGRATION_DISCOVERY, ConfigEntryState
from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.helpers import discovery_flow
from homeassistant.helpers.event import async_call_later

from ..client import Found, ProjectorError, detect_own_ports
from ..const import DOMAIN
from ..coordinator import ProjectorConfigEntry
from ..network.address import async_same_host
from ..network.following import async_answers, async_follow_unloaded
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
        identity = async_identity(hass, entry)
        is_its_unit = mac in identity.unit.macs
        if not (
            is_its_unit or await async_same_host(hass, {CONF_HOST: host}, entry.data)
        ):
            continue
        known = True
        if entry.state is ConfigEntryState.LOADED:
            identity.async_check()
            await entry.runtime_data.follower.async_announced()
        elif entry.disabled_by or CONF_HOST not in entry.data:
            continue
        elif is_its_unit:
            await async_follow_unloaded(hass, entry)
        elif not identity.unit.macs and await async_answers(entry, host):
            identity.unit.mac = mac
            await identity.async_publish()
    return known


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
