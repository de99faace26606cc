"""What each PJLink command does."""

from dataclasses import replace
from typing import ClassVar, override

from ..core.line import Line
from ..core.messages import Code, Kind, Reply, Request, State, Value
from ..core.table import Command
from .lines import LONE_HASH, SHA256_INQUIRY, split
from .replies import Replies
from .tables import CLASS_1_SOURCES, ERRORS, LAMPS, MUTES, SOURCES
from .traits import PJLinkTraits

AVMT = "1AVMT"
# The reply to "AVMT ?" by picture and sound mute, unless neither is on.
MUTE_CODES = {(True, False): "11", (False, True): "21", (True, True): "31"}

_KEY_INPUTS = {"42", "43", "44", "45", "46", "47"}
_MOST_INPUTS = 50
_WRITES = ("power_on", "power_off", "write")


class Commands(Replies):
    """Carries out the commands of class 1 and class 2."""

    power_codes: ClassVar = {"off": 0, "on": 1, "cooling": 2, "warming": 3}

    def __init__(self, model: str, traits: PJLinkTraits) -> None:
        super().__init__(model, traits)
        self._switching_until = float("-inf")
        # What "AVMT ?" still says after a mute command, and until when.
        self._old_mute = ("", float("-inf"))
        self._extra_inputs = {
            str(self.table.read_codes["source"][name]): name
            for name in traits.extra_options.get("source", ())
        }
        for code, name in self._extra_inputs.items():
            self.table.add("2INNM", f"?{code}", Command("read", "input_name", name))
            if code in CLASS_1_SOURCES:
                self.table.add("1INPT", code, Command("write", "source", name))
        codes = traits.inputs.upper().split()
        if not 0 < len(codes) <= _MOST_INPUTS or not SOURCES.keys() >= set(codes):
            raise ValueError(
                f"trait inputs takes 1 to {_MOST_INPUTS} codes such as '11 31 3A', "
                f"not {traits.inputs!r}"
            )
        self._fit_sources()

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        if raw.upper() == SHA256_INQUIRY or LONE_HASH.fullmatch(raw):
            return Request(raw, "handshake")
        _, command, parameter = split(raw)
        request = self._look_up(raw, command, parameter)
        if command.endswith("INPT") and request.kind == "write":
            if self.traits.inputs_as_keys and parameter in _KEY_INPUTS:
                request = Request(raw, "key", None, f"input_{parameter}", command)
            elif parameter not in self._inputs():
                request = replace(request, valid=False)
        elif command == "2INNM" and parameter[1:] not in self._inputs():
            request = replace(request, valid=False)
        elif command == AVMT and request.kind == "write":
            request = self._as_mute_command(request, parameter[:1])
        if int(command[0]) > self.traits.pjlink_class or (
            request.key == "lamp_hours" and not self.traits.lamps
        ):
            return replace(request, known=False)
        return request

    @override
    def answer(self, request: Request) -> Reply:
        status = self._status_before(request)
        reply = self._objection(request) or super().answer(request)
        reply.data = self._named(reply.data, request)
        if status and reply.accepted and reply.data:
            reply.split, reply.pause = len(reply.data), self.traits.stale_status or 0
            reply.data += status
            reply.hold = "free"
        return reply

    @override
    def report_power(self, request: Request, state: State) -> Reply:
        if state == "warming" and self.traits.reads_off_while_warming:
            return Reply(self._power_value(request, 0), accepted=True)
        return super().report_power(request, state)

    @override
    def read(self, request: Request) -> bytes:
        value = self._value(request)
        if request.key in ("source", "inputs"):
            return self._code_reply(request, str(value))
        return self._text_reply(
            request, value if isinstance(value, bytes) else str(value)
        )

    @override
    def _survives(self, request: Request) -> bool:
        _, command, parameter = split(request.raw)
        names_input = command[1:] in ("INPT", "INNM") and parameter != "?"
        if command.startswith("2") and self.traits.pjlink_class == 1:
            self.note_hazard(request, "is a class 2 request to a class 1 unit")
        elif names_input and parameter.removeprefix("?") not in self._inputs():
            self.note_hazard(request, "names an input that INST does not list")
        return True

    @override
    def _possible(self, request: Request) -> bool:
        if request.key == "source" and self.agenda.now() < self._switching_until:
            return False
        if (request.code, request.kind) == ("1INPT", "read"):
            code = self.menu.wire_value("source")
            needs_class_2 = code in SOURCES or code in self._extra_inputs
            if needs_class_2 and code not in CLASS_1_SOURCES:
                return False
        return super()._possible(request)

    @override
    def _apply(self, request: Request) -> bool:
        if request.code == AVMT:
            return self._apply_mute(request)
        source = self.settings["source"]
        accepted = super()._apply(request)
        if self.settings["source"] != source:
            self._switching_until = self.agenda.now() + self.traits.switch_time
            self._go_deaf(self.traits.deaf_after_switch)
            if self.traits.source_ends_mute:
                self.settings.update(blank=False, mute=False)
        return accepted

    @override
    def _acceptance(self, request: Request) -> bytes:
        if (request.code, self.traits.mutes) == (AVMT, "toggle") and (
            split(request.raw).parameter.startswith("3")
        ):
            return b""
        return super()._acceptance(request)

    # Decoding

    @override
    def _spelled(self, code: Code) -> tuple[Code, Code]:
        return str(code).upper(), str(code).upper()

    def _look_up(self, raw: bytes, command: str, parameter: str) -> Request:
        if request := self.table.find_read(raw, command, parameter):
            return request
        request = self.table.find_command(raw, command, parameter)
        if command == "1POWR" and not request.valid:
            return Request(raw, "write", code=command, valid=False)
        kind: Kind = "read" if parameter.startswith("?") else "write"
        if request.known:
            return (
                request
                if request.valid or kind != "read"
                else replace(request, kind=kind)
            )
        # A command that can only be read takes anything else as a bad parameter.
        key = self.table.reads.get((command, "?"))
        return Request(raw, kind, key, code=command, known=bool(key), valid=False)

    def _as_mute_command(self, request: Request, digit: str) -> Request:
        if self.traits.mutes == "toggle" and digit in MUTES:
            key = MUTES[digit][0]
            flipped = not self.settings[key]
            return Request(request.raw, "write", key, flipped, AVMT, known=digit != "1")
        if self.traits.mutes == "together" and digit != "3":
            return replace(request, valid=False)
        return request

    def _inputs(self, pjlink_class: int = 2) -> list[str]:
        """Return the codes that INST lists, in the form of one class or the other."""
        codes = self.traits.inputs.upper().split()
        codes += [code for code in self._extra_inputs if code not in codes]
        if pjlink_class == 1:
            return [code for code in codes if code in CLASS_1_SOURCES]
        return codes

    def _fit_sources(self) -> None:
        """Offer the listed inputs, and start on the first digital one."""
        codes, names = self._inputs(), SOURCES | self._extra_inputs
        self.table.options["source"] = [names[code] for code in codes]
        first = next((code for code in codes if code.startswith("3")), codes[0])
        self.settings["source"] = names[first]

    def _input_name(self, code: str) -> str:
        return self.traits.input_names.get(code, self._extra_inputs.get(code, ""))

    # Answering

    def _objection(self, request: Request) -> Reply | None:
        """Return what a request gets instead of being carried out, if anything."""
        traits = self.traits
        if traits.busy_in_transition and self.power in ("warming", "cooling"):
            return Reply(self.refusal())
        key = "power" if request.code == "1POWR" else request.key
        answers_in_standby = key == "power" or key in traits.standby_reads
        if not (self.power == "on" or answers_in_standby) and (
            traits.standby_reply != "refuse"
        ):
            return None  # it is brushed off without being looked at
        if unsupported := self._unsupported(request):
            return unsupported
        if traits.failed is True or key in (traits.failed or ()):
            return Reply(self._code_reply(request, "ERR4"))
        if not request.valid:
            return Reply(self._code_reply(request, "ERR2"))
        if request.kind in ("read", "power_query") and (
            self.agenda.now() < self._power_changed_at + traits.reads_ok_for
        ):
            return Reply(self._code_reply(request, "OK"))
        return None

    @override
    def _unsupported(self, request: Request) -> Reply | None:
        # Even a unit that is silent on unknown commands answers this one.
        if request.code == AVMT and not request.known:
            return Reply(self.unknown())
        # AVMT serves two settings, and goes on serving one without the other.
        lacking = self.traits.unsupported & {"blank", "mute"}
        if request.code != AVMT or len(lacking) != 1:
            return super()._unsupported(request)
        if request.kind == "write" and not self._mute_keys(request):
            return Reply(self._code_reply(request, "ERR2"))
        (remaining,) = {"blank", "mute"} - lacking
        return super()._unsupported(replace(request, key=remaining))

    def _status_before(self, request: Request) -> bytes:
        """Return the out-of-date line that is to follow a write's acknowledgement."""
        if self.traits.stale_status is None or request.kind not in _WRITES:
            return b""
        query = self._look_up(request.raw, str(request.code), "?")
        if query.kind == "power_query":
            return self.report_power(query, self._power.reported).data
        return self.read(query) if query.known and query.valid else b""

    def _value(self, request: Request) -> Value:
        traits, key = self.traits, str(request.key)
        composed = {
            "pjlink_class": lambda: f"{traits.class_prefix}{traits.pjlink_class}",
            "inputs": lambda: " ".join(self._inputs(int(str(request.code)[0]))),
            "input_name": lambda: self._input_name(split(request.raw).parameter[1:]),
            "errors": lambda: "".join(str(self._number(key)) for key in ERRORS),
            "lamp_hours": self._lamps,
            "mute": self._mute_code,
        }
        if key in composed:
            return composed[key]()
        if key == "resolution" and not (self.signal and self.power == "on"):
            return traits.resolution_without_signal
        return self.menu.wire_value(key)

    def _lamps(self) -> str:
        lit = int(self.power in ("warming", "on"))
        return " ".join(
            str(value)
            for key in LAMPS[: self.traits.lamps]
            for name, value in (("hours", self.menu.wire_value(key)), ("lit", lit))
            if name != self.traits.lamp_omits
        )

    # Picture and sound mute

    def _mute_code(self) -> str:
        old, until = self._old_mute
        if self.agenda.now() < until:
            return old
        blank, mute = (bool(self.menu.wire_value(key)) for key in ("blank", "mute"))
        if "mute" in self.traits.unsupported:
            mute = blank
        elif self.traits.mutes == "together":
            blank = mute = blank or mute
        return MUTE_CODES.get((blank, mute), str(self.traits.unmuted_code))

    def _mute_keys(self, request: Request) -> list[str]:
        """Return the settings that an AVMT command changes."""
        digit = split(request.raw).parameter[:1]
        if (self.traits.mutes, digit) == ("sound_mutes_both", "2"):
            digit = "3"
        elif (self.traits.mutes, digit) == ("toggle", "3"):
            digit = "1"
        keys = MUTES[digit][1] if digit in MUTES else ()
        return [key for key in keys if key not in self.traits.unsupported]

    def _apply_mute(self, request: Request) -> bool:
        until = self.agenda.now() + self.traits.mute_read_delay
        self._old_mute = (self._mute_code(), until)
        accepted = False
        for key in self._mute_keys(request):
            toggles = self.traits.mutes == "toggle"
            value = not self.settings[key] if toggles else request.value
            accepted |= super()._apply(replace(request, key=key, value=value))
        return accepted
