"""A BenQ's prompt, echo and replies, in all their forms."""

from collections.abc import Callable
import re
from typing import override

from ..core.framing import Framer
from ..core.line import Line
from ..core.messages import Code, Reply, Request
from ..core.unit import Unit
from .lines import CR, LF, LINE_TIMEOUT, Lines, Session
from .requests import parts
from .traits import BenQTraits, Marks, Refusal

_PROMPT = b">"
_LINE_END = CR + LF
_ZERO = b"\0"
_REFUSALS = {
    "illegal": "Illegal format",
    "unsupported": "Unsupported item",
    "block": "Block item",
}
_CASES: dict[str, Callable[[str], str]] = {
    "sentence": str.capitalize,
    "title": str.title,
    "upper": str.upper,
    "lower": str.lower,
}
_MARKS = {"both": "*{}#", "no_star": "{}#", "no_hash": "*{}", "none": "{}"}

_ANY_REFUSAL = re.compile(rb"illegal *format|(unsupported|block) *item", re.IGNORECASE)
_ECHOED_READ = re.compile(rb"[^\r\n#]*=\?#?")
_SEPARATORS = re.compile(rb"[\r\n#]")


def _values_in(received: bytes) -> list[bytes]:
    """Return the values in a reply to a read, whatever its form."""
    pieces = _SEPARATORS.split(_ECHOED_READ.sub(b"", received))
    values = (piece.rpartition(b"=")[2].strip(b">* \0").lower() for piece in pieces)
    return [value for value in values if value]


class Console(Unit[BenQTraits]):
    """The bytes that a BenQ sends."""

    @override
    def new_session(self, *, lan: bool) -> Session:
        return Session()

    @override
    def framer(self, line: Line) -> Framer:
        return Lines(line.session, self.traits)

    # Prompt and echo

    @override
    def echo(self, request: Request) -> bytes:
        if self._is_bare(request.line):
            return b""
        prompts = request.raw.startswith(CR) and self._prompts(request.line)
        text = request.raw.strip(_LINE_END) + CR
        return (_PROMPT if prompts else b"") + {
            "once": text,
            "none": b"",
            "doubled": text + _LINE_END + text,
            "damaged": text[:2] + text[3:],
        }[self.traits.echo]

    def _answer_lone_cr(self, line: Line) -> None:
        """Prompt, and give up if no line follows."""
        if not self._prompts(line):
            return
        heard = line.session.lines_heard

        def give_up() -> None:
            if line.session.lines_heard == heard:
                self.controller.send(line, _LINE_END + _ZERO)

        self.controller.send(line, _PROMPT + _ZERO)
        self.agenda.after(LINE_TIMEOUT, give_up)

    def _answer_junk(self, request: Request) -> None:
        """Turn a line down at once, so that a request behind it finds the unit free."""
        silent = self.power != "on" and self.traits.standby_reply == "silent"
        reply = Reply(b"" if silent else self._refuse("illegal"))
        self.dress(reply, request)
        self.controller.send(request.line, self.echo(request) + reply.data)

    def _prompts(self, line: Line) -> bool:
        prompt = self.traits.prompt
        return not self._is_bare(line) and (
            prompt == "always" or (prompt == "standby" and self.power == "off")
        )

    def _is_bare(self, line: Line) -> bool:
        return line.lan and self.traits.bare_lan

    # Replies

    @override
    def refusal(self) -> bytes:
        return self._refuse("block")

    @override
    def unknown(self) -> bytes:
        return self._refuse(self.traits.missing_reply)

    @override
    def empty(self, request: Request) -> bytes:
        return self._statement(request, "")

    @override
    def corrupt(self, data: bytes) -> bytes:
        # With no checksum, only bytes that are not text are sure to be noticed.
        damaged = bytearray(data)
        letters = [match.start() for match in re.finditer(rb"\w", data)] or [0]
        for position in (letters[0], letters[-1]):
            damaged[position] |= 0x80
        return bytes(damaged)

    @override
    def dress(self, reply: Reply, request: Request) -> None:
        # Replies are made with their line ends, so that a cut one loses them.
        if self._is_bare(request.line):
            reply.split = len(reply.data[: reply.split].translate(None, _LINE_END))
            reply.data = reply.data.translate(None, _LINE_END)
        came_in_standby = self.power == "off" or (
            request.kind == "power_on" and reply.accepted and self.power == "warming"
        )
        if came_in_standby and reply.delay is None:
            reply.delay = self.traits.standby_latency

    @override
    def _acceptance(self, request: Request) -> bytes:
        _, argument = parts(request.raw) or ("", None)
        return self._statement(request, argument and self._cased(argument))

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        return self._reading(request, self._cased(str(code)))

    def _reading(self, request: Request, value: str) -> bytes:
        value = f" {value}" if self.traits.padded else value
        if (request.key or "power") in self.traits.nameless:
            return self._line(value, self.traits.reply_marks)
        return self._statement(request, value)

    def _statement(self, request: Request, value: str | None) -> bytes:
        name = str(request.code)
        text = name.upper() if self.traits.reply_case == "upper" else name
        if value is not None:
            text += f"={value}\0" if self.traits.zero_bytes else f"={value}"
        return self._line(text, self.traits.reply_marks)

    def _refuse(self, refusal: Refusal) -> bytes:
        text = _CASES[self.traits.refusal_case](_REFUSALS[refusal])
        spaced = {"usual": text, "padded": f" {text} ", "joined": text.replace(" ", "")}
        return self._line(
            spaced[self.traits.refusal_spacing], self.traits.refusal_marks
        )

    def _cased(self, word: str) -> str:
        return word.lower() if self.traits.reply_case == "lower" else word.upper()

    def _line(self, text: str, marks: Marks) -> bytes:
        data = _LINE_END + _MARKS[marks].format(text).encode() + _LINE_END
        return data + _ZERO if self.traits.zero_bytes else data

    # Replay

    @override
    def prepare_replay(self) -> None:
        self.traits.prompt, self.traits.echo = "never", "none"
        self.traits.bare_lan = False

    @override
    def replay_names(self, request: Request) -> tuple[bytes, ...]:
        return (request.raw.strip().lower(),)

    @override
    def is_refusal(self, received: bytes) -> bool:
        if _ANY_REFUSAL.search(received):
            return True
        # A setting's read that was only echoed gave no value either. The power read
        # is left out, since a refusal of that would mean standby.
        echo = _ECHOED_READ.search(received)
        return bool(
            echo and b"pow=" not in echo[0].lower() and not _values_in(received)
        )

    @override
    def same_value(self, modelled: bytes, received: bytes) -> bool:
        return _values_in(modelled)[-1:] == _values_in(received)[-1:]
