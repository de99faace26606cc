"""Carry out detection's attempts on one line, and judge what comes back."""

import asyncio
from collections import Counter, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from ..engine.clock import now
from ..engine.wire.connection import SETTLE, Connection
from ..engine.wire.open_errors import is_not_listening
from ..vocabulary.endpoints import Endpoint, NetworkEndpoint, SerialEndpoint
from ..vocabulary.errors import (
    ConnectionLostError,
    LinkError,
    NoReplyError,
    PasswordError,
    ProjectorError,
)
from ..vocabulary.messages import Addressing, Outcome, Reply, Request
from ..vocabulary.profile import Brand, Probe
from .greeter import Greeter, gives_away, greets
from .hearing import TranscribedConnection, Transcript, UnexpectedBytesError
from .order import Ask, Attempt, Brands, Greet, greetings, probes_of

TIME_LIMIT = 29.5
# The widest gap that any usual model needs between two requests.
GAP = 0.25
# Each rate reopens the port. This much waiting for a slow proxy is not counted.
_OPENING_ALLOWANCE = 36.0
# The wait for a brand whose telltale has been heard, and for a tie-break.
_LONGEST_WAIT = 3.0
_MOST_FOLLOW_UPS = 2  # of one brand's telltale, at one rate or port
_MOST_RECONNECTIONS = 2
# A unit that foreign bytes upset has forgotten them after 5 s of silence.
_LINE_MEMORY = 5.5

type Progress = Callable[[float], None]


@dataclass(frozen=True)
class Found:
    """A projector that answered."""

    endpoint: Endpoint
    protocol: str
    addressing: Addressing
    model: str | None  # only where the way it answered gives the model away
    needs_password: bool = False
    # What else would have answered just so. Only the user can tell which it is.
    lookalikes: tuple[Found, ...] = ()
    # Why it turned the connection down, if it did. It cannot be added like that.
    refusal: ProjectorError | None = None
    # The maker's own protocol, if this shared one was taken because that is locked.
    stands_in_for: str | None = None
    # Seconds of silence that it needs, to forget our probes for other brands.
    needs_silence: float = field(default=0, compare=False)

    def unless_refused(self) -> Found:
        """Return the find, or raise its refusal."""
        if self.refusal:
            raise self.refusal
        return self


