"""Epson's messages. A colon ends each: `:`, `ERR` CR `:`, or `NAME=value` CR `:`."""

import re
from typing import override

from ..toolkit.lines import LineCodec
from ..vocabulary.greeting import Greeting
from ..vocabulary.messages import (
    ACCEPTED,
    BUFFER_LIMIT,
    REFUSED,
    UNREADABLE,
    Addressing,
    Kind,
    Message,
    Outcome,
    Reply,
    Request,
    wrapped,
)
from .faults import Faults
from .handshake import ANSWER, Handshake

_EVENT = b"IMEVENT="
_NAMED = re.compile(rb"([0-9A-Z]+)=(.*)", re.DOTALL)
# A colon in such a line, as in a time or an input's name, is part of the value.
_OPEN_VALUE = re.compile(rb"[0-9A-Z]=[^\r\n]*\Z")
_WORDS = re.compile(rb"[ -~\r]+\r")
_NOISE = re.compile(rb"[^ -~]")
_PADDING = b"\0 "


def _lines(message: bytes) -> list[bytes]:
    """Return the lines that hold text, without the line noise before a value.

    Noise within a value stays. It may have taken a character's place, and the rest
    would pass for another value.
    """
    parts = (line.partition(b"=") for line in message.splitlines())
    lines = (_NOISE.sub(b"", name) + equals + value for name, equals, value in parts)
    return [text for line in lines if (text := line.strip(_PADDING))]


class EpsonCodec(LineCodec):
    """Tells a command's own colon from the one that ends an event or a late reply."""

    idle_limit = 540.0  # units are thought to close after ten minutes

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self.guard = self._handshake = Handshake(addressing.password)
        self._faults = Faults()
        self._earlier = b""  # the start of a message that a request has interrupted

    @override
    def prepare(self, request: Request) -> Request:
        return wrapped(request, b"", b"\r")

    @override
    def greet(self, *, network: bool) -> Greeting:
        self._buffer.clear()
        self._request, self._earlier = None, b""
        return self._handshake.greet(network=network)

    @override
    def expect(self, request: Request) -> None:
        self._earlier = bytes(self._buffer)
        super().expect(request)

    @override
    def _split(self, data: bytes) -> list[bytes]:
        messages = []
        *ended, rest = data.split(b":")
        for part in ended:
            self._keep(part)
            if _OPEN_VALUE.search(self._buffer):
                self._keep(b":")
            else:
                messages.append(bytes(self._buffer))
                self._buffer.clear()
        self._keep(rest)
        if ANSWER.search(self._buffer):
            self._handshake.answered()
        return messages

    def _keep(self, data: bytes) -> None:
        self._buffer[:] = (self._buffer + data)[-BUFFER_LIMIT:]

    @override
    def _with_end(self, rest: bytes) -> bytes | None:
        """Take the answer to a read that lacks its CR, its colon, or both."""
        message, request = rest.removesuffix(b":"), self._request
        named = filter(None, map(_NAMED.fullmatch, _lines(message)))
        is_answer = request and any(
            it[1].decode() == request.tag and it[2] for it in named
        )
        return message if is_answer and _EVENT not in message else None

    @override
    def _decode(self, line: bytes) -> list[Message]:
        """Return the notices in one message, and then its reply."""
        if ANSWER.search(line):
            self._handshake.answered()
            return []
        earlier, self._earlier = self._earlier, b""
        whole = [it.partition(_EVENT) for it in _lines(earlier + line)]
        events = [fields for _, is_event, fields in whole if is_event]
        notices = [notice for event in events for notice in self._faults.event(event)]
        # Only what is complete in itself cannot be the end of another message.
        shared = bool(events or _lines(earlier))
        return [*notices, *self._reply(line, shared=shared)]

    def _reply(self, message: bytes, *, shared: bool) -> list[Message]:
        request = self._request
        lines = [line for line in _lines(message) if _EVENT not in line]
        if request is not None and request.body.strip() in lines:  # a gateway's echo
            lines.remove(request.body.strip())
        if lines == [b"ERR"]:
            return [REFUSED]
        if named := [match for line in lines if (match := _NAMED.fullmatch(line))]:
            first = named[0]
            value = b"\r".join([first[2], *lines[lines.index(first[0]) + 1 :]])
            return self._value(first[1].decode(), value.strip(b"\r "))
        if shared:
            return []
        if not lines:
            return [ACCEPTED]
        if request is not None and not request.reads and request.kind is not Kind.RAW:
            return [UNREADABLE] if _WORDS.fullmatch(message) else []
        # Some values come without their name. The power state is too weighty for that.
        if request is None or request.kind is not Kind.READ:
            return []
        # With no name before it, nothing shows where noise ends and the value begins.
        if not {line.strip(_PADDING) for line in message.splitlines()} >= set(lines):
            return []
        value = b"\r".join(lines)
        is_cut = value in (b"ER", b"RR", b"E", b"R") or request.body.startswith(value)
        return [] if is_cut else [Reply(Outcome.VALUE, value, request.tag)]

    def _value(self, name: str, value: bytes) -> list[Message]:
        if self._request is not None and name == self._request.tag:
            self._handshake.value_read()
        notices = self._faults.power_read(value) if name == "PWR" else []
        faults = self._faults.told_by(name, value)
        return [*notices, Reply(Outcome.VALUE, value, name, faults=faults)]
