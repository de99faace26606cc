"""Find the answer among a BenQ's lines. Prompt and echo may or may not precede it."""

from dataclasses import dataclass
import re
from typing import override

from ..toolkit.lines import LineCodec
from ..vocabulary.messages import (
    QUIET,
    UNREADABLE,
    Addressing,
    Kind,
    Message,
    Outcome,
    Reply,
    Request,
)
from .forms import Forms
from .lines import Line, plain

# An echo that has lost its `?`, and the answers to a step.
_NO_VALUES = ("", "+", "-")


@dataclass
class _Exchange:
    """A request, and what has come back so far."""

    request: Request
    sent: Line
    echoes: int = 0
    answered: bool = False


class BenQCodec(LineCodec):
    """Reads lines, and learns from each read how this unit echoes.

    A write is answered with its own text. That differs from the echo by its upper
    case or, on units that answer in lower case, only by coming after it.
    """

    line_end = re.compile(rb"(?<=#)|[\r\n]")  # the `#` stays with its line

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self._exchange: _Exchange | None = None
        # An earlier request whose lines may yet come, ahead of the present one's.
        self._overdue: Line | None = None
        self._usual_echoes = 1
        self._answers_in_upper_case = False
        self._forms = Forms()

    @property
    @override
    def quiet_time(self) -> float:
        return QUIET if self._needs_no_end else super().quiet_time

    @property
    def _needs_no_end(self) -> bool:
        """Whether a refusal is pending, whose words show that it is whole."""
        line = Line.parse(bytes(self._buffer))
        return bool(line and line.refusal)

    @override
    def expect(self, request: Request) -> None:
        sent = Line.parse(request.body.removesuffix(b"#\r"))
        assert sent is not None
        last, self._exchange = self._exchange, _Exchange(request, sent)
        unfinished = last and (not last.answered or plain(bytes(self._buffer)))
        self._overdue = last.sent if last and unfinished else None
        super().expect(request)

    @override
    def idle(self) -> list[Message]:
        return self.feed(b"#") if self._needs_no_end else super().idle()

    @override
    def _with_end(self, rest: bytes) -> bytes | None:
        # With neither a name nor an end, it could be any piece of a line.
        line = Line.parse(rest)
        if not (line and line.name and line.is_upper_case):
            return None
        is_cut = line.value in ("", "O", "OF")  # of ON or OFF
        return None if is_cut else rest + b"#"

    @override
    def _decode(self, line: bytes) -> list[Message]:
        exchange, parsed = self._exchange, Line.parse(line)
        if exchange is None or parsed is None:  # a BenQ says nothing unasked
            return []
        reply = self._reply(exchange, parsed)
        return [reply] if reply else []

    def _reply(self, exchange: _Exchange, line: Line) -> Reply | None:
        reads = exchange.request.reads or exchange.sent.is_query
        answer = self._answer_to_read if reads else self._answer_to_write
        reply = line.refusal or answer(exchange, line)
        if reply is None or not exchange.request.fits(reply):
            return reply
        if reply.outcome is Outcome.VALUE and self._may_be_cut(exchange.request, line):
            return None
        if reads and not exchange.answered and self._overdue is None:
            self._usual_echoes = exchange.echoes
        exchange.answered = True
        return reply

    def _may_be_cut(self, request: Request, line: Line) -> bool:
        self._forms.learn(line)
        # The words for power show that they are whole, and a raw reply is not judged.
        return request.kind is Kind.READ and not self._forms.believes(request.tag, line)

    def _answer_to_read(self, exchange: _Exchange, line: Line) -> Reply | None:
        if line.is_query or line == exchange.sent:
            exchange.echoes += 1
            if line == exchange.sent:
                self._overdue = None  # lines come in order, so the earlier ones are in
            return None
        if line.name is None:
            return self._nameless_value(exchange, line)
        late_echo = line == self._overdue and self._usual_echoes
        if late_echo or line.value in _NO_VALUES:
            return None
        if line.tag == exchange.request.tag:
            self._answers_in_upper_case = line.name.isupper()
        elif exchange.request.kind is Kind.RAW:
            return None
        return Reply(Outcome.VALUE, line.value.encode(), line.tag)

    def _nameless_value(self, exchange: _Exchange, line: Line) -> Reply | None:
        """Take a lone word for the value, unless it can be something else."""
        if self._overdue not in (None, exchange.sent):
            self._overdue, exchange.answered = None, True
            return None
        word = line.value.lower()
        # The start of the request's name, as echo or as answer, is a cut line.
        is_cut = line.is_broken_refusal or (
            word in exchange.sent.text and len(word) > 2
        )
        # Detection asks for the power state, and must not take noise for a BenQ.
        asks_power = exchange.request.kind is Kind.POWER_QUERY
        if is_cut or (asks_power and word not in ("on", "off")):
            return None
        return Reply(Outcome.VALUE, line.value.encode(), exchange.request.tag)

    def _answer_to_write(self, exchange: _Exchange, line: Line) -> Reply | None:
        tag = exchange.request.tag
        if line.text.lower() != exchange.sent.text.lower():
            # This is a late value or a damaged echo, unless the user typed the request.
            if line.tag == tag and line.is_upper_case:
                return Reply(Outcome.VALUE, line.value.encode(), tag)
            return UNREADABLE if line.is_remark and self._overdue is None else None
        if not line.is_upper_case:
            exchange.echoes += 1
            least = 1 if self._answers_in_upper_case else 0
            if exchange.echoes <= max(self._usual_echoes, least):
                return None
        return Reply(Outcome.ACCEPTED, tag=tag)
