"""ViewSonic frames: `kind 14 00 length(2) payload checksum`."""

from dataclasses import replace
from functools import lru_cache
import re
from typing import override

from ..toolkit.bridge import LONGEST_PAUSE
from ..vocabulary.messages import (
    ACCEPTED,
    QUIET,
    REFUSED,
    UNREADABLE,
    Addressing,
    Codec,
    Kind,
    Message,
    Outcome,
    Reply,
    Request,
)

_WRITE, _READ, _VALUE = 0x06, 0x07, 0x05
_VERDICTS = {0x00: REFUSED, 0x03: ACCEPTED}
_POWER_TAG, _MODEL_TAG = 1, 2

# The PX701HD knows only these two in standby.
ASCII_POWER_QUERY = Request(b"\r*pow=?#\r", Kind.POWER_QUERY, tag=_POWER_TAG)
ASCII_POWER_ON = Request(b"\r*pow=on#\r", Kind.WRITE)
# Asks for the unit's description. A unit that lacks it sees no frame and stays silent.
AMX_QUERY = Request(b"AMX", Kind.READ, tag=_MODEL_TAG, may_go_unanswered=True)

_START = re.compile(
    # Any kind but those of a request. The longest known payload is 0x1C.
    rb"[^\x02\x06\x07]\x14\x00[\x00-\x40]\x00"
    rb"|\*POW=(?P<power>ON|OFF)#"
    rb"|<-Model=(?P<model>[\w ()+,./-]{0,48})>"
)
_KEPT = 256  # bytes; more than any frame or description
# The spec's error status is four bytes longer than its length field says.
_MISCOUNTED_START, _MISCOUNTED_SIZE = b"\x05\x14\x00\x16\x00", 32
_ESCAPE = re.compile(rb"\\([0-9A-Fa-f]{2})")
_OPEN_ESCAPE = re.compile(rb"\\[0-9A-Fa-f]?\Z")


def frame(kind: int, payload: bytes) -> bytes:
    """Build a frame. The checksum leaves out the first byte."""
    body = b"\x14\x00" + len(payload).to_bytes(2, "little") + payload
    return bytes([kind, *body, sum(body) & 0xFF])


def write(opcode: int, *values: int, kind: Kind = Kind.WRITE) -> Request:
    """Build a write; opcode `0x1301` is the spec's `13 01`."""
    payload = bytes([0x34, *opcode.to_bytes(2), *(value & 0xFF for value in values)])
    return Request(frame(_WRITE, payload), kind)


def once(opcode: int, *values: int) -> Request:
    """Build a write that must not be repeated: a step, key or reset."""
    return write(opcode, *values, kind=Kind.ONCE)


def read(opcode: int, *, kind: Kind = Kind.READ, private: bool = False) -> Request:
    """Build a read."""
    payload = b"\x34\x00\x00" + opcode.to_bytes(2)
    return Request(frame(_READ, payload), kind, private=private)


class ViewSonicCodec(Codec):
    """Finds checksummed frames in whatever surrounds them."""

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self._escape = b""
        self._waking = False
        self._raw = False
        self._zeros: int | None = None  # counted while nothing else has come

    @property
    @override
    def quiet_time(self) -> float:
        return LONGEST_PAUSE if self._raw else QUIET

    @override
    def prepare(self, request: Request) -> Request:
        is_text = request.body.startswith((b"\r", AMX_QUERY.body))
        if is_text or not self._addressing.text_form:
            return request
        return replace(request, body=b"".join(b"\\%02X" % b for b in request.body))

    @override
    def expect(self, request: Request) -> None:
        super().expect(request)
        self._escape = b""
        self._waking = request.body == ASCII_POWER_ON.body
        self._raw = request.kind is Kind.RAW
        self._zeros = 0

    @override
    def feed(self, data: bytes) -> list[Message]:
        if self._addressing.text_form:
            data = self._unescape(data)
        if self._zeros is not None:
            self._zeros = None if any(data) else self._zeros + len(data)
        if not self._buffer and (reply := _whole_frame(data)):
            return [reply]
        self._buffer += data
        return self._scan(quiet=False)

    @override
    def idle(self) -> list[Message]:
        if self._zeros == len(frame(0, b"")):  # how some units refuse in standby
            self._zeros = None
            return [REFUSED]
        return self._scan(quiet=True)

    def _unescape(self, data: bytes) -> bytes:
        """Read replies in the backslash form; raw ones pass through."""
        data = self._escape + data
        cut = match.start() if (match := _OPEN_ESCAPE.search(data)) else len(data)
        self._escape = data[cut:]
        return _ESCAPE.sub(lambda byte: bytes([int(byte[1], 16)]), data[:cut])

    def _scan(self, *, quiet: bool) -> list[Message]:
        """Take out whole frames. Only on a quiet line, look past a cut one."""
        messages: list[Message] = []
        buffer, position, used = self._buffer, 0, 0
        while match := _START.search(buffer, position):
            start = match.start()
            if match["power"]:
                end, reply = match.end(), self._ascii(on=match["power"] == b"ON")
            elif (model := match["model"]) is not None:
                if self._raw and not quiet:
                    break  # the user is to see the fields after the model too
                end, reply = match.end(), Reply(Outcome.VALUE, bytes(model), _MODEL_TAG)
            elif (end := start + _size(bytes(buffer[start:]))) <= len(buffer):
                reply = _decode(bytes(buffer[start:end]))
            elif quiet:
                reply = None
            else:
                break
            if reply is None:
                position = start + 1
            else:
                messages.append(reply)
                position = used = end
        del buffer[: max(used, len(buffer) - _KEPT)]
        return messages

    def _ascii(self, *, on: bool) -> Reply | None:
        if self._waking and on:
            return ACCEPTED
        return Reply(Outcome.VALUE, bytes([on]), _POWER_TAG)


@lru_cache(maxsize=256)
def _whole_frame(data: bytes) -> Reply | None:
    """Decode bytes that are exactly one frame, as nearly every poll's answer is."""
    match = _START.match(data)
    is_frame = match and not (match["power"] or match["model"] is not None)
    return _decode(data) if is_frame and _size(data) == len(data) else None


def _is_intact(data: bytes) -> bool:
    return sum(data[1:-1]) & 0xFF == data[-1]


def _size(data: bytes) -> int:
    """Return the size of the frame with which the bytes begin."""
    size = data[3] + 6
    if data.startswith(_MISCOUNTED_START) and not _is_intact(data[:size]):
        return _MISCOUNTED_SIZE
    return size


def _decode(data: bytes) -> Reply | None:
    kind, payload = data[0], data[5:-1]
    if not _is_intact(data):
        return None
    if kind == _VALUE:
        return Reply(Outcome.VALUE, payload[2:])
    return UNREADABLE if payload else _VERDICTS.get(kind, UNREADABLE)
