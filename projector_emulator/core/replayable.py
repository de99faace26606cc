"""What playing a recording back needs to know about a brand."""

from .dialect import Dialect
from .line import Line
from .messages import Request


class Replayable(Dialect):
    """Reads a brand's recorded bytes. The defaults suit fixed binary frames.

    Greetings and handshakes are never played back, since a download hides or omits
    them: the emulated model does those itself.
    """

    def prepare_replay(self) -> None:
        """Switch off what the recording already holds, such as echo and notices."""

    def resume_power_notices(self) -> None:
        """Announce power changes again, now that the recording no longer does."""

    def replay_line(self) -> Line:
        """Return a line, past any login, on which recorded requests are decoded."""
        return Line(lan=True, session=self.new_session(lan=True))

    def recorded_request(self, sent: bytes, received: bytes | None) -> Request | None:
        """Find the request among the bytes sent, which may start with a clearing CR."""
        line = self.replay_line()
        frames = [frame for frame in self.framer(line).feed(sent, 0) if not frame.junk]
        if not frames:
            return None
        request = self.decode(frames[-1].raw, line)
        return None if request.kind in ("junk", "handshake") else request

    def recorded_reply(self, request: Request, received: bytes) -> bytes | None:
        """Return what to play of a recorded reply; None lets the model answer."""
        return received

    def recorded_notice(self, received: bytes) -> bytes:
        """Return what to play of bytes that came unasked: nothing of a greeting."""
        return received

    def replay_names(self, request: Request) -> tuple[bytes, ...]:
        """Return the bytes that a request may have been recorded as, best first."""
        return (request.raw,)

    def is_refusal(self, received: bytes) -> bool:
        """Tell whether a recorded reply refuses its request."""
        return received in (self.refusal(), self.unknown())

    def same_value(self, modelled: bytes, received: bytes) -> bool:
        """Tell whether a recorded reply says what the model's reply says."""
        return modelled in received
