"""What is known of each entry's unit, and where units have been seen.

These are the facts. What follows from them is decided in `identity`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
import math
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    CONF_HOST,
    CONF_PASSWORD,
    CONF_PIN,
    CONF_PORT,
    CONF_PROTOCOL,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..client import Marks
from ..const import DOMAIN
from ..storage import StoredUnit
from .address import (
    async_addresses,
    endpoint_of,
    host_of,
    is_ip_address,
    is_own_port,
    place_of,
)
from .leases import Lease, async_leases
from .mac import async_mac_of
from .marks import WIRED_MAC, agree, macs_in, usable

# Seconds for which it is news that an entry has met another entry's unit.
_SIGHTING_TIME = 90
_MOST_ALIASES = 4


@dataclass(frozen=True)
class Sighting:
    """An entry has met a unit that is not its own."""

    marks: Marks
    place: dict[str, Any]
    secrets: set[str]  # those of that entry, which this place has been trusted with
    at: float


_UNITS: HassKey[dict[str, Unit]] = HassKey(f"{DOMAIN}_units")
_SIGHTINGS: HassKey[list[Sighting]] = HassKey(f"{DOMAIN}_sightings")


@callback
def async_unit(hass: HomeAssistant, entry: ConfigEntry) -> Unit:
    """Return an entry's unit. It outlasts a reload."""
    units = hass.data.setdefault(_UNITS, {})
    if entry.entry_id not in units:
        units[entry.entry_id] = Unit(hass, entry)
    return units[entry.entry_id]


