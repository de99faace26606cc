"""Acer's replies: a verdict (`*000` or `*001`), a value (`Lamp 1`), or both.

Units differ in case and spacing, in whether a value has an acceptance or a star before
it, and in whether a CR parts the two.
"""

import re
from typing import override

from ..toolkit.lines import LineCodec
from ..vocabulary.messages import (
    ACCEPTED,
    REFUSED,
    UNREADABLE,
    Addressing,
    Message,
    Outcome,
    Reply,
    Request,
)
from .requests import HOURS, MODEL

_PADDING = bytes([*range(0x21), *range(0x7F, 0x100)])  # spaces and line noise
# `*0012` is no verdict, but a star and four digits of hours.
_VERDICT = re.compile(rb"\* *00([01])(?![0-9]{1,3}\Z)")
_NUMBERED = re.compile(rb"(lamp|src|eco) *([0-9]+)", re.IGNORECASE)
# The label may come twice, and the text may be empty.
_WORDED = re.compile(rb"(model|name|res)(?: *\1)? *([ -~]*)", re.IGNORECASE)
_HOURS = re.compile(rb"[0-9]{4,6}")
# From a unit that is deaf in standby, for a second power-on.
_OVERFLOW = b"RS232Overflow"
# Any text with a letter, but for an echo.
_BARE_NAME = re.compile(rb"(?!0 )(?=.*[a-z])[ -~]+", re.IGNORECASE)


class AcerCodec(LineCodec):
    """Holds an acceptance back until it is clear that no value follows it.

    One that belongs to a late read would otherwise confirm the next command.
    """

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self._holds_acceptance = False

    @property
    @override
    def pending(self) -> bool:
        return self._holds_acceptance or super().pending

    @override
    def expect(self, request: Request) -> None:
        super().expect(request)
        self._holds_acceptance = False

    @override
    def idle(self) -> list[Message]:
        # Only the model's name is known to come without its CR.
        rest = self._take_unended(bytes(self._buffer)) if self._awaits_model else []
        return [*rest, *self._release()]

    @property
    def _awaits_model(self) -> bool:
        return self._request is not None and self._request.tag == MODEL

    @override
    def _decode(self, line: bytes) -> list[Message]:
        messages: list[Message] = []
        text = line.strip(_PADDING)
        if text == _OVERFLOW:
            return [UNREADABLE]
        if verdict := _VERDICT.match(text):
            messages += self._release()
            if verdict[1] == b"1":
                return [*messages, REFUSED]
            self._holds_acceptance, text = True, text[verdict.end() :]
        if value := self._value(text.lstrip(_PADDING + b"*")):
            self._holds_acceptance = False
            messages.append(value)
        return messages

    def _release(self) -> list[Message]:
        """Give up the held acceptance. To a read it is only a prelude."""
        was_held, self._holds_acceptance = self._holds_acceptance, False
        is_read = self._request is not None and self._request.reads
        return [ACCEPTED] if was_held and not is_read else []

    def _value(self, text: bytes) -> Reply | None:
        if match := _NUMBERED.fullmatch(text) or _WORDED.fullmatch(text):
            return Reply(Outcome.VALUE, match[2], match[1].decode().lower())
        if _HOURS.fullmatch(text):
            return Reply(Outcome.VALUE, text, HOURS)
        if self._awaits_model and _BARE_NAME.fullmatch(text):
            return Reply(Outcome.VALUE, text, MODEL)
        return None
