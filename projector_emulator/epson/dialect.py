"""The bytes of an Epson's replies, and how to read recorded ones."""

from abc import abstractmethod
import re
from typing import ClassVar, override

from ..core.framing import Framer
from ..core.line import Line
from ..core.messages import Code, Request, Value
from ..core.unit import Unit
from . import handshake
from .levels import to_wire
from .lines import LineFramer, Session
from .models import EpsonTraits
from .requests import parse
from .tables import UNSCALED

COLON = b":"

_STANDBY_CODES = {b"00", b"04", b"05", b"07", b"09"}
_REFUSAL = re.compile(rb"(?<![^\r:])ERR\r")
_VALUE = re.compile(rb"(\w+)=([^\r]*)\r")
# What a picture in Auto is shown as: Normal.
_AUTO_SHAPE = "00"
_UNUSED_VERSIONS = 12
_SOURCE_NAMES = {
    "vga_1": "Computer1",
    "vga_2": "Computer2",
    "component": "Component",
    "composite": "Video",
    "s_video": "S-Video",
    "usb_display": "USB^Display",
    "usb_reader": "USB",
    "network_display": "LAN",
    "wireless": "Screen^Mirroring",
    "hdbaset": "HDBaseT",
    "wirelesshd": "WirelessHD",
}


def _hex(code: Value) -> str:
    return f"{code:02X}" if isinstance(code, int) else str(code)


def _meanings(data: bytes) -> set[tuple[bytes, bytes]]:
    """Return each name in a reply with what counts of its value."""
    return {
        (name, b"standby")
        if name == b"PWR" and value in _STANDBY_CODES
        else (name, value.rpartition(b" ")[2])
        for name, value in _VALUE.findall(data)
    }


class EpsonDialect(Unit[EpsonTraits]):
    """Reads and writes ESC/VP21."""

    power_codes: ClassVar = {"off": "00", "on": "01", "warming": "02", "cooling": "03"}

    @override
    def new_session(self, *, lan: bool) -> Session:
        return Session(needs_handshake=lan)

    @override
    def framer(self, line: Line) -> Framer:
        return LineFramer(handshake_first=line.session.needs_handshake)

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        if line.session.needs_handshake and handshake.measure(raw) == len(raw):
            return Request(raw, "handshake")
        return parse(self.table, self.menu, raw)

    @override
    def read(self, request: Request) -> bytes:
        key, traits = str(request.key), self.traits
        if key == "source_list":
            text = ("\r" if key in traits.several_lines else " ").join(self._sources())
        elif key == "firmware":
            text = self._reading(key) + "\rVER=----" * _UNUSED_VERSIONS
        else:
            text = self._reading(key) + ("\r00" if key in traits.several_lines else "")
        return self._value(None if key in traits.nameless else request.code, text)

    @override
    def refusal(self) -> bytes:
        return b"ERR\r" + COLON

    @override
    def empty(self, request: Request) -> bytes:
        return self._value(request.code or None, "")

    @override
    def corrupt(self, data: bytes) -> bytes:
        # With no checksum, only a byte outside ASCII shows the damage.
        last = len(data.rstrip(b"\r:")) - 1
        damaged = bytearray(data)
        damaged[0 if data.startswith(handshake.NAME) else max(0, last)] |= 0x80
        return bytes(damaged)

    @override
    def _acceptance(self, request: Request) -> bytes:
        return COLON

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        if code == self.power_codes["off"]:
            code = self._standby_code()
        return self._value(
            None if "power" in self.traits.nameless else "PWR", _hex(code)
        )

    @override
    def _spelled(self, code: Code) -> tuple[Code, Code]:
        return _hex(code).upper(), _hex(code).upper()

    @abstractmethod
    def _standby_code(self) -> str:
        """Return which kind of standby the unit would be in."""

    def _reading(self, key: str) -> str:
        value = self.menu.wire_value(key)
        if key in self.table.read_codes:
            code = _hex(value)
            in_auto = (key, code) == ("aspect_ratio", "30")
            two_fields = in_auto and self.traits.two_field_aspect
            return f"{_AUTO_SHAPE} {code}" if two_fields else code
        if isinstance(value, int) and (limits := self.menu.limits(key)):
            return f"{value:02d}" if key in UNSCALED else str(to_wire(value, *limits))
        return str(value)

    def _sources(self) -> list[str]:
        traits = self.traits
        hidden = {*traits.unlisted_sources, *traits.missing_options.get("source", ())}
        return [
            f"{code} {self._source_name(name, str(code))}"
            for name, code in self.table.read_codes["source"].items()
            if isinstance(name, str) and name not in hidden
        ]

    def _source_name(self, option: str, code: str) -> str:
        usual = _SOURCE_NAMES.get(option, option.replace("hdmi_", "HDMI"))
        return self.traits.input_names.get(code, usual).replace(" ", "^")

    def _value(self, name: Code | None, text: str) -> bytes:
        return (f"{name}={text}\r" if name else f"{text}\r").encode() + COLON

    # Replay

    @override
    def prepare_replay(self) -> None:
        self.traits.announces = self.traits.dies_in_shut_down = False
        self.traits.silence_after_on = 0.0
        self.traits.fatal_reconnects = None

    @override
    def resume_power_notices(self) -> None:
        self.traits.announces = True

    @override
    def replay_line(self) -> Line:
        return Line(lan=True, session=Session(needs_handshake=False))

    @override
    def recorded_request(self, sent: bytes, received: bytes | None) -> Request | None:
        if sent.startswith(b"\r"):
            # Where a request follows the CR, its recorded reply holds both answers.
            self.traits.ignores_lone_cr = sent != b"\r" or received == b""
        return super().recorded_request(sent, received)

    @override
    def recorded_notice(self, received: bytes) -> bytes:
        return received[max(0, handshake.measure(received)) :]

    @override
    def is_refusal(self, received: bytes) -> bool:
        return bool(_REFUSAL.search(received))

    @override
    def same_value(self, modelled: bytes, received: bytes) -> bool:
        return not _meanings(modelled).isdisjoint(_meanings(received))