class Search:
    """One search of one serial port or TCP port, among the given brands."""

    def __init__(
        self, brands: Brands, attempts: Iterable[Attempt], progress: Progress
    ) -> None:
        self._brands = brands
        self._attempts = deque(attempts)
        self._progress = progress
        self._line: Connection | None = None
        self._transcript = Transcript()
        # None on a new TCP connection, where no earlier probe has left anything.
        self._last_sent: bytes | None = None
        self._deadline = now() + TIME_LIMIT
        self._allowance = _OPENING_ALLOWANCE
        self._spoken: set[str] = set()  # the protocols that the other end has heard
        self._followed: Counter[tuple[Endpoint, str]] = Counter()

    @property
    def has_connected(self) -> bool:
        """Whether the port has opened, even if it has closed since."""
        return bool(self._line and self._line.trace.counters["connections"])

    async def run(self) -> Found:
        """Make the attempts until one is answered. The line is closed afterwards."""
        planned = sum(attempt.wait for attempt in self._attempts)
        waited, unopened = 0.0, set()
        failures: list[ProjectorError] = []
        try:
            while self._attempts and now() + self._attempts[0].wait < self._deadline:
                attempt = self._attempts.popleft()
                self._progress(min(waited / planned, 1))
                waited += attempt.wait
                if attempt.endpoint in unopened:
                    continue
                try:
                    return await self._make(attempt)
                except NoReplyError as error:
                    failures.append(error)
                    if self._hangs_up(attempt.endpoint, failures):
                        break
                except LinkError as error:
                    if not failures:
                        raise  # it has never opened, and another rate will not help
                    unopened.add(attempt.endpoint)
                    failures.append(error)
        finally:
            if self._line is not None:
                await self._line.close()
        raise self._transcript.finding() or most_telling(failures)

    def _hangs_up(self, endpoint: Endpoint, failures: list[ProjectorError]) -> bool:
        """Whether to stop reconnecting, which can close a starting unit's port."""
        hang_ups = sum(isinstance(error, ConnectionLostError) for error in failures)
        # A probe on a new connection would come before this brand's greeting.
        greets = len(self._brands) == 1 and greetings(endpoint, self._brands)
        most = 0 if greets else _MOST_RECONNECTIONS
        return isinstance(endpoint, NetworkEndpoint) and hang_ups > most

    async def _make(self, attempt: Attempt) -> Found:
        if isinstance(attempt, Greet):
            return await self._greet(attempt)
        line = self._line
        if line is None or line.endpoint != attempt.endpoint or not line.is_open:
            line = await self._open(attempt.endpoint, Greeter({}))
        if line.is_open and (clearing := await self._clear(line, attempt)):
            self._attempts.appendleft(attempt)
            attempt = clearing
        if not line.is_open:
            raise ConnectionLostError
        if found := await self._ask(line, attempt):
            return await self._among_lookalikes(line, attempt, found)
        self._follow_telltales(line.endpoint, line.trace.last_received)
        raise NoReplyError if line.is_open else ConnectionLostError

    async def _open(self, endpoint: Endpoint, greeter: Greeter) -> Connection:
        # A serial port that is only opened at another rate has settled already.
        settled = self._line is not None and isinstance(endpoint, SerialEndpoint)
        if self._line is not None:
            await self._line.close()
        line = self._line = TranscribedConnection(endpoint, greeter, self._transcript)
        self._last_sent = b"" if isinstance(endpoint, SerialEndpoint) else None
        started = now()
        await line.open(0 if settled else SETTLE)
        if isinstance(endpoint, SerialEndpoint):
            allowed = min((now() - started) // 1, self._allowance)
            self._allowance -= allowed
            self._deadline += allowed
        return line

    async def _greet(self, attempt: Greet) -> Found:
        greeter = Greeter({slug: self._brands[slug] for slug in attempt.protocols})
        refusal = None
        try:
            line = await self._open(attempt.endpoint, greeter)
        except ProjectorError as error:
            if not greeter.proven:
                raise
            refusal = error
        if not greeter.proven:
            self._spoken.update(attempt.protocols)
            self._last_sent = b""
            self._follow_telltales(attempt.endpoint, greeter.heard)
            raise NoReplyError if line.is_open else ConnectionLostError
        found = Found(attempt.endpoint, greeter.proven, Addressing(), None)
        if isinstance(refusal, PasswordError):
            return replace(found, needs_password=True)
        return replace(found, refusal=refusal)

    async def _clear(self, line: Connection, ask: Ask) -> Ask | None:
        """End the line that the unit may be in the middle of, or say which probe does.

        A line end alone harms some units. Their own probe ends a line just as well.
        """
        end = ask.probe.preamble
        if self._last_sent is None or self._last_sent.endswith(end):
            return None
        for slug, brand in self._brands.items():
            probe = brand.probes[0]
            if probe.goes_first and probe.request.body.endswith(end):
                return Ask(ask.endpoint, slug, probe, GAP)
        line.write(end)
        await asyncio.sleep(GAP)
        return None

    async def _ask(self, line: Connection, ask: Ask) -> Found | None:
        """Send a probe, again if the answer could be noise or meant for another."""
        probe = ask.probe
        line.codec = self._brands[ask.protocol].codec(probe.addressing)
        refusals = bare_values = 0
        while reply := await self._exchange(line, ask, probe.request):
            await asyncio.sleep(GAP)
            if reply.outcome is Outcome.REFUSED:
                refusals += 1
            elif len(line.trace.last_received) == 1:
                bare_values += 1
            else:
                return _found(ask.endpoint, ask.protocol, probe)
            if refusals == probe.refusals_needed:
                found = _found(ask.endpoint, ask.protocol, probe)
                # Unlike a value, a refusal does not show that its line is clear.
                upset = probe.goes_first and self._spoken != {ask.protocol}
                return replace(found, needs_silence=_LINE_MEMORY if upset else 0)
            if bare_values == 2:
                found = _found(ask.endpoint, ask.protocol, probe)
                return replace(found, model=probe.bare_model)
        return None

    async def _exchange(
        self, line: Connection, ask: Ask, request: Request
    ) -> Reply | None:
        """Return the answer, waiting longer once the brand has given itself away."""
        if not line.is_open:
            return None
        request, started = line.codec.prepare(request), now()
        line.send(request)
        self._spoken.add(ask.protocol)
        self._last_sent = request.body
        refusal = None
        for wait in (ask.wait, _LONGEST_WAIT):
            deadline = min(started + wait, self._deadline)
            while reply := await line.reply(deadline):
                if not request.fits(reply):
                    continue
                if reply.outcome is not Outcome.REFUSED:
                    return reply
                if ask.probe.refusals_needed == 1:
                    return reply
                # It may be meant for an earlier probe, with the value still to come.
                if ask.probe.refusals_needed:
                    refusal, deadline = reply, min(deadline, now() + ask.probe.wait)
            heard = line.trace.last_received
            if refusal or not gives_away(self._brands[ask.protocol], heard):
                break
        return refusal

    def _follow_telltales(self, endpoint: Endpoint, heard: bytes) -> None:
        """Move a brand to the front if what has come looks like it."""
        for slug, brand in self._brands.items():
            attempts: list[Attempt] = []
            if gives_away(brand, heard):
                attempts += [
                    Ask(endpoint, slug, probe, _LONGEST_WAIT)
                    for probe in probes_of(endpoint, brand)
                ]
            elif greets(brand, heard):  # later than it should
                attempts += greetings(endpoint, {slug: brand})
            if attempts and self._followed[endpoint, slug] < _MOST_FOLLOW_UPS:
                self._followed[endpoint, slug] += 1
                self._attempts.extendleft(reversed(attempts))

    async def _among_lookalikes(
        self, line: Connection, ask: Ask, found: Found
    ) -> Found:
        """Decide among the brands that have this probe, and take this answer."""
        endpoint, heard = ask.endpoint, line.trace.last_received
        probes = {
            slug: probe
            for slug, brand in self._brands.items()
            for probe in probes_of(endpoint, brand)
            if _answers(brand, probe, self._last_sent, heard)
        } | {ask.protocol: ask.probe}
        if len(probes) == 1:
            return found
        finds = {slug: _found(endpoint, slug, it) for slug, it in probes.items()}
        ties = {slug: it.tie_break for slug, it in probes.items() if it.tie_break}
        for slug, tie in ties.items():
            if tie.proof.search(heard):
                return finds[slug]
        if isinstance(endpoint, NetworkEndpoint):
            for slug in finds:
                if self._brands[slug].port == endpoint.port:
                    return finds[slug]
        for slug, tie in ties.items():
            line.codec = self._brands[slug].codec(probes[slug].addressing)
            read = Ask(endpoint, slug, probes[slug], _LONGEST_WAIT)
            if await self._exchange(line, read, tie.request):
                return finds[slug]
        # A brand that would probably have answered the read is the less likely.
        likeliest, *others = sorted(finds, key=lambda slug: slug in ties)
        return replace(finds[likeliest], lookalikes=tuple(finds[it] for it in others))


def most_telling(failures: Iterable[ProjectorError]) -> ProjectorError:
    """Choose the error to report: bytes that came, or else an open port's silence."""
    return min(
        failures,
        key=lambda error: (
            not isinstance(error, UnexpectedBytesError),
            not isinstance(error, NoReplyError),
            isinstance(error, ConnectionLostError),
            is_not_listening(error),
        ),
        default=NoReplyError(),
    )


def _found(endpoint: Endpoint, protocol: str, probe: Probe) -> Found:
    return Found(endpoint, protocol, probe.addressing, probe.model)


def _answers(brand: Brand, probe: Probe, sent: bytes | None, heard: bytes) -> bool:
    """Whether this probe is what was sent, and what was heard is a value for it."""
    codec = brand.codec(probe.addressing)
    request = codec.prepare(probe.request)
    if request.body != sent:
        return False
    codec.expect(request)
    return any(
        isinstance(message, Reply)
        and message.outcome is Outcome.VALUE
        and request.fits(message)
        for message in (*codec.feed(heard), *codec.idle())
    )
