"""One request at a time: who goes first, when, and which reply is its answer."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import IntEnum
import math

from ...vocabulary.errors import (
    ConnectionLostError,
    GarbledError,
    LinkError,
    NoReplyError,
    ProjectorError,
    SendAgainError,
    StrangerError,
    UnreadableReplyError,
)
from ...vocabulary.messages import QUIET, Kind, Outcome, Reason, Reply, Request
from ..clock import Signal, now, stop
from ..limits import LONGEST_TRANSITION
from .connection import Connection
from .late_replies import LateReplies
from .open_errors import is_not_listening
from .pacing import Pacing
from .raw_reply import whole_reply

# A connection can die without closing, so this many silences in a row reopen it.
_SILENCES_TO_REOPEN = 2
# Where reconnecting can do harm, a connection that has failed is left for this long.
_REOPENING_PAUSE = 20.0
# How long a request waits for a chattering line to fall quiet.
_MOST_CHATTER = 0.25
# A reply that we cannot read may have come unasked, with the answer still to follow.
_AFTER_UNREADABLE = 1.5
# The longest that a connection is kept unused, where other apps may be waiting for it.
_PAUSE_IN_A_TURN = 0.3
_MOST_VOTES = 12
# A request with a longer time-out is known to keep the unit silent for a while.
_USUAL_TIMEOUT = 5.0
# Closing waits for the reply to a request on the wire, unless it may take longer.
_MOST_CLOSING = 12.0
_USUAL_SLOW_ANSWER = 40.0
# Lets a caller act on its answer, and ask again, before the next request is chosen.
_HANDOVER = 0.001


class Priority(IntEnum):
    """Who goes first."""

    COMMAND = 0
    POWER_POLL = 1
    STEP = 2  # a long run of steps must not hide a power change
    POLL = 3


class WithdrawnError(Exception):
    """The request was no longer wanted when its turn came, and was not sent."""


# Tells whether a reply shows the value that a call has written.
type ShowsWritten = Callable[[Reply], bool]


@dataclass(slots=True, eq=False)
class _Ticket:
    """A request that waits for its answer."""

    request: Request
    priority: Priority
    wanted: Callable[[], bool]
    shows_written: ShowsWritten | None
    on_send: Callable[[], None] | None
    result: asyncio.Future[Reply]
    # How often each reply has come, for a read that is repeated to rule out late ones.
    votes: dict[Reply, int] = field(default_factory=dict)
    was_not_recognized: bool = False


class Sender:
    """Owns the line. Its worker finishes an exchange even if the caller gives up."""

    def __init__(self, connection: Connection, gap: float) -> None:
        self.connection = connection
        self.pacing = Pacing(gap)
        self.polling_time = 0.0  # seconds of the line that polling has used
        # Called for each answer, and before a closed or silent link is tried anew.
        self.on_heard: Callable[[], None] = lambda: None
        self.on_lost: Callable[[], None] = lambda: None
        # Some units are silent in a transition, and close their port for good if they
        # get new connections then. The power engine sets these two while that holds.
        self.keeps_connection = False  # silence is no reason to connect anew
        self.reconnects_slowly = False  # a failed connection is followed by a pause
        self.down_at = -math.inf  # when the link last seemed to be down
        # Since when it has answered nothing. The time of a slow request does not count.
        self.silent_since = math.inf
        self.link_has_failed = False  # in that time, so the silence may be the link's
        # How often the link was interrupted. Each time, another unit may have come.
        self.breaks = 0
        self._late = LateReplies()
        self._tickets: list[_Ticket] = []
        self._news = Signal()
        self._worker: asyncio.Task[None] | None = None
        self._on_wire: Request | None = None
        self._silences = 0
        self._heard_at = now()
        self._closed = False

    @property
    def expects_late_reply(self) -> bool:
        """Whether a reply to an earlier request may still come."""
        return self._late.clear_at > now()

    def prepare(self, request: Request) -> Request:
        """Return the request as this projector would get it now."""
        return self.connection.codec.prepare(request)

    async def ask(
        self,
        request: Request,
        priority: Priority,
        wanted: Callable[[], bool] = lambda: True,
        *,
        shows_written: ShowsWritten | None = None,
        on_send: Callable[[], None] | None = None,
    ) -> Reply:
        """Send the request, if it is still `wanted` by then, and return its answer.

        `on_send` is called just before it goes out.

        `shows_written` is given for a write that will be read back, and for those
        reads. As the value read decides, they need not wait for late replies to pass.
        An acknowledgement that may be such a late reply then counts as no answer.
        """
        if self._closed:
            raise ProjectorError("unloaded")
        loop = asyncio.get_running_loop()
        ticket = _Ticket(
            request, priority, wanted, shows_written, on_send, loop.create_future()
        )
        self._tickets.append(ticket)
        self._news.fire()
        if self._worker is None or self._worker.done():
            # A command waits one turn of the loop, for the other calls of its scene.
            self._worker = loop.create_task(
                self._work(),
                name="projector sender",
                eager_start=priority is Priority.POLL,
            )
        try:
            return await ticket.result
        finally:
            self._tickets.remove(ticket)
            self._news.fire()

    async def close(self, *, hurry: bool) -> None:
        """Fail what waits and, unless in a hurry, leave the projector at rest."""
        self._closed = True
        for ticket in self._tickets:
            _fail(ticket, ProjectorError("unloaded"))
        if not hurry and self._on_wire and self._on_wire.timeout <= _MOST_CLOSING:
            await self._news.until(lambda: self._on_wire is None)
        if unanswered := self._on_wire:
            self.pacing.rest(unanswered.rest)
        await stop(self._worker)
        await self.connection.close()
        if not hurry:
            await asyncio.sleep(self.pacing.next_start - now())
        # The unit may still be busy with it. The silence is stored, for after a reload.
        if unanswered:
            self.pacing.rest(min(unanswered.timeout, _USUAL_SLOW_ANSWER))

    def _first(self) -> _Ticket | None:
        first = None
        for ticket in self._tickets:
            if not ticket.result.done() and (
                first is None or ticket.priority < first.priority
            ):
                first = ticket
        return first

    async def _first_after_a_pause(self) -> _Ticket | None:
        """Leave a connection to other apps, unless the poll or call goes on at once."""
        if self.connection.codec.takes_turns and not await self._news.until(
            self._first, now() + _PAUSE_IN_A_TURN
        ):
            await self.connection.close()
        return self._first()

    async def _work(self) -> None:
        while ticket := self._first() or await self._first_after_a_pause():
            began = max(now(), self.pacing.next_start)
            try:
                request = self.prepare(ticket.request)
                if await self._await_turn(ticket, request):
                    await self._serve(ticket, request)
            except SendAgainError:
                await self.connection.close()
            except Exception as error:  # noqa: BLE001 (the caller gets it)
                is_unanswered = isinstance(error, NoReplyError | LinkError)
                if is_unanswered and math.isinf(self.silent_since):
                    self.silent_since = began
                self.link_has_failed |= isinstance(error, LinkError)
                if not self.connection.is_open or self._silences >= _SILENCES_TO_REOPEN:
                    self.down_at = now()
                unheard = is_not_listening(error) or isinstance(error, StrangerError)
                if self.reconnects_slowly and not (self.connection.is_open or unheard):
                    self.pacing.hush(now() + _REOPENING_PAUSE)
                _fail(ticket, error)
            if ticket.result.done() and self._first():
                await asyncio.sleep(_HANDOVER)

    async def _await_turn(self, ticket: _Ticket, request: Request) -> bool:
        """Wait until the request may go out. Return False to start choosing anew."""

        def overtaken() -> bool:
            return self._first() is not ticket

        pacing = self.pacing
        self.connection.codec.guard.allow(request)
        start = pacing.next_start
        if ticket.shows_written is None:
            start = max(start, self._late.blocked_until(request))
        if start > now():
            if start > now() + _PAUSE_IN_A_TURN and self.connection.codec.takes_turns:
                await self.connection.close()
            if ticket.priority is Priority.POLL:
                start = pacing.on_the_beat(start)
            if await self._news.until(overtaken, start) or pacing.next_start > start:
                return False
        await self._connect()
        await self.connection.let_spare_reply_pass(request)
        latest = now() + _MOST_CHATTER
        while (quiet_at := min(self.connection.quiet_at, latest)) > now():
            if await self._news.until(overtaken, quiet_at):
                break
        # A notice may have asked for silence meanwhile.
        return not overtaken() and pacing.next_start <= start

    async def _connect(self) -> None:
        connection = self.connection
        spared = self.keeps_connection and now() < self._heard_at + LONGEST_TRANSITION
        deaf = self._silences >= _SILENCES_TO_REOPEN and not spared
        if deaf or not connection.is_open:
            self._silences = 0
            self.on_lost()
        dead = not connection.is_open or (deaf and connection.can_die_silently)
        self.breaks += deaf or dead or connection.is_stale
        if dead or connection.is_stale:
            await connection.open()

    async def _serve(self, ticket: _Ticket, request: Request) -> None:
        if not ticket.wanted():
            raise WithdrawnError
        if ticket.on_send is not None:
            ticket.on_send()
        started = now()
        if not request.reads:
            for other in self._tickets:
                other.votes.clear()
        self._on_wire = request
        try:
            reply, rivals = await self._transact(request, ticket.shows_written)
        except NoReplyError:
            # A repeated read survives one lost reply: it keeps its votes, and goes on.
            if ticket.votes and self._silences == 1 and self.connection.is_open:
                return
            raise
        finally:
            self._on_wire = None
            self._news.fire()
        # Silence is not counted, or one dead read would leave no time for the others.
        if ticket.priority in (Priority.POWER_POLL, Priority.POLL):
            self.polling_time += max(now() + QUIET - started, self.pacing.gap)
        self.connection.codec.guard.review(request, reply)
        if reply.reason is Reason.UNREADABLE and not request.repeatable:
            error = UnreadableReplyError()
            error.is_final = True  # it may have been carried out
            raise error
        # A request that was not recognized may have arrived damaged, so it goes once
        # more. A polled read need not, as it comes round again anyway.
        if reply.reason is Reason.NOT_RECOGNIZED and not (
            rivals or ticket.was_not_recognized or ticket.priority is Priority.POLL
        ):
            ticket.was_not_recognized = True
        else:
            self._count_vote(ticket, request, reply, rivals)

    def _count_vote(
        self, ticket: _Ticket, request: Request, reply: Reply, rivals: int
    ) -> None:
        """Answer the ticket once a reply has come more often than late ones could.

        Until then the ticket stays open, and the worker repeats its read.
        """
        votes = ticket.votes
        votes[reply] = votes.get(reply, 0) + 1
        # A write's refusal is passed on even if it may be late: its caller reads back.
        stands = request.kind is Kind.WRITE and reply.outcome is Outcome.REFUSED
        if votes[reply] > rivals or stands:
            if request.reads:
                self._late.agreed(request, reply, unanimous=len(votes) == 1)
            if not ticket.result.done():
                twice = votes[reply] > 1
                ticket.result.set_result(
                    replace(reply, came_twice=True) if twice else reply
                )
        elif not request.reads or sum(votes.values()) >= _MOST_VOTES:
            raise NoReplyError

    async def _transact(
        self, request: Request, shows_written: ShowsWritten | None
    ) -> tuple[Reply, int]:
        """Do one exchange. Return the reply and how many owed ones could be it."""
        connection, late, started = self.connection, self._late, now()
        if not connection.is_open:
            raise ConnectionLostError
        late.sending(request, started)
        self.pacing.started(started)
        connection.send(request)
        if request.timeout > _USUAL_TIMEOUT:
            self.silent_since = started + request.timeout
        reply = await self._listen(request, started)

        ended, rivals = now(), 0
        if reply is not None:
            as_written = shows_written is not None and shows_written(reply)
            rivals = late.rivals(request, reply, ended, as_written=as_written)
        certain = late.settle(request, reply, started, ended)
        connection.trace.finished(
            str(reply.outcome if reply else "silence"), certain=certain
        )
        if certain:
            self.pacing.replied(request, ended)
        else:
            self.pacing.doubted(request)
        refused = reply is not None and reply.outcome is Outcome.REFUSED
        self.pacing.rest(request.rest_if_refused if refused else request.rest)
        if request.verbatim:
            reply = await whole_reply(connection, request, reply)
        if reply is None and not connection.is_open:
            raise ConnectionLostError
        self.pacing.finished(request, answered=reply is not None)
        if reply is None:
            self._silences += not request.may_go_unanswered
            if not request.reads:
                await connection.drop_undelivered()
            raise GarbledError if connection.is_garbled else NoReplyError
        self._silences, self._heard_at = 0, ended
        self.silent_since, self.link_has_failed = math.inf, False
        self.on_heard()
        return reply, rivals

    async def _listen(self, request: Request, started: float) -> Reply | None:
        """Return the first reply that fits.

        A refusal may be a stray or late one. Where that is likely, listening goes on,
        and the refusal counts only if no other answer follows.
        """
        deadline = started + request.timeout
        refusal = None
        while reply := await self.connection.reply(deadline):
            if not request.fits(reply):
                continue
            if reply.outcome is not Outcome.REFUSED:
                return reply
            refusal = reply
            if reply.reason is Reason.UNREADABLE:
                deadline = min(deadline, now() + _AFTER_UNREADABLE)
            elif request.reads and (afterthought := self.connection.codec.afterthought):
                deadline = min(deadline, max(started + afterthought, now() + 0.05))
            elif request.reads or not self._late.rivals(request, reply, now()):
                break
        return refusal


def _fail(ticket: _Ticket, error: Exception) -> None:
    if not ticket.result.done():
        ticket.result.set_exception(error)
