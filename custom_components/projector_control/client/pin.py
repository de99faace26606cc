"""Keep a wrong PIN from going out a third time, which shuts the projector down."""

from .errors import ProjectorError
from .messages import Outcome, Reply, Request

_TRIES = 2


class PinGuard:
    """Counts the PINs sent since one was last accepted, unanswered ones included."""

    def __init__(self) -> None:
        self._strikes = 0

    def sending(self, request: Request) -> None:
        """Count a PIN, or refuse to let it go."""
        if request.carries_pin:
            if self._strikes >= _TRIES:
                raise ProjectorError("pin_withheld")
            self._strikes += 1

    def answered(self, request: Request, reply: Reply) -> None:
        """Turn a PIN's refusal into an error that nothing retries."""
        if request.carries_pin:
            if reply.outcome is Outcome.REFUSED:
                raise ProjectorError("pin_refused")
            self.forgive()

    def forgive(self) -> None:
        """Start counting anew, as the projector has been given the right PIN."""
        self._strikes = 0
