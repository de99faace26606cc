"""A unit's control port: one request at a time, at the pace it can bear."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .device import Device
from .framing import LONGEST, Frame, Framer
from .messages import Record, Reply, Request

QUEUE_LIMIT = 16


@dataclass(eq=False, slots=True)
class Line:
    """One way in and out of a unit: a TCP connection or the serial cable."""

    write: Callable[[bytes], None]
    lan: bool
    framer: Framer


class Controller:
    """Takes requests from every line, and times the replies."""

    def __init__(self, unit: Device[Any]) -> None:
        self._unit = unit
        self._lines: list[Line] = []
        self._queue: deque[tuple[Line, Request, Record]] = deque()
        self._answering: Reply | None = None
        self._last_start = float("-inf")

    def connect(self, write: Callable[[bytes], None], *, lan: bool) -> Line:
        """Open a line."""
        line = Line(write, lan, self._unit.framer(lan=lan))
        self._lines.append(line)
        self.send(line, self._unit.welcome(lan=lan))
        return line

    def disconnect(self, line: Line) -> None:
        """Close a line; replies still due to it go nowhere."""
        if line in self._lines:
            self._lines.remove(line)

    def restart(self) -> None:
        """Forget everything that was under way."""
        self._queue.clear()
        self._answering = None
        self._last_start = float("-inf")
        for line in self._lines:
            line.framer = self._unit.framer(lan=line.lan)

    def send(self, line: Line, data: bytes) -> None:
        """Write to a line, if both it and the unit are alive."""
        unit = self._unit
        if data and line in self._lines and unit.mains and not unit.locked:
            line.write(data)
            if unit.on_send:
                unit.on_send(data)

    def broadcast(self, data: bytes) -> None:
        """Write to every line."""
        for line in list(self._lines):
            self.send(line, data)

    def receive(self, line: Line, data: bytes) -> None:
        """Take bytes from a line."""
        unit = self._unit
        unit.agenda.catch_up()
        for frame in line.framer.feed(data, unit.agenda.now()):
            if unit.mains:
                self._arrive(line, frame)

    def _arrive(self, line: Line, frame: Frame) -> None:
        unit = self._unit
        if frame.junk:
            request = Request(frame.raw[:LONGEST], "junk")
        else:
            request = unit.decode(frame.raw, lan=line.lan)
        record = Record(
            unit.agenda.now(),
            request.raw,
            request.kind,
            request.key,
            request.value,
            unit.power,
        )
        unit.log.append(record)
        if unit.listens_to(request) and self._admit(request, frame.started):
            self.send(line, unit.echo(request))
            self._queue.append((line, request, record))
            self._serve()
        if unit.on_request:
            unit.on_request(record)

    def _admit(self, request: Request, started: float) -> bool:
        """Apply the rules on overlap and pace."""
        unit, traits = self._unit, self._unit.traits
        hold = self._answering.hold if self._answering else "free"
        gap = started - self._last_start
        overlaps = hold in ("busy", "blocked")
        hasty = gap < traits.min_gap - traits.gap_slack
        if (overlaps or hasty) and traits.too_fast != "queue":
            unit.note_hazard(
                request,
                "overlaps an unanswered request"
                if overlaps
                else f"came too fast, {gap * 1000:.0f} ms after the last request",
            )
            if traits.too_fast == "lock":
                unit.locked = True
                return False
            if hasty or hold == "busy":
                return False
        self._last_start = started
        return len(self._queue) < QUEUE_LIMIT

    def _serve(self) -> None:
        while self._queue and not self._answering and not self._unit.locked:
            line, request, record = self._queue.popleft()
            reply = self._reply_to(request)
            record.accepted = reply.accepted
            if reply.data:
                self._schedule(line, reply)

    def _reply_to(self, request: Request) -> Reply:
        unit = self._unit
        faults = unit.faults.take(request)
        kinds = {fault.kind for fault in faults}
        if "ignore" in kinds:
            return Reply()
        if "refuse" in kinds:
            reply = Reply(unit.refusal())
        else:
            reply = (unit.script or unit).answer(request)
        for fault in faults:
            fault.spoil(reply, request, unit)
        if reply.data:
            unit.dress(reply, request)
        return reply

    def _schedule(self, line: Line, reply: Reply) -> None:
        def finish() -> None:
            self.send(line, reply.data[reply.split :])
            if self._answering is reply:
                self._answering = None
                self._serve()

        agenda = self._unit.agenda
        delay = self._unit.traits.latency if reply.delay is None else reply.delay
        if reply.hold != "free":
            self._answering = reply
        if reply.split:
            agenda.after(delay, lambda: self.send(line, reply.data[: reply.split]))
        agenda.after(delay + reply.pause, finish)
