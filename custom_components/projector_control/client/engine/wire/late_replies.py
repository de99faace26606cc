"""Which replies are still owed, and what must wait or be asked again because of them.

A lost reply looks like a late one, and many replies do not say what they answer. So
each unanswered request leaves a debt for a while. If n debts could explain a reply, it
is believed once n + 1 replies agree, as one of those must be genuine.

For example, the volume is read and nothing comes. Then the source is read, and "3"
comes. That may be the late volume, so the source is read again. If "3" comes again,
one of the two was the source. But the first may have paid the debt, and then a reply
about the source is still to come. So the debt stays, as "the volume or the source":
it has been handed on to the source read. Each request on a debt is one of its debtors.
"""

from dataclasses import dataclass
import math

from ...vocabulary.messages import Kind, Outcome, Reply, Request

# Seconds after its time-out for which a reply is still expected.
LATE = 6.0
# Seconds in which a reply may come a second time.
DOUBLED = 0.75
# With more replies owed than this, waiting is quicker than outvoting them.
_MOST_OUTVOTED = 3


@dataclass(slots=True, eq=False)
class _Debtor:
    """A request whose reply may yet arrive."""

    request: Request
    expires: float
    # That reply would also be right for the same request sent again, as nothing has
    # been written since.
    still_true: bool
    # How often the debt was handed on before it got here. At 0, no reply came at all.
    handovers: int
    usual: Reply | None  # what this read gave the time before
    known: Reply | None = None  # what the reply will be, once its read has settled

    def could_send(self, reply: Reply) -> bool:
        """Whether the reply may be the one that it owes."""
        return reply == self.known if self.known else self.request.fits(reply)

    def would_probably_send(self, reply: Reply) -> bool:
        """Whether it may be, if its setting has not changed since the last read."""
        expected = self.known or self.usual
        return self.could_send(reply) and expected in (None, reply)

    def would_mislead(self, request: Request) -> bool:
        """Whether its reply would be a wrong answer to that request."""
        return not (self.still_true and self.request == request)


@dataclass(slots=True, eq=False)
class _Debt:
    """One reply that is owed, by any one of the debtors."""

    debtors: list[_Debtor]

    @property
    def expires(self) -> float:
        return max(debtor.expires for debtor in self.debtors)

    def misleading(self, request: Request) -> list[_Debtor]:
        return [debtor for debtor in self.debtors if debtor.would_mislead(request)]

    def confusable_until(self, request: Request) -> float | None:
        """Until when it could be taken for that request's answer, if at all."""
        alike = (it for it in self.misleading(request) if it.request.resembles(request))
        return max((debtor.expires for debtor in alike), default=None)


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
        return max((debt.expires for debt in self._debts), default=-math.inf)

    def blocked_until(self, request: Request) -> float:
        """When the request's answer can first be told from the owed ones."""
        if not self._debts:
            return -math.inf
        if request.kind is Kind.RAW:
            return self.clear_at
        ends = filter(None, (debt.confusable_until(request) for debt in self._debts))
        latest_first = sorted(ends, reverse=True)
        # A read can be repeated until its answers outnumber the owed ones. A command
        # cannot, so it waits for all of them.
        bearable = _MOST_OUTVOTED if request.reads else 0
        return latest_first[bearable] if len(latest_first) > bearable else -math.inf

    def rivals(
        self, request: Request, reply: Reply, now: float, *, as_written: bool = False
    ) -> int:
        """How many owed replies could look like this one and mean something else.

        A reply `as_written` shows the value that a call has just written. It is too
        unlikely that another setting changed to that very value and also answered late.
        """
        explains = _Debtor.would_probably_send if as_written else _Debtor.could_send
        count = 0
        for debt in self._debts:
            count += any(explains(it, reply) for it in debt.misleading(request))
        return count or int(self._may_be_doubled(request, reply, now))

    def _may_be_doubled(self, request: Request, reply: Reply, now: float) -> bool:
        """Whether a surprising value may be a second copy of the previous reply."""
        return (
            now < self._previous_at + DOUBLED
            and reply == self._previous
            and request.reads
            and reply.outcome is Outcome.VALUE
            and reply != self._usual.get(request)
        )

    def sending(self, request: Request, now: float) -> None:
        """Drop expired debts. A command also makes the owed values out of date."""
        if not self._debts:
            return
        for debt in self._debts:
            debt.debtors = [debtor for debtor in debt.debtors if debtor.expires > now]
            for debtor in debt.debtors:
                asks_power = debtor.request.kind is Kind.POWER_QUERY
                if not (request.reads or asks_power or debtor.request == request):
                    debtor.still_true = False
        self._drop_empty()

    def settle(
        self, request: Request, reply: Reply | None, sent_at: float, now: float
    ) -> bool:
        """Record an exchange. Return whether its own reply has certainly come.

        Silence makes a new debt. A reply that may have paid an old debt hands that on
        to this request, whose own reply would then be the one still to come.
        """
        self._previous, self._previous_at = reply, now
        if reply is None:
            self._debts.append(_Debt([self._debtor(request, sent_at, handovers=0)]))
            return False
        paid = self._likeliest_paid_by(reply)
        if paid is not None:
            debt, payer = paid
            debt.debtors.append(self._debtor(request, sent_at, payer.handovers + 1))
        if request.reads:
            self._usual[request] = reply
        return paid is None

    def _debtor(self, request: Request, sent_at: float, handovers: int) -> _Debtor:
        expires, usual = sent_at + request.timeout + LATE, self._usual.get(request)
        return _Debtor(request, expires, request.repeatable, handovers, usual)

    def _likeliest_paid_by(self, reply: Reply) -> tuple[_Debt, _Debtor] | None:
        """Of the debts that it fits, pick the least handed on, then the oldest."""
        fitting = [
            (debt, debtor)
            for debt in self._debts
            for debtor in debt.debtors
            if debtor.could_send(reply)
        ]
        if not fitting:
            return None
        return min(fitting, key=lambda it: (it[1].handovers, it[0].expires))

    def agreed(self, read: Request, reply: Reply, *, unanimous: bool) -> None:
        """Record the value on which a repeated read has settled.

        If that read still owes a reply, we now know what it will say, so no other value
        need be doubted on its account.

        Many settings read alike, such as "0". Each such read would take the debt over
        from the one before, and the debt would never expire. So a read that took it
        over at second hand is let off, if all its replies were `unanimous`: then
        nothing suggests that a late reply ever came.
        """
        if not self._debts:
            return
        for debt in self._debts:
            for debtor in list(debt.debtors):
                has_taken_over = debtor.handovers > 0 and debtor.known is None
                if has_taken_over and not debtor.would_mislead(read):
                    debtor.known = reply
                    if unanimous and debtor.handovers > 1:
                        debt.debtors.remove(debtor)
        self._drop_empty()

    def _drop_empty(self) -> None:
        self._debts = [debt for debt in self._debts if debt.debtors]
