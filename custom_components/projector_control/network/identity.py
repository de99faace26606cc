"""Keep an entry's record of its unit up to date, and act on the verdict.

The client, the flows, the follower and the coordinator all ask here. Which unit it is
gets decided in `verdict` alone.
"""

from collections.abc import Iterator, Mapping, Sequence
import logging
from typing import Any, NoReturn, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    CONF_HOST,
    CONF_PASSWORD,
    CONF_PIN,
    CONF_PORT,
    CONF_PROTOCOL,
)
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..client import Gate, Marks, Projector, StrangerError
from ..const import DOMAIN
from ..loadable import async_loadable_entries, sound_data
from ..storage import Forget, Memory, StoredUnit
from .address import async_addresses, is_own_port
from .evidence import Evidence
from .leases import async_leases
from .mac import async_publish_mac, async_published_mac, async_remove_cards
from .marks import MAC_KEYS, SERIAL_NUMBER, WIRELESS_MAC, agree, macs_in, usable
from .replacing import carry_over
from .unit import NEVER, Link, Sighting, Unit
from .verdict import BOOT_TIME, STRANGERS, Verdict, judge

_LOGGER = logging.getLogger(__name__)

# Seconds for which a stranger is left alone, as its own controller needs it.
_STRANGER_PAUSE = 30
# Seconds between two updates of the unique ID, which other entries can affect.
_PUBLISH_INTERVAL = 60
_MOST_ALIASES = 4
_IDENTITIES: HassKey[dict[str, Identity]] = HassKey(f"{DOMAIN}_identities")


@callback
def async_identity(hass: HomeAssistant, entry: ConfigEntry) -> Identity:
    """Return an entry's identity. It outlasts a reload, but not the user's word."""
    identities = hass.data.setdefault(_IDENTITIES, {})
    # An entry that is not running has a unit too, which the others must know of.
    first = [] if identities else async_loadable_entries(hass)
    for it in (*first, entry):
        if it.entry_id not in identities:
            unit = Unit(mac=async_published_mac(hass, it))
            unit.put_at(sound_data(it))
            identities[it.entry_id] = Identity(hass, it, unit)
    return identities[entry.entry_id]


