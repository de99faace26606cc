"""Fill a record with what the unit does and says."""

from contextlib import contextmanager

from projector_emulator.core.faults import Faults
from projector_emulator.core.messages import READS
from tests.rig import POWER_KINDS, now

from .record import TRANSITIONS, Harm, Report, Trouble
from .units import SETTINGS, has_alarm


class _NotedFaults(Faults):
    """A fault is trouble from when it strikes until the reply is, or would be, in."""

    def __init__(self, record):
        super().__init__()
        self._record = record

    def take(self, request):
        record = self._record
        # No unit acknowledges a write in standby, which would leave no way to tell.
        if not self.pending or (
            self.pending[0].kind == "pretend" and record.unit.power != "on"
        ):
            return []
        hits = super().take(request)
        for fault in hits:
            kind = "stall" if fault.params.get("blocking") else fault.kind
            end = now() + fault.params.get("delay", 0) + 0.1
            record.troubles.append(Trouble(now(), end, kind=kind, request=request))
            record.notes.append((now(), f"fault: {kind}"))
        return hits


class UnitWatch:
    """Hooks into an emulated unit."""

    def __init__(self, record):
        self._record, self._unit = record, (unit := record.unit)
        self._cause = None
        self._says = None
        self._off_line = None
        self._wrong_pins = 0
        self.on_request = lambda: None
        self._answer, unit.answer = unit.answer, self._note_answer
        self._report, unit.report_power = unit.report_power, self._note_report
        self._hazard, unit.note_hazard = unit.note_hazard, self._note_hazard
        unit.faults = _NotedFaults(record)
        power = unit._power  # noqa: SLF001
        self._enter, power.enter = power.enter, self._note_power
        unit.on_request = self._note_request
        unit.on_send = lambda data: record.replies.append((now(), data))
        record.power.note(now(), unit.power, "time")
        self._note_values("time")

    @contextmanager
    def caused_by(self, cause):
        """Put down to this cause whatever changes in the block."""
        self._unit.agenda.catch_up()
        self._cause = cause
        yield
        self._cause = None
        self._note_values(cause)
        self.note_reach()

    def note_reach(self):
        """Note when the unit itself stops, or starts, being able to answer."""
        unit, record = self._unit, self._record
        is_open = unit.lan_open and not unit.refuses_connections
        has_port = is_open or record.history.link != "network"
        answers = has_port and unit.mains and not unit.booting and not unit.locked
        if answers and self._off_line:
            self._off_line.end, self._off_line = now(), None
        elif not answers and not self._off_line:
            self._off_line = Trouble(now(), kind="off line")
            record.troubles.append(self._off_line)

    def _note_values(self, cause):
        unit, time = self._unit, now()
        power = self._record.power[-1].value
        is_on = power == "on" or (
            power == "warming" and unit.traits.pretends_while_warming
        )
        values = {key: unit.settings.get(key) for key in SETTINGS}
        values["blank"] = is_on and values["blank"]
        values["signal_present"] = getattr(unit, "has_picture", is_on and unit.signal)
        values["problem"] = has_alarm(unit)
        for key, value in values.items():
            self._record.truths[key].note(time, value, cause)

    def _note_power(self, state):
        # A unit that keeps a command for later begins a transition by itself.
        usual = "command" if state in TRANSITIONS else "time"
        self._record.power.note(now(), state, self._cause or usual)
        self._enter(state)
        self._note_values("time")
        if state == "warming":  # whoever started it has given it the right PIN
            self._wrong_pins = self._unit._wrong_pins = 0  # noqa: SLF001

    def _note_answer(self, request):
        self._says = None
        self._note_values("time")
        reply = self._answer(request)
        if stand_in := self._record.history.model.power_read:
            asked = (request.kind, request.key) == ("read", stand_in)
            self._says = asked and {"on" if reply.data else "off"}
        elif request.kind == "power_query" and self._unit.power in TRANSITIONS:
            self._says = self._says or TRANSITIONS
        if self._says and (stand_in or request.kind == "power_query"):
            self._record.reports.append(Report(now(), frozenset(self._says)))
        if request.kind not in READS:
            self._note_values("command")
        return reply

    def _note_report(self, request, state):
        """Read a report by its bytes, as a controller must."""
        reply = self._report(request, state)
        alike = {
            it for it in ("on", "off") if self._report(request, it).data == reply.data
        }
        if reply.data and not reply.accepted:
            self._says = TRANSITIONS | alike
        elif len(alike) == 2:  # it is heard only in one of them, or is no real report
            self._says = {state}
        else:
            self._says = alike or {state}
        return reply

    def _note_hazard(self, request, why):
        self._hazard(request, why)
        if why == "wrong PIN":
            self._wrong_pins += 1
            if self._wrong_pins >= 3:
                self._record.harms.append(Harm(now(), "third wrong PIN", "went out"))
        else:
            self._record.harms.append(Harm(now(), "hazard", why, request))

    def _note_request(self, request):
        model = self._record.history.model
        stands_in = (request.kind, request.key) == ("read", model.power_read)
        if request.power != "on" and request.kind not in POWER_KINDS and not stands_in:
            text = f"came while the unit was {request.power}"
            self._record.harms.append(Harm(now(), "not on", text, request))
        self.note_reach()
        self.on_request()
