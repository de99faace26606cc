"""A PJLink unit, and how it plays a recording back."""

from dataclasses import replace
import re
from typing import ClassVar, override

from ..core.line import Line
from ..core.messages import Reply, Request
from .commands import AVMT, MUTE_CODES, Commands
from .lines import split
from .models import MODELS
from .tables import SOURCES
from .traits import PJLinkTraits

_LOGIN_LINE = re.compile(rb"(?i)PJLINK [^\r]*\r?|%\w{5}=ERRA\r?")
_ERROR = re.compile(r"ERR[1-4]")


def _recorded_value(request: Request, received: bytes) -> str:
    """Return what a reply says to a request, whatever noise is around it."""
    found = re.search(rf"%{request.code}=([^\r]*)", received.upper().decode("latin-1"))
    return found[1] if found else ""


class PJLink(Commands):
    """A unit that speaks PJLink."""

    brand = "pjlink"
    traits_type = PJLinkTraits
    models: ClassVar = MODELS

    _replaying = False

    @override
    def prepare_replay(self) -> None:
        traits = self.traits
        traits.leading_space = traits.leftovers = False
        traits.padding = 0
        self._replaying = True

    @override
    def decode(self, raw: bytes, line: Line) -> Request:
        request = super().decode(raw, line)
        # A recording hands a key over to the model once it is written. Both mutes
        # have the same read, so there they need the same key.
        if self._replaying and request.code == AVMT:
            return replace(request, key="mute")
        return request

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        if self._replaying and (request.code, request.kind) == (AVMT, "read"):
            self._follow_mutes(_recorded_value(request, reply.data))
        super().dress(reply, request)

    @override
    def replay_names(self, request: Request) -> tuple[bytes, ...]:
        _, command, parameter = split(request.raw)
        return (f"%{command} {parameter}\r".encode("latin-1"),)

    @override
    def recorded_reply(self, request: Request, received: bytes) -> bytes | None:
        self._learn(request, _recorded_value(request, received))
        return self.recorded_notice(received) or None

    @override
    def recorded_notice(self, received: bytes) -> bytes:
        # Only at the start of a line, since a name may hold the word too.
        lines = re.findall(rb"[^\r]*\r|[^\r]+", received)
        return b"".join(line for line in lines if not _LOGIN_LINE.fullmatch(line))

    @override
    def is_refusal(self, received: bytes) -> bool:
        return bool(re.search(rb"(?i)%\w{5}=ERR[1-4]", received))

    @override
    def same_value(self, modelled: bytes, received: bytes) -> bool:
        return modelled.upper() in received.upper()

    def _learn(self, request: Request, value: str) -> None:
        """Give the model the recorded unit's class, inputs, mutes and power codes."""
        traits = self.traits
        if request.code == AVMT and value in ("ERR1", "ERR2"):
            if split(request.raw).parameter.startswith("1"):
                traits.mutes = "together"
        elif _ERROR.fullmatch(value):
            return
        elif request.key == "pjlink_class" and re.search("[12]", value):
            traits.pjlink_class = 2 if "2" in value else 1
        elif (request.key, value) == ("manufacturer", "AWOL VISION"):
            traits.two_state, traits.read_codes["power"] = True, {"off": 2}
        elif request.key == "inputs" and (
            codes := [code for code in value.split() if code in SOURCES]
        ):
            traits.inputs = " ".join(codes)
            self._fit_sources()

    def _follow_mutes(self, code: str) -> None:
        if re.fullmatch("[123][01]", code) and code != self._mute_code():
            states = {code: state for state, code in MUTE_CODES.items()}
            blank, mute = states.get(code, (False, False))
            self.settings.update(blank=blank, mute=mute)
