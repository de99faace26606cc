"""Learn a projector's MAC address, and keep it as its entry's unique ID.

One projector can have an entry for each of its protocols. Only one of them can have
the unique ID, so the others keep the MAC address on their device alone.
"""

import asyncio
from collections.abc import Mapping
import re
from typing import Any

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..client import LinkError, PowerState, Projector, ProjectorError
from ..client.errors import ConnectionLostError, ProjectorOffError
from ..const import DOMAIN
from .address import async_addresses, is_own_port
from .leases import async_lease_at

# The rows in which a unit tells the MAC address of its LAN port.
_KEYS = ("lan_mac_address", "mac_address")
# Seconds between two looks at the hosts that DHCP discovery has seen.
_LOOK_INTERVAL = 60
# A projector answers within this many seconds of being announced. If it takes longer,
# another host may have had its address in the meantime.
_BOOT_TIME = 300
_GROUP_BIT = 0x01


def parse_mac(told: str) -> str | None:
    """Return a unit's MAC address in Home Assistant's form, if it can be one."""
    groups = re.split(r"[:.\s-]+", told.strip().lower())
    # Some units leave out each group's leading zero.
    digits = "".join(group.zfill(2) for group in groups)
    if not re.fullmatch(r"[0-9a-f]{12}", digits):
        return None
    # A unit without a network module reports all zeros or all ones.
    if not int(digits, 16) or int(digits[:2], 16) & _GROUP_BIT:
        return None
    return dr.format_mac(digits)


async def async_leased_mac(hass: HomeAssistant, data: Mapping[str, Any]) -> str | None:
    """Return the MAC address that DHCP discovery has seen, unless it is a gateway's."""
    if not is_own_port(data):
        return None
    lease = async_lease_at(hass, await async_addresses(hass, data))
    return dr.format_mac(lease.macaddress) if lease else None


@callback
def async_mac_of(hass: HomeAssistant, entry: ConfigEntry) -> str | None:
    """Return the MAC address of an entry's projector, if it is known."""
    device = _async_device(hass, entry)
    connections = dict(device.connections) if device else {}
    return entry.unique_id or connections.get(dr.CONNECTION_NETWORK_MAC)


@callback
def async_is_free(hass: HomeAssistant, mac: str) -> bool:
    """Whether an entry may take this unique ID, if need be from an ignored one."""
    holder = hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, mac)
    return holder is None or holder.source == SOURCE_IGNORE


async def async_set_mac(
    hass: HomeAssistant, entry: ConfigEntry, mac: str | None
) -> None:
    """Give an entry its projector's MAC address, or with None take it away."""
    entries = hass.config_entries
    _async_put_on_device(hass, entry, mac)
    if mac == entry.unique_id:
        return
    if mac is None or not async_is_free(hass, mac):
        entries.async_update_entry(entry, unique_id=None)
        return
    if ignored := entries.async_entry_for_domain_unique_id(DOMAIN, mac):
        await entries.async_remove(ignored.entry_id)
    if async_is_free(hass, mac):  # its other entry may have been quicker
        entries.async_update_entry(entry, unique_id=mac)
    for card in entries.flow.async_progress_by_handler(
        DOMAIN, match_context={"unique_id": mac, "confirm_only": True}
    ):
        entries.flow.async_abort(card["flow_id"])


@callback
def _async_device(hass: HomeAssistant, entry: ConfigEntry) -> dr.DeviceEntry | None:
    return dr.async_get(hass).async_get_device_by_identifier(
        (DOMAIN, entry.entry_id), entry.entry_id
    )


@callback
def _async_put_on_device(
    hass: HomeAssistant, entry: ConfigEntry, mac: str | None
) -> None:
    if device := _async_device(hass, entry):
        connections = {(dr.CONNECTION_NETWORK_MAC, mac)} if mac else set()
        dr.async_get(hass).async_update_device(device.id, new_connections=connections)


class MacLearner:
    """Finds the MAC address for an entry that has no unique ID yet."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, projector: Projector
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._data = entry.data
        rows = projector.profile.settings
        keys = (key for key in _KEYS if key in rows and not rows[key].doubtful)
        self._unread_key = next(keys, None) if is_own_port(entry.data) else None
        self._announced: str | None = None
        self._announced_until = 0.0
        self._next_look = 0.0
        self._task: asyncio.Task[None] | None = None

    @callback
    def async_start(self) -> None:
        """Put a MAC address that the config flow has found on the device."""
        if self._entry.unique_id is not None:
            _async_put_on_device(self._hass, self._entry, self._entry.unique_id)

    async def async_announced(self, mac: str) -> None:
        """Take note that a projector maker's MAC address has the entry's address."""
        self._announced, self._next_look = mac, 0
        self._announced_until = self._hass.loop.time() + _BOOT_TIME
        if self._is_answering:
            await async_set_mac(self._hass, self._entry, mac)

    @callback
    def async_check(self) -> None:
        """Look for the MAC address, if that is due."""
        now = self._hass.loop.time()
        busy = self._task is not None and not self._task.done()
        if busy or self._entry.unique_id is not None or not self._is_answering:
            return
        if now >= self._next_look or self._can_read:
            self._next_look = now + _LOOK_INTERVAL
            self._task = self._entry.async_create_background_task(
                self._hass, self._async_learn(), f"{DOMAIN} MAC", eager_start=False
            )

    @property
    def _is_answering(self) -> bool:
        """Whether the entry's address is sure to be the projector's still."""
        return not self._projector.missed_poll and self._projector.power is not None

    @property
    def _can_read(self) -> bool:
        return self._unread_key is not None and self._projector.power is PowerState.ON

    async def _async_learn(self) -> None:
        hass, entry = self._hass, self._entry
        if hass.loop.time() > self._announced_until:
            self._announced = None
        mac = (
            async_mac_of(hass, entry)
            or self._announced
            or await async_leased_mac(hass, entry.data)
            or await self._async_read()
        )
        if mac is not None:
            self._unread_key = None
            if entry.data == self._data:  # else it is about to load somewhere else
                await async_set_mac(hass, entry, mac)

    async def _async_read(self) -> str | None:
        if (key := self._unread_key) is None or not self._can_read:
            return None
        try:
            told = await self._projector.get(key)
        except ConnectionLostError, LinkError, ProjectorOffError:
            return None  # it has not been asked yet
        except ProjectorError:
            told = None
        self._unread_key = None
        return parse_mac(told) if isinstance(told, str) else None
