"""A whole projector: a device with its controller, mains and network port."""

from collections.abc import Callable
from typing import override

from .controller import Controller
from .device import Device
from .messages import State
from .traits import Traits


class Unit[T: Traits](Device[T]):
    """An emulated projector. A brand adds its framing and its replies."""

    def __init__(self, model: str, traits: T) -> None:
        super().__init__(model, traits)
        self.controller = Controller(self)
        self.lan_open = True
        self.refuses_connections = False
        self._ports: list[Callable[[], None]] = []
        self._mains_since = float("-inf")
        self._lan_closing: object = None

    # At the projector

    def cut_mains(self) -> None:
        """Pull the plug."""
        self.agenda.catch_up()
        self.mains = self.booting = self.locked = self.refuses_connections = False
        self.power = "off"
        self.agenda.clear()
        self.controller.restart()
        self._set_lan(False)

    def restore_mains(self) -> None:
        """Plug the unit in again; unless a trait says otherwise, it is in standby."""
        if self.mains:
            return
        self.mains = self.booting = True
        self._mains_since = self.agenda.now()
        self.controller.restart()
        if self.traits.starts_with_mains:
            self.power = "warming"
        if self.traits.boot_time:
            self.agenda.after(self.traits.boot_time, self._finish_booting)
        else:
            self._finish_booting()

    def refuse_connections(self, on: bool = True) -> None:
        """Refuse new LAN connections until told otherwise or unplugged."""
        self.refuses_connections = on
        self._set_lan(self.lan_open)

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

    # What a brand may change

    def _lan_closing_delay(self) -> float | None:
        return self.traits.lan_closes_in_standby

    @override
    def _power_changed(self, old: State, new: State) -> None:
        if new in ("warming", "on"):
            self._lan_closing = None
            self._set_lan(self.mains and not self.booting)
        elif (old, new) != ("cooling", "off"):
            self._plan_lan_closing()

    # Shared by the above

    def _finish_booting(self) -> None:
        self.booting = False
        self._set_lan(True)
        if self.power in ("off", "cooling"):
            self._plan_lan_closing()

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
