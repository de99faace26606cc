"""The source and the signal, kept so that each change of them is a real one."""

from collections.abc import Callable

from ...vocabulary.messages import PowerState
from ...vocabulary.settings import NO_SIGNAL, SIGNAL, SOURCE, Value
from ..clock import now
from ..power.reading import PowerReader
from ..power.status import PowerStatus, Stage
from .knowledge import Knowledge

# By this many seconds after it has settled, a unit has been asked for its signal.
_LEARNING_TIME = 30


class Picture:
    """Each is None from a reload or an outage until it is read, so that is no change.

    The source lasts through standby and a lost signal. The signal ends with the power.
    """

    def __init__(
        self, power: PowerReader, knowledge: Knowledge, changed: Callable[[], None]
    ) -> None:
        self.source: str | None = None
        self.signal: bool | None = None
        self._signal_in_doubt = False  # it is gone, but perhaps by a power-off
        self._power = power
        self._knowledge = knowledge
        self._changed = changed
        knowledge.on_news = self.take

    @property
    def hides_signal(self) -> bool:
        """Whether it has had time to tell of its signal, and never has."""
        status = self._power.status
        is_ready = status.stage is Stage.READY
        had_time = is_ready and now() > status.cycle.since + _LEARNING_TIME
        return had_time and self.signal is None and not self._knowledge.has(SIGNAL)

    def power_changed(self, status: PowerStatus) -> None:
        """Follow the power status."""
        if status.shown is not PowerState.ON:
            self.signal, self._signal_in_doubt = None, False
        if status.shown is None or status.failure is not None:
            self.source = None
        elif status.shown is not PowerState.ON and self.source is None:
            # It is not on, so the source that it had last is the one to compare with.
            last = self._knowledge.values.get(SOURCE, NO_SIGNAL)
            self.source = None if last == NO_SIGNAL else str(last)

    def take(self, key: str, value: Value | None) -> None:
        """Take a value that was read, announced, or written and never read."""
        if value is None or self._power.status.shown is not PowerState.ON:
            return
        if key == SOURCE and value not in (NO_SIGNAL, self.source):
            self.source = str(value)
            self._changed()
        elif key == SIGNAL:
            self._signal_in_doubt = bool(self.signal) and not value
            if not self._signal_in_doubt and self.signal != bool(value):
                self.signal = bool(value)
                self._changed()

    async def confirm_lost_signal(self) -> None:
        """Take a signal as lost once a later report says that the unit is still on."""
        power = self._power
        if not (self._signal_in_doubt and power.status.takes_commands):
            return
        await power.poll()
        if self._signal_in_doubt and power.status.is_seen(on=True):
            self.signal, self._signal_in_doubt = False, False
            self._changed()
