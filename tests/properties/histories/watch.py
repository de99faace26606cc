"""Fill a record with what the unit does, what is shown and what is logged."""

from contextlib import contextmanager
import logging

from projector_emulator.core.faults import Faults
from projector_emulator.core.messages import READS
from tests.rig import POWER_KINDS, now

from .learning import KEYS
from .record import TRANSITIONS, Harm, Look, Trouble, Truth

_ATTRIBUTES = {"source": "source", "mute": "is_volume_muted", "volume": "volume_level"}


class _NotedFaults(Faults):
    """A fault is trouble from when it strikes until the reply is, or would be, in."""

    def __init__(self, record):
        super().__init__()
        self._record = record

    def take(self, request):
        # No unit acknowledges a write in standby, which would leave no way to tell.
        if not self.pending or (
            self.pending[0].kind == "pretend" and self._record.unit.power != "on"
        ):
            return []
        hits = super().take(request)
        for fault in hits:
            kind = "stall" if fault.params.get("blocking") else fault.kind
            end = now() + fault.params.get("delay", 0) + 0.1
            self._record.troubles.append(Trouble(now(), end, kind=kind))
            self._record.notes.append((now(), f"fault: {kind}"))
        return hits


class UnitWatch:
    """Hooks into an emulated unit."""

    def __init__(self, record):
        self._record, self._unit = record, (unit := record.unit)
        self._cause = None
        self._says = None
        self.on_request = lambda: None
        self._answer, unit.answer = unit.answer, self._note_answer
        self._report, unit.report_power = unit.report_power, self._note_report
        self._hazard, unit.note_hazard = unit.note_hazard, self._note_hazard
        unit.faults = _NotedFaults(record)
        power = unit._power  # noqa: SLF001
        self._enter, power.enter = power.enter, self._note_power
        unit.on_request = self._note_request
        unit.on_send = lambda data: record.replies.append((now(), data))
        self._note("power", unit.power, "time")
        self._note_settings("time")

    @contextmanager
    def caused_by(self, cause):
        """Put down to this cause whatever changes in the block."""
        self._unit.agenda.catch_up()
        self._cause = cause
        yield
        self._cause = None
        self._note_settings(cause)

    def _note(self, key, value, cause):
        truths = self._record.truths.setdefault(key, [])
        if truths and truths[-1].value == value:
            return
        if truths:
            truths[-1].end = now()
        truths.append(Truth(now(), value=value, cause=cause))

    def _note_settings(self, cause):
        for key in KEYS:
            self._note(key, self._unit.settings.get(key), cause)

    def _note_power(self, state):
        # A unit that keeps a command for later begins a transition by itself.
        usual = "command" if state in TRANSITIONS else "time"
        self._note("power", state, self._cause or usual)
        self._enter(state)

    def _note_answer(self, request):
        self._says = None
        reply = self._answer(request)
        if stand_in := self._record.history.model.power_read:
            if (request.kind, request.key) == ("read", stand_in):
                self._record.looks.append(Look(now(), "on" if reply.data else "off"))
        elif request.kind == "power_query":
            busy = "busy" if self._unit.power in TRANSITIONS else None
            if says := self._says or busy:
                self._record.looks.append(Look(now(), says))
        if request.kind not in READS:
            self._note_settings("command")
        return reply

    def _note_report(self, request, state):
        reply = self._report(request, state)
        alike = (
            s for s in ("on", "off") if self._report(request, s).data == reply.data
        )
        self._says = next(alike, "busy")
        return reply

    def _note_hazard(self, request, why):
        self._hazard(request, why)
        self._record.harms.append(Harm(now(), "hazard", why, request))

    def _note_request(self, request):
        record = self._record
        stands_in = (request.kind, request.key) == (
            "read",
            record.history.model.power_read,
        )
        if request.power != "on" and request.kind not in POWER_KINDS and not stands_in:
            text = f"came while the unit was {request.power}"
            record.harms.append(Harm(now(), "not on", text, request))
        if self._unit.locked and not record.troubled(now(), now(), ["hung"]):
            record.troubles.append(Trouble(now(), kind="hung"))
        self.on_request()


def shown_by(key, state):
    """Return what the media player or the power sensor shows, by our keys."""
    if key == "power_state":
        return {"power": state.state}
    shown = {key: state.attributes.get(name) for key, name in _ATTRIBUTES.items()}
    return {"player": state.state, **shown}


class _Log(logging.Handler):
    def __init__(self, record):
        super().__init__(logging.WARNING)
        self._record = record

    def emit(self, line):
        text = line.getMessage()
        if line.exc_info:
            text += "\n" + logging.Formatter().formatException(line.exc_info)
        self._record.notes.append((now(), f"log: {text}"))
        if line.levelno >= logging.ERROR or line.exc_info:
            self._record.errors.append((now(), text))
        elif line.name.startswith("custom_components"):
            self._record.warnings.append(now())


@contextmanager
def watch_log(record):
    """Note warnings and errors. The loop's uncaught exceptions are logged too."""
    logging.root.addHandler(handler := _Log(record))
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
