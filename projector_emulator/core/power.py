"""The true power state, and the one a unit admits to."""

from collections.abc import Callable

from .agenda import Agenda
from .messages import State
from .traits import Traits


class Power:
    """Off, warming, on, cooling, and off again."""

    def __init__(
        self, agenda: Agenda, traits: Traits, changed: Callable[[State, State], None]
    ) -> None:
        self._agenda = agenda
        self._traits = traits
        self._changed = changed
        self._state: State = "off"
        self._changes = 0
        self._stale: tuple[State, float] | None = None
        self.on_since: float | None = None

    @property
    def state(self) -> State:
        """The true state."""
        self._agenda.catch_up()
        return self._state

    @property
    def reported(self) -> State:
        """The state as the control port knows it, which may lag."""
        if self._stale and self._agenda.now() < self._stale[1]:
            return self._stale[0]
        return self.state

    def switch(self, *, by_command: bool) -> None:
        """Start warming up or cooling down; a transition is never cut short."""
        if (old := self.state) not in ("off", "on"):
            return
        self.enter("warming" if old == "off" else "cooling")
        lag = self._traits.stale_report if by_command else 0.0
        self._stale = (old, self._agenda.now() + lag)

    def force(self, state: State) -> None:
        """Jump to a state."""
        self._agenda.catch_up()
        self._stale = None
        self.enter(state)

    def enter(self, state: State) -> None:
        """Move to a state and plan its end."""
        old, self._state = self._state, state
        self._changes += 1
        if state == "on":
            self.on_since = self._agenda.now()
        self._changed(old, state)
        if state == "warming":
            self.unless_changed(self._traits.warm_up, lambda: self.enter("on"))
        elif state == "cooling":
            self.unless_changed(self._traits.cool_down, lambda: self.enter("off"))

    def unless_changed(self, delay: float, callback: Callable[[], None]) -> None:
        """Run a callback later, provided that the state lasts until then."""
        changes = self._changes
        self._agenda.after(
            delay, lambda: callback() if changes == self._changes else None
        )
