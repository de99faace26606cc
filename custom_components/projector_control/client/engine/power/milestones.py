"""Tell when a projector has become ready, and when it has finished cooling."""

import asyncio
from collections.abc import Callable

from ...vocabulary.events import Event
from ...vocabulary.messages import PowerState
from ...vocabulary.stored import StoredPhase
from ..clock import now
from .doubts import LastReport, SafetyWait
from .phases import AFTER_A_BREAK, STEPS, TRANSITIONS, Phase, Sight
from .reading import PowerReader
from .states import Power

# Seconds from a power-off until a unit that does not tell is taken to be cool.
_HIDDEN_COOL_DOWN = 90.0
# A unit that is really on answers some read within this many seconds.
_SLOWEST_ANSWER = 7.0
_SHORT_BREAK = 60.0

_GOING_OFF = (Phase.STOPPING, Phase.COOLING, Phase.COOLING_UNSEEN)
_DARK = (Sight.SAYS_OFF, Sight.LEFT_COOLING, Sight.UNREACHABLE, Sight.OFF_LINE)
_AS_IF_OFF = (LastReport.OFF, LastReport.AS_IN_STANDBY)


class Milestones:
    """Looks at `Readiness`, and runs the table of `phases` on what it sees."""

    def __init__(
        self,
        reader: PowerReader,
        owes_answer: Callable[[], bool],
        tell: Callable[[Event], None],
        changed: Callable[[], None],
    ) -> None:
        self.phase = Phase.UNKNOWN
        self._reader = reader
        self._readiness = reader.readiness
        self._owes_answer = owes_answer
        self._tell = tell
        self._changed = changed
        wait = reader.dialect.cool_down_wait
        self._cool_down = _HIDDEN_COOL_DOWN if wait is None else wait
        self._since = now()  # going off counts as one phase
        self._timer: asyncio.TimerHandle | None = None
        self._closed = False

    @property
    def ready_for(self) -> float | None:
        """For how many seconds it has been ready; None if it is not."""
        ready = self.phase is Phase.READY and self._readiness.shown is PowerState.ON
        return now() - self._since if ready else None

    def review(self) -> None:
        """Follow whatever has changed."""
        if self._closed:
            return
        sight = self._sight()
        self._see(sight)
        if self.phase is not Phase.COOLING_UNSEEN:
            return
        if (cool_at := self._since + self._cool_down) > now():
            if self._timer is None:
                self._timer = asyncio.get_running_loop().call_at(cool_at, self._time_up)
        elif sight in _DARK and self._readiness.safety_wait is SafetyWait.NONE:
            self._see(Sight.COOLED)

    def standby_announced(self) -> None:
        """Take the unit's own word that its cool-down is over."""
        self._see(Sight.COOLED)

    def export(self) -> StoredPhase:
        """Return what a reload or a restart must not forget."""
        return self.phase.value, round(now() - self._since, 1)

    def restore(self, stored: StoredPhase, age: float) -> None:
        """Go on from what `export` gave `age` seconds ago."""
        name, seconds = stored
        phase = Phase(name) if name in Phase else Phase.UNKNOWN
        goes_on = phase in TRANSITIONS and age < _SHORT_BREAK
        self.phase = phase if goes_on else AFTER_A_BREAK.get(phase, phase)
        self._since = now() - seconds - age

    def close(self) -> None:
        """Tell nothing more."""
        self._closed = True
        if self._timer is not None:
            self._timer.cancel()

    def _time_up(self) -> None:
        self._timer = None
        self.review()

    def _see(self, sight: Sight | None) -> None:
        while sight and not self._closed and (step := STEPS.get((self.phase, sight))):
            before, (self.phase, kind) = self.phase, step
            if not (before in _GOING_OFF and self.phase in _GOING_OFF):
                self._since = now()
            self._changed()
            if kind is not None:
                self._tell(Event(kind))

    def _sight(self) -> Sight | None:
        readiness = self._readiness
        power = readiness.power
        if power is Power.NO_MAINS:
            return Sight.NO_MAINS
        if power is Power.WAKING:
            return Sight.WOKEN
        if power.is_off_line or self._reader.failure is not None:
            if power.shown is PowerState.COOLING:
                return Sight.LEFT_COOLING
            return Sight.OFF_LINE if readiness.is_off_line else Sight.UNREACHABLE
        if readiness.needs_second_read:
            return None
        return self._sight_of_report(power, readiness.last_report)

    def _sight_of_report(self, power: Power, report: LastReport) -> Sight | None:
        match power.shown:
            case PowerState.WARMING:
                said_so = report in (LastReport.ON, LastReport.BUSY)
                return Sight.SAYS_WARMING if said_so else Sight.ACCEPTED_ON
            case PowerState.ON if report is LastReport.ON:
                return self._sight_while_on(power)
            case PowerState.COOLING if report not in _AS_IF_OFF:
                return Sight.SEEMS_TO_STOP
            # With `off_while_cooling`, this state can rest on a plain "off".
            case PowerState.COOLING if not self._reader.dialect.off_while_cooling:
                return Sight.SAYS_COOLING
            case PowerState.COOLING | PowerState.OFF if report in _AS_IF_OFF:
                return Sight.SAYS_OFF
        return None

    def _sight_while_on(self, power: Power) -> Sight:
        readiness = self._readiness
        if power.may_refuse_reads:
            was_asked = not self._reader.dialect.has_safety_waits
            is_slow = was_asked and readiness.seconds_in_state > _SLOWEST_ANSWER
            return Sight.ONLY_SAYS_ON if is_slow else Sight.SAYS_ON
        # Time alone also leads to `Power.READY`.
        unproven = power is Power.READY and self._owes_answer()
        rested = readiness.shown is PowerState.ON
        return Sight.ANSWERS if rested and not unproven else Sight.SAYS_ON