@callback
def async_remove_unit(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Drop the unit of an entry that is gone."""
    hass.data.setdefault(_UNITS, {}).pop(entry.entry_id, None)


class Unit:
    """The projector that one entry stands for."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.entry = entry
        self.leases = async_leases(hass)
        self.marks: dict[str, str] = {}
        # What leases say is at its address: itself, or the gateway in front of it.
        self.host_mac = async_mac_of(hass, entry)
        # Other hosts that leases have put at its address while it was there itself.
        self.aliases: list[str] = []
        self.addresses: set[str] = set()  # that the entry leads to
        self.placed_at = -math.inf  # when we last knew better than any earlier lease
        self._hass = hass
        self._sightings = hass.data.setdefault(_SIGHTINGS, [])
        self.async_take_address()

    @property
    def stored(self) -> StoredUnit:
        """What must outlast a restart. The unique ID does so by itself."""
        stored: StoredUnit = {}
        if self.marks:
            stored["marks"] = dict(self.marks)
        if self.host_mac not in (None, self.entry.unique_id):
            stored["host_mac"] = str(self.host_mac)
        if self.aliases:
            stored["aliases"] = list(self.aliases)
        return stored

    @callback
    def async_restore(self, stored: StoredUnit) -> None:
        """Take that back."""
        self.marks = usable(stored.get("marks", {}))
        self.host_mac = stored.get("host_mac") or async_mac_of(self._hass, self.entry)
        self.aliases = list(stored.get("aliases", ()))
        self.async_take_address()
        self.leases.async_look()

    @callback
    def async_take_address(self) -> None:
        """Take the entry's address. A name is looked up for each connection."""
        host = host_of(self.entry.data)
        self.addresses = {host} if host and is_ip_address(host) else set()

    async def async_look_up_name(self) -> None:
        """Learn where a host name leads, if a lease could say anything about it."""
        host = host_of(self.entry.data)
        if (
            host
            and host not in self.addresses
            and "dhcp" in self._hass.config.components
        ):
            self.addresses = await async_addresses(self._hass, self.entry.data)

    @property
    def place(self) -> dict[str, Any]:
        """The entry's address and port, or its serial port."""
        return place_of(endpoint_of(self.entry.data))

    @property
    def secrets(self) -> set[str]:
        """The password and the PIN, as far as the entry has them."""
        entry = self.entry
        return set(
            filter(None, (entry.data.get(CONF_PASSWORD), entry.options.get(CONF_PIN)))
        )

    @property
    def macs(self) -> set[str]:
        """Every MAC address that stands for it."""
        known = self.host_mac, self.entry.unique_id, *macs_in(self.marks)
        return set(filter(None, known))

    @property
    def unique_id(self) -> str | None:
        """The MAC address that is the projector's own, and not a gateway's."""
        mac = self.host_mac or self.entry.unique_id
        if WIRED_MAC in self.marks:
            told = macs_in(self.marks)
            return mac if mac in told else told[0]
        if mac is None or any(map(self._shares_gateway_with, self.others())):
            return None
        return (
            mac if is_own_port(self.entry.data) or self.entry.unique_id == mac else None
        )

    def _shares_gateway_with(self, other: Unit) -> bool:
        ours, theirs = self.entry.data, other.entry.data
        same_host = self.addresses & other.addresses or self.macs & other.macs
        on_network = CONF_HOST in ours and CONF_HOST in theirs
        return (
            bool(same_host and on_network)
            and ours[CONF_PORT] != theirs[CONF_PORT]
            and not (is_own_port(ours) and is_own_port(theirs))
        )

    def others(self) -> Iterator[Unit]:
        """Yield the units of the other entries."""
        for entry in self._hass.config_entries.async_entries(
            DOMAIN, include_ignore=False
        ):
            if entry is not self.entry:
                yield async_unit(self._hass, entry)

    # Leases

    @property
    def foreign_lease(self) -> Lease | None:
        """The latest lease of the entry's address, if that is another host's."""
        here = self.leases.at(self.addresses)
        return here[-1] if here and here[-1].mac not in self.macs else None

    @property
    def lease_elsewhere(self) -> Lease | None:
        """The unit's latest lease, if that is of another address."""
        # What it says of itself outranks a MAC address that was taken from a lease.
        for macs in (macs_in(self.marks), self.macs):
            if own := list(filter(None, map(self.leases.of, macs))):
                latest = max(own, key=lambda lease: lease.since)
                left = self.addresses and latest.address not in self.addresses
                return latest if left and latest.since > self.placed_at else None
        return None

    async def async_lease_at(self, place: Mapping[str, Any]) -> Lease | None:
        """Return the latest lease at a place. In a tie, only its own counts."""
        addresses = await async_addresses(self._hass, place)
        self.leases.async_look()
        own = (it for it in self.leases.at(addresses)[-1:] if it.mac in self.macs)
        return self.leases.latest_at(addresses) or next(own, None)

    def take_lease(self, lease: Lease) -> None:
        """Take a lease of its address that has come while it was there itself."""
        if lease.mac == self.host_mac or self.other_entry_of(lease.mac):
            return
        here = {it.mac for it in self.leases.at(self.addresses)}
        told_here = here.intersection(macs_in(self.marks))
        if told_here and lease.mac not in told_here:  # its own word outranks the lease
            alias: str | None = lease.mac
        else:
            alias, self.host_mac = self.host_mac, lease.mac
        if alias and alias in here and alias not in self.aliases:
            self.aliases = [*self.aliases, alias][-_MOST_ALIASES:]

    @callback
    def async_give_up(self, mac: str) -> None:
        """Let go of the MAC address of a unit that this one has replaced."""
        if (lease := self.leases.of(mac)) and lease.address in self.addresses:
            self.leases.async_drop(mac)
        if self.host_mac == mac:
            self.host_mac = None
        if self.entry.unique_id == mac:
            self._hass.config_entries.async_update_entry(self.entry, unique_id=None)

    def other_entry_of(self, mac: str) -> ConfigEntry | None:
        """Return the entry of another unit than this that has the MAC address."""
        for other in self.others():
            elsewhere = other.addresses and not other.addresses & self.addresses
            if mac in other.macs and (elsewhere or other.place == self.place):
                return other.entry
        return None

    def has_another_entry(self, address: str) -> bool:
        """Whether another entry talks to that address, on this one's port."""
        port = self.entry.data.get(CONF_PORT)
        return any(
            address in other.addresses and other.entry.data.get(CONF_PORT) == port
            for other in self.others()
        )

    # Marks

    def other_entry_with(self, marks: Marks) -> ConfigEntry | None:
        """Return another entry of this protocol whose unit has these marks."""
        protocol = self.entry.data[CONF_PROTOCOL]
        for other in self.others():
            if other.entry.data[CONF_PROTOCOL] == protocol and agree(
                other.marks, marks
            ):
                return other.entry
        return None

    @callback
    def async_note_sighting(self, marks: Marks | None) -> None:
        """Note whose marks have been read at the entry's place; None for its own."""
        now, place = self._hass.loop.time(), self.place
        self._sightings[:] = [it for it in self._sightings if it.place != place]
        if marks is not None:
            self._sightings.append(Sighting(marks, place, self.secrets, now))

    @property
    def sighting_elsewhere(self) -> Sighting | None:
        """Where another entry has just met this unit, if one has."""
        since = max(self._hass.loop.time() - _SIGHTING_TIME, self.placed_at)
        for it in self._sightings:
            if it.at > since and agree(it.marks, self.marks) and it.place != self.place:
                return it
        return None
