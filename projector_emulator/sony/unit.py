"""How a Sony behaves."""

from dataclasses import replace
from typing import ClassVar, override

from ..core.line import Line
from ..core.messages import Code, Reply, Request, State, Value
from .commands import PICTURE
from .lines import ended
from .models import MODELS
from .replay import SonyReplay
from .requests import parse
from .traits import SonyTraits

_BAD_FORM, _BAD_VALUE = ended("err_option"), ended("err_val")
_INACTIVE_WHILE_WARMING = ("lamp_hours", "temperature")
# However short a test makes a transition, the rest of it is reported.
_MOST_HIDDEN = 0.6
_NEVER = float("-inf")


class Sony(SonyReplay):
    """A unit that speaks ADCP."""

    brand = "sony"
    traits_type = SonyTraits
    models = MODELS
    power_codes: ClassVar = {
        "off": "standby",
        "warming": "startup",
        "on": "on",
        "cooling": "cooling1",
    }

    def __init__(self, model: str, traits: SonyTraits) -> None:
        if not all(traits.steps.values()):
            raise ValueError("trait steps takes whole numbers from 1")
        super().__init__(model, traits)
        self.table.multiples.update(traits.steps)
        self._power_changed_at = self._signal_from = self._writable_from = _NEVER
        self._pictures: dict[Value, dict[str, Value]] = {}

    @property
    @override
    def has_picture(self) -> bool:
        lit = self.power == "on"
        return lit and self.signal and self.agenda.now() >= self._signal_from

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        if line.session.login != "accepted":
            return Request(raw, "handshake")
        request = parse(self.table, raw)
        if (request.kind, request.value) == ("key", "power"):
            lit = self.power in ("warming", "on")
            return Request(raw, "power_off" if lit else "power_on", code=request.code)
        return request

    # Answering

    @override
    def answer(self, request: Request) -> Reply:
        if request.key in ("info", "range"):
            return self._describe(request)
        if objection := self._objection(request):
            return objection
        settable = request.key in self.traits.standby_writes
        if settable and (self.power, request.kind) == ("off", "write"):
            accepted = self._apply(request)
            return Reply(
                self._acceptance(request) if accepted else _BAD_VALUE, accepted
            )
        reply = super().answer(request)
        if reply.accepted and request.kind in ("write", "step"):
            reply.delay = max(self.traits.latency, self.traits.write_latency)
        return reply

    def _describe(self, request: Request) -> Reply:
        command, key = str(request.code), request.value and str(request.value)
        if request.key == "info":
            lacking = self._unsupported(replace(request, kind="write", key=key or None))
            return lacking or Reply(self._info(command), accepted=True)
        # The range is refused whenever the read is.
        reply = self.answer(parse(self.table, ended(f"{command} ?")))
        if not reply.accepted:
            return reply
        span = self._range(command, str(key)) if key else None
        return Reply(span or _BAD_FORM, accepted=bool(span))

    def _objection(self, request: Request) -> Reply | None:
        """Return the refusals that say more than "not now"."""
        if lacking := self._unsupported(request):
            return lacking
        if request.key in self.traits.only_described or self.menu.lacks(request):
            return Reply(self.unknown())
        if not request.valid:
            return Reply(_BAD_FORM)
        if self.power == "on" and self._possible(request) and self._misfits(request):
            return Reply(_BAD_VALUE)
        return None

    def _misfits(self, request: Request) -> bool:
        key, value = str(request.key), request.value
        limits = self.menu.limits(key)
        if not (limits and isinstance(value, int)):
            return value in self.traits.unsuitable_options.get(key, ())
        level = self._level_after(request, value)
        step = self.table.multiples.get(key, 1)
        return not limits[0] <= level <= limits[1] or level % step != 0

    def _level_after(self, request: Request, number: int) -> int:
        relative = request.kind == "step"
        return number + int(self.settings[str(request.key)]) if relative else number

    @override
    def _possible(self, request: Request) -> bool:
        traits, key = self.traits, request.key
        if request.kind != "read" and self.agenda.now() < self._writable_from:
            return False
        return not (
            key in traits.inactive
            or (key in traits.needs_signal and not self.has_picture)
            or (key in _INACTIVE_WHILE_WARMING and self.power == "warming")
            or (key == "wake_on_lan" and self.settings.get("standby_lan"))
        )

    # Settings

    @override
    def _apply(self, request: Request) -> bool:
        if request.kind == "step" and isinstance(request.value, int):
            level = self._level_after(request, request.value)
            request = replace(request, kind="write", value=level)
        source, mode = self.settings["source"], self.settings["color_mode"]
        accepted = super()._apply(request)
        if self.settings["source"] != source:
            self._signal_from = self.agenda.now() + self.traits.signal_delay
        if self.settings["color_mode"] != mode and self.traits.picture_per_mode:
            self._change_picture(mode)
        return accepted

    def _change_picture(self, old_mode: Value) -> None:
        settings = self.settings
        self._pictures[old_mode] = {k: settings[k] for k in PICTURE if k in settings}
        self.menu.reset("picture_mode")
        settings.update(self._pictures.get(settings["color_mode"], {}))

    # Power

    @override
    def report_power(self, request: Request, state: State) -> Reply:
        traits, since = self.traits, self._since_power_changed()
        if state == "warming":
            hidden = min(traits.startup_after, _MOST_HIDDEN * traits.warm_up)
            state = "off" if since < hidden else state
        elif state == "cooling":
            hidden = min(traits.cooling1_after, _MOST_HIDDEN * traits.cool_down)
            state = "on" if since < hidden else state
        return super().report_power(request, state)

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        traits = self.traits
        if code == "cooling1" and self._since_power_changed() >= traits.cooling2_after:
            code = "cooling2"
        if traits.power_saving and code in ("cooling1", "cooling2", "standby"):
            code = f"saving_{code}"
        return super()._power_value(request, code)

    @override
    def _switch(self, request: Request) -> Reply:
        early_off = (self.power, request.kind) == ("warming", "power_off")
        if early_off and self.traits.refuses_off_while_warming:
            return Reply(self.refusal())
        return super()._switch(request)

    @override
    def _power_changed(self, old: State, new: State) -> None:
        now = self._power_changed_at = self.agenda.now()
        self._signal_from = self._writable_from = _NEVER
        if (old, new) == ("warming", "on"):
            self._signal_from = now + self.traits.signal_delay
            self._writable_from = now + self.traits.inactive_after_warm_up
        super()._power_changed(old, new)

    def _since_power_changed(self) -> float:
        return self.agenda.now() - self._power_changed_at
