"""Detect a projector on a serial port, or on one or several ports of a host."""

import asyncio
from collections.abc import Awaitable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from urllib.parse import urlsplit

from ..brands import BRANDS
from ..engine.clock import now
from ..engine.wire.connection import Connection
from ..engine.wire.sender import Priority, Sender
from ..vocabulary.endpoints import GATEWAY_SCHEMES, NetworkEndpoint
from ..vocabulary.errors import (
    InvalidInputError,
    LinkError,
    NoReplyError,
    PasswordError,
    ProjectorError,
)
from . import order
from .order import Brands
from .probing import GAP, Found, Progress, Search, most_telling

# Until this many seconds have passed, a shared protocol waits for a maker's own.
_NATIVE_WAIT = 3.5
# What `detect_own_ports` gives a port to open, and to answer.
_BRIEF_OPENING, _BRIEF_ANSWER = 1.0, 3.0
# Refusals that last until a menu setting is changed. Any other may pass by itself, and
# is no reason to settle for a shared protocol.
_LOCKED_BY_MENU = ("handshake_not_allowed", "handshake_version")


async def detect_serial(
    device: str,
    baudrate: int | None = None,
    protocol: str | None = None,
    progress: Progress = lambda share: None,
) -> Found:
    """Try the factory rates first, then the other documented ones."""
    with suppress(ValueError):  # opening it will name what is wrong
        if (url := urlsplit(device)).scheme in GATEWAY_SCHEMES:
            _allowed_on(url.port, {})
    brands = _chosen(protocol)
    attempts = order.on_serial(device, baudrate, brands)
    return await Search(brands, attempts, progress).run()


async def detect_network(
    host: str,
    port: int | None = None,
    protocol: str | None = None,
    progress: Progress = lambda share: None,
) -> Found:
    """Try the given port, or every brand's own side by side."""
    brands = _chosen(protocol)
    ports = [port] if port else [it.port for it in brands.values() if it.port]
    if not ports:
        raise LinkError("port_required")
    shares = dict.fromkeys(ports, 0.0)

    def report(number: int, share: float) -> None:
        shares[number] = share
        progress(sum(shares.values()) / len(shares))

    async def search(number: int) -> Found:
        allowed = _allowed_on(number, brands)
        attempts = order.on_any_port(NetworkEndpoint(host, number), allowed)
        try:
            return await Search(allowed, attempts, partial(report, number)).run()
        finally:
            shares[number] = 1

    return (await _side_by_side(map(search, ports))).unless_refused()


async def detect_own_ports(host: str, ports: Iterable[int]) -> Found:
    """Ask these ports side by side, each in its own protocol only, and briefly.

    A projector that turns the connection down is found too, with its `refusal`.
    """
    wanted = set(ports)
    return await _side_by_side(
        _briefly(NetworkEndpoint(host, port), slug)
        for slug, brand in BRANDS.items()
        if (port := brand.port) in wanted
    )


async def check_password(found: Found, password: str) -> None:
    """Raise unless the projector takes the password, by asking for its power state."""
    brand = BRANDS[found.protocol]
    if not (password.isascii() and password.isprintable()):
        raise InvalidInputError("password_not_ascii")
    if len(password) > brand.password_limit:
        raise InvalidInputError("password_too_long", limit=brand.password_limit)
    codec = brand.codec(replace(found.addressing, password=password))
    sender = Sender(Connection(found.endpoint, codec, lambda notice: None), GAP)
    try:
        await sender.ask(brand.probes[0].request, Priority.COMMAND)
    finally:
        await sender.close(hurry=True)


async def accepted_password(found: Found, typed: str) -> str:
    """Return the password that it takes: as typed, or less the spaces of a paste."""
    if typed != typed.strip():
        with suppress(InvalidInputError, PasswordError):
            await check_password(found, typed)
            return typed
    await check_password(found, typed.strip())
    return typed.strip()


def _chosen(protocol: str | None) -> Brands:
    return {slug: brand for slug, brand in BRANDS.items() if protocol in (None, slug)}


def _allowed_on(port: int | None, brands: Brands) -> Brands:
    """Keep other brands off a port that begins with a greeting."""
    for slug, brand in BRANDS.items():
        if brand.greeting and brand.port == port:
            if slug not in brands:
                raise LinkError("port_reserved", port=port, protocol=brand.name)
            return {slug: brand}
    return brands


async def _briefly(endpoint: NetworkEndpoint, slug: str) -> Found:
    attempts = order.on_own_port(endpoint, slug, BRANDS[slug])
    search = Search(_chosen(slug), attempts, lambda share: None)

    def give_up_if_dead() -> None:
        if not search.has_connected:
            limit.reschedule(now())

    check = asyncio.get_running_loop().call_later(_BRIEF_OPENING, give_up_if_dead)
    try:
        async with asyncio.timeout(_BRIEF_ANSWER) as limit:
            return await search.run()
    except TimeoutError:
        raise NoReplyError from None
    finally:
        check.cancel()


async def _side_by_side(searches: Iterable[Awaitable[Found]]) -> Found:
    """Return the first find in a maker's own protocol, or else in a shared one."""
    native_deadline = now() + _NATIVE_WAIT
    finds: list[Found] = []
    failures: list[ProjectorError] = []

    async def note(search: Awaitable[Found]) -> None:
        try:
            finds.append(await search)
        except ProjectorError as error:
            failures.append(error)

    async with asyncio.TaskGroup() as group:
        running = {group.create_task(note(search)) for search in searches}
        while running and not any(map(_ends_the_search, finds)):
            left = native_deadline - now() if finds else None
            done, running = await asyncio.wait(
                running, timeout=left, return_when=asyncio.FIRST_COMPLETED
            )
            if not done:
                break
        for task in running:
            task.cancel()
    if not finds:
        raise most_telling(failures)
    best = max(finds, key=lambda it: (_ends_the_search(it), not _is_locked(it)))
    locked = next(filter(_is_locked, finds), None)
    if locked and not BRANDS[best.protocol].is_maker:
        return replace(best, stands_in_for=locked.protocol)
    return best


def _ends_the_search(found: Found) -> bool:
    return BRANDS[found.protocol].is_maker and not _is_locked(found)


def _is_locked(found: Found) -> bool:
    return found.refusal is not None and found.refusal.cause in _LOCKED_BY_MENU
