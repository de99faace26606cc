"""Dell frames out; replies with no header, length or terminator back."""

import re
from typing import override

from ..toolkit.bridge import LONGEST_PAUSE
from ..vocabulary.messages import (
    ACCEPTED,
    BUFFER_LIMIT,
    BUSY,
    NOT_UNDERSTOOD,
    QUIET,
    Addressing,
    Codec,
    Kind,
    Message,
    Outcome,
    Reply,
    Request,
)

STATUS = 0xFF
HEAD = 11  # the bytes of a frame before its command's code
_HOURS, _FIRMWARE = 0x2F, 0x30
# A firmware version. If noise follows a short one, that may have been a character.
_TEXT = rb"[ -~]{6}|[ -~]{4,5}(?![^\x00-\x02])"
# A firmware version that would do as it is, but may go on.
_SHORT_TEXT = re.compile(rb"(?:\A|\x00\x30)[ -~]{4,5}\Z")
# What follows `00 code` in a read's reply, where that is not one byte.
_VALUES = {_HOURS: rb"..", 0x84: rb"..", _FIRMWARE: _TEXT}
# Whole replies of the MP series that lack the usual lead-in.
_BARE: dict[object, bytes] = {
    STATUS: rb"(\x03)\x03?",
    _HOURS: rb"\x2f(..)",
    _FIRMWARE: rb"(%b)" % _TEXT,
}
_VERDICTS = {0: ACCEPTED, 1: BUSY, 2: NOT_UNDERSTOOD}


def _crc(data: bytes) -> int:
    """CRC-16/MODBUS."""
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


def frame(code: int, *values: int) -> bytes:
    """Build a frame. The CRC leaves out the values, whatever the manual says."""
    size = 1 + len(values)
    head = bytearray([0xBE, 0xEF, 0x10, size + 4, 0, 0, 0, 0x11, 0x11, size, 0, code])
    head[5:7] = _crc(bytes(head)).to_bytes(2)
    return bytes([*head, *(value & 0xFF for value in values)])


def write(code: int, *values: int) -> Request:
    """Build a command that sets a value."""
    return Request(frame(code, *values), Kind.WRITE)


def once(code: int) -> Request:
    """Build a command that must not be repeated: a step, key, toggle or reset."""
    return Request(frame(code), Kind.ONCE)


def read(code: int, *, kind: Kind = Kind.READ) -> Request:
    """Build a read. Its reply repeats the code."""
    return Request(frame(code), kind, tag=code)


def _is_typed(request: Request) -> bool:
    return request.verbatim or request.kind is Kind.RAW


def _value_in(data: bytes, code: bytes) -> bytes:
    """Return the reply to a typed command, less what only repeats its code."""
    if not code:
        return data
    bare = _BARE.get(int.from_bytes(code))
    match = re.fullmatch(bare, data, re.DOTALL) if bare else None
    return match[1] if match else data.removeprefix(b"\0" + code)


class DellCodec(Codec):
    """Judges each burst of bytes once the line is quiet, knowing what was asked."""

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self._request: Request | None = None
        # Every read so far, so that a late `00 code value` is not taken for a `00`.
        self._asked: dict[int, bytes] = {}

    @property
    @override
    def quiet_time(self) -> float:
        if (request := self._request) is None:
            return QUIET
        data = self._without_echo(request)
        if _is_typed(request):
            # Unless it is a refusal, nobody knows its length.
            open_ended = data not in (b"\x01", b"\x02")
        else:
            open_ended = request.tag == _FIRMWARE and bool(_SHORT_TEXT.search(data))
        return LONGEST_PAUSE if open_ended else QUIET

    @override
    def expect(self, request: Request) -> None:
        super().expect(request)
        self._request = request
        if isinstance(code := request.tag, int):
            value = _VALUES.get(code, b".")
            self._asked[code] = rb"\x00(\x%02x)(%b)" % (code, value)

    @override
    def feed(self, data: bytes) -> list[Message]:
        self._buffer += data
        del self._buffer[:-BUFFER_LIMIT]
        return []

    @override
    def idle(self) -> list[Message]:
        if (request := self._request) is None:
            return []
        data = self._without_echo(request)
        if request.body.startswith(data):
            return []  # nothing yet, or half an echo
        messages = self._judge(request, data)
        if messages:
            self._buffer.clear()
        return messages

    def _without_echo(self, request: Request) -> bytes:
        return bytes(self._buffer).replace(request.body, b"")

    def _judge(self, request: Request, data: bytes) -> list[Message]:
        if _is_typed(request) and len(data) > 1:
            return [Reply(Outcome.VALUE, _value_in(data, request.body[HEAD:][:1]))]
        bare = _BARE.get(request.tag)
        if bare and (match := re.fullmatch(bare, data, re.DOTALL)):
            return [Reply(Outcome.VALUE, match[1], request.tag)]

        messages: list[Message] = []

        def take(match: re.Match[bytes]) -> bytes:
            code, value = filter(None, match.groups())
            messages.append(Reply(Outcome.VALUE, value, code[0]))
            return b""

        if self._asked:
            data = re.sub(b"|".join(self._asked.values()), take, data, flags=re.DOTALL)
        if verdict := self._verdict(request, data):
            messages.append(verdict)
        return messages

    def _verdict(self, request: Request, data: bytes) -> Reply | None:
        """Find a one-byte answer, unless the bytes around it leave any doubt."""
        found = {_VERDICTS[byte] for byte in data if byte in _VERDICTS}
        if request.reads:
            # A 00 may be the start of the value, and a 01 in junk is no refusal.
            only_refusals = data and not data.strip(b"\x01\x02")
            return _VERDICTS[data[-1]] if only_refusals else None
        if data.startswith(b"\0\0\0") or any(
            data.startswith(bytes([0, code])) for code in self._asked
        ):
            return None  # line noise, or a late value that is still arriving
        if data[:1] and data[0] in _VERDICTS:
            return _VERDICTS[data[0]]
        return found.pop() if len(found) == 1 else None
