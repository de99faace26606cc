"""A unit's control port: one request at a time, at the pace it can bear."""

from collections import deque
from dataclasses import replace
from typing import Any

from .device import Device
from .framing import LONGEST, Frame
from .line import Line
from .messages import Record, Reply, Request

QUEUE_LIMIT = 16
_CLOCK_ROUNDING = 1e-6


class Controller:
    """Takes requests from every line, and times the replies."""

    def __init__(self, unit: Device[Any]) -> None:
        self._unit = unit
        self.lines: list[Line] = []
        self._queue: deque[tuple[Request, Record]] = deque()
        self._answering: Reply | None = None
        self._last_start = float("-inf")

    def connect(self, line: Line) -> None:
        """Open a line."""
        unit = self._unit
        unit.agenda.catch_up()
        line.session = unit.new_session(lan=line.lan)
        line.framer = unit.framer(line)
        line.last_used = unit.agenda.now()
        self.lines.append(line)
        self.send(line, unit.welcome(line))
        self._close_if_idle(line)
        unit.connected(line)

    def hang_up(self, line: Line) -> None:
        """Close a LAN connection from the unit's side, and drop what it still asks."""
        if line.close and line in self.lines:
            line.closed_by_unit = True
            line.close()

    def disconnect(self, line: Line) -> None:
        """Close a line; replies still due to it go nowhere."""
        if line in self.lines:
            self.lines.remove(line)
            self._unit.disconnected(line)

    def restart(self) -> None:
        """Forget everything that was under way."""
        self._queue.clear()
        self._answering = None
        self._last_start = float("-inf")
        for line in self.lines:
            line.framer = self._unit.framer(line)

    def send(self, line: Line, data: bytes) -> None:
        """Write to a line, if both it and the unit are alive."""
        unit = self._unit
        if data and line in self.lines and unit.mains and not unit.locked:
            line.write(data)
            if unit.on_send:
                unit.on_send(data)

    def broadcast(self, data: bytes, *, lan_only: bool = False) -> None:
        """Send an unasked message to every line that takes them."""
        for line in list(self.lines):
            if line.takes_notices and (line.lan or not lan_only):
                self.send(line, data)

    def receive(self, line: Line, data: bytes) -> None:
        """Take bytes from a line."""
        unit = self._unit
        unit.agenda.catch_up()
        if not unit.mains or unit.booting:
            return
        for frame in line.framer.feed(data, unit.agenda.now()):
            if unit.mains and not line.closed_by_unit:
                self._arrive(line, frame)

    def _close_if_idle(self, line: Line) -> None:
        limit, agenda = self._unit.traits.idle_close, self._unit.agenda
        if limit is None or not line.lan or line not in self.lines:
            return
        if (left := line.last_used + limit - agenda.now()) > _CLOCK_ROUNDING:
            agenda.after(left, lambda: self._close_if_idle(line))
        else:
            self.hang_up(line)

    def _arrive(self, line: Line, frame: Frame) -> None:
        unit = self._unit
        if frame.junk:
            request = Request(frame.raw[:LONGEST], "junk", line=line)
        else:
            request = replace(unit.decode(frame.raw, line), line=line)
            line.last_used = unit.agenda.now()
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
            self._queue.append((request, record))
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
            request, record = self._queue.popleft()
            if request.line.closed_by_unit:
                continue
            reply = self._reply_to(request)
            record.accepted = reply.accepted
            if reply.data or reply.close:
                self._schedule(request.line, reply)

    def _reply_to(self, request: Request) -> Reply:
        unit = self._unit
        faults = unit.faults.take(request)
        kinds = {fault.kind for fault in faults}
        if "ignore" in kinds:
            return Reply()
        if "refuse" in kinds:
            reply = Reply(unit.refusal())
        elif intercepted := unit.intercept(request):
            reply = intercepted
        elif "pretend" in kinds:
            reply = unit.pretend(request)
        else:
            reply = (unit.script or unit).answer(request)
        for fault in faults:
            fault.spoil(reply, request, unit)
        if reply.data:
            unit.dress(reply, request)
            if unit.traits.closes_after_reply and request.kind != "handshake":
                reply.close = True
        return reply

    def _schedule(self, line: Line, reply: Reply) -> None:
        def finish() -> None:
            self.send(line, reply.data[reply.split :])
            line.last_used = agenda.now()
            if reply.close:
                self.hang_up(line)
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
