"""The record of what is known of one entry's unit. `verdict` draws the conclusions."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
import math
from typing import Any

from homeassistant.const import CONF_PORT

from ..client import Marks
from .address import host_of, is_ip_address, place_in
from .marks import macs_in

NEVER = -math.inf


class Link(Enum):
    """What the present connection proves about the unit at its other end."""

    CLOSED = auto()
    UNPROVEN = auto()  # it follows a break, so any unit may be there
    FIRST = auto()  # the first since loading, and nothing spoke against it: trusted
    RECOGNIZED = auto()  # the unit has told our marks on it


@dataclass(frozen=True)
class Sighting:
    """Another entry has read our unit's marks at its own address."""

    place: Mapping[str, Any]
    marks: Marks
    secrets: set[str]  # that entry's password and PIN, which that place already gets


@dataclass
class Unit:
    """The projector that one entry stands for. Times are on the event loop's clock."""

    # Where it should be: the entry's data, and the IP addresses to which that leads.
    data: Mapping[str, Any] = field(default_factory=dict)
    addresses: set[str] = field(default_factory=set)
    placed_at: float = NEVER  # by the user or by following; older leases do not count

    # Who it is.
    marks: dict[str, str] = field(default_factory=dict)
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

    # Marks that speak for a stranger at its address, and when they were last read.
    stranger_marks: Marks | None = None  # read there; empty if we no longer know them
    sighting: Sighting | None = None  # ours, read elsewhere
    suspected_at: float = NEVER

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

    def put_at(self, data: Mapping[str, Any]) -> None:
        """Take an entry's data. A host name is looked up later, for each connection."""
        host = host_of(data)
        self.data = data
        self.addresses = {host} if host and is_ip_address(host) else set()

    def note_answer(self, now: float) -> None:
        """Note an answer from a unit that we take for ours."""
        self.answered_at = now
        if self.link in (Link.FIRST, Link.RECOGNIZED):
            self.proven_at = now

    def note_proof(self, now: float) -> None:
        """Note that it is at its address now, whatever has spoken against that."""
        self.answered_at = self.proven_at = now
        self.marks_are_unproven = False
        self.stranger_marks = self.sighting = None
