"""Keep a wrong PIN from going out a third time, which shuts the projector down."""

from typing import override

from ..vocabulary.errors import ProjectorError
from ..vocabulary.messages import Guard, Outcome, Reply, Request

_TRIES = 2


class PinGuard(Guard):
    """Counts the PINs sent since one was last accepted, unanswered ones included."""

    def sending(self, request: Request) -> None:
        """Count a PIN that is going out."""
        self.strikes += request.guarded

    @override
    def allow(self, request: Request) -> None:
        if request.guarded and self.strikes >= _TRIES:
            raise ProjectorError("pin_withheld")

    @override
    def review(self, request: Request, reply: Reply) -> None:
        if request.guarded:
            if reply.outcome is Outcome.REFUSED:
                raise ProjectorError("pin_refused")
            self.strikes = 0

    @override
    def restarted(self) -> None:
        self.strikes = 0  # somebody has given it the right PIN
