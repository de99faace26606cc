"""What harms an Epson, and what it does to those that are known to suffer."""

from ..core.line import Line
from ..core.messages import Request, State
from ..core.unit import Unit
from .models import EpsonTraits

# A request that crosses the announcement of a cool-down is not the client's fault.
_CROSSING = 0.1
_NEVER = float("inf")


class Hazards:
    """Watches one unit's requests and connections."""

    def __init__(self, unit: Unit[EpsonTraits]) -> None:
        self._unit = unit
        self._shut_down_from = self._shut_down_until = _NEVER
        self._warm_up_connections = 0
        self._refusing = False

    def power_changed(self, new: State, *, announced: bool) -> None:
        """Follow the true power state."""
        unit = self._unit
        if new == "cooling" and announced:
            self.begin_shut_down(grace=_CROSSING)
        elif new in ("warming", "on") or not unit.mains:
            self._shut_down_from = _NEVER
        if new == "warming":
            self._warm_up_connections = sum(line.lan for line in unit.controller.lines)
            if self._refusing:
                self._refusing = False
                unit.refuse_connections(False)

    def begin_shut_down(self, grace: float = 0.0) -> None:
        """Start the time in which a client must leave the LAN port alone."""
        now = self._unit.agenda.now()
        self._shut_down_from = now + grace
        self._shut_down_until = now + self._unit.traits.shut_down

    def connected(self, line: Line) -> None:
        """Judge a new line. The first connection of a warm-up is no reconnection."""
        unit = self._unit
        if not line.lan or unit.power != "warming":
            return
        self._warm_up_connections += 1
        if self._warm_up_connections == 1:
            return
        unit.note_hazard(None, "reconnecting during warm-up can close the LAN port")
        limit = unit.traits.fatal_reconnects
        if limit is not None and self._warm_up_connections > limit:
            self._refusing = True
            unit.refuse_connections()

    def skips_handshake(self, request: Request) -> bool:
        """Tell whether something else came where a handshake was due."""
        if request.kind == "handshake" or not request.line.session.needs_handshake:
            return False
        self._unit.note_hazard(request, "the LAN port wants its handshake first")
        return True

    def kills_lan(self, request: Request) -> bool:
        """Record what is wrong with a request, and tell whether LAN dies of it."""
        unit, traits = self._unit, self._unit.traits
        now = unit.agenda.now()
        if request.kind == "reset":
            unit.note_hazard(request, "it resets or overwrites something")
        # The controller records an overlap itself unless it queues them.
        if traits.too_fast == "queue" and now < request.line.session.answered_at:
            unit.note_hazard(request, "it came before the last request's colon")
        if not (
            request.line.lan and self._shut_down_from <= now < self._shut_down_until
        ):
            return False
        unit.note_hazard(request, "a request during shut-down can kill the LAN port")
        revives = (
            request.kind == "power_on" and traits.power_in_transition == "carry_out"
        )
        return traits.dies_in_shut_down and not revives
