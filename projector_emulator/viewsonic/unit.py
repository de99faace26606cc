"""How a ViewSonic behaves, model by model."""

from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal, override

from ..core.device import Model
from ..core.framing import Framer, Hunter, measure_literal
from ..core.line import Line
from ..core.messages import Code, Kind, Reply, Request, State
from ..core.table import Address
from ..core.traits import Traits
from ..core.unit import Unit
from . import frames, tables

_AMX = b"AMX"
_AMX_REPLY = b"AMXB<-SDKClass=VideoProjector><-Make=ViewSonic><-Model=%s>\r"
_ASCII: dict[bytes, Kind] = {b"\r*pow=?#\r": "power_query", b"\r*pow=on#\r": "power_on"}
_POWER_QUERY = 0x1100
_POWER_TOGGLE = (0x1134, 0)
_ODD_KIND = 0x01
_SHORT_ERROR_STATUS = 20
_STANDBY_SOURCE = b"\x06"
_STANDBY_SOURCE_DELAY = 0.67


@dataclass(kw_only=True, slots=True)
class ViewSonicTraits(Traits):
    """What differs among ViewSonic units."""

    baudrate: int = 115200
    needs_signal: set[str] = field(
        default_factory=lambda: Traits().needs_signal | {"mute"}
    )
    # The LAN port takes only the backslash text; no source says how it then replies.
    lan_text: bool = False
    text_replies: bool = False
    # The first byte of a remote key's frame.
    key_kind: Literal[2, 6] = 6
    # In standby only the ASCII power commands are heard.
    ascii_standby: bool = False
    # For this long after mains returns, any query but power hangs the unit.
    fragile_boot: float = 0.0
    # In standby the source is read, slowly, as S-Video.
    standby_source_reply: bool = False
    # For this long after an "off" during warm-up, nothing is answered.
    early_off_silence: float = 0.0
    # Power-on is ignored, and answered with a frame of a kind that no document has.
    odd_power_on_reply: bool = False
    # What a toggle that is on reads as.
    on_code: int = 1
    # The error status has the length that the spec prints, four bytes short.
    short_error_status: bool = False
    # Bytes in a read's value, by key: {"error_status": 26}.
    widths: dict[str, int] = field(default_factory=dict)


