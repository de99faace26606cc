"""How an Optoma behaves."""

from dataclasses import replace
import re
from typing import ClassVar, override

from ..core.faults import PROMPT
from ..core.framing import Framer
from ..core.line import Line
from ..core.messages import Code, Reply, Request, State, Value
from .lines import LineFramer
from .models import MODELS, OptomaTraits
from .replay import OptomaReplay
from .requests import parse, pin_in

_COMMAND = re.compile(rb"~(\d\d)(\d\d|[1-9]\d\d)(?: ([^\r]*))?\r")
# The HD80 and H79 share this form with Acer, but give the numbers other meanings.
_STAR_COMMAND = re.compile(rb"\* 0 IR \d{3}\r")
# IAC WILL ECHO, IAC WILL SUPPRESS-GO-AHEAD.
_NEGOTIATION = b"\xff\xfb\x01\xff\xfb\x03"
_ECO_STANDBY_DELAY = 25.0
_PIN_TRIES = 3
_STRAY_LEAD = 0.01

# Characters for hours, source, firmware and display mode, by the length of 150 1.
_INFO_FIELDS = {14: (5, 2, 4, 2), 13: (5, 2, 3, 2), 12: (4, 2, 4, 1), 11: (4, 1, 4, 1)}
# Where 150 1 numbers a source otherwise than 121 does.
_INFO_SOURCES: dict[Value, int] = {
    "wireless": 9,
    "component": 10,
    "flash_drive": 11,
    "network_display": 12,
    "usb_display": 13,
    "hdmi_3": 14,
}


