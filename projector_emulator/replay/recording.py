"""Playing a user's projector back from their diagnostics.

Recorded requests get the recorded replies. The emulated model stands behind the
recording: it follows what was played, answers the rest, and takes over any setting
that is changed in a way the recording does not show.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
import os
from pathlib import Path
from typing import Any

from ..core.faults import ZEROS
from ..core.messages import READS, Reply, Request, State, Value
from ..core.unit import Unit
from ..models import create
from .diagnostics import Diagnostics, Exchange, ReplayError, read_diagnostics

_POWER = "power"
# A unit that reads the same in two states is taken to be in the first.
_STATES: tuple[State, ...] = ("on", "off", "warming", "cooling")


@dataclass(slots=True)
class _Take:
    """One recorded reply, and the unasked bytes after it with their delays."""

    exchange: Exchange
    unasked: list[tuple[float, bytes]] = field(default_factory=list)


@dataclass(slots=True)
class _Part:
    """Everything recorded for one request."""

    request: Request
    last: _Take
    waiting: deque[_Take] = field(default_factory=deque)
    # A read that never gave a value stays that way, whatever is written.
    unreadable: bool = True


def _subject(request: Request) -> str | None:
    return _POWER if request.kind.startswith("power_") else request.key


class Recording:
    """A script that answers for a unit as the user's projector did."""

    def __init__(self, unit: Unit[Any], diagnostics: Diagnostics) -> None:
        self._unit = unit
        self._parts: dict[bytes, _Part] = {}
        self._opening: list[tuple[float, bytes]] = []
        self._taken_over: set[str | None] = set()
        self._learn_trace(diagnostics.trace)
        for exchange in diagnostics.answers:
            found = self._take_in(exchange)
            if found and self._name(found[0]) not in self._parts:
                self._learn(*found)
        self._set_the_stage()

    def knows(self, request: Request) -> bool:
        """Tell whether the recording answers this request."""
        if not (part := self._part_for(request)):
            return False
        if _subject(request) in self._taken_over and not part.unreadable:
            return False
        # Nothing recorded says how a unit that was switched off since would answer.
        return _POWER not in self._taken_over or self._unit.power == "on"

    def answer(self, request: Request) -> Reply:
        """Play the next reply, or let the model answer."""
        self._play_unasked(self._opening)
        if not (part := self._part_for(request)) or not self.knows(request):
            return self._improvise(request)
        fresh = bool(part.waiting)
        take = part.waiting.popleft() if fresh else part.last
        self._play_unasked(take.unasked)
        data = take.exchange.received
        if data is None:
            reply = self._unit.answer(request)
        elif request.kind in READS:
            self._follow(request, data)
            reply = Reply(data, accepted=bool(data) and not self._unit.is_refusal(data))
        else:
            reply = Reply(data, accepted=not self._unit.is_refusal(data))
            if reply.accepted:
                self._carry_out(request, fresh=fresh)
        reply.delay, reply.hold = take.exchange.seconds, "free"
        return reply

    def _part_for(self, request: Request) -> _Part | None:
        names = self._unit.replay_names(request)
        return next((self._parts[name] for name in names if name in self._parts), None)

    def _name(self, request: Request) -> bytes:
        return self._unit.replay_names(request)[0]

    def _learn_trace(self, trace: list[Exchange]) -> None:
        unasked, since = self._opening, trace[0].at if trace else 0.0
        for exchange in trace:
            if found := self._take_in(exchange):
                request, take = found
                self._learn(request, take)
                unasked, since = take.unasked, exchange.at
            elif exchange.received and exchange.sent == b"":
                notice = self._unit.recorded_notice(exchange.received)
                unasked.append((max(0.0, exchange.at - since), notice))

    def _learn(self, request: Request, take: _Take) -> None:
        part = self._parts.setdefault(self._name(request), _Part(request, take))
        part.last = take
        part.waiting.append(take)
        data = take.exchange.received
        if (
            request.kind != "read"
            or data is None
            or (data and not self._unit.is_refusal(data))
        ):
            part.unreadable = False

    def _take_in(self, exchange: Exchange) -> tuple[Request, _Take] | None:
        """Find the request in a row, and what to play in answer to it."""
        unit, received = self._unit, exchange.received
        if not (request := unit.recorded_request(exchange.sent or b"", received)):
            return None
        if received:
            received = unit.recorded_reply(request, received)
        return request, _Take(replace(exchange, received=received))

    def _set_the_stage(self) -> None:
        """Start the model where the recording starts."""
        self._unit.power = "on"
        for part in reversed(self._parts.values()):
            if part.request.kind in READS:
                for take in reversed(part.waiting):
                    if take.exchange.received is not None:
                        self._follow(part.request, take.exchange.received)

    def _play_unasked(self, unasked: list[tuple[float, bytes]]) -> None:
        for delay, data in unasked:
            self._unit.agenda.after(
                delay, partial(self._unit.controller.broadcast, data)
            )
        unasked.clear()  # a repeated reply does not repeat an event

    def _improvise(self, request: Request) -> Reply:
        was = self._unit.power
        reply = self._unit.answer(request)
        changed = reply.accepted and request.kind not in READS
        if changed and (_subject(request) != _POWER or self._unit.power != was):
            self._take_over(_subject(request))
        return reply

    def _carry_out(self, request: Request, *, fresh: bool) -> None:
        subject = _subject(request)
        self._unit.answer(request)
        read_back = any(
            part.waiting
            and part.request.kind in READS
            and _subject(part.request) == subject
            for part in self._parts.values()
        )
        if not (fresh and read_back):
            self._take_over(subject)

    def _take_over(self, subject: str | None) -> None:
        if subject is not None:
            self._taken_over.add(subject)
        if subject == _POWER:
            self._unit.resume_power_notices()

    def _follow(self, request: Request, data: bytes) -> None:
        """Put the model in a state in which it would have given the same reply."""
        unit, key = self._unit, request.key
        if request.kind == "power_query":
            for state in (unit.power, *_STATES):
                if self._same(unit.report_power(request, state).data, data):
                    if state != unit.power:
                        unit.power = state
                    return
            if data == ZEROS or self._unit.is_refusal(data):
                unit.power = "off"
        elif data and key in unit.settings and key not in unit.table.readings:
            before = unit.settings[key]
            for value in (before, *self._candidates(key)):
                unit.settings[key] = value
                if self._same(unit.read(request), data):
                    return
            unit.settings[key] = before

    def _candidates(self, key: str) -> Iterator[Value]:
        yield from self._unit.table.read_codes.get(key, ())
        if limits := self._unit.menu.limits(key):
            yield from range(limits[0], limits[1] + 1)

    def _same(self, modelled: bytes, recorded: bytes) -> bool:
        if not modelled:
            return not recorded
        return self._unit.same_value(modelled, recorded)


def load_replay(path: str | os.PathLike[str]) -> Unit[Any]:
    """Build a unit that plays a diagnostics download back; raises ReplayError."""
    try:
        diagnostics = read_diagnostics(Path(path))
        # The recording already holds whatever the real unit made of the client's pace.
        unit = create(diagnostics.brand, diagnostics.model, too_fast="queue")
    except ValueError as error:
        raise ReplayError(f"cannot replay {path}: {error}") from None
    if diagnostics.baudrate:
        unit.traits.baudrate = diagnostics.baudrate
    unit.prepare_replay()
    unit.script = Recording(unit, diagnostics)
    return unit
