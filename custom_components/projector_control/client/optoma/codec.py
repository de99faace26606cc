"""Optoma lines: `~<id><command> <value>` out; `P`, `F`, `Ok…` and `INFO…` back."""

from dataclasses import dataclass, replace
import re
from typing import Literal, override

from ..toolkit.lines import LineCodec
from ..toolkit.raw import raw_request
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import (
    ACCEPTED,
    BUFFER_LIMIT,
    QUIET,
    REFUSED,
    Addressing,
    Kind,
    Message,
    Outcome,
    Reply,
    Request,
    wrapped,
)
from .notices import NOTICES
from .pin import PinGuard
from .projector_id import ProjectorId

_TIMEOUT = 3.0

# Telnet negotiation, terminal colour codes, and the console's prompt.
_DECOR = re.compile(
    rb"\xff\xfa.*?\xff\xf0|\xff[\xfb-\xfe].|\x1b\[[0-9;]*[A-Za-z]|Optoma_PJ>", re.DOTALL
)
_INFO = re.compile(rb"INFO([0-9]{1,3})")
_OPEN_INFO = re.compile(rb"I(N(F(O[0-9]*)?)?)?\Z")
_ECHO = re.compile(rb"~[0-9]{4,5} .*", re.DOTALL)
_PADDING = b" \t\0"
_VALUE = re.compile(rb"O[Kk]([ -~]*)\Z")
# A lone letter at the end of the line, not the tail of a word.
_VERDICT = re.compile(rb"(?:\A|[^A-Za-z_])([PF])\Z")
_NUMBER = re.compile(rb"[+-]?[0-9]{1,9}(\.[0-9]+)?")


@dataclass(frozen=True, slots=True, eq=False)
class PinRequest(Request):
    """A command that is followed by the user's PIN, if there is one."""

    needs_pin: bool = False


def write(
    command: int,
    value: int | str,
    *,
    kind: Kind = Kind.WRITE,
    private: bool = False,
    pin: Literal["optional", "required"] | None = None,
) -> Request:
    """Build a command. The codec adds the projector ID, and the PIN if asked to."""
    body = f"{command:02} {value}".encode("ascii")
    if pin is None:
        return Request(body, kind, _TIMEOUT, private=private)
    needs_pin = pin == "required"
    return PinRequest(body, kind, _TIMEOUT, private=private, needs_pin=needs_pin)


def once(command: int, value: int | str) -> Request:
    """Build a command that must not be repeated: a step, key or reset."""
    return write(command, value, kind=Kind.ONCE)


def read(command: int, argument: int = 1, *, private: bool = False) -> Request:
    """Build a read."""
    return write(command, argument, kind=Kind.READ, private=private)


def raw(typed: str) -> Request:
    """Accept one command, as `124 1` or with the manual's `~00` or `~XX` before it."""
    match = re.fullmatch(
        r"(?:~(?:[0-9]{2}|XX|xx))?([0-9]{2,3}) +([ -~]+)", typed.strip()
    )
    # A tilde may introduce a PIN or a name, but not `~0000 1`, a second command.
    if match is None or re.search(r"~([0-9]{2}|XX|xx)[0-9]{2,3} ", match[2]):
        raise InvalidInputError("raw_not_one_command")
    if re.fullmatch(r"0?87 0*3", f"{match[1]} {match[2]}"):
        raise InvalidInputError("raw_hazard")  # it crashes the control service
    return raw_request(f"{match[1]} {match[2]}".encode("ascii"))


def number(data: bytes) -> int | float:
    """Parse `03`, `+01` or `32.5`."""
    if (match := _NUMBER.fullmatch(data)) is None:
        raise ValueError("the reply is not a number")
    return float(data) if match[1] else int(data)


def text(data: bytes) -> str:
    """Parse free text."""
    if not data:
        raise ValueError("the reply holds no value")
    return data.decode("ascii")


