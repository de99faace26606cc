"""Whether the unit at an entry's address is the entry's own, and if not, where that is.

The client, the flows, the follower and the coordinator all ask here. The evidence, from
the strongest to the weakest:

1. The user's word: Reconfigure, or the repair's "this is my projector now".
2. The unit's marks: its serial number and MAC addresses, as it tells them itself.
3. A connection that has stayed open and answering. It is still the same unit.
4. The latest DHCP lease, as far as `lease_rules` believes it.
"""

from collections.abc import Mapping, Sequence
import logging
import math
from typing import Any, NoReturn, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PASSWORD, CONF_PORT, CONF_PROTOCOL
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..client import Gate, Marks, Projector, StrangerError
from ..const import DOMAIN
from ..storage import Forget, Memory
from .address import host_of, is_own_port
from .contact import Contact, Link
from .lease_rules import lease_against, lease_to_take
from .mac import async_mac_of, async_set_mac
from .marks import MAC_KEYS, SERIAL_NUMBER, WIRELESS_MAC, agree, macs_in, usable
from .replacing import Handover, async_hand_over
from .suspicion import Suspicion
from .units import async_remove_unit, async_unit

_LOGGER = logging.getLogger(__name__)

# Seconds for which a stranger is left alone, as its own controller needs it.
_STRANGER_PAUSE = 30
# Seconds between two looks at the leases, and at the unique ID.
_LOOK_INTERVAL, _PUBLISH_INTERVAL = 1, 60
_IDENTITIES: HassKey[dict[str, Identity]] = HassKey(f"{DOMAIN}_identities")


@callback
def async_identity(hass: HomeAssistant, entry: ConfigEntry) -> Identity:
    """Return an entry's identity. It outlasts a reload."""
    identities = hass.data.setdefault(_IDENTITIES, {})
    if entry.entry_id not in identities:
        identities[entry.entry_id] = Identity(hass, entry)
    return identities[entry.entry_id]


