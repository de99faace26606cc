"""Follow a projector that has been given another IP address.

Anyone on the network can announce a MAC address. So an entry moves, and its password
with it, only if the projector has stopped answering at the old address and answers
in the same protocol at the new one.
"""

import asyncio
import logging

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.core import HomeAssistant, callback

from ..client import PasswordError, Projector, ProjectorError, detect_network
from ..const import DOMAIN
from .address import async_same_place, is_ip_address
from .leases import async_address_of
from .mac import async_mac_of

_LOGGER = logging.getLogger(__name__)

# A unit asks for an address while it boots, well before its control port answers.
_RETRY_INTERVAL = 30


async def async_answers(entry: ConfigEntry, host: str) -> bool:
    """Whether a host answers in the entry's protocol. No password is sent."""
    try:
        await detect_network(host, entry.data[CONF_PORT], entry.data[CONF_PROTOCOL])
    except ProjectorError:
        return False
    return True


class Follower:
    """Moves one entry to where its MAC address was last seen."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, projector: Projector
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._announced: str | None = None
        self._next_try = 0.0
        self._task: asyncio.Task[None] | None = None

    async def async_announced(self, address: str) -> None:
        """Take the projector's address. It is announced only once, so it is kept."""
        self._announced, self._next_try = address, 0
        self.async_check()
        if self._task is not None:
            await asyncio.wait([self._task])

    @callback
    def async_check(self) -> None:
        """Try the new address, if there is one and the old one is dead."""
        hass, now = self._hass, self._hass.loop.time()
        busy = self._task is not None and not self._task.done()
        if busy or now < self._next_try or not self._is_gone:
            return
        self._next_try = now + _RETRY_INTERVAL
        mac = async_mac_of(hass, self._entry)
        if mac and (address := async_address_of(hass, mac) or self._announced):
            self._task = self._entry.async_create_background_task(
                hass, self._async_try(address), f"{DOMAIN} follow", eager_start=False
            )

    @property
    def _is_gone(self) -> bool:
        failure = self._projector.failure
        return failure is not None and not isinstance(failure, PasswordError)

    async def _async_try(self, address: str) -> None:
        hass, entry, data = self._hass, self._entry, self._entry.data
        if (
            await async_may_move(hass, entry, address)
            and await async_answers(entry, address)
            and self._is_gone
            and entry.data == data
        ):
            async_move(hass, entry, address)


async def async_may_move(hass: HomeAssistant, entry: ConfigEntry, address: str) -> bool:
    """Whether the entry holds another IP address, and no entry has the new one."""
    host = entry.data.get(CONF_HOST)
    if host is None or host == address or not is_ip_address(host):
        return False
    place = {CONF_HOST: address, CONF_PORT: entry.data[CONF_PORT]}
    for other in hass.config_entries.async_entries(DOMAIN, include_ignore=False):
        if await async_same_place(hass, place, other.data):
            return False
    return True


@callback
def async_move(hass: HomeAssistant, entry: ConfigEntry, address: str) -> None:
    """Store the new address, and start the entry there."""
    _LOGGER.info("%s has a new IP address, and is followed there", entry.title)
    hass.config_entries.async_update_entry(
        entry, data={**entry.data, CONF_HOST: address}
    )
    hass.config_entries.async_schedule_reload(entry.entry_id)
