"""Cutting a stream of bytes into requests and junk."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

# What a measure returns instead of a frame's size.
INCOMPLETE = 0
NO_FRAME = -1

# A frame whose next byte takes longer than this is given up.
STALE_AFTER = 0.2
LONGEST = 128


@dataclass(frozen=True, slots=True)
class Frame:
    """Bytes that belong together, and when the first of them came."""

    raw: bytes
    started: float
    junk: bool = False


class Framer(Protocol):
    """One connection's receive buffer."""

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""


def measure_literal(data: bytes, literal: bytes) -> int:
    """Measure a request that is always the same bytes."""
    if data.startswith(literal):
        return len(literal)
    return INCOMPLETE if literal.startswith(data) else NO_FRAME


class Hunter:
    """Slides over the bytes until a valid frame starts, as binary units do."""

    def __init__(self, measure: Callable[[bytes], int]) -> None:
        self._measure = measure
        self._partial = b""
        self._started = self._last = 0.0

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        """Take bytes and yield what they complete."""
        if self._partial and now - self._last > STALE_AFTER:
            yield Frame(self._partial, self._started, junk=True)
            self._partial = b""
        held, data = len(self._partial), self._partial + data
        position = junk_from = 0
        while position < len(data):
            size = self._measure(data[position : position + LONGEST])
            if size == INCOMPLETE and len(data) - position < LONGEST:
                break
            if size <= 0:
                position += 1
                continue
            if junk_from < position:
                yield Frame(data[junk_from:position], now, junk=True)
            started = self._started if position < held else now
            yield Frame(data[position : position + size], started)
            position = junk_from = position + size
        if junk_from < position:
            yield Frame(data[junk_from:position], now, junk=True)
        if position >= held:
            self._started = now
        self._partial, self._last = data[position:], now
