"""Things that go wrong on demand."""

from dataclasses import dataclass, field
from random import Random
from typing import Any, get_args

from .dialect import Dialect
from .messages import READS, Kind, Reply, Request
from .traits import describe, fits

PROMPT = b"Optoma_PJ> "
ZEROS = bytes(6)

# Each kind of fault with its parameters and their defaults.
KINDS: dict[str, dict[str, Any]] = {
    "lose": {},
    "ignore": {},
    "refuse": {},
    "pretend": {},
    "late": {"delay": 3.0, "blocking": False},
    "split": {"pause": 0.05, "at": 0},
    "cut": {"keep": 0},
    "double": {"pause": 0.0},
    "spare": {"data": b":", "pause": 0.002},
    "unended": {"end": b"\r\n"},
    "corrupt": {},
    "empty": {},
    "junk": {"data": b"\xfe\xa5\x9c", "after": b""},
    "prompt": {"data": PROMPT},
    "echo": {},
    "zeros": {},
    "replace": {"data": b""},
}


@dataclass(slots=True)
class Fault:
    """One fault, and the requests that it is waiting for."""

    kind: str
    params: dict[str, Any]
    times: int | None
    key: str | None
    request: str | None
    every: int
    chance: float
    random: Random
    matched: int = 0

    def strikes(self, request: Request) -> bool:
        """Count a request, and tell whether it is hit."""
        if request.kind == "handshake" and self.request is None:
            return False  # or it would use up a fault that is meant for a command
        if self.kind == "pretend" and request.kind in READS:
            return False  # a read has nothing to carry out
        if self.key not in (None, request.key) or self.request not in (
            None,
            request.kind,
        ):
            return False
        self.matched += 1
        if self.matched % self.every or self.random.random() >= self.chance:
            return False
        if self.times is not None:
            self.times -= 1
        return True

    def spoil(self, reply: Reply, request: Request, dialect: Dialect) -> None:
        """Change a reply's bytes or timing."""
        data, params = reply.data, self.params
        match self.kind:
            case "late":
                reply.delay = params["delay"]
                reply.hold = "blocked" if params["blocking"] else "free"
            case "split":
                reply.split = params["at"] or len(data) // 2
                reply.pause = params["pause"]
            case "double":
                reply.data, reply.split, reply.pause = (
                    data * 2,
                    len(data),
                    params["pause"],
                )
            case "spare":
                reply.data, reply.split = data + params["data"], len(data)
                reply.pause = params["pause"]
            case "unended":
                reply.data = data.rstrip(params["end"])
            case _:
                reply.data = self._bytes(data, request, dialect)

    def _bytes(self, data: bytes, request: Request, dialect: Dialect) -> bytes:
        given: bytes = self.params.get("data", b"")
        wrapped: bytes = given + data + self.params.get("after", b"")
        return {
            "lose": b"",
            "cut": data[: self.params.get("keep") or len(data) // 2],
            "corrupt": data and dialect.corrupt(data),
            "empty": dialect.empty(request),
            "junk": wrapped,
            "prompt": wrapped,
            "echo": request.raw + data,
            "zeros": ZEROS,
            "replace": given,
        }.get(self.kind, data)


@dataclass(slots=True)
class Faults:
    """The faults that a unit has been told to show."""

    pending: list[Fault] = field(default_factory=list)

    def add(
        self,
        kind: str,
        /,
        *,
        times: int | None = 1,
        key: str | None = None,
        request: str | None = None,
        every: int = 1,
        chance: float = 1.0,
        seed: int = 0,
        **params: Any,
    ) -> None:
        """Hit the next `times` matching requests; None means until cleared."""
        if kind not in KINDS:
            raise ValueError(f"unknown fault {kind!r}; choose from {', '.join(KINDS)}")
        for name, value in params.items():
            if name not in KINDS[kind]:
                raise ValueError(f"fault {kind} has no parameter {name!r}")
            if not fits(value, wanted := type(KINDS[kind][name])):
                raise ValueError(f"{name} takes {describe(wanted)}, not {value!r}")
        if request not in (None, *(kinds := get_args(Kind.__value__))):
            raise ValueError(
                f"unknown request {request!r}; choose from {', '.join(kinds)}"
            )
        if every < 1 or not 0 <= chance <= 1 or (times is not None and times < 0):
            raise ValueError(
                "every must be at least 1, times at least 0, chance 0 to 1"
            )
        if times != 0:
            params = KINDS[kind] | params
            self.pending.append(
                Fault(kind, params, times, key, request, every, chance, Random(seed))
            )

    def clear(self) -> None:
        """Behave again."""
        self.pending.clear()

    def take(self, request: Request) -> list[Fault]:
        """Return the faults that hit a request, in the order they were added."""
        hits = [fault for fault in self.pending if fault.strikes(request)]
        self.pending = [fault for fault in self.pending if fault.times != 0]
        return hits
