"""A projector's power and settings, and what requests do to them."""

from abc import abstractmethod
from collections import deque
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

from .agenda import Agenda
from .faults import ZEROS, Faults
from .line import Line
from .menu import Menu
from .messages import Code, Record, Reply, Request, State, Value
from .power import Power
from .replayable import Replayable
from .table import Table
from .traits import Traits

LOG_LIMIT = 10_000
HAZARD_LIMIT = 1_000

_TWO_STATES: dict[State, State] = {"warming": "on", "cooling": "off"}
_RECALLS = {
    "lens_memory_apply": "lens_memory",
    "picture_memory_apply": "picture_memory",
}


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


class Device[T: Traits](Replayable):
    """Carries out requests, however they reached it."""

    brand: ClassVar[str]
    traits_type: ClassVar[type[Traits]]
    models: ClassVar[dict[str, Model]]
    power_codes: ClassVar[dict[State, Code]]

    def __init__(self, model: str, traits: T) -> None:
        self.model = model
        self.traits = traits
        self.table = self._with_extra_options(self.models[model].table())
        self.agenda = Agenda()
        self.menu = Menu(self.table, traits, self.agenda.now)
        self.settings = self.menu.values
        self.settings.update(self.models[model].settings)
        # The slot last recalled, under "lens_memory" and "picture_memory".
        self.recalled: dict[str, int] = {}
        self.signal = True
        self.mains = True
        self.booting = False
        self.locked = False
        self.log: deque[Record] = deque(maxlen=LOG_LIMIT)
        self.hazards: list[str] = []
        self.faults = Faults()
        self.script: Script | None = None
        self.on_request: Callable[[Record], None] | None = None
        self.on_send: Callable[[bytes], None] | None = None
        self.on_hazard: Callable[[str], object] | None = None
        self._power = Power(self.agenda, traits, self._power_changed)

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

    # For the controller

    def note_hazard(self, request: Request | None, why: str) -> None:
        """Record a request, or anything else, that is known to harm real units."""
        if request:
            why = f"{request.key or request.kind} {request.raw!r}: {why}"
        if len(self.hazards) < HAZARD_LIMIT:
            self.hazards.append(why)
        if self.on_hazard:
            self.on_hazard(why)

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
        pretending = self.power == "warming" and self.traits.pretends_while_warming
        standby_read = (
            request.kind == "read" and request.key in self.traits.standby_reads
        )
        if not (self.power == "on" or pretending or standby_read):
            return self._answer_in_standby(request)
        if unsupported := self._unsupported(request):
            return unsupported
        if not request.valid or self.menu.lacks(request) or not self._possible(request):
            return Reply(self.refusal())
        if request.kind == "read":
            return Reply(self.read(request), accepted=True)
        if pretending:
            return self.pretend(request)
        accepted = self._apply(request)
        if accepted and request.key in _RECALLS and isinstance(request.value, int):
            self.recalled[_RECALLS[request.key]] = request.value
        return Reply(
            self._acceptance(request) if accepted else self.refusal(), accepted
        )

    def pretend(self, request: Request) -> Reply:
        """Acknowledge a request and do nothing."""
        return Reply(self._acceptance(request))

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
    def _survives(self, request: Request) -> bool:
        """Act on the brand's hazards; False if the request goes unanswered."""

    # What a brand may change

    def connected(self, line: Line) -> None:
        """Act on a new line, which has just been sent its welcome."""

    def disconnected(self, line: Line) -> None:
        """Act on the end of a line."""

    def intercept(self, request: Request) -> Reply | None:
        """Answer a handshake or turn down a request for want of one; else None.

        This comes before everything else that could answer, a recording included.
        """
        return None

    def _spelled(self, code: Code) -> tuple[Code, Code]:
        """Return how an extra option's code is written, and how it is read."""
        return code, code

    def _apply(self, request: Request) -> bool:
        return self.menu.apply(request)

    def _possible(self, request: Request) -> bool:
        return self.signal or request.key not in self.traits.needs_signal

    def _answer_in_standby(self, request: Request) -> Reply:
        return self._brush_off(self.traits.standby_reply)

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
        """Act on a change of the true power state."""

    # Shared by the above

    def _with_extra_options(self, table: Table) -> Table:
        if not self.traits.extra_options:
            return table
        table = deepcopy(table)  # units of one model may share theirs
        for key, options in self.traits.extra_options.items():
            for name, code in options.items():
                codes = self._spelled(code) if isinstance(code, int | str) else code
                if any(isinstance(one, str) != table.words for one in codes):
                    wanted = "a word" if table.words else "numbers"
                    raise ValueError(
                        f"trait extra_options takes {wanted} for {name!r}, not {code!r}"
                    )
                table.add_option(key, name, *codes)
        return table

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
