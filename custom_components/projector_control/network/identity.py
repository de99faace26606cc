"""Keep an entry's record of its unit up to date, and act on the verdict.

The client, the flows, the follower and the coordinator all ask here. Which unit it is
gets decided in `verdict` alone.
"""

from collections.abc import Mapping, Sequence
import logging
from typing import Any, NoReturn, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PASSWORD, CONF_PORT, CONF_PROTOCOL
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..client import Gate, Marks, Projector, StrangerError
from ..const import DOMAIN
from ..loadable import sound_data
from ..storage import Forget, Memory, StoredUnit
from .address import async_addresses, is_own_port
from .evidence import Evidence
from .leases import async_leases
from .mac import async_remove_cards, async_show_mac
from .marks import MAC_KEYS, SERIAL_NUMBER, WIRELESS_MAC, usable
from .replacing import carry_over
from .unit import NEVER, Link, Unit
from .verdict import BOOT_TIME, Verdict, judge

_LOGGER = logging.getLogger(__name__)

# Seconds for which a stranger is left alone, as its own controller needs it.
_STRANGER_PAUSE = 30
# Seconds between two updates of the unique ID, which other entries can affect.
_PUBLISH_INTERVAL = 60
_STRANGERS = Verdict.STRANGER_BY_LEASE, Verdict.STRANGER_BY_MARKS
_IDENTITIES: HassKey[dict[str, Identity]] = HassKey(f"{DOMAIN}_identities")


@callback
def async_identity(hass: HomeAssistant, entry: ConfigEntry) -> Identity:
    """Return an entry's identity. It outlasts a reload, but not the user's word."""
    identities = hass.data.setdefault(_IDENTITIES, {})
    if entry.entry_id not in identities:
        unit = Unit(entry, mac=entry.unique_id)
        unit.put_at(sound_data(entry))
        identities[entry.entry_id] = Identity(hass, unit)
    return identities[entry.entry_id]


