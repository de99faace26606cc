"""How a BenQ behaves, and what harms it."""

from dataclasses import dataclass, replace
from typing import ClassVar, override

from ..core.line import Line
from ..core.messages import Code, Reply, Request, State
from . import requests
from .console import Console
from .lines import CR, LF
from .models import MODELS
from .tables import ALWAYS_STEPPED
from .traits import BenQTraits

_TRANSITIONS = ("warming", "cooling")
_POWER_KINDS = ("power_query", "power_on", "power_off")
_NEVER = float("-inf")


@dataclass(slots=True)
class _Spell:
    """What has happened since the power state last changed."""

    last_heard: float = 0.0
    last_power_read: float = _NEVER
    last_step: float = _NEVER
    lone_crs: int = 0
    standby_requests: int = 0
    asked_to_switch_off: bool = False
    jammed: bool = False


class BenQ(Console):
    """A unit that speaks BenQ's text protocol."""

    brand = "benq"
    traits_type = BenQTraits
    power_codes: ClassVar = {
        "off": "OFF",
        "warming": "ON",
        "on": "ON",
        "cooling": "OFF",
    }
    models = MODELS

    def __init__(self, model: str, traits: BenQTraits) -> None:
        super().__init__(model, traits)
        # Whether the signal carries sound; see the trait needs_sound.
        self.sound = True
        self._spell = _Spell()

    # Hearing a line

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        request = requests.decode(raw, self.table, self.traits.words)
        return replace(request, valid=False) if self._garbles(raw, line) else request

    def _garbles(self, raw: bytes, line: Line) -> bool:
        traits, session = self.traits, line.session
        silence = self.agenda.now() - self._spell.last_heard
        dozing = traits.dozes_after is not None and silence > traits.dozes_after
        return (
            (dozing and self.power == "off")
            or (traits.lone_cr_spoils_next and session.after_lone_cr)
            or self.agenda.now() - session.spoiled_at < (traits.line_memory or 0)
            or (traits.refuses_lf and LF in raw)
            or (traits.refuses_pieces and not session.in_one_piece)
        )

    @override
    def listens_to(self, request: Request) -> bool:
        # Unlike other brands, a BenQ answers lines that are no request of its own.
        raw, line = request.raw, request.line
        if not raw.endswith((CR, LF)):
            return False
        self._spell.last_heard = self.agenda.now()
        line.session.lines_heard += 1
        line.session.after_lone_cr = raw in (CR, CR + LF)
        is_junk = request.kind == "junk"
        line.session.spoiled_at = self.agenda.now() if is_junk else _NEVER
        if LF in raw and (b"*" in raw or not raw.strip()):
            self.note_hazard(request, "holds a line feed")
        if line.session.after_lone_cr:
            self._suffer_lone_cr(request)
            self._answer_lone_cr(line)
        elif not is_junk:
            return super().listens_to(request)
        elif raw != LF:
            self._suffer_in_transition(request)
            self._answer_junk(request)
        return False

    # Hazards

    @override
    def _survives(self, request: Request) -> bool:
        if not request.line.session.in_one_piece:
            self.note_hazard(request, "did not come in one piece with its leading CR")
        if request.kind == "reset":
            self.note_hazard(request, "must never be sent as a probe")
        if request.kind != "power_query":
            self._suffer_in_transition(request)
        if request.kind not in _POWER_KINDS:
            self._suffer_in_standby(request)
        return True

    def _suffer_lone_cr(self, request: Request) -> None:
        self.note_hazard(request, "is a lone CR")
        self._spell.lone_crs += 1
        limit = self.traits.hangs_after_lone_crs
        if self.power == "warming" and limit and self._spell.lone_crs >= limit:
            self.locked = True

    def _suffer_in_transition(self, request: Request) -> None:
        if self.power in _TRANSITIONS:
            self.note_hazard(request, f"came while the unit was {self.power}")
            self.locked |= self.traits.hangs_in_transition

    def _suffer_in_standby(self, request: Request) -> None:
        if self.power == "off":
            self._spell.standby_requests += 1
            if self._spell.standby_requests == self.traits.jams_in_standby_after:
                self.note_hazard(request, "was one request too many in standby")
                self._spell.jammed = True

    # Answering

    @override
    def answer(self, request: Request) -> Reply:
        if self._spell.jammed:
            return Reply(self.refusal())
        if not request.valid:
            return Reply(self._refuse("illegal"))
        if request.kind == "power_query":
            self._spell.last_power_read = self.agenda.now()
        elif request.kind == "read" and self._blocks_every_read():
            return self._answer_in_standby(request)
        return super().answer(request)

    def _blocks_every_read(self) -> bool:
        """Tell whether even what answers in standby is blocked."""
        if self.power == "warming":
            return not self.traits.pretends_while_warming
        return self.power == "cooling"

    @override
    def _unsupported(self, request: Request) -> Reply | None:
        if reply := super()._unsupported(request):
            return reply
        stepped = request.key in ALWAYS_STEPPED or request.key in self.traits.steps_only
        if request.kind == "write" and stepped:
            return Reply(self._refuse(self.traits.number_reply))
        if self.menu.lacks(request):
            return Reply(self.unknown())
        return None

    @override
    def _possible(self, request: Request) -> bool:
        has_sound = self.signal and self.sound
        return (
            super()._possible(request)
            and request.key not in self.traits.blocked
            and (has_sound or request.key not in self.traits.needs_sound)
        )

    # Settings

    @override
    def read(self, request: Request) -> bytes:
        key = str(request.key)
        value = self.menu.wire_value(key)
        if key == "model_name" and self.power == "off":
            value = self.traits.standby_model_name or value
        for option, word in self.traits.words.get(key, {}).items():
            if value == self.table.read_codes.get(key, {}).get(option, option):
                value = word
        text = value.decode("latin-1") if isinstance(value, bytes) else str(value)
        keeps_case = key in self.table.readings
        return self._reading(request, text if keeps_case else self._cased(text))

    @override
    def _spelled(self, code: Code) -> tuple[Code, Code]:
        return str(code).lower(), str(code).upper()

    @override
    def _apply(self, request: Request) -> bool:
        match request.kind, request.key, request.value:
            case "step", _, _ if self._loses_step():
                pass
            case "action", "lens_memory_apply", number:
                self.settings["lens_memory_apply"] = f"M{number!s}"
            case "reset", "baud_rate", int(rate):
                self.traits.baudrate = rate
            case "reset", "network_standby", _:
                return super()._apply(replace(request, kind="write"))
            case "reset", key, _ if key not in self.table.resets:
                pass  # the lens and the remote's receiver are not modelled
            case "write", str(key), str(option):
                self._keep_word(request, key, option)
                return super()._apply(request)
            case _:
                return super()._apply(request)
        return True

    def _loses_step(self) -> bool:
        now = self.agenda.now()
        if now - self._spell.last_step < self.traits.step_gap:
            return True
        self._spell.last_step = now
        return False

    def _keep_word(self, request: Request, key: str, option: str) -> None:
        """Make an option that has two words read as the one it was written with."""
        _, word = requests.parts(request.raw) or ("", None)
        if word and key in self.table.read_codes:
            self.table.read_codes[key][option] = word.upper()

    # Power

    @override
    def report_power(self, request: Request, state: State) -> Reply:
        traits = self.traits
        if request.line.lan and traits.lan_ignores_power_read:
            return Reply()
        if state in _TRANSITIONS and state not in traits.read_codes.get("power", {}):
            warming = state == "warming"
            says = traits.warming_power_reply if warming else traits.cooling_power_reply
            if says in ("refuse", "silent"):
                return self._brush_off(says)
            state = "on" if says == "on" else "off"
        return super().report_power(request, state)

    @override
    def _switch(self, request: Request) -> Reply:
        step, spell = (self.power, request.kind), self._spell
        since_read = self.agenda.now() - spell.last_power_read
        if (
            step == ("off", "power_on")
            and since_read < self.traits.read_blocks_power_on
        ):
            return Reply(self.refusal())
        if (
            step == ("on", "power_off")
            and self.traits.off_twice
            and not spell.asked_to_switch_off
        ):
            spell.asked_to_switch_off = True
            return Reply(self._acceptance(request))
        return super()._switch(request)

    @override
    def _power_changed(self, old: State, new: State) -> None:
        self._spell = _Spell(last_heard=self.agenda.now())
        super()._power_changed(old, new)

    @override
    def _lan_closing_delay(self) -> float | None:
        if self.settings.get("network_standby", True):
            return super()._lan_closing_delay()
        return self.traits.cool_down if self.power == "cooling" else 0.0
