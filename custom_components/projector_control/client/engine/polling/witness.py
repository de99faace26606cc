"""Turn what is read from a projector into events."""

from collections.abc import Callable
import time

from ...vocabulary.events import Event, EventKind
from ...vocabulary.messages import Notice, PowerState
from ...vocabulary.settings import NO_SIGNAL, SIGNAL, SOURCE, Value
from ...vocabulary.stored import StoredPower
from ..power.milestones import Milestones
from ..power.reading import PowerReader
from .knowledge import Knowledge

# By this many seconds after it became ready, a unit has been asked for its signal.
_LEARNING_TIME = 60


class Witness:
    """Tells `on_event` of each real event, once.

    A source or a signal is compared only with an earlier one of the same unbroken
    time on. So the first read after a start, a reload or an outage is no change.
    """

    def __init__(
        self, reader: PowerReader, knowledge: Knowledge, changed: Callable[[], None]
    ) -> None:
        self.on_event: Callable[[Event], None] = lambda event: None
        self.milestones = Milestones(
            reader, self._owes_answer, lambda event: self.on_event(event), changed
        )
        self._reader = reader
        self._knowledge = knowledge
        self._source: str | None = None
        self._signal: bool | None = None
        self._signal_in_doubt = False  # it is gone, but perhaps by a power-off
        knowledge.on_news = self._take

    @property
    def is_ready(self) -> bool:
        """Whether its warm-up is over, and it has not been switched off since."""
        return self.milestones.ready_for is not None

    @property
    def hides_signal(self) -> bool:
        """Whether it has had time to tell of its signal, and never has."""
        had_time = (self.milestones.ready_for or 0) > _LEARNING_TIME
        has_told = self._signal is not None or self._knowledge.has(SIGNAL)
        return had_time and not has_told

    @property
    def _is_on(self) -> bool:
        reader = self._reader
        return reader.readiness.shown is PowerState.ON and reader.failure is None

    def power_changed(self) -> None:
        """Follow the power state."""
        if not self._is_on:
            self._forget()
        self.milestones.review()

    def noticed(self, notice: Notice) -> None:
        """Take what the projector has said unasked."""
        if notice.power is PowerState.OFF:
            self.milestones.standby_announced()
        for key, value in notice.values.items():
            self._take(key, value)

    async def after_poll(self) -> None:
        """Tell of a lost signal, once a later report says that it is still on."""
        reader = self._reader
        self.milestones.review()
        if not (self._signal_in_doubt and reader.readiness.takes_commands):
            return
        await reader.poll()
        if self._signal_in_doubt and reader.readiness.is_seen(on=True):
            self._signal, self._signal_in_doubt = False, False
            self.on_event(Event(EventKind.SIGNAL_LOST))

    def restore(self, stored: StoredPower) -> None:
        """Go on with a warm-up or a cool-down that began before a reload."""
        if "phase" in stored:
            age = max(time.time() - stored["saved_at"], 0)
            self.milestones.restore(stored["phase"], age)

    def close(self) -> None:
        """Tell nothing more, except that the signal is no longer followed."""
        self.milestones.close()
        self._forget()
        self.on_event = lambda event: None

    def _owes_answer(self) -> bool:
        knowledge = self._knowledge
        return SOURCE in knowledge.answered and not knowledge.answers_settings

    def _forget(self) -> None:
        if self._signal is not None:
            self.on_event(Event(EventKind.SIGNAL_UNKNOWN))
        self._source, self._signal, self._signal_in_doubt = None, None, False

    def _take(self, key: str, value: Value | None) -> None:
        if value is None or not self._is_on:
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
