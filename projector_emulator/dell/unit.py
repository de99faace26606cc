"""How a Dell behaves, model by model."""

from dataclasses import dataclass, replace
from typing import ClassVar, override

from ..core.device import Model
from ..core.framing import INCOMPLETE, NO_FRAME, Framer, Hunter
from ..core.line import Line
from ..core.messages import Code, Reply, Request, State
from ..core.traits import Traits
from ..core.unit import Unit
from . import tables

_ACCEPTED, _NOT_NOW, _UNKNOWN = b"\x00", b"\x01", b"\x02"
_HEADER = 7
_MOST_VALUES = 8


def _crc(data: bytes) -> int:
    """Return the CRC-16/MODBUS."""
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


def _measure(data: bytes) -> int:
    """Size a frame by its shape alone: a bad CRC gets an answer."""
    if not b"\xbe\xef\x10".startswith(data[:3]):
        return NO_FRAME
    if len(data) < 4:
        return INCOMPLETE
    size = data[3]
    if not 5 <= size <= 5 + _MOST_VALUES:
        return NO_FRAME
    if not bytes([0, 0x11, 0x11, size - 4, 0]).startswith(data[4:5] + data[7:11]):
        return NO_FRAME
    return _HEADER + size if len(data) >= _HEADER + size else INCOMPLETE


@dataclass(kw_only=True, slots=True)
class DellTraits(Traits):
    """What differs among Dell units."""

    baudrate: int = 19200
    # For this long after the power-on command, nothing is heard.
    quiet_after_on: float = 5.0
    power_on_toggles: bool = False
    # A power-off only asks on screen; a second one within this time shuts down.
    off_question: float | None = None
    # A write is acknowledged with 00 and its code, not with 00 alone.
    ack_has_code: bool = False
    # Mute and blank have one code each, which toggles.
    mute_toggles: bool = False
    # The status is a lone 03 when on, and otherwise silence.
    lone_status: bool = False
    # Lamp hours come without the leading 00; firmware as its characters alone.
    bare_lamp_hours: bool = False
    bare_firmware: bool = False
    card_reader: bool = False
    # What the source reads as without a signal; None is the input, as with one.
    no_signal_source: int | None = 0
    # Sent after each reply, beyond what is documented.
    extra_bytes: bytes = b""