class OptomaCodec(LineCodec):
    """Reads lines, whatever a console puts around them."""

    # Some units send a stray F before a value, which can take 0.9 s.
    afterthought = 0.95

    def __init__(self, addressing: Addressing) -> None:
        super().__init__(addressing)
        self.guard = self._pins = PinGuard()
        self._echo = b""
        self._id = ProjectorId(addressing.projector_id)

    @property
    @override
    def addressing(self) -> Addressing:
        return replace(self._addressing, projector_id=self._id.likeliest)

    @property
    @override
    def quiet_time(self) -> float:
        # "INFO1" may be whole, or the first half of "INFO12".
        may_go_on = self._kind is Kind.RAW or _OPEN_INFO.search(self._buffer)
        return QUIET if self._needs_no_end and not may_go_on else super().quiet_time

    @property
    def _kind(self) -> Kind | None:
        return self._request.kind if self._request else None

    @property
    def _needs_no_end(self) -> bool:
        """Whether only verdicts and INFO messages are pending, as older units send."""
        return _without_info(self._plain(bytes(self._buffer))) in (b"", b"P", b"F")

    @override
    def prepare(self, request: Request) -> Request:
        # A raw command goes as it was typed.
        if isinstance(request, PinRequest) and request.kind is not Kind.RAW:
            request = self._with_pin(request)
        return wrapped(request, b"~%02d" % self._id.to_try, b"\r")

    def _with_pin(self, request: PinRequest) -> Request:
        if not (pin := self._addressing.pin):
            if request.needs_pin:
                raise InvalidInputError("pin_required")
            return request
        # Three wrong PINs shut the unit down, so one is never repeated.
        body = request.body + b" ~" + pin.encode("ascii")
        return replace(request, body=body, kind=Kind.ONCE, private=True, guarded=True)

    @override
    def expect(self, request: Request) -> None:
        # An INFO message that is half here must not be lost, nor end as an "F".
        unread = _VALUE.sub(b" ", _ECHO.sub(b" ", self._buffer))
        cut = match.start() if (match := _OPEN_INFO.search(unread)) else len(unread)
        whole = b"".join(info[0] + b" " for info in _INFO.finditer(unread[:cut]))
        super().expect(request)
        self._buffer[:] = (whole + unread[cut:])[-BUFFER_LIMIT:]
        self._echo = request.body.strip()
        self._id.sending(request.body)
        self._pins.sending(request)

    @override
    def idle(self) -> list[Message]:
        if self._needs_no_end:
            return self._take_unended(bytes(self._buffer))
        return super().idle()

    @override
    def _with_end(self, rest: bytes) -> bytes | None:
        value = _VALUE.search(self._plain(rest))
        return rest if value and value[1] else None

    def _plain(self, line: bytes) -> bytes:
        # The echo goes first: it may hold the user's text, such as "Plan P".
        line = line.replace(self._echo, b"")
        return _DECOR.sub(b" ", line).strip(_PADDING)

    @override
    def _decode(self, line: bytes) -> list[Message]:
        """Return a line's INFO messages, and then its reply."""
        line, earlier_echo = _ECHO.subn(b"", self._plain(line))
        value = _VALUE.search(line)
        codes = map(int, _INFO.findall(line[: value.start()] if value else line))
        messages: list[Message] = [NOTICES[code] for code in codes if code in NOTICES]
        if earlier_echo:
            return messages
        if value:
            reply = Reply(Outcome.VALUE, value[1].strip())
        elif verdict := _VERDICT.search(_without_info(line)):
            # Some units answer a read that they lack with a bare P. If it is only a
            # stray one, the value still comes within the afterthought.
            accepted = verdict[1] == b"P" and self._kind is not Kind.READ
            reply = ACCEPTED if accepted else REFUSED
        else:
            return messages
        self._id.answered(reply)
        return [*messages, reply]


def _without_info(line: bytes) -> bytes:
    return _INFO.sub(b" ", line).strip(_PADDING)
