"""The record of what is known of one entry's unit. `verdict` draws the conclusions."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
import math
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PASSWORD, CONF_PIN, CONF_PORT

from ..client import Marks
from ..storage import StoredUnit
from .address import host_of, is_ip_address, place_in
from .leases import Lease
from .marks import agree, macs_in

NEVER = -math.inf
_MOST_ALIASES = 4


class Link(Enum):
    """What the present connection proves about the unit at its other end."""

    CLOSED = auto()
    UNPROVEN = auto()  # it follows a break, so any unit may be there
    # The unit has told our marks on it. The first connection after loading also
    # counts, if nothing speaks against it: many units have no marks to tell.
    PROVEN = auto()


@dataclass
class Unit:
    """The projector that one entry stands for. Times are on the event loop's clock."""

    # Where it should be: the entry's data, and the IP addresses to which that leads.
    entry: ConfigEntry
    data: Mapping[str, Any] = field(default_factory=dict)
    addresses: set[str] = field(default_factory=set)
    placed_at: float = NEVER  # by the user or by following; older leases do not count

    # Who it is.
    marks: Marks = field(default_factory=dict)
    marks_are_unproven: bool = False  # first read after a break, so maybe a stranger's
    mac: str | None = None  # of the host at its address: itself, or its gateway
    # Other MAC addresses that leases have put there while the unit was answering.
    aliases: list[str] = field(default_factory=list)

    # After Reconfigure: what was true of the unit before, which may be the same one.
    former_marks: Marks = field(default_factory=dict)
    mac_is_inherited: bool = False

    # When we were in touch with it.
    link: Link = Link.CLOSED
    connected_at: float = NEVER
    answered_at: float = NEVER  # by a unit that we took for ours
    proven_at: float = NEVER  # by a unit that was ours beyond doubt

    # Set if marks have shown a stranger at its address. They are empty if we know
    # only that ours were read elsewhere.
    stranger_marks: Marks | None = None
    suspected_at: float = NEVER  # when marks last showed that
    met_at_host: str | None = None  # where ours were read, if it may be followed there

    is_displaced: bool = False  # the last verdict: a stranger has its address

    @property
    def place(self) -> dict[str, Any]:
        """Its host and port, or its serial port."""
        return place_in(self.data)

    @property
    def port(self) -> int | None:
        """Its TCP port, unless it is on a serial port or a gateway's URL."""
        return self.data.get(CONF_PORT)

    @property
    def macs(self) -> set[str]:
        """Every MAC address that stands for it."""
        return set(filter(None, (self.mac, *macs_in(self.marks))))

    @property
    def secrets(self) -> set[str]:
        """The password and the PIN, as far as its entry has them."""
        secrets = self.data.get(CONF_PASSWORD), self.entry.options.get(CONF_PIN)
        return set(filter(None, secrets))

    def put_at(self, data: Mapping[str, Any]) -> None:
        """Take an entry's data. A host name is looked up later, for each connection."""
        host = host_of(data)
        self.data, self.link = data, Link.CLOSED
        self.addresses = {host} if host and is_ip_address(host) else set()

    def note_proof(self, now: float) -> None:
        """Note that it is at its address now, whatever has spoken against that."""
        self.answered_at = self.proven_at = now
        self.marks_are_unproven = False
        self.stranger_marks = self.met_at_host = None

    def note_stranger(self, told: Marks, owner: Unit | None, now: float) -> None:
        """Note a stranger's marks. If it is another entry's unit, tell its record."""
        self.stranger_marks, self.suspected_at = told, now
        if owner is not None and owner.place != self.place:
            owner.stranger_marks, owner.suspected_at = owner.stranger_marks or {}, now
            # A serial number is easily copied, so it brings no new secret to a host.
            is_safe = macs_in(told) or owner.secrets <= self.secrets
            if is_safe and owner.port == self.port:
                owner.met_at_host = self.data.get(CONF_HOST)

    def add_marks(self, told: Marks, *, proven: bool) -> None:
        """Take marks that it has told for the first time."""
        if agree(self.former_marks, told):
            self.former_marks, self.mac_is_inherited = {}, False
        self.marks_are_unproven = not (self.marks or proven)
        self.marks = {**self.marks, **told}

    def take_latest(self, leases: list[Lease]) -> None:
        """Take the last of its address's leases. Of two hosts, one becomes an alias."""
        here = [lease.mac for lease in leases]
        told_here = set(here).intersection(macs_in(self.marks))
        if told_here and here[-1] not in told_here:  # its own word outranks the lease
            alias: str | None = here[-1]
        else:
            alias, self.mac, self.mac_is_inherited = self.mac, here[-1], False
        if alias and alias in here and alias not in self.aliases:
            self.aliases = [*self.aliases, alias][-_MOST_ALIASES:]

    def export(self, suspect_lease: Lease | None) -> StoredUnit:
        """Return what must outlast a restart, which empties DHCP's leases."""
        stored = StoredUnit()
        if self.marks:
            stored["marks"] = dict(self.marks)
        if self.mac:
            stored["host_mac"] = self.mac
        if self.aliases:
            stored["aliases"] = self.aliases
        if self.stranger_marks is not None:
            stored["stranger_marks"] = dict(self.stranger_marks)
        if self.is_displaced and suspect_lease:
            stored["stranger_lease"] = [suspect_lease.mac, suspect_lease.address]
        return stored