class Dell(Unit[DellTraits]):
    """A unit that speaks Dell's binary protocol."""

    brand = "dell"
    traits_type = DellTraits
    power_codes: ClassVar = {"off": 1, "warming": 2, "on": 3, "cooling": 4}
    models: ClassVar = {
        "7609wu": Model(
            tables.model_7609wu,
            {"unsupported": {"freeze"}, "unreadable": {"lamp_mode"}},
        ),
        "1609wx": Model(
            tables.model_1609wx, {"unsupported": {"freeze"}, "power_on_toggles": True}
        ),
        "1409x": Model(
            tables.model_1609wx,
            {
                "unsupported": {"freeze"},
                "unreadable": {"source"},
                "power_on_toggles": True,
                "off_question": 4.0,
                "ack_has_code": True,
            },
        ),
        "s518wl": Model(tables.s518wl),
        "mp_series": Model(
            tables.mp_series,
            {
                "lone_status": True,
                "standby_reply": "silent",
                "standby_power_reply": "silent",
                "power_on_toggles": True,
                "bare_lamp_hours": True,
                "card_reader": True,
            },
            {"firmware": "V1.5"},
        ),
        "future": Model(
            tables.s518wl,
            {
                "extra_options": {
                    "color_mode": {"vivid_x": 0x2C},
                    "source": {"usb_c": (0xA4, 0x2D)},
                }
            },
        ),
    }

    _quiet_until = _question_until = float("-inf")

    @override
    def framer(self, line: Line) -> Framer:
        return Hunter(_measure)

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        code, values = raw[11], raw[12:]
        # The CRC leaves out the value bytes.
        if int.from_bytes(raw[5:7]) != _crc(raw[:5] + b"\0\0" + raw[7:12]):
            return Request(raw, "action", known=False)
        if self.traits.card_reader and code in tables.CARD_READER:
            return Request(raw, "action", "card_reader", code=code)
        if len(values) > 1:
            return Request(raw, "write", code=code, known=False)
        low, _ = self.menu.limits(self.table.setters.get(code, "")) or (0, 0)
        argument = int.from_bytes(values, signed=low < 0) if values else None
        return self.table.find_read(raw, code, argument) or self._toggled(
            self.table.find_command(raw, code, argument)
        )

    def _toggled(self, request: Request) -> Request:
        if self.traits.power_on_toggles and (request.kind, self.power) == (
            "power_on",
            "on",
        ):
            return replace(request, kind="power_off")
        if self.traits.mute_toggles and request.key in ("mute", "blank"):
            wanted = not self.settings[str(request.key)]
            return replace(request, value=wanted, known=bool(request.value))
        return request

    @override
    def answer(self, request: Request) -> Reply:
        # A frame that makes no sense is rejected before the power state matters.
        if not request.known and self.traits.standby_reply == "refuse":
            return self._unsupported(request) or Reply()
        return super().answer(request)

    @override
    def report_power(self, request: Request, state: State) -> Reply:
        reply = super().report_power(request, state)
        if self.traits.lone_status and reply.accepted:
            return Reply(b"\x03", accepted=True) if reply.data[-1] == 3 else Reply()
        return reply

    @override
    def read(self, request: Request) -> bytes:
        key, head = str(request.key), self.empty(request)
        if key == "firmware":
            text = str(self.settings[key]).encode()
            return text if self.traits.bare_firmware else head + text
        if key == "lamp_hours" and self.traits.bare_lamp_hours:
            head = head[1:]
        width = self.table.widths.get(key, 1)
        number = self.traits.no_signal_source
        if key != "source" or self.signal or number is None:
            number = self._number(key)
        return head + (number % (1 << 8 * width)).to_bytes(width, "little")

    @override
    def refusal(self) -> bytes:
        return _NOT_NOW

    @override
    def unknown(self) -> bytes:
        return _UNKNOWN

    @override
    def empty(self, request: Request) -> bytes:
        return _ACCEPTED + bytes([int(request.code)])

    @override
    def corrupt(self, data: bytes) -> bytes:
        # With no checksum, only damage to the status or the echoed code can be seen.
        damaged = bytearray(data)
        damaged[min(1, len(data) - 1)] ^= 0x50
        return bytes(damaged)

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        reply.data += self.traits.extra_bytes

    @override
    def _acceptance(self, request: Request) -> bytes:
        return self.empty(request) if self.traits.ack_has_code else _ACCEPTED

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        return self.empty(request) + bytes([int(code)])

    @override
    def _survives(self, request: Request) -> bool:
        if request.key == "card_reader":
            self.note_hazard(request, "presses a key of the card reader")
        if self.agenda.now() < self._quiet_until - self.traits.gap_slack:
            self.note_hazard(request, "came in the quiet time after power-on")
            return False
        return True

    @override
    def _switch(self, request: Request) -> Reply:
        if self._only_asks(request):
            return Reply(self._acceptance(request))
        was_off = self.power == "off"
        reply = super()._switch(request)
        if was_off and self.power != "off":
            self._quiet_until = self.agenda.now() + self.traits.quiet_after_on
        return reply

    def _only_asks(self, request: Request) -> bool:
        """Put the question on the screen, if this power-off is not its answer."""
        now, lasts = self.agenda.now(), self.traits.off_question
        if lasts is None or (self.power, request.kind) != ("on", "power_off"):
            return False
        if now <= self._question_until:
            return False
        self._question_until = now + lasts
        return True

    @override
    def _power_changed(self, old: State, new: State) -> None:
        super()._power_changed(old, new)
        self._question_until = float("-inf")
        if new == "off":
            self._quiet_until = float("-inf")
