"""Find out which protocol a port or address speaks, by power queries alone."""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from .brands import BRANDS
from .endpoints import Endpoint, NetworkEndpoint, SerialEndpoint
from .engine.clock import now
from .engine.wire.connection import Connection
from .engine.wire.sender import Priority, Sender
from .errors import (
    ConnectionLostError,
    InvalidInputError,
    LinkError,
    NoReplyError,
    PasswordError,
    ProjectorError,
)
from .messages import Addressing, Outcome
from .profile import Brand, Probe

TIME_LIMIT = 24.0
# Each rate reopens the port. This much waiting for a slow proxy is not counted.
_OPENING_ALLOWANCE = 36.0
_QUICK, _PATIENT = 0.5, 1.3
# The widest gap that any usual model needs between two requests.
_GAP = 0.25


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


@dataclass(frozen=True)
class _Attempt:
    endpoint: Endpoint
    protocol: str
    probe: Probe
    timeout: float = _QUICK


type Progress = Callable[[float], None]


async def detect_serial(
    device: str,
    baudrate: int | None = None,
    protocol: str | None = None,
    progress: Progress = lambda share: None,
) -> Found:
    """Try the factory rates first, then the other documented ones."""

    def attempts(rates_of: Callable[[Brand], tuple[int, ...]]) -> list[_Attempt]:
        ranked = [
            ((variant, rank), _Attempt(SerialEndpoint(device, rate), slug, probe))
            for slug, brand in _brands(protocol)
            for rank, rate in enumerate(rates_of(brand))
            for variant, probe in enumerate(brand.probes)
            if not probe.network_only
        ]
        return [attempt for _, attempt in sorted(ranked, key=lambda pair: pair[0])]

    likely = attempts(lambda brand: (baudrate,) if baudrate else brand.usual_rates)
    others = attempts(lambda brand: () if baudrate else brand.other_rates)
    return await _search([*likely, *others, *_patiently(likely)], progress)


async def detect_network(
    host: str,
    port: int | None = None,
    protocol: str | None = None,
    progress: Progress = lambda share: None,
) -> Found:
    """Try the given port, or each brand's own; on each, its own brand first."""
    brands = list(_brands(protocol))
    ports = [port] if port else [brand.port for _, brand in brands if brand.port]
    if not ports:
        raise LinkError("port_required")
    ranked = [
        (
            (
                brand.port != number and port is None,
                number,
                variant,
                brand.port != number,
            ),
            _Attempt(NetworkEndpoint(host, number), slug, probe),
        )
        for number in ports
        for slug, brand in brands
        for variant, probe in enumerate(brand.probes)
    ]
    likely = [attempt for _, attempt in sorted(ranked, key=lambda pair: pair[0])]
    return await _search([*likely, *_patiently(likely)], progress)


async def detect_own_ports(host: str, ports: Iterable[int]) -> Found:
    """Ask these ports side by side, each in its own protocol only, and briefly."""
    wanted = set(ports)
    searches = [
        asyncio.create_task(
            _search(
                [_Attempt(NetworkEndpoint(host, port), slug, brand.probes[0], 2)],
                lambda share: None,
            )
        )
        for slug, brand in sorted(BRANDS.items(), key=lambda it: not it[1].is_maker)
        if (port := brand.port) in wanted
    ]
    try:
        await asyncio.wait(searches, timeout=3)
    finally:
        for search in searches:
            search.cancel()
        results = await asyncio.gather(*searches, return_exceptions=True)
    for result in results:
        if isinstance(result, Found):
            return result
    raise NoReplyError


async def check_password(found: Found, password: str) -> None:
    """Raise unless the projector takes the password, by asking for its power state."""
    brand = BRANDS[found.protocol]
    if not (password.isascii() and password.isprintable()):
        raise InvalidInputError("password_not_ascii")
    if len(password) > brand.password_limit:
        raise InvalidInputError("password_too_long", limit=brand.password_limit)
    codec = brand.codec(replace(found.addressing, password=password))
    sender = Sender(Connection(found.endpoint, codec, lambda notice: None), _GAP)
    try:
        await sender.ask(brand.probes[0].request, Priority.COMMAND)
    finally:
        await sender.close(hurry=True)


def _brands(protocol: str | None) -> Iterator[tuple[str, Brand]]:
    return ((slug, brand) for slug, brand in BRANDS.items() if protocol in (None, slug))


def _patiently(attempts: list[_Attempt]) -> list[_Attempt]:
    """Repeat attempts for a slow unit, or one whose reply was lost."""
    return [replace(attempt, timeout=_PATIENT) for attempt in attempts]


async def _search(attempts: list[_Attempt], progress: Progress) -> Found:
    started, opening = now(), 0.0
    failures: dict[Endpoint, ProjectorError] = {}
    line: Connection | None = None
    try:
        for index, attempt in enumerate(attempts):
            elapsed = now() - started - min(opening, _OPENING_ALLOWANCE)
            if elapsed + attempt.timeout + _GAP > TIME_LIMIT:
                break
            progress(max(index / len(attempts), elapsed / TIME_LIMIT))
            if isinstance(failures.get(attempt.endpoint), LinkError):
                continue
            codec = BRANDS[attempt.protocol].codec(attempt.probe.addressing)
            if line is None or line.endpoint != attempt.endpoint:
                if line is not None:
                    await line.close()
                line = Connection(attempt.endpoint, codec, lambda notice: None)
            line.codec = codec
            try:
                opening += await _open(line)
                return await _probe(line, attempt)
            except PasswordError:
                return Found(line.endpoint, attempt.protocol, Addressing(), None, True)
            except (LinkError, NoReplyError) as error:
                serial = isinstance(attempt.endpoint, SerialEndpoint)
                if serial and not index and isinstance(error, LinkError):
                    raise  # another rate will not open it
                failures[attempt.endpoint] = error
    finally:
        if line is not None:
            await line.close()
    # Silence on a port that opened says more than another port's refusal.
    raise min(failures.values(), key=lambda error: isinstance(error, LinkError))


async def _open(line: Connection) -> float:
    """Open the line, and return the whole seconds that it took."""
    started = now()
    if not line.is_open:
        await line.open()
    return (now() - started) // 1


async def _probe(line: Connection, attempt: _Attempt) -> Found:
    probe = attempt.probe
    if probe.preamble and line.is_open:
        line.write(probe.preamble)
        await asyncio.sleep(_GAP)
    request = line.codec.prepare(probe.request)
    # A refusal or a single byte could be noise at a wrong rate, so it must repeat.
    for _ in range(2):
        if not line.is_open:
            raise ConnectionLostError
        line.send(request)
        deadline = now() + attempt.timeout
        while (reply := await line.reply(deadline)) and not request.fits(reply):
            pass
        if reply is None:
            raise NoReplyError if line.is_open else ConnectionLostError
        refused = reply.outcome is Outcome.REFUSED
        bare = len(line.trace.last_received) == 1 and not refused
        await asyncio.sleep(_GAP)
        if refused and not probe.refusal_counts:
            raise NoReplyError
        if not refused and not bare:
            break
    model = probe.bare_model if bare else probe.model
    return Found(attempt.endpoint, attempt.protocol, probe.addressing, model)
