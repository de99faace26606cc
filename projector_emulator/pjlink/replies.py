"""The form of PJLink's replies, with the padding and noise of real units."""

from typing import override

from ..core.messages import Code, Reply, Request
from .connections import Connections

# Each reply names its command, but `refusal` and `unknown` are not told which it is.
_UNNAMED = b"%0...."
_HEADER_SIZE = len(b"%1POWR=")


class Replies(Connections):
    """Writes reply lines."""

    _last_reply = b""

    @override
    def refusal(self) -> bytes:
        return _UNNAMED + self._cased("=ERR3\r")

    @override
    def unknown(self) -> bytes:
        return _UNNAMED + self._cased("=ERR1\r")

    @override
    def empty(self, request: Request) -> bytes:
        return self._text_reply(request, "")

    @override
    def corrupt(self, data: bytes) -> bytes:
        # With no checksum, only damage to the header can be seen.
        damaged = bytearray(data)
        damaged[max(0, data.find(b"="))] ^= 0x80
        return bytes(damaged)

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        if request.kind == "handshake":
            reply.data = reply.data.replace(_UNNAMED + b"=", b"PJLINK ")
            return
        line = reply.data = self._named(reply.data, request)
        if self.traits.leading_space:
            reply.data = b" " + line
            if reply.split:
                reply.split += 1
        reply.data += bytes(self.traits.padding)
        if self.traits.leftovers:
            end = self._last_reply.partition(b"\r")[0][_HEADER_SIZE:]
            reply.data += b"\xff\x9c" + end + b"\r\xfe\x01"
        self._last_reply = line

    @override
    def _acceptance(self, request: Request) -> bytes:
        return self._code_reply(request, "OK")

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        return self._code_reply(request, code)

    def _code_reply(self, request: Request, code: Code) -> bytes:
        return self._cased(f"%{request.code}={code}\r")

    def _text_reply(self, request: Request, text: str | bytes) -> bytes:
        data = text.encode() if isinstance(text, str) else text
        return self._cased(f"%{request.code}=") + data + b"\r"

    def _named(self, data: bytes, request: Request) -> bytes:
        return data.replace(_UNNAMED, self._cased(f"%{request.code}"))

    def _cased(self, text: str) -> bytes:
        return (text.lower() if self.traits.lower_case_replies else text).encode()