class Optoma(OptomaReplay):
    """A unit that speaks Optoma's text protocol."""

    brand = "optoma"
    traits_type = OptomaTraits
    power_codes: ClassVar = {"off": 0, "warming": 1, "on": 1, "cooling": 0}
    models = MODELS

    _wrong_pins = 0
    _deaf = False
    _values_sent = 0

    def __init__(self, model: str, traits: OptomaTraits) -> None:
        super().__init__(model, traits)
        self.settings["projector_id"] = traits.projector_id

    @override
    def announce(self, number: int) -> None:
        notice = self._line(f"INFO{number}")
        self.controller.broadcast(
            notice.rstrip() if self.traits.info_without_cr else notice
        )

    @override
    def press_power(self) -> None:
        if self._deaf:
            self._deaf = self.locked = False
        super().press_power()

    @override
    def cut_mains(self) -> None:
        super().cut_mains()
        self._wrong_pins, self._deaf = 0, False

    @override
    def framer(self, line: Line) -> Framer:
        return LineFramer(telnet=lambda: line.lan and self.traits.console)

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        if not (match := _COMMAND.fullmatch(raw)):
            return Request(raw, "junk")
        address, code = int(match[1]), int(match[2])
        text = (match[3] or b"").decode("latin-1")
        if code == 0:
            request = self._decode_power(raw, text)
        elif (code, text) == (140, "1"):
            lit = self.power in ("warming", "on")
            request = Request(raw, "power_off" if lit else "power_on", code=code)
        else:
            request = parse(self.table, raw, code, text)
        traits = self.traits
        too_long = line.lan and len(raw) > traits.longest_lan_command
        refused = any(
            f"{code:03d}" == name.zfill(3) for name in traits.refused_commands
        )
        return replace(
            request,
            heard=address == traits.projector_id
            if address
            else traits.answers_broadcast,
            valid=request.valid and not too_long and not refused,
        )

    def _decode_power(self, raw: bytes, text: str) -> Request:
        if text.startswith("1"):
            request = Request(raw, "power_on")
            return replace(request, valid=text == "1" or pin_in(request) is not None)
        valid = text in ("0", "2") and self.traits.off_value in (text, "either")
        return Request(raw, "power_off", valid=valid)

    @override
    def answer(self, request: Request) -> Reply:
        if not request.valid and request.kind == "power_query":
            return Reply(self.refusal())
        reply = super().answer(request)
        if request.kind == "read" and self.power == "on":
            reply.delay = max(self.traits.latency, self.traits.read_latency)
        stray = self.traits.stray
        if stray and reply.accepted and request.kind in ("read", "power_query"):
            lead = self._line(stray)
            reply.data, reply.split, reply.pause = (
                lead + reply.data,
                len(lead),
                _STRAY_LEAD,
            )
        return reply

    @override
    def report_power(self, request: Request, state: State) -> Reply:
        if state == "warming" and self.traits.reads_off_while_warming:
            return Reply(self._power_value(request, 0), accepted=True)
        return super().report_power(request, state)

    @override
    def read(self, request: Request) -> bytes:
        key, traits = str(request.key), self.traits
        if key in traits.bare_p:
            return self._line("P")
        value = self._reading(key)
        if not isinstance(value, int):
            return self._value(str(value))
        low, _ = self.menu.limits(key) or (0, 0)
        sign = "-" if value < 0 else "+" if traits.signed and low < 0 else ""
        digits = self.table.widths.get(key, 2 if traits.padded else 1)
        return self._value(f"{sign}{abs(value):0{digits}d}")

    def _reading(self, key: str) -> Value:
        match key:
            case "source" if not self.signal:
                return 0
            case "info_string":
                return self._info()
            case "source_name":
                return str(self.menu.shown("source")).replace("_", " ").upper()
            case "light_source_mode":
                mode = str(self.menu.shown("lamp_mode"))
                return self.table.read_codes.get(key, {}).get(mode, mode.title())
            case "signal_present":
                return self.signal
            case "baud_rate":
                return self.traits.baudrate
            case "projector_id":
                return self.traits.projector_id
        return self.menu.wire_value(key)

    def _info(self) -> str:
        source = self._reading("source")
        if source:
            source = _INFO_SOURCES.get(self.menu.shown("source"), source)
        mode = (
            28
            if self.menu.shown("color_mode") == "eco"
            else self._reading("color_mode")
        )
        parts = (self.menu.shown("lamp_hours"), source, self.settings["firmware"], mode)
        return str(int(self.power == "on")) + "".join(
            str(part).zfill(width)[-width:]
            for part, width in zip(
                parts, _INFO_FIELDS[self.traits.info_length], strict=True
            )
        )

    @override
    def refusal(self) -> bytes:
        return self._line("F")

    @override
    def empty(self, request: Request) -> bytes:
        return self._value("")

    @override
    def corrupt(self, data: bytes) -> bytes:
        # With no checksum, only a byte outside ASCII shows the damage.
        damaged = bytearray(data)
        damaged[len(data.rstrip(b"\r\n")) - 1] |= 0x80
        return bytes(damaged)

    @override
    def welcome(self, line: Line) -> bytes:
        return _NEGOTIATION + PROMPT if line.lan and self.traits.console else b""

    @override
    def echo(self, request: Request) -> bytes:
        return (
            request.raw if self.traits.console or self.settings["serial_echo"] else b""
        )

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        lead = PROMPT if self.traits.console else b""
        if self.traits.nul_before_reply:
            lead += b"\0"
        reply.data = lead + reply.data
        reply.split += len(lead) if reply.split else 0

    @override
    def _acceptance(self, request: Request) -> bytes:
        return self._line("P")

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        return self._value(f"{code:0{2 if self.traits.padded else 1}d}")

    @override
    def listens_to(self, request: Request) -> bool:
        numbered = _STAR_COMMAND.search(request.raw)
        if numbered:
            self.note_hazard(request, "would change a setting on an HD80 or H79")
        if not self.traits.star_commands:
            return super().listens_to(request)
        if request.raw.endswith(b"\r"):
            self.controller.send(request.line, b"*000\r" if numbered else b"*001\r")
        return False

    @override
    def _survives(self, request: Request) -> bool:
        traits = self.traits
        if request.key == "lan_ip_address":
            self.note_hazard(request, "reading 87 3 can crash the control service")
            self.locked |= traits.crashes_on_ip_read
        if (traits.standby_stall or traits.standby_deafens) and self._upsets_standby(
            request
        ):
            self.note_hazard(request, "a read in standby holds up power-on")
            if traits.standby_deafens and not self.locked:
                self._deaf = self.locked = True
        return True

    def _upsets_standby(self, request: Request) -> bool:
        harmless = request.key in self.traits.standby_reads
        return request.kind == "read" and self.power == "off" and not harmless

    @override
    def _answer_in_standby(self, request: Request) -> Reply:
        reply = super()._answer_in_standby(request)
        if self.traits.standby_stall and self._upsets_standby(request):
            reply.delay, reply.hold = self.traits.standby_stall, "stall"
        return reply

    @override
    def _switch(self, request: Request) -> Reply:
        waking = request.kind == "power_on" and self.power == "off"
        if waking and not self._pin_fits(request):
            return Reply(self.refusal())
        reply = super()._switch(request)
        if waking and reply.accepted:
            reply.delay = max(self.traits.latency, self.traits.power_ack_delay)
        return reply

    @override
    def _apply(self, request: Request) -> bool:
        if request.key in ("security", "factory_reset") and not self._pin_fits(request):
            return False
        if (request.kind, request.key) == ("step", "security"):
            request = replace(
                request, kind="write", value=not self.settings["security"]
            )
        if not super()._apply(request):
            return False
        if request.key == "projector_id" and isinstance(request.value, int):
            self.traits.projector_id = request.value
        if request.key == "source" and self.traits.source_cancels_freeze:
            self.settings["freeze"] = False
        return True

    def _pin_fits(self, request: Request) -> bool:
        given = pin_in(request)
        if self.traits.pin in (None, given):
            self._wrong_pins = 0
            return True
        if given is not None:
            self.note_hazard(request, "wrong PIN")
            self._wrong_pins += 1
            if self._wrong_pins >= _PIN_TRIES:
                self.locked = True
                self.power = "off"
        return False

    @override
    def _lan_closing_delay(self) -> float | None:
        delay = self.traits.lan_closes_in_standby
        if delay is None and self.settings["standby_mode"] == "eco":
            return _ECO_STANDBY_DELAY
        return delay

    @override
    def _power_changed(self, old: State, new: State) -> None:
        super()._power_changed(old, new)
        traits, later = self.traits, self._power.unless_changed
        if not traits.announces:
            return
        if new == "warming":
            later(min(traits.info1_delay, traits.warm_up / 2), lambda: self.announce(1))
        elif new == "cooling" and not traits.skips_info2:
            later(min(2 * traits.latency, traits.cool_down), lambda: self.announce(2))
        elif (old, new) == ("cooling", "off"):
            self.announce(0)
        elif (old, new) == ("warming", "on") and traits.sends_info24:
            self.announce(24)

    def _line(self, text: str) -> bytes:
        return text.encode() + (b"\r\n" if self.traits.crlf else b"\r")

    def _value(self, text: str) -> bytes:
        word: str = self.traits.ok_word
        if word == "both":
            self._values_sent += 1
            word = ("OK", "Ok")[self._values_sent % 2]
        return self._line(word + text)
