"""Which replies are still owed, and what must wait or be asked again because of them.

A lost reply looks like a late one, and many replies do not say what they answer. So
each unanswered request leaves a debt for a while. If n debts could explain a reply, it
is believed once n + 1 replies agree, as one of those must be genuine.

A reply that a debt could explain may have paid that debt. Then the present request's
own reply is owed instead, so the debt becomes "one or the other".
"""

from dataclasses import dataclass
import math

from ...messages import Kind, Outcome, Reply, Request

# Seconds after its time-out for which a reply is still expected.
LATE = 6.0
# Seconds in which a reply may come a second time.
DOUBLED = 0.75
# With more replies owed than this, waiting is quicker than outvoting them.
_MOST_OUTVOTED = 3


@dataclass(slots=True, eq=False)
class _Owed:
    """One request whose reply may yet arrive."""

    request: Request
    expires: float
    # That reply is a true answer to the same request sent again.
    still_true: bool
    # 0 if it got no reply at all. Else it took over a debt, from the generation before.
    generation: int = 0
    content: Reply | None = None  # what the reply will be, where that is known
    usual: Reply | None = None  # what this read gave the time before

    def could_be(self, reply: Reply) -> bool:
        return reply == self.content if self.content else self.request.fits(reply)

    def is_likely(self, reply: Reply) -> bool:
        return self.could_be(reply) and (self.content or self.usual or reply) == reply

    def misleads(self, request: Request) -> bool:
        return not (self.still_true and self.request == request)


# One reply is owed, to one of these requests.
type _Debt = list[_Owed]


def _end(debt: _Debt) -> float:
    return max(owed.expires for owed in debt)


class LateReplies:
    """The replies that may yet arrive."""

    def __init__(self) -> None:
        self._debts: list[_Debt] = []
        self._previous: Reply | None = None
        self._previous_at = 0.0
        self._usual: dict[Request, Reply] = {}  # each read's last value

    @property
    def clear_at(self) -> float:
        """When nothing will be owed any more."""
        return max(map(_end, self._debts), default=-math.inf)

    def blocked_until(self, request: Request) -> float:
        """When the request's answer can first be told from the owed ones."""
        if not self._debts or request.kind is Kind.RAW:
            return self.clear_at
        ends = sorted(
            _end(alike)
            for debt in self._debts
            if (
                alike := [
                    owed
                    for owed in debt
                    if owed.misleads(request) and owed.request.resembles(request)
                ]
            )
        )
        # Writing twice to outvote an acknowledgement would not be harmless.
        bearable = _MOST_OUTVOTED if request.reads else 0
        return ends[-bearable - 1] if len(ends) > bearable else -math.inf

    def rivals(
        self, request: Request, reply: Reply, now: float, *, hoped: bool = False
    ) -> int:
        """How many owed replies could look like this one and mean something else.

        A `hoped` reply is the very value that was just written. Another setting is not
        taken to have changed to just that value, and to have answered late as well.
        """
        explains = _Owed.is_likely if hoped else _Owed.could_be
        if count := sum(
            any(owed.misleads(request) and explains(owed, reply) for owed in debt)
            for debt in self._debts
        ):
            return count
        # A new value that is the previous exchange's reply may be that reply doubled.
        twin = reply == self._previous and now < self._previous_at + DOUBLED
        is_value = request.reads and reply.outcome is Outcome.VALUE
        return int(twin and is_value and reply != self._usual.get(request))

    def sending(self, request: Request, now: float) -> None:
        """Give up on what is too late. A write makes earlier answers stale."""
        for debt in self._debts:
            debt[:] = [owed for owed in debt if owed.expires > now]
            for owed in () if request.reads else debt:
                if (
                    owed.request != request
                    and owed.request.kind is not Kind.POWER_QUERY
                ):
                    owed.still_true = False
        self._debts = [debt for debt in self._debts if debt]

    def settle(
        self, request: Request, reply: Reply | None, sent_at: float, now: float
    ) -> bool:
        """Book an exchange. Return whether its own reply has certainly come."""
        self._previous, self._previous_at = reply, now
        own = _Owed(request, sent_at + request.timeout + LATE, request.repeatable)
        own.usual = self._usual.get(request)
        if reply is None:
            self._debts.append([own])
            return False
        if request.reads:
            self._usual[request] = reply
        payers = [
            (owed.generation, _end(debt), debt)
            for debt in self._debts
            for owed in debt
            if owed.could_be(reply)
        ]
        if payers:
            generation, _, debt = min(payers, key=lambda payer: payer[:2])
            own.generation = generation + 1
            debt.append(own)
        return not payers

    def agreed(self, read: Request, reply: Reply, *, unanimous: bool) -> None:
        """Take the value that a read has settled on, which its owed replies share.

        Equal values could hand a debt on for ever. So it is handed on a second time
        only if the replies disagreed, which shows that a late one did come.
        """
        for debt in self._debts:
            for owed in list(debt):
                taken_over = owed.generation and owed.content is None
                if taken_over and not owed.misleads(read):
                    owed.content = reply
                    if unanimous and owed.generation > 1:
                        debt.remove(owed)
        self._debts = [debt for debt in self._debts if debt]