@callback
def async_remove_identity(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Drop the identity of an entry that is gone."""
    hass.data.get(_IDENTITIES, {}).pop(entry.entry_id, None)


class Identity(Gate):
    """One entry's record, and the gate that lets only its unit through."""

    def __init__(self, hass: HomeAssistant, unit: Unit) -> None:
        self.unit = unit
        self.hass = hass
        self._now = hass.loop.time
        self._leases = async_leases(hass)
        self._projector: Projector | None = None  # while the entry is loaded
        self._memory: Memory | None = None  # likewise
        self._to_forget: Forget | None = None  # from the user's word until it loads
        self._attempts = 0  # to connect, since the last success or waking
        self._woken_at = self._turned_away_at = self._next_publish = NEVER

    # For the coordinator

    @property
    def may_be_replaced(self) -> bool:
        """Whether the entry is about to load with what may be another unit."""
        return self._to_forget not in (None, Forget.NOTHING)

    async def async_load(self, projector: Projector, memory: Memory) -> None:
        """Take up what is stored, unless the user has said otherwise since."""
        self.unit.put_at(self.unit.entry.data)
        self._leases.async_refresh()
        if self._to_forget is None:
            self._restore(memory.unit)
        else:
            await memory.async_forget(self._to_forget)
        self._projector, self._memory, self._to_forget = projector, memory, None
        self.unit.connected_at = self._turned_away_at = NEVER
        projector.use_gate(self)
        self._async_review()

    @callback
    def async_unload(self) -> None:
        """Note that the entry's connection has ended."""
        self._projector = self._memory = None

    @callback
    def async_check(self) -> None:
        """Judge anew, after a change or a poll."""
        self._leases.async_refresh(if_stale=True)
        self._async_review()
        if self._now() >= self._next_publish:
            self._next_publish = self._now() + _PUBLISH_INTERVAL
            self.unit.entry.async_create_task(self.hass, self.async_publish())

    async def async_publish(self) -> None:
        """Update the entry's unique ID, its device and the discovery cards."""
        await async_show_mac(self.hass, self.unit, self._others())
        async_remove_cards(self.hass, self.unit)

    @callback
    def woken(self) -> None:
        """Note that our own unit has just been given mains, or a wake signal."""
        self._woken_at, self._attempts = self._now(), 0

    @property
    def is_in_doubt(self) -> bool:
        """Whether the reports from its address are too unsure to cut a socket on."""
        return judge(self.evidence()) in (*_STRANGERS, Verdict.MAY_HAVE_LEFT)

    # For the follower and the flows

    @callback
    def async_is_displaced(self) -> bool:
        """Whether another device seems to hold the entry's address, as of now."""
        self._leases.async_refresh()
        return self._async_review() in _STRANGERS

    async def async_may_send_secrets(
        self, place: Mapping[str, Any], protocol: str
    ) -> bool:
        """Whether the stored password or PIN may go there without the user's word."""
        unit, addresses = self.unit, await async_addresses(self.hass, place)
        is_displaced = self.async_is_displaced()
        lease = self.evidence().lease_at(addresses)
        is_leased = lease is not None and lease.mac in unit.macs
        is_ours = not is_displaced if place == unit.place else is_leased
        # Never to another protocol, which might send it in the clear.
        same_protocol = protocol == unit.data.get(CONF_PROTOCOL)
        return is_ours and same_protocol and place.get(CONF_PORT) == unit.port

    async def async_take_word(self, data: Mapping[str, Any]) -> None:
        """Take the user's word that this data leads to the entry's unit.

        The entry gets a new identity, and must be reloaded with that data at once.
        Whatever still runs with the old data keeps this one, and so can do no harm.
        """
        hass, old = self.hass, self.unit
        new = Identity(hass, Unit(old.entry, data, await async_addresses(hass, data)))
        self.async_is_displaced()
        new._to_forget = carry_over(self.evidence(), new.unit)
        if new._to_forget is Forget.EVERYTHING:
            self._leases.async_drop(old.macs - new.unit.macs, at=new.unit.addresses)
        new.async_trust()
        await new.async_publish()  # the old unit can then be added in its new room
        hass.data[_IDENTITIES][old.entry.entry_id] = new

    @callback
    def async_move(self, address: str) -> None:
        """Store the address to which the unit has been followed."""
        unit, entry = self.unit, self.unit.entry
        _LOGGER.info("%s has a new IP address, and is followed there", entry.title)
        unit.put_at({**entry.data, CONF_HOST: address})
        self.hass.config_entries.async_update_entry(entry, data=unit.data)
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
            sharing = (it for it in self._others() if it.place == unit.place)
            is_pausing = self._now() < self._turned_away_at + _STRANGER_PAUSE
            if is_pausing or not all(other.is_displaced for other in sharing):
                raise StrangerError
        unit.link = Link.CLOSED
        self._attempts += 1

    @override
    async def connected(self) -> None:
        hass, unit = self.hass, self.unit
        if "dhcp" in hass.config.components:  # else no lease could say anything
            unit.addresses = await async_addresses(hass, unit.data)
        self._leases.async_refresh()
        is_first = unit.connected_at == NEVER
        unit.link, unit.connected_at = Link.UNPROVEN, self._now()
        verdict, self._attempts = self._async_review(), 0
        if unit.is_displaced:
            # It may yet prove to be ours, unless asking it takes our password.
            if not self.marks or CONF_PASSWORD in unit.data:
                self._turn_away()
        # While Home Assistant starts, DHCP discovery has yet to say anything.
        elif is_first and verdict is Verdict.OURS and hass.state is CoreState.running:
            unit.link = Link.PROVEN

    @override
    def judge(self, told: Marks) -> None:
        if told := usable(told):
            self._async_review(told)
        if self.unit.is_displaced:
            self._turn_away()

    @override
    def answered(self) -> None:
        self.unit.answered_at = self._now()
        if self.unit.link is Link.PROVEN:
            self.unit.proven_at = self._now()

    def _turn_away(self) -> NoReturn:
        self._turned_away_at, self.unit.link = self._now(), Link.CLOSED
        raise StrangerError

    # Judging, and acting on it

    def _others(self) -> list[Unit]:
        units = (it.unit for it in self.hass.data[_IDENTITIES].values())
        return [unit for unit in units if unit.entry is not self.unit.entry]

    def evidence(self, told: Marks | None = None) -> Evidence:
        """Return what bears on the unit now."""
        unit, projector = self.unit, self._projector
        is_open = unit.link is not Link.CLOSED
        is_sound = is_open and projector is not None and not projector.missed_poll
        was_dead = self._attempts > 1 and self._now() < self._woken_at + BOOT_TIME
        came_up = was_dead and is_open
        return Evidence(unit, self._others, self._leases, told or {}, is_sound, came_up)

    @callback
    def _async_review(self, told: Marks | None = None) -> Verdict:
        """Record what the evidence shows, and return the verdict after that."""
        evidence, memory = self.evidence(told), self._memory
        if (verdict := judge(evidence)) is not Verdict.OURS:
            self._act(verdict, evidence)
            verdict = judge(evidence := self.evidence())
        self.unit.is_displaced = verdict in _STRANGERS
        stored = self.unit.export(evidence.foreign_lease or evidence.lease_elsewhere)
        if memory is not None and stored != memory.unit:
            memory.unit, self._next_publish = stored, NEVER
            memory.async_changed()
        return verdict

    def _act(self, verdict: Verdict, evidence: Evidence) -> None:
        unit, told, now = self.unit, evidence.told, self._now()
        # The device whose marks we took without proof is the one that is answering.
        has_learned_it = unit.marks_are_unproven and evidence.is_answering
        match verdict:
            case Verdict.RECOGNIZED:
                unit.link = Link.PROVEN
                unit.note_proof(now)
            case Verdict.NEW_MARKS:
                unit.add_marks(told, proven=evidence.is_proven)
            case Verdict.NEW_LEASE:
                unit.take_latest(self._leases.at(unit.addresses))
            case Verdict.WOKEN:
                unit.answered_at = now
            case Verdict.MARKS_OVERRULED:
                unit.stranger_marks = unit.met_at_host = None
            case Verdict.REPLACED:
                _LOGGER.info("%s is another unit than before", unit.entry.title)
                if unit.mac_is_inherited:
                    self._leases.async_drop(unit.macs, at=unit.addresses)
                    unit.mac, unit.mac_is_inherited = None, False
                unit.note_proof(now)
                self._start_afresh(told)
            case Verdict.OTHER_MARKS:
                unit.note_stranger(told, evidence.owner_of_marks, now)
            case Verdict.STRANGER_BY_LEASE if has_learned_it:
                self._start_afresh({})

    def _start_afresh(self, marks: Marks) -> None:
        self.unit.marks, self.unit.former_marks = marks, {}
        self.unit.marks_are_unproven = False
        if self._memory is not None:
            self._memory.async_forget_everything()

    def _restore(self, stored: StoredUnit) -> None:
        """Take back what `Unit.export` gave."""
        unit = self.unit
        unit.marks = usable(stored.get("marks", {}))
        unit.mac = stored.get("host_mac") or unit.entry.unique_id
        unit.aliases = stored.get("aliases", [])
        unit.stranger_marks = stored.get("stranger_marks")
        unit.suspected_at = self._now()
        # A restart empties the leases, and the stranger is not likely to have left.
        if (lease := stored.get("stranger_lease")) and not self._leases.at(lease[1:]):
            self._leases.async_announce(*lease)
