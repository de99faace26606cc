"""Find out, on one new connection, whose greeting or handshake a port has."""

from collections.abc import Iterable
from contextlib import suppress
import re
from typing import NamedTuple, Self, override

from ..vocabulary.greeting import Greeting, Step
from ..vocabulary.messages import Addressing, Codec, Message
from ..vocabulary.profile import Brand
from .order import Brands

_INLINE_FLAGS = {re.IGNORECASE: b"i", re.DOTALL: b"s"}


def greets(brand: Brand, heard: bytes) -> bool:
    """Whether the bytes hold the brand's greeting."""
    return bool(brand.greeting and brand.greeting.search(heard))


def gives_away(brand: Brand, heard: bytes) -> bool:
    """Whether the bytes suggest the brand, whichever probe they follow."""
    return bool(brand.telltale and brand.telltale.search(heard))


def _any_of(steps: Iterable[Step]) -> re.Pattern[bytes]:
    def with_its_flags(until: re.Pattern[bytes]) -> bytes:
        flags = (it for flag, it in _INLINE_FLAGS.items() if until.flags & flag)
        return b"(?%s:%s)" % (b"".join(flags), until.pattern)

    return re.compile(b"|".join(with_its_flags(step.until) for step in steps))


class _Opening(NamedTuple):
    """A brand's greeting, and its first step."""

    steps: Greeting
    step: Step

    @classmethod
    def of(cls, brand: Brand) -> Self:
        steps = brand.codec(Addressing()).greet(network=True)
        assert steps is not None
        return cls(steps, next(steps))


class Greeter(Codec):
    """Tries several brands' greetings on one connection. It decodes nothing else."""

    def __init__(self, brands: Brands) -> None:
        super().__init__(Addressing())
        self._brands = brands
        self.proven: str | None = None
        self.heard = b""

    @override
    def greet(self, *, network: bool) -> Greeting | None:
        return self._greet_in_turn() if self._brands else None

    @override
    def feed(self, data: bytes) -> list[Message]:
        return []

    def _greet_in_turn(self) -> Greeting:
        openings = {slug: _Opening.of(brand) for slug, brand in self._brands.items()}
        if len(openings) == 1:
            ((slug, opening),) = openings.items()
            yield from self._go_on(slug, opening.steps, (yield opening.step))
            return
        # A unit that speaks first must hear nothing until it has.
        listeners = [slug for slug, it in openings.items() if not it.step.send]
        speakers = [[slug] for slug in openings if slug not in listeners]
        for slugs in filter(None, [listeners, *speakers]):
            steps = [openings[slug].step for slug in slugs]
            wait = max(self._brands[slug].greeting_wait for slug in slugs)
            answer = yield Step(steps[0].send, _any_of(steps), wait)
            for slug in slugs:
                if greets(self._brands[slug], answer):
                    yield from self._go_on(slug, openings[slug].steps, answer)
                    return
            self.heard += answer

    def _go_on(self, slug: str, steps: Greeting, answer: bytes) -> Greeting:
        """Finish one brand's greeting, given the answer to its first step."""
        self.heard += answer
        with suppress(StopIteration):
            while True:
                if greets(self._brands[slug], answer):
                    self.proven = slug
                answer = yield steps.send(answer)
