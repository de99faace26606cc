"""Hold a projector's one power status, and announce each change of it."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
import math

from ...vocabulary.errors import ProjectorError
from ...vocabulary.messages import PowerState
from ...vocabulary.profile import PowerDialect
from ..clock import Signal, now
from .evidence import Evidence
from .folding import fold, next_change
from .status import PowerStatus, Wish

# It gets the status before the change, and the one after it.
type Listener = Callable[[PowerStatus, PowerStatus], None]


class Tracker:
    """Everyone reads `status` when they need it, and keeps no copy."""

    def __init__(self, dialect: PowerDialect) -> None:
        self.status = fold(PowerStatus(dialect), Evidence.LINK_LOST, now())
        self.listeners: list[Listener] = []
        self.news = Signal()  # for whoever waits for a change
        self.is_closed = False
        self._timer: asyncio.TimerHandle | None = None

    def tell(self, evidence: Evidence) -> None:
        """Take a piece of evidence."""
        self.change_to(fold(self.status, evidence, now()))

    def unreachable(self, evidence: Evidence, error: ProjectorError) -> None:
        """Take it that the projector cannot be reached, for this reason."""
        status = fold(self.status, evidence, now())
        # Many leave the line as they cool. Their cool-down is still shown to its end.
        is_cooling = status.in_transition and status.is_shown(on=False)
        if not (is_cooling or str(error) == str(status.failure)):
            status = replace(status, failure=error)
        self.change_to(status)

    def wish(self, wish: Wish) -> None:
        """Take what a power call is waiting for."""
        if wish is not self.status.wish:
            self.change_to(replace(self.status, wish=wish))

    def change_to(self, status: PowerStatus) -> None:
        """Replace the status in one step, and announce that."""
        before = self.status
        status = self.status = _with_cause_to_wait(status)
        if status is before or self.is_closed:
            return
        self._stop_timer()
        if math.isfinite(due := next_change(status)):
            self._timer = asyncio.get_running_loop().call_at(due, self._time_up, due)
        self.news.fire()
        for listener in self.listeners:
            listener(before, status)

    def close(self) -> None:
        """Announce nothing more."""
        self.is_closed = True
        self._stop_timer()

    def _time_up(self, due: float) -> None:
        self.change_to(fold(self.status, Evidence.TIME_UP, due))

    def _stop_timer(self) -> None:
        if self._timer is not None:
            self._timer.cancel()


def _with_cause_to_wait(status: PowerStatus) -> PowerStatus:
    """Let a power-on wait in the step that shows why, or the switch would blink."""
    if status.wish is Wish.ON and status.shown is PowerState.COOLING:
        return replace(status, wish=Wish.ON_AFTER_COOLING)
    if status.wish is Wish.ON and status.is_away:
        return replace(status, wish=Wish.ON_AFTER_WAKING)
    return status