class ViewSonic(Unit[ViewSonicTraits]):
    """A unit that speaks ViewSonic's binary protocol."""

    brand = "viewsonic"
    traits_type = ViewSonicTraits
    power_codes: ClassVar = {"off": 0, "on": 1, "warming": 2, "cooling": 3}
    models: ClassVar = {
        "generic": Model(tables.vendor),
        "ls625x": Model(
            tables.vendor,
            {
                "read_codes": {"power": {"warming": 1, "on": 2}},
                "early_off_silence": 60.0,
            },
            {"model_name": "LS625X"},
        ),
        "x100_4k": Model(
            tables.vendor,
            {
                "read_codes": {"power": {"off": 1, "warming": 1, "cooling": 1}},
                "standby_reply": "silent",
                "standby_reads": {"volume", "mute"},
                "fragile_boot": 53.0,
            },
            {"model_name": "X100-4K"},
        ),
        "px701hd": Model(
            tables.vendor, {"ascii_standby": True}, {"model_name": "PX701HD"}
        ),
        "pjd7820hd": Model(
            tables.pjd7820hd,
            {
                "two_state": True,
                "cool_down": 60.0,
                "min_gap": 0.9,
                "key_kind": 2,
                "refuse_unchanged": True,
                "unreadable": {"freeze"},
            },
            {"model_name": "PJD7820HD"},
        ),
        # It lacks the volume's direct write. That it refuses it is a guess.
        "pjd5132": Model(
            tables.vendor, {"steps_only": {"volume"}}, {"model_name": "PJD5132"}
        ),
        "lsc_catalog": Model(tables.lsc_catalog, {"baudrate": 19200}),
        "future": Model(
            tables.vendor,
            {
                "extra_options": {
                    "color_mode": {"vivid_x": 0x2C},
                    "source": {"usb_x": 0x2D},
                }
            },
        ),
    }

    _silent_until = float("-inf")
    _reset_pending = False

    @override
    def framer(self, line: Line) -> Framer:
        def measure(data: bytes) -> int:
            text = line.lan and self.traits.lan_text
            literals = (_AMX, *_ASCII) if self.traits.ascii_standby else (_AMX,)
            return max(
                frames.measure_text(data) if text else frames.measure(data),
                *(measure_literal(data, literal) for literal in literals),
            )

        return Hunter(measure)

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        only_ascii = self.traits.ascii_standby and self.power == "off"
        if raw in _ASCII:
            return Request(raw, _ASCII[raw], heard=only_ascii)
        if raw == _AMX:
            request = Request(raw, "read", "model_name")
        else:
            frame = frames.from_text(raw) if raw.startswith(b"\\") else raw
            request = self._decode_frame(raw, frame[0], frame[5:-1])
        return replace(request, heard=False) if only_ascii else request

    def _decode_frame(self, raw: bytes, kind: int, payload: bytes) -> Request:
        if kind == frames.READ:
            addressed = len(payload) == 5 and payload.startswith(b"\x34\0\0")
            code = int.from_bytes(payload[3:]) if addressed else 0
            if code == _POWER_QUERY:
                return Request(raw, "power_query")
            return self.table.find_read(raw, code, None) or Request(
                raw, "read", known=False
            )
        if len(payload) < 3 or payload[0] != 0x34 or not payload[1]:
            return Request(raw, "write", known=False)
        address = _address(payload[1:])
        if address == _POWER_TOGGLE:
            lit = self.power in ("warming", "on")
            request = Request(raw, "power_off" if lit else "power_on")
        else:
            request = self.table.find_command(raw, *address)
        wanted = self.traits.key_kind if request.kind == "key" else frames.WRITE
        return request if kind == wanted else replace(request, valid=False)

    @override
    def read(self, request: Request) -> bytes:
        key = str(request.key)
        value = self.menu.shown(key)
        if request.raw == _AMX:
            return _AMX_REPLY % str(value).encode()
        width = self.traits.widths.get(key, self.table.widths.get(key, 1))
        if isinstance(value, str) and key in self.table.readings:
            value = value.encode()
        if isinstance(value, bytes):
            data = value.ljust(width, b"\0")
            if key == "error_status" and self.traits.short_error_status:
                data = data[:_SHORT_ERROR_STATUS]
            return _value(data)
        if key == "temperature":
            # Only the first four bytes are the temperature.
            tenths = round(float(value) * 10).to_bytes(4, "little", signed=True)
            return _value(tenths.ljust(width, b"\0")[:width])
        number = self._number(key)
        if value is True and number == 1:
            number = self.traits.on_code
        return _value((number % 256**width).to_bytes(width, "little"))

    @override
    def refusal(self) -> bytes:
        return frames.build(frames.REFUSED)

    @override
    def empty(self, request: Request) -> bytes:
        return _value(b"")

    @override
    def corrupt(self, data: bytes) -> bytes:
        # The value if there is one, so that ignoring the checksum gives a wrong result.
        damaged = bytearray(data)
        damaged[7 if len(data) > 8 else -1] ^= 0x01
        return bytes(damaged)

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        if self.traits.text_replies and request.raw.startswith(b"\\"):
            reply.data, reply.split = frames.to_text(reply.data), reply.split * 3

    @override
    def recorded_request(self, sent: bytes, received: bytes | None) -> Request | None:
        if sent.startswith(b"\\") and received:
            self.traits.lan_text = True
        return super().recorded_request(sent, received)

    @override
    def _acceptance(self, request: Request) -> bytes:
        return (
            b"*POW=ON#\r\n" if request.raw in _ASCII else frames.build(frames.ACCEPTED)
        )

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        if request.raw in _ASCII:
            return b"*POW=ON#\r\n" if code else b"*POW=OFF#\r\n"
        return _value(bytes([int(code)]))

    @override
    def _survives(self, request: Request) -> bool:
        now, traits = self.agenda.now(), self.traits
        if request.kind == "read" and now < self._mains_since + traits.fragile_boot:
            self.note_hazard(
                request, "a query just after mains returned hangs the unit"
            )
            self.locked = True
        if now < self._silent_until:
            return False
        if traits.early_off_silence and (request.kind, self.power) == (
            "power_off",
            "warming",
        ):
            self.note_hazard(request, "off during warm-up silences the unit")
            self._silent_until = now + traits.early_off_silence
            return False
        return True

    @override
    def _switch(self, request: Request) -> Reply:
        if self.traits.odd_power_on_reply and request.kind == "power_on":
            return Reply(frames.build(_ODD_KIND))
        return super()._switch(request)

    @override
    def _answer_in_standby(self, request: Request) -> Reply:
        asked = (request.kind, request.key, self.power)
        if self.traits.standby_source_reply and asked == ("read", "source", "off"):
            return Reply(_value(_STANDBY_SOURCE), True, delay=_STANDBY_SOURCE_DELAY)
        return super()._answer_in_standby(request)

    @override
    def _possible(self, request: Request) -> bool:
        analog = self.settings["source"] in ("vga_1", "vga_2", "component")
        return super()._possible(request) and (analog or request.key != "auto_adjust")

    @override
    def _apply(self, request: Request) -> bool:
        if request.key == "factory_reset":
            self._reset_pending = True  # it takes a reboot
            return True
        return super()._apply(request)

    @override
    def _power_changed(self, old: State, new: State) -> None:
        super()._power_changed(old, new)
        if not self.mains:
            self._silent_until = float("-inf")
        if new == "warming" and self._reset_pending:
            self._reset_pending = False
            self.menu.reset("factory_reset")


def _address(data: bytes) -> Address:
    """Split a write into its command number and its argument."""
    if int.from_bytes(data[:2]) != tables.DIGITAL_ZOOM:
        return int.from_bytes(data[:-1]), data[-1]
    percent = int.from_bytes(data[2:], "little", signed=True)
    return tables.DIGITAL_ZOOM, percent if len(data) == 4 else None


def _value(data: bytes) -> bytes:
    return frames.build(frames.VALUE, b"\0\0" + data)
