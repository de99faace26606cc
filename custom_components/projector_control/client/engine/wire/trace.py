"""A bounded record of the wire, with nothing private in it."""

from collections import Counter, deque
from dataclasses import dataclass
import logging

from ...vocabulary.messages import BUFFER_LIMIT, Request
from ..clock import now
from .late_replies import DOUBLED, LATE

_LOGGER = logging.getLogger(__name__)

TRACE_LENGTH = 200
ROW_LIMIT = 256  # received bytes kept per row
REDACTED = "**REDACTED**"
# Bytes this soon after a row's last ones belong to that row.
_TRAILING = 0.1

type Row = dict[str, str | float | None]


@dataclass(slots=True)
class _Row:
    at: float
    request: Request | None
    hidden: bool
    outcome: str | None
    received: bytes = b""
    heard_at: float | None = None

    def export(self, origin: float) -> Row:
        sent = waited = None
        if (request := self.request) is not None:
            secret = request.private and not request.reads
            sent = REDACTED if secret else request.body.hex(" ").upper()
            if self.heard_at is not None:
                waited = round((self.heard_at - self.at) * 1000)
        hidden = self.hidden and self.received
        return {
            "at": round(self.at - origin, 3),
            "sent": sent,
            "received": REDACTED if hidden else self.received.hex(" ").upper(),
            "ms": waited,
            "outcome": self.outcome,
        }


class Trace:
    """The last exchanges, the last answer to each read, and counters."""

    def __init__(self) -> None:
        self.counters: Counter[str] = Counter()
        self._origin = now()
        self._rows: deque[_Row] = deque(maxlen=TRACE_LENGTH)
        self._answers: dict[bytes, _Row] = {}
        # A private reply may come late, so all that arrives until then is hidden too.
        self._hide_until = 0.0

    @property
    def last_received(self) -> bytes:
        """The bytes that have come since the last request."""
        return self._rows[-1].received

    def sent(self, request: Request) -> None:
        """Open a row."""
        self.counters["sent"] += 1
        moment = now()
        hidden = request.private or moment < self._hide_until
        self._rows.append(_Row(moment, request, hidden, None))

    def received(self, data: bytes) -> None:
        """Add bytes to the open row, or record them as unasked."""
        moment = now()
        row = self._rows[-1] if self._rows else None
        if row is None or (row.outcome and moment > (row.heard_at or 0) + _TRAILING):
            self.counters["unasked"] += 1
            # A bridge may hand the reply to an earlier connection's request to this.
            hidden = row is None or moment < self._hide_until
            row = _Row(moment, None, hidden, "unasked")
            self._rows.append(row)
        limit = BUFFER_LIMIT if row.request and row.request.long_reply else ROW_LIMIT
        row.received = (row.received + data)[:limit]
        row.heard_at = moment

    def finished(self, outcome: str, *, certain: bool) -> None:
        """Close the row; `certain` says that its own reply has come."""
        row = self._rows[-1]
        row.outcome = outcome
        self.counters[outcome] += 1
        request = row.request
        assert request is not None
        if request.private:
            end = now() + DOUBLED if certain else row.at + request.timeout + LATE
            self._hide_until = max(self._hide_until, end)
        if request.reads and (request.body not in self._answers or not row.hidden):
            self._answers[request.body] = row
        if _LOGGER.isEnabledFor(logging.DEBUG):
            _LOGGER.debug("%s", row.export(self._origin))

    def export(self) -> dict[str, list[Row]]:
        """Return the rows as the emulator's replay reads them."""
        return {
            "trace": [row.export(self._origin) for row in self._rows],
            "answers": [row.export(self._origin) for row in self._answers.values()],
        }
