"""Reading what was recorded of an Optoma."""

import re
from typing import override

from ..core.messages import Request
from ..core.unit import Unit
from .models import OptomaTraits

_VALUE = re.compile(rb"O[Kk]([+-]?\d{1,9})\s")
_ANY_VALUE = re.compile(rb"O[Kk]")
_REFUSAL = re.compile(rb"(?<![A-Za-z0-9])F\r")


class OptomaReplay(Unit[OptomaTraits]):
    """The part of an Optoma that plays a recording back."""

    @override
    def prepare_replay(self) -> None:
        self.traits.announces = False

    @override
    def resume_power_notices(self) -> None:
        self.traits.announces = True

    @override
    def recorded_request(self, sent: bytes, received: bytes | None) -> Request | None:
        request = super().recorded_request(sent, received)
        if request and received and (address := int(request.raw[1:3])):
            self.traits.projector_id = address
        return request

    @override
    def replay_names(self, request: Request) -> tuple[bytes, ...]:
        raw = request.raw
        if not raw.startswith(b"~00"):
            return (raw,)
        # Whoever replays the file need not know the user's projector ID.
        return raw, b"~%02d" % self.traits.projector_id + raw[3:]

    @override
    def is_refusal(self, received: bytes) -> bool:
        return bool(_REFUSAL.search(received)) and not _ANY_VALUE.search(received)

    @override
    def same_value(self, modelled: bytes, received: bytes) -> bool:
        ours, theirs = _VALUE.search(modelled), _VALUE.search(received)
        return bool(ours and theirs and int(ours[1]) == int(theirs[1]))
