"""Turn changes of the power, the source and the signal into events."""

from collections.abc import Callable

from ...vocabulary.events import Event, EventKind
from ...vocabulary.messages import PowerState
from ...vocabulary.settings import NO_SIGNAL, SIGNAL, SOURCE, Value
from ..clock import now
from ..power.reading import PowerReader
from ..power.status import PowerStatus, Stage
from .knowledge import Knowledge

# By this many seconds after it has settled, a unit has been asked for its signal.
_LEARNING_TIME = 30
_LEFT_WHILE_OFF = (Stage.OFF_LINE, Stage.NO_MAINS)
_STEPS: dict[tuple[PowerState | None, PowerState | None], EventKind] = {
    (PowerState.WARMING, PowerState.ON): EventKind.BECAME_READY,
    (PowerState.COOLING, PowerState.OFF): EventKind.FINISHED_COOLING,
}


class Changes:
    """Tells `on_event` of each real event, once.

    A value is compared only with an earlier one of an unbroken watch, so the first read
    after a reload or an outage is no change. Standby breaks the watch of the signal.
    """

    def __init__(self, power: PowerReader, knowledge: Knowledge) -> None:
        self.on_event: Callable[[Event], None] = lambda event: None
        self._power = power
        self._knowledge = knowledge
        self._source: str | None = None
        self._signal: bool | None = None
        self._signal_in_doubt = False  # it is gone, but perhaps by a power-off
        knowledge.on_news = self.take

    @property
    def hides_signal(self) -> bool:
        """Whether it has had time to tell of its signal, and never has."""
        status = self._power.status
        is_ready = status.stage is Stage.READY
        had_time = is_ready and now() > status.cycle.since + _LEARNING_TIME
        return had_time and self._signal is None and not self._knowledge.has(SIGNAL)

    def power_changed(self, before: PowerStatus, status: PowerStatus) -> None:
        """Follow the power status."""
        if status.shown is not PowerState.ON:
            self.forget_signal()
        if status.failure is not None and status.stage not in _LEFT_WHILE_OFF:
            self._source = None
        if kind := _STEPS.get((before.shown, status.shown)):
            self.on_event(Event(kind))

    async def after_poll(self) -> None:
        """Tell of a lost signal, once a later report says that it is still on."""
        power = self._power
        if not (self._signal_in_doubt and power.status.takes_commands):
            return
        await power.poll()
        if self._signal_in_doubt and power.status.is_seen(on=True):
            self._signal, self._signal_in_doubt = False, False
            self.on_event(Event(EventKind.SIGNAL_LOST))

    def forget_signal(self) -> None:
        """Tell that the signal is no longer followed."""
        if self._signal is not None:
            self.on_event(Event(EventKind.SIGNAL_UNKNOWN))
        self._signal, self._signal_in_doubt = None, False

    def take(self, key: str, value: Value | None) -> None:
        """Take a value that was read, announced, or written and never read."""
        if value is None or self._power.status.shown is not PowerState.ON:
            return
        if key == SOURCE and value != NO_SIGNAL:
            before, self._source = self._source, str(value)
            if before not in (None, value):
                self.on_event(Event(EventKind.SOURCE_CHANGED, before, self._source))
        elif key == SIGNAL:
            self._take_signal(present=bool(value))

    def _take_signal(self, *, present: bool) -> None:
        self._signal_in_doubt = bool(self._signal) and not present
        if self._signal is None:
            self._signal = present
        elif present and not self._signal:
            self._signal = True
            self.on_event(Event(EventKind.SIGNAL_FOUND))
