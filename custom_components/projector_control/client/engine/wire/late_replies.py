"""Which replies are still owed, and what must wait or be asked again because of them.

Replies do not say what they answer, and a lost one looks like a late one. So each
unanswered request stays a suspect for a while. With n replies owed, a reply that
could be a suspect's is believed once n + 1 agree, as one of those must be genuine.
"""

from bisect import insort
from dataclasses import dataclass

from ...messages import ACCEPTED, Kind, Outcome, Reply, Request

# Seconds after its time-out for which a reply is still expected.
LATE = 6.0
# Seconds in which a reply may come a second time.
DOUBLED = 0.75
# With more replies owed than this, waiting is quicker than outvoting them.
_MOST_OUTVOTED = 3


@dataclass(slots=True)
class _Suspect:
    expires: float
    # Its late reply is a true answer to the same request sent again.
    still_true: bool


class LateReplies:
    """The replies that may yet arrive."""

    def __init__(self) -> None:
        self._owed: list[float] = []  # when each stops being expected, sorted
        self._suspects: dict[Request, _Suspect] = {}
        self._previous: Reply | None = None
        self._previous_at = 0.0
        self._usual: dict[Request, Reply] = {}  # each read's last value

    @property
    def clear_at(self) -> float:
        """When nothing will be owed any more."""
        return self._owed[-1] if self._owed else 0

    def expire(self, now: float) -> None:
        """Give up on replies that are too late."""
        if self._owed:
            self._owed = [expires for expires in self._owed if expires > now]
            self._suspects = {
                request: suspect
                for request, suspect in self._suspects.items()
                if suspect.expires > now
            }

    def blocked_until(self, request: Request) -> float:
        """When the request's answer can first be told from the owed ones."""
        others = self._others(request)
        if request.kind is Kind.RAW:
            return self.clear_at
        if not request.reads:
            # Writing twice to outvote an acknowledgement would not be harmless.
            return max((s.expires for r, s in others if r.fits(ACCEPTED)), default=0)
        alike = any(
            (other.tag, other.leads) == (request.tag, request.leads)
            for other, _ in others
        )
        if alike and len(self._owed) > _MOST_OUTVOTED:
            return self._owed[-_MOST_OUTVOTED - 1]
        return 0

    def rivals(self, request: Request, reply: Reply, now: float) -> int:
        """How many owed replies could look like this one and mean something else."""
        if any(other.fits(reply) for other, _ in self._others(request)):
            return len(self._owed)
        # A new value that is the previous exchange's reply may be that reply doubled.
        news = request.reads and reply != self._usual.get(request)
        twin = reply == self._previous and now < self._previous_at + DOUBLED
        return int(news and twin and reply.outcome is Outcome.VALUE)

    def sending(self, request: Request) -> None:
        """Note that a write makes the owed answers to earlier requests stale."""
        if not request.reads:
            for other, suspect in self._suspects.items():
                if other != request and other.kind is not Kind.POWER_QUERY:
                    suspect.still_true = False

    def settle(
        self, request: Request, reply: Reply | None, sent_at: float, now: float
    ) -> bool:
        """Book an exchange. Return whether its own reply has certainly come."""
        self._previous, self._previous_at = reply, now
        if reply is not None:
            if request.reads:
                self._usual[request] = reply
            if not any(other.fits(reply) for other in self._suspects):
                return True
            # If that was an owed reply, this request's is now owed in its place.
            del self._owed[:1]
        expires = sent_at + request.timeout + LATE
        insort(self._owed, expires)
        suspect = self._suspects.setdefault(
            request, _Suspect(expires, request.repeatable)
        )
        suspect.expires = expires
        return False

    def _others(self, request: Request) -> list[tuple[Request, _Suspect]]:
        return [
            (other, suspect)
            for other, suspect in self._suspects.items()
            if other != request or not suspect.still_true
        ]