@callback
def async_remove_identity(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Drop the identity of an entry that is gone."""
    hass.data.get(_IDENTITIES, {}).pop(entry.entry_id, None)


class Identity(Gate):
    """One entry's record, and the gate that lets only its unit through."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, unit: Unit) -> None:
        self.entry = entry
        self.unit = unit
        self._hass = hass
        self._now = hass.loop.time
        self._leases = async_leases(hass)
        self._projector: Projector | None = None  # while the entry is loaded
        self._memory: Memory | None = None  # likewise
        self._to_forget: Forget | None = None  # from the user's word until it loads
        self._has_connected = False  # since it was loaded
        self._attempts = 0  # to connect, since the last success or waking
        self._woken_at = self._turned_away_at = self._next_publish = NEVER

    # For the coordinator

    @property
    def may_be_replaced(self) -> bool:
        """Whether the entry is about to load with what may be another unit."""
        return self._to_forget not in (None, Forget.NOTHING)

    async def async_load(self, projector: Projector, memory: Memory) -> None:
        """Take up what is stored, unless the user has said otherwise since."""
        self.unit.put_at(self.entry.data)
        self._leases.async_refresh()
        if self._to_forget is None:
            self._async_restore(memory.unit)
        else:
            await memory.async_forget(self._to_forget)
        self._projector, self._memory, self._to_forget = projector, memory, None
        self._has_connected, self._turned_away_at = False, NEVER
        projector.use_gate(self)
        self._async_review()

    @callback
    def async_unload(self) -> None:
        """Note that the entry's connection has ended."""
        self._projector, self._memory, self.unit.link = None, None, Link.CLOSED

    @callback
    def async_check(self) -> None:
        """Judge anew, after a change or a poll."""
        self._leases.async_refresh(if_stale=True)
        self._async_review()
        if self._now() >= self._next_publish:
            self._next_publish = self._now() + _PUBLISH_INTERVAL
            self.entry.async_create_task(self._hass, self.async_publish())

    async def async_publish(self) -> None:
        """Update the entry's unique ID, its device and the discovery cards."""
        await async_publish_mac(self._hass, self.entry, self.unit, self._other_units())
        async_remove_cards(self._hass, self.entry, self.unit)

    @callback
    def woken(self) -> None:
        """Note that our own unit has just been given mains, or a wake signal."""
        self._woken_at, self._attempts = self._now(), 0

    @property
    def contact(self) -> Identity:
        """Where the coordinator finds `woken`."""
        return self

    @property
    def is_in_doubt(self) -> bool:
        """Whether the reports from its address are too unsure to cut a socket on."""
        return judge(self.evidence()) in (*STRANGERS, Verdict.MAY_HAVE_LEFT)

    # For the follower and the flows

    @callback
    def async_is_displaced(self) -> bool:
        """Whether another device seems to hold the entry's address, as of now."""
        self._leases.async_refresh()
        return self._async_review() in STRANGERS

    @property
    def secrets(self) -> set[str]:
        """The password and the PIN, as far as the entry has them."""
        secrets = self.entry.data.get(CONF_PASSWORD), self.entry.options.get(CONF_PIN)
        return set(filter(None, secrets))

    @property
    def owner_of_stranger(self) -> ConfigEntry | None:
        """The entry whose unit is at this one's address, if it has one."""
        evidence = self.evidence()
        owner = evidence.owner_of_marks
        if not self.unit.stranger_marks and evidence.foreign_lease:
            owner = evidence.owner_of(evidence.foreign_lease)
        return next((it.entry for it in self._others() if it.unit is owner), None)

    async def async_may_send_secrets(
        self, place: Mapping[str, Any], protocol: str
    ) -> bool:
        """Whether the stored password or PIN may go there without the user's word."""
        unit = self.unit
        # Never to another protocol, which might send it in the clear.
        if (
            protocol != unit.data.get(CONF_PROTOCOL)
            or place.get(CONF_PORT) != unit.port
        ):
            return False
        addresses = await async_addresses(self._hass, place)
        is_displaced = self.async_is_displaced()
        if place == unit.place:
            return not is_displaced
        lease = self.evidence().lease_at(addresses)
        return lease is not None and lease.mac in unit.macs

    async def async_take_word(self, data: Mapping[str, Any]) -> None:
        """Take the user's word that this data leads to the entry's unit.

        The entry gets a new identity, and must be reloaded with that data at once.
        Whatever still runs with the old data keeps this one, and so can do no harm.
        """
        hass, old = self._hass, self.unit
        new = Identity(hass, self.entry, Unit(data, await async_addresses(hass, data)))
        self.async_is_displaced()
        new._to_forget = carry_over(self.evidence(), new.unit)
        if new._to_forget is Forget.EVERYTHING:
            self._leases.async_drop(old.macs - new.unit.macs, at=new.unit.addresses)
        new.async_trust()
        await new.async_publish()  # the old unit can then be added in its new room
        hass.data[_IDENTITIES][self.entry.entry_id] = new

    @callback
    def async_move(self, address: str) -> None:
        """Store the address to which the unit has been followed."""
        _LOGGER.info("%s has a new IP address, and is followed there", self.entry.title)
        unit, data = self.unit, {**self.entry.data, CONF_HOST: address}
        self._hass.config_entries.async_update_entry(self.entry, data=data)
        unit.put_at(data)
        unit.link = Link.CLOSED
        there = {lease.mac for lease in self._leases.at(unit.addresses)}
        self._leases.async_drop(there - unit.macs, at=unit.addresses)
        self.async_trust()

    @callback
    def async_trust(self) -> None:
        """Take the unit at the entry's address for its own, whatever has been seen."""
        self._leases.async_refresh()
        self.unit.placed_at = self._now()
        self.unit.note_proof(self._now())
        self._async_review()

    # For the client

    @property
    @override
    def marks(self) -> Marks:
        # A wireless module can be plugged into another unit.
        return {key: it for key, it in self.unit.marks.items() if key != WIRELESS_MAC}

    @property
    @override
    def missing_marks(self) -> Sequence[str]:
        # Behind a gateway, the unit's own MAC address says nothing about any lease.
        macs = MAC_KEYS if is_own_port(self.unit.data) else ()
        return [key for key in (SERIAL_NUMBER, *macs) if key not in self.unit.marks]

    @property
    @override
    def suspects_stranger(self) -> bool:
        return self.unit.is_displaced

    @override
    def connecting(self) -> None:
        unit = self.unit
        if unit.is_displaced and self.async_is_displaced():
            # Another entry may be talking to its own unit there.
            sharing = (it for it in self._other_units() if it.place == unit.place)
            is_pausing = self._now() < self._turned_away_at + _STRANGER_PAUSE
            if is_pausing or not all(other.is_displaced for other in sharing):
                raise StrangerError
        unit.link = Link.CLOSED
        self._attempts += 1

    @override
    async def connected(self) -> None:
        hass, unit = self._hass, self.unit
        if "dhcp" in hass.config.components:  # else no lease could say anything
            unit.addresses = await async_addresses(hass, unit.data)
        self._leases.async_refresh()
        unit.link, unit.connected_at = Link.UNPROVEN, self._now()
        verdict = self._async_review()
        is_first, self._has_connected, self._attempts = not self._has_connected, True, 0
        if unit.is_displaced:
            # It may yet prove to be ours, unless asking it takes our password.
            if not self.marks or CONF_PASSWORD in unit.data:
                self._turn_away()
        # While Home Assistant starts, DHCP discovery has yet to say anything.
        elif is_first and verdict is Verdict.OURS and hass.state is CoreState.running:
            unit.link = Link.FIRST

    @override
    def judge(self, told: Marks) -> None:
        self.learn(told)
        if self.unit.is_displaced:
            self._turn_away()

    @override
    def answered(self) -> None:
        self.unit.note_answer(self._now())

    @override
    def learn(self, told: Marks) -> None:
        if told := usable(told):
            self._async_review(told)

    def _turn_away(self) -> NoReturn:
        self._turned_away_at, self.unit.link = self._now(), Link.CLOSED
        raise StrangerError

    # Judging, and acting on it

    def _others(self) -> Iterator[Identity]:
        identities = self._hass.data[_IDENTITIES].values()
        return (it for it in identities if it.entry is not self.entry)

    def _other_units(self) -> Iterator[Unit]:
        return (it.unit for it in self._others())

    def evidence(self, told: Marks | None = None) -> Evidence:
        """Return what bears on the unit now."""
        was_woken = self._now() < self._woken_at + BOOT_TIME
        return Evidence(
            self.unit,
            self._other_units,
            self._leases,
            told or {},
            missed_poll=self._projector is None or self._projector.missed_poll,
            came_up_when_woken=was_woken
            and self._attempts > 1
            and self.unit.link is not Link.CLOSED,
        )

    @callback
    def _async_review(self, told: Marks | None = None) -> Verdict:
        """Record what the evidence shows, and return the verdict after that."""
        evidence = self.evidence(told)
        if (verdict := judge(evidence)) is not Verdict.OURS:
            (self._async_take_marks if told else self._async_act)(verdict, evidence)
            verdict = judge(evidence := self.evidence())
        self.unit.is_displaced = verdict in STRANGERS
        self._async_save(evidence)
        return verdict

    @callback
    def _async_take_marks(self, verdict: Verdict, evidence: Evidence) -> None:
        unit, told = self.unit, evidence.told
        match verdict:
            case Verdict.RECOGNIZED:
                unit.link = Link.RECOGNIZED
                unit.note_proof(self._now())
            case Verdict.NEW_MARKS:
                if agree(unit.former_marks, told):
                    unit.former_marks, unit.mac_is_inherited = {}, False
                unit.marks_are_unproven = not (unit.marks or evidence.is_proven)
                unit.marks |= told
            case Verdict.MARKS_OVERRULED:
                unit.stranger_marks = unit.sighting = None
            case Verdict.REPLACED:
                _LOGGER.info("%s is another unit than before", self.entry.title)
                self._async_drop_inherited_mac()
                unit.note_proof(self._now())
                self._async_start_afresh(told)
            case Verdict.OTHER_MARKS:
                unit.stranger_marks, unit.suspected_at = told, self._now()
                if (owner := evidence.owner_of_marks) and owner.place != unit.place:
                    owner.sighting = Sighting(unit.place, told, self.secrets)
                    owner.suspected_at = self._now()

    @callback
    def _async_act(self, verdict: Verdict, evidence: Evidence) -> None:
        unit = self.unit
        match verdict:
            case Verdict.NEW_LEASE:
                self._take_lease()
            case Verdict.WOKEN:
                unit.note_answer(self._now())
            case Verdict.MARKS_OVERRULED:
                unit.stranger_marks = unit.sighting = None
            case Verdict.MAC_DISOWNED:
                self._async_drop_inherited_mac()
            case Verdict.STRANGER_BY_LEASE:
                if unit.marks_are_unproven and evidence.is_answering:
                    self._async_start_afresh({})  # we have been learning the stranger

    def _take_lease(self) -> None:
        """Take the latest lease's MAC address, and keep the loser as an alias."""
        unit = self.unit
        here = [lease.mac for lease in self._leases.at(unit.addresses)]
        told_here = set(here).intersection(macs_in(unit.marks))
        if told_here and here[-1] not in told_here:  # its own word outranks the lease
            alias: str | None = here[-1]
        else:
            alias, unit.mac, unit.mac_is_inherited = unit.mac, here[-1], False
        if alias and alias in here and alias not in unit.aliases:
            unit.aliases = [*unit.aliases, alias][-_MOST_ALIASES:]

    @callback
    def _async_drop_inherited_mac(self) -> None:
        unit = self.unit
        if unit.mac and unit.mac_is_inherited:
            self._leases.async_drop({unit.mac}, at=unit.addresses)
            unit.mac = None

    @callback
    def _async_start_afresh(self, marks: Marks) -> None:
        unit = self.unit
        unit.marks, unit.former_marks, unit.marks_are_unproven = dict(marks), {}, False
        if self._memory is not None:
            self._memory.async_forget_everything()

    # Across a restart

    @callback
    def _async_restore(self, stored: StoredUnit) -> None:
        unit = self.unit
        unit.marks = usable(stored.get("marks", {}))
        unit.mac = stored.get("host_mac") or async_published_mac(self._hass, self.entry)
        unit.aliases = list(stored.get("aliases", ()))
        unit.stranger_marks = stored.get("stranger_marks")
        unit.suspected_at = self._now()
        # A restart empties the leases, and the stranger is not likely to have left.
        if (lease := stored.get("stranger_lease")) and not self._leases.at(lease[1:]):
            self._leases.async_announce(*lease)

    @callback
    def _async_save(self, evidence: Evidence) -> None:
        unit, stored = self.unit, StoredUnit()
        if unit.marks:
            stored["marks"] = dict(unit.marks)
        if unit.mac:
            stored["host_mac"] = unit.mac
        if unit.aliases:
            stored["aliases"] = list(unit.aliases)
        if unit.is_displaced:
            if unit.stranger_marks is not None or unit.sighting:
                stored["stranger_marks"] = dict(unit.stranger_marks or {})
            if lease := evidence.foreign_lease or evidence.lease_elsewhere:
                stored["stranger_lease"] = [lease.mac, lease.address]
        if self._memory is not None and stored != self._memory.unit:
            self._memory.unit, self._next_publish = stored, NEVER
            self._memory.async_changed()
