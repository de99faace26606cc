"""How an Acer behaves."""

from dataclasses import replace
from typing import ClassVar, override

from ..core.framing import Framer
from ..core.line import Line
from ..core.messages import Reply, Request, State
from .lines import CR, LineFramer, code_of
from .models import MODELS
from .replies import REFUSED, Replies
from .tables import ECO, FIRST_POWER_ON, FLIPPED, HDMI, SECOND_POWER_ON
from .traits import AcerTraits

_OVERFLOW = b"RS232Overflow\r"
_NO_SIGNAL = 0
_NEVER = float("-inf")


class Acer(Replies):
    """A unit that speaks Acer's text protocol."""

    brand = "acer"
    traits_type = AcerTraits
    power_codes: ClassVar = {"off": 0, "warming": 1, "on": 1, "cooling": 0}
    models = MODELS

    _power_changed_at = _switched_at = _three_d_since = _NEVER
    _ignored_a_power_on = False

    # Hearing a line

    @override
    def framer(self, line: Line) -> Framer:
        return LineFramer()

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        if (code := code_of(raw)) is None:
            return Request(raw, "junk")
        read = self.table.find_read(raw, code, None)
        return read or self.table.find_command(raw, code, None)

    @override
    def listens_to(self, request: Request) -> bool:
        ends_junk = request.kind == "junk" and request.raw.endswith(CR)
        if ends_junk and self.traits.refuses_junk and not self._is_deaf():
            # Outside the queue, so that a request behind it finds the unit free.
            self.agenda.after(
                self.traits.latency, lambda: self.controller.send(request.line, REFUSED)
            )
        return super().listens_to(request)

    @override
    def _survives(self, request: Request) -> bool:
        return True  # no request is known to harm an Acer

    def _is_deaf(self) -> bool:
        return self.traits.deaf_in_standby and self.power == "off"

    # Answering

    @override
    def answer(self, request: Request) -> Reply:
        if self._is_deaf():
            return self._answer_while_deaf(request)
        reply = super().answer(request)
        if request.code == SECOND_POWER_ON and not self.traits.answers_second_power_on:
            reply.data = b""
        return reply

    def _answer_while_deaf(self, request: Request) -> Reply:
        if request.kind != "power_on":
            return Reply()
        repeated, self._ignored_a_power_on = self._ignored_a_power_on, True
        return Reply(_OVERFLOW if repeated else b"")

    @override
    def _answer_in_standby(self, request: Request) -> Reply:
        if (request.kind, request.key) == ("read", "source"):
            code = _NO_SIGNAL if self.power == "cooling" else self.traits.standby_source
            if code is not None:
                return Reply(self._value(request, str(code)), accepted=True)
        if self.power == "warming" and request.kind != "read":
            return self._ignore(request, self.traits.warming_reply)
        return super()._answer_in_standby(request)

    def _ignore(self, request: Request, manner: str) -> Reply:
        return self.pretend(request) if manner == "accept" else self._brush_off(manner)

    # Settings

    @property
    def has_picture(self) -> bool:
        """Whether the unit is on, and has found the signal of its input."""
        return self.power == "on" and self._has_found_signal

    @property
    def _has_found_signal(self) -> bool:
        return self.signal and self._since(self._switched_at) >= self.traits.switch_time

    @override
    def read(self, request: Request) -> bytes:
        value = self.menu.wire_value(str(request.key))
        if request.key == "source" and not self._has_found_signal:
            value = _NO_SIGNAL
        text = value.decode("latin-1") if isinstance(value, bytes) else str(value)
        digits = 4 if request.key == "lamp_hours" else 0
        return self._value(request, text.zfill(digits))

    @override
    def _apply(self, request: Request) -> bool:
        settling = self._since(self._three_d_since) < self.traits.three_d_delay
        if request.key == "three_d_format" and settling:
            return True
        before = dict(self.settings)
        accepted = super()._apply(self._as_carried_out(request))
        if self.settings["source"] != before["source"]:
            self._switched_at = self.agenda.now()
        if self.settings["three_d_mode"] and not before["three_d_mode"]:
            self._three_d_since = self.agenda.now()
        return accepted

    def _as_carried_out(self, request: Request) -> Request:
        """Turn a code whose effect depends on the present value into a plain write."""
        traits, key = self.traits, str(request.key)
        present = self.settings.get(key)
        if key in FLIPPED:
            return replace(request, kind="write", value=not present)
        if traits.hdmi_steps and (request.code, present) == (HDMI, "hdmi_1"):
            return replace(request, value="hdmi_2")
        if traits.eco_flips and (request.code, present) == (ECO, "eco"):
            return replace(request, value="normal")
        return request

    # Power

    @override
    def report_power(self, request: Request, state: State) -> Reply:
        early = self._since(self._power_changed_at) < self.traits.reads_off_for
        if state == "warming" and early:
            state = "off"
        return super().report_power(request, state)

    @override
    def _switch(self, request: Request) -> Reply:
        if request.kind == f"power_{self.power}":
            return Reply(self.refusal())
        manner = self.traits.first_power_on
        if request.code == FIRST_POWER_ON and manner != "works":
            return self._ignore(request, manner)
        return super()._switch(request)

    @override
    def _power_changed(self, old: State, new: State) -> None:
        self._power_changed_at = self.agenda.now()
        self._ignored_a_power_on = False
        super()._power_changed(old, new)

    def _since(self, moment: float) -> float:
        return self.agenda.now() - moment