@callback
def async_remove_identity(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Drop the identity of an entry that is gone."""
    hass.data.setdefault(_IDENTITIES, {}).pop(entry.entry_id, None)
    async_remove_unit(hass, entry)


class Identity(Gate):
    """Weighs the evidence for one entry."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.unit = async_unit(hass, entry)
        self.contact = Contact(hass.loop.time)
        self._hass = hass
        self._entry = entry
        self._memory: Memory | None = None  # while the entry is loaded
        self._mark_keys: Sequence[str] = ()
        self._suspicion = Suspicion(self.unit, hass.loop.time)
        self._turned_away_at = -math.inf
        # Our lease has moved away during a break, and yet something answers here.
        self._may_have_left = False
        # They were first read after a break, and so may be a stranger's.
        self._marks_are_unsure = False
        self._has_connected = False  # since the entry was loaded
        self._handover: Handover | None = None  # until the entry loads
        self._unproven: Handover | None = None  # until marks tell which unit it is
        self._next_publish = -math.inf

    # For the coordinator

    @property
    def may_be_replaced(self) -> bool:
        """Whether the entry is about to load with what may be another unit."""
        handover = self._handover
        return handover is not None and handover.forget is not Forget.NOTHING

    async def async_load(self, projector: Projector, memory: Memory) -> None:
        """Take up what is stored, or what the user has said since."""
        unit, stored = self.unit, memory.unit
        if (handover := self._handover) is not None:
            await memory.async_forget(handover.forget)
            stored, self._handover = handover.unit, None
            self._unproven = None if handover.former_marks is None else handover
        unit.async_restore(stored)
        self._suspicion.restore(stored)
        # Behind a gateway, the unit's own MAC address says nothing about any lease.
        macs = MAC_KEYS if is_own_port(self._entry.data) else ()
        self._mark_keys = (SERIAL_NUMBER, *macs)
        self._has_connected, self._turned_away_at = False, -math.inf
        self._memory = memory
        projector.use_gate(self)
        self.contact.is_failing = lambda: projector.missed_poll
        self._async_weigh()
        self._async_save()

    @callback
    def async_unload(self) -> None:
        """Note that the entry's connection has ended."""
        self._memory, self.contact.is_failing = None, lambda: True
        self.contact.enter(Link.CLOSED)

    @callback
    def async_check(self) -> None:
        """Look at the leases, after a change or a poll."""
        if self._handover is not None:  # it is about to load somewhere else
            return
        self.unit.leases.async_look(unless_within=_LOOK_INTERVAL)
        self._async_weigh()
        if self.contact.is_answering and not self.suspects_stranger:
            self._async_learn_from_leases()
        if self._hass.loop.time() >= self._next_publish:
            self._next_publish = self._hass.loop.time() + _PUBLISH_INTERVAL
            self._entry.async_create_task(self._hass, self.async_publish())

    async def async_publish(self) -> None:
        """Bring the entry's unique ID and its device up to date."""
        await async_set_mac(self._hass, self._entry, self.unit.unique_id)
        self._async_save()

    @property
    def is_in_doubt(self) -> bool:
        """Whether the reports from its address are too unsure to cut a socket on."""
        is_away = self._may_have_left and self.unit.lease_elsewhere is not None
        return is_away or self.suspects_stranger

    # For the follower

    @callback
    def async_is_displaced(self) -> bool:
        """Whether another device seems to hold the entry's address, as of now."""
        self.unit.leases.async_look()
        self._async_weigh()
        return self.suspects_stranger

    @property
    def new_address(self) -> str | None:
        """Where its unit seems to have gone, if the entry's secrets may go there."""
        unit, data = self.unit, self._entry.data
        if data.get(CONF_HOST) not in unit.addresses:  # a name is never overwritten
            return None
        if (
            (seen := unit.sighting_elsewhere)
            and seen.place.get(CONF_PORT) == data[CONF_PORT]
            and (macs_in(seen.marks) or unit.secrets <= seen.secrets)
        ):
            return str(seen.place[CONF_HOST])
        lease = unit.lease_elsewhere
        if lease and unit.leases.at([lease.address])[-1] is lease:
            return lease.address
        return None

    @callback
    def async_move(self, address: str) -> None:
        """Store the address to which the unit has been followed."""
        data = {**self._entry.data, CONF_HOST: address}
        self._hass.config_entries.async_update_entry(self._entry, data=data)
        self.unit.async_take_address()
        while stale := self.unit.foreign_lease:
            self.unit.leases.async_drop(stale.mac)
        self.contact.enter(Link.CLOSED)
        self.async_trust()

    # For the flows

    async def async_may_send_secrets(
        self, place: Mapping[str, Any], protocol: str
    ) -> bool:
        """Whether the stored password or PIN may go there without the user's word."""
        unit, data = self.unit, self._entry.data
        # Never to another protocol, which might send it in the clear.
        if protocol != data[CONF_PROTOCOL] or place.get(CONF_PORT) != data.get(
            CONF_PORT
        ):
            return False
        if place == unit.place:
            return not self.async_is_displaced()
        lease = await unit.async_lease_at(place)
        return lease is not None and lease.mac in unit.macs

    @property
    def owner_of_stranger(self) -> ConfigEntry | None:
        """The entry whose unit is at this one's address, if it has one."""
        if marks := self._suspicion.marks:
            return self.unit.other_entry_with(marks)
        lease = self.unit.foreign_lease
        return self.unit.other_entry_of(lease.mac) if lease else None

    async def async_take_word(self, data: Mapping[str, Any]) -> None:
        """Take the user's word that this data leads to the entry's unit.

        It may be the same unit or another. The entry must then be loaded anew.
        """
        displaced = self.async_is_displaced()
        self._handover = await async_hand_over(self.unit, data, displaced=displaced)
        # The old unit must be free to be added in its new room.
        if self._handover.unit.get("host_mac") != async_mac_of(self._hass, self._entry):
            await async_set_mac(self._hass, self._entry, None)
        self.async_trust()

    @callback
    def async_trust(self) -> None:
        """Take the unit at the entry's address for its own, whatever has been seen."""
        self.unit.leases.async_look()
        self.unit.placed_at = self._hass.loop.time()
        self._async_be_sure()

    # For the client

    @property
    @override
    def marks(self) -> Marks:
        # A wireless module can be plugged into another unit.
        return {key: it for key, it in self.unit.marks.items() if key != WIRELESS_MAC}

    @property
    @override
    def missing_marks(self) -> Sequence[str]:
        return [key for key in self._mark_keys if key not in self.unit.marks]

    @property
    @override
    def suspects_stranger(self) -> bool:
        return self._suspicion.stands

    @override
    def connecting(self) -> None:
        if self.suspects_stranger and self.async_is_displaced():
            pausing = self._hass.loop.time() < self._turned_away_at + _STRANGER_PAUSE
            if pausing or self._has_lost_its_place:
                raise StrangerError
        self.contact.enter(Link.OPENING)

    @override
    async def connected(self) -> None:
        unit, contact = self.unit, self.contact
        await unit.async_look_up_name()
        unit.leases.async_look()
        contact.enter(Link.AFTER_BREAK)
        away, foreign = unit.lease_elsewhere, unit.foreign_lease
        if away and not contact.refutes(away):
            self._may_have_left = True
        elif (
            foreign and contact.has_just_booted and not unit.other_entry_of(foreign.mac)
        ):
            contact.answered()  # who else would come up at just that moment?
        self._async_weigh()

        is_first, self._has_connected = not self._has_connected, True
        if self.suspects_stranger:
            # It may yet prove to be ours, unless asking it takes our password.
            if not self.marks or CONF_PASSWORD in self._entry.data:
                self._turn_away()
        # While Home Assistant starts, DHCP discovery has yet to say anything.
        elif is_first and self._hass.state is CoreState.running:
            contact.link = Link.FIRST

    @override
    def judge(self, told: Marks) -> None:
        if told := usable(told):
            self._async_compare(told)
        if self.suspects_stranger:
            self._turn_away()

    @override
    def answered(self) -> None:
        self.contact.answered()

    @override
    def learn(self, told: Marks) -> None:
        unit, unproven = self.unit, self._unproven
        if not (told := usable(told)):
            return
        other = None if self.contact.is_sure else unit.other_entry_with(told)
        if other and async_identity(self._hass, other).suspects_stranger:
            self._async_met_stranger(told)  # it is the unit which that entry misses
            return
        same = agree(unproven.former_marks or {}, told) if unproven else None
        if unproven and same is False:
            self._async_start_afresh(told, unproven.former_mac)
        if same is not None:
            self._unproven = None
        self._marks_are_unsure = not (unit.marks or self.contact.is_sure)
        unit.marks |= told
        self._next_publish = -math.inf

    @property
    def _has_lost_its_place(self) -> bool:
        """Whether another entry talks to its own unit there, and is not to be upset."""
        return any(
            other.place == self.unit.place
            and not async_identity(self._hass, other.entry).suspects_stranger
            for other in self.unit.others()
        )

    def _turn_away(self) -> NoReturn:
        self._turned_away_at = self._hass.loop.time()
        self.contact.enter(Link.CLOSED)
        raise StrangerError

    # Weighing

    @callback
    def _async_compare(self, told: Marks) -> None:
        unit = self.unit
        same, has_entry = agree(unit.marks, told), unit.other_entry_with(told)
        if same and has_entry:  # marks that two units share tell nothing apart
            self._suspicion.marks = None
        elif same:
            self.contact.link = Link.RECOGNIZED
            unit.async_note_sighting(None)
            self._async_be_sure()
        # Only the user moves a cable, but two adapters can swap their names.
        elif host_of(self._entry.data) is None and not has_entry:
            self._async_start_afresh(told, None)
        else:
            self._async_met_stranger(told)
        self._async_save()

    @callback
    def _async_met_stranger(self, told: Marks) -> None:
        self._suspicion.take_marks(told)
        self.unit.async_note_sighting(told)
        self._async_save()

    @callback
    def _async_weigh(self) -> None:
        """Bring the grounds for suspecting a stranger up to date."""
        suspicion, contact = self._suspicion, self.contact
        before = suspicion.lease, suspicion.marks
        suspicion.lease = lease_against(self.unit, contact)
        if suspicion.lease and self._marks_are_unsure and contact.is_answering:
            self._async_forget({})
        suspicion.review_marks(contact)
        if before != (suspicion.lease, suspicion.marks):
            self._async_save()

    @callback
    def _async_be_sure(self) -> None:
        self.contact.be_sure()
        self._suspicion.clear()
        self._may_have_left = self._marks_are_unsure = False
        self._async_save()

    @callback
    def _async_learn_from_leases(self) -> None:
        """Take the MAC address of the host that is answering, or correct it."""
        unit, contact = self.unit, self.contact
        if unit.leases.is_empty:
            return
        before, away = (unit.host_mac, unit.aliases), unit.lease_elsewhere
        if away and away.since > contact.answered_at:
            return
        if away and self._unproven and away.mac == self._unproven.former_mac:
            unit.async_give_up(away.mac)  # the user has replaced that unit after all
        if lease := lease_to_take(unit, contact):
            unit.take_lease(lease)
        if (unit.host_mac, unit.aliases) != before:
            self._next_publish = -math.inf

    @callback
    def _async_start_afresh(self, marks: Marks, former_mac: str | None) -> None:
        """Learn all anew, as the user has put another unit in the old one's place."""
        _LOGGER.info("%s is another unit than before", self._entry.title)
        if former_mac is not None:
            self.unit.async_give_up(former_mac)
        self._async_forget(marks)
        self._async_be_sure()

    @callback
    def _async_forget(self, marks: Marks) -> None:
        self.unit.marks, self._marks_are_unsure = dict(marks), False
        if self._memory is not None:
            self._memory.async_forget_everything()

    @callback
    def _async_save(self) -> None:
        stored = self.unit.stored | self._suspicion.stored
        if self._memory is not None and stored != self._memory.unit:
            self._memory.unit = stored
            self._memory.async_changed()
