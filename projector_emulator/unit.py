"""What every emulated projector does, whatever bytes it speaks."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

from .agenda import Agenda
from .controller import Controller
from .faults import ZEROS, Faults
from .framing import Framer
from .menu import Menu
from .messages import Record, Reply, Request, State, Value
from .power import Power
from .table import Table
from .traits import Traits

LOG_LIMIT = 10_000
HAZARD_LIMIT = 1_000

_TWO_STATES: dict[State, State] = {"warming": "on", "cooling": "off"}


@dataclass(frozen=True)
class Model:
    """A table of commands, and the traits and settings that set a model apart."""

    table: Callable[[], Table]
    traits: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Value] = field(default_factory=dict)


class Script(Protocol):
    """Something that answers in a unit's place."""

    def knows(self, request: Request) -> bool:
        """Tell whether it has an answer of its own."""

    def answer(self, request: Request) -> Reply:
        """Answer any request."""


class Unit[T: Traits](ABC):
    """An emulated projector. A brand adds its framing and its replies."""

    brand: ClassVar[str]
    traits_type: ClassVar[type[Traits]]
    models: ClassVar[dict[str, Model]]
    power_codes: ClassVar[dict[State, int]]

    def __init__(self, model: str, traits: T) -> None:
        self.model = model
        self.traits = traits
        self.table = self.models[model].table()
        self.menu = Menu(self.table, traits)
        self.settings = self.menu.values
        self.settings.update(self.models[model].settings)
        self.signal = True
        self.mains = True
        self.lan_open = True
        self.locked = False
        self.log: deque[Record] = deque(maxlen=LOG_LIMIT)
        self.hazards: list[str] = []
        self.faults = Faults()
        self.script: Script | None = None
        self.on_request: Callable[[Record], None] | None = None
        self.on_send: Callable[[bytes], None] | None = None
        self.agenda = Agenda()
        self.controller = Controller(self)
        self._power = Power(self.agenda, traits, self._power_changed)
        self._ports: list[Callable[[], None]] = []
        self._mains_since = float("-inf")
        self._lan_closing: object = None

    # At the projector

    @property
    def power(self) -> State:
        """The true power state. Setting it jumps there."""
        return self._power.state

    @power.setter
    def power(self, state: State) -> None:
        self._power.force(state)

    @property
    def on_since(self) -> float | None:
        """The loop time at which the unit last became truly on."""
        self.agenda.catch_up()
        return self._power.on_since

    def press_power(self) -> None:
        """Press the remote's power button, which does nothing in a transition."""
        if self.mains:
            self._power.switch(by_command=False)

    def cut_mains(self) -> None:
        """Pull the plug."""
        self.agenda.catch_up()
        self.mains = self.locked = False
        self.power = "off"
        self.agenda.clear()
        self.controller.restart()
        self._set_lan(False)

    def restore_mains(self) -> None:
        """Plug the unit in again; it comes back in standby."""
        if not self.mains:
            self.mains = True
            self._mains_since = self.agenda.now()
            self.controller.restart()
            self._set_lan(True)
            self._plan_lan_closing()

    def announce(self, number: int) -> None:
        """Send an unasked status message, on a brand that has them."""
        raise TypeError(f"a {self.brand} unit cannot announce status {number}")

    # For the ports

    def attach(self, lan_changed: Callable[[], None]) -> None:
        """Register an open port."""
        self.agenda.catch_up()
        self._ports.append(lan_changed)
        self.agenda.keep_awake(True)

    def detach(self, lan_changed: Callable[[], None]) -> None:
        """Forget a closed port."""
        self._ports.remove(lan_changed)
        self.agenda.keep_awake(bool(self._ports))

    # For the controller

    def note_hazard(self, request: Request, why: str) -> None:
        """Record a request that is known to harm real units."""
        if len(self.hazards) < HAZARD_LIMIT:
            self.hazards.append(f"{request.key or request.kind} {request.raw!r}: {why}")

    def listens_to(self, request: Request) -> bool:
        """Tell whether a request gets through to the unit at all."""
        if self.script and self.script.knows(request):
            return not self.locked
        if request.kind == "junk" or not request.heard:
            return False
        return self._survives(request) and not self.locked

    def answer(self, request: Request) -> Reply:
        """Carry out a request."""
        if request.kind == "power_query":
            return self.report_power(request, self._power.reported)
        if request.kind in ("power_on", "power_off"):
            return self._switch(request)
        if self.power != "on" and not (
            request.kind == "read" and request.key in self.traits.standby_reads
        ):
            return self._answer_in_standby(request)
        if unsupported := self._unsupported(request):
            return unsupported
        if not request.valid or not self._possible(request):
            return Reply(self.refusal())
        if request.kind == "read":
            return Reply(self.read(request), accepted=True)
        accepted = self._apply(request)
        return Reply(
            self._acceptance(request) if accepted else self.refusal(), accepted
        )

    def report_power(self, request: Request, state: State) -> Reply:
        """Answer the power query as this unit does in a given state."""
        if state == "off" and self.traits.standby_power_reply != "value":
            return self._brush_off(self.traits.standby_power_reply)
        if self.traits.two_state:
            state = _TWO_STATES.get(state, state)
        code = self.traits.read_codes.get("power", {}).get(
            state, self.power_codes[state]
        )
        return Reply(self._power_value(request, code), accepted=True)

    # What a brand must add

    @abstractmethod
    def framer(self, *, lan: bool) -> Framer:
        """Return a receive buffer for a new line."""

    @abstractmethod
    def decode(self, raw: bytes, *, lan: bool) -> Request:
        """Say what a frame asks for."""

    @abstractmethod
    def read(self, request: Request) -> bytes:
        """Return the reply that holds a setting's value."""

    @abstractmethod
    def refusal(self) -> bytes:
        """Return the reply for "not now"."""

    @abstractmethod
    def empty(self, request: Request) -> bytes:
        """Return a well-formed reply that holds no value."""

    @abstractmethod
    def corrupt(self, data: bytes) -> bytes:
        """Damage a reply in a way that a client can notice."""

    @abstractmethod
    def _acceptance(self, request: Request) -> bytes: ...

    @abstractmethod
    def _power_value(self, request: Request, code: int) -> bytes: ...

    @abstractmethod
    def _survives(self, request: Request) -> bool:
        """Act on the brand's hazards; False if the request goes unanswered."""

    # What a brand may change

    def welcome(self, *, lan: bool) -> bytes:
        """Return what a new line is sent."""
        return b""

    def echo(self, request: Request) -> bytes:
        """Return what is sent back the moment a request arrives."""
        return b""

    def dress(self, reply: Reply, request: Request) -> None:  # noqa: B027
        """Give a finished reply its outer form."""

    def unknown(self) -> bytes:
        """Return the reply for "no such command"."""
        return self.refusal()

    def _apply(self, request: Request) -> bool:
        return self.menu.apply(request)

    def _possible(self, request: Request) -> bool:
        return self.signal or request.key not in self.traits.needs_signal

    def _answer_in_standby(self, request: Request) -> Reply:
        return self._brush_off(self.traits.standby_reply)

    def _lan_closing_delay(self) -> float | None:
        return self.traits.lan_closes_in_standby

    def _switch(self, request: Request) -> Reply:
        state, wanted = self.power, request.kind.removeprefix("power_")
        if not request.valid:
            accepted = acknowledged = False
        elif state in ("warming", "cooling"):
            accepted, acknowledged = False, self.traits.ignored_power_is_acked
        elif state == wanted:
            accepted = acknowledged = not self.traits.refuse_unchanged
        else:
            self._power.switch(by_command=True)
            accepted = acknowledged = True
        return Reply(
            self._acceptance(request) if acknowledged else self.refusal(), accepted
        )

    def _power_changed(self, old: State, new: State) -> None:
        if new in ("warming", "on"):
            self._lan_closing = None
            self._set_lan(self.mains)
        elif (old, new) != ("cooling", "off"):
            self._plan_lan_closing()

    # Shared by the above

    def _number(self, key: str) -> int:
        """Return a setting for a binary reply."""
        value = self.menu.wire_value(key)
        if isinstance(value, str | bytes):
            raise ValueError(f"{self.brand} {self.model} has no {key} {value!r}")
        return round(value)

    def _brush_off(self, manner: str) -> Reply:
        return Reply({"refuse": self.refusal(), "zeros": ZEROS, "silent": b""}[manner])

    def _unsupported(self, request: Request) -> Reply | None:
        traits, silent = self.traits, self.traits.silent_unsupported
        if not isinstance(silent, bool) and request.key in silent:
            return Reply()
        if (
            not request.known
            or request.key in traits.unsupported
            or (request.kind == "read" and request.key in traits.unreadable)
        ):
            return Reply(b"" if silent is True else self.unknown())
        return None

    def _plan_lan_closing(self) -> None:
        self._lan_closing = plan = object()
        if (delay := self._lan_closing_delay()) is not None:
            self.agenda.after(
                delay,
                lambda: self._set_lan(False) if self._lan_closing is plan else None,
            )

    def _set_lan(self, is_open: bool) -> None:
        self.lan_open = is_open
        for lan_changed in list(self._ports):
            lan_changed()
