"""The many forms of Acer's replies, and reading them in a recording."""

from collections.abc import Callable
import re
from typing import override

from ..core.messages import Code, Reply, Request
from ..core.unit import Unit
from .lines import CR
from .traits import AcerTraits, Case

ACCEPTED = b"*000\r"
REFUSED = b"*001\r"

_BEFORE_VALUE = {"line": ACCEPTED, "joined": ACCEPTED.rstrip(), "none": b""}
_CASES: dict[Case, Callable[[str], str]] = {
    "usual": str,
    "upper": str.upper,
    "lower": str.lower,
}
# The lamp's hours have none.
_LABELS: dict[str | None, str] = {
    "source": "Src",
    "lamp_mode": "ECO",
    "model_name": "Model",
    "native_resolution": "Res",
    "manufacturer": "Name",
}
_NUMBERED_VALUE = re.compile(rb"(?i)(?:lamp|src|eco) *(\d{1,3})")


class Replies(Unit[AcerTraits]):
    """Writes verdicts and values."""

    @override
    def refusal(self) -> bytes:
        return REFUSED

    @override
    def empty(self, request: Request) -> bytes:
        return self._value(request, "")

    @override
    def corrupt(self, data: bytes) -> bytes:
        # With no checksum, only a byte outside ASCII shows the damage.
        damaged = bytearray(data)
        damaged[len(data.rstrip(CR)) - 1] |= 0x80
        return bytes(damaged)

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        has_two_lines = reply.data.startswith(ACCEPTED) and reply.data != ACCEPTED
        if has_two_lines and self.traits.value_delay and not reply.split:
            reply.split, reply.pause = len(ACCEPTED), self.traits.value_delay

    @override
    def _acceptance(self, request: Request) -> bytes:
        return ACCEPTED

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        return self._value(request, str(code))

    def _value(self, request: Request, text: str) -> bytes:
        traits = self.traits
        is_model = request.key == "model_name"
        label = "Lamp" if request.kind == "power_query" else _LABELS.get(request.key)
        if label:
            case = traits.case_while_on if self.power == "on" else traits.case_while_off
            label = _CASES[case](label) + (" " if traits.spaces else "")
            text = label * (traits.model_labels if is_model else 1) + text
        star = b"*" if traits.star_before_value else b""
        end = b"" if is_model and not traits.model_ends_line else CR
        return _BEFORE_VALUE[traits.acceptance] + star + text.encode() + end

    # Playing a recording back

    @override
    def prepare_replay(self) -> None:
        self.traits.value_delay = 0.0

    @override
    def is_refusal(self, received: bytes) -> bool:
        return set(received.split()) == {REFUSED.rstrip()}

    @override
    def same_value(self, modelled: bytes, received: bytes) -> bool:
        ours, theirs = (_NUMBERED_VALUE.search(it) for it in (modelled, received))
        return bool(ours and theirs and int(ours[1]) == int(theirs[1]))
