"""Build ADCP requests: `input "hdmi1"`, `contrast 50` or `input ?`."""

from dataclasses import replace
from enum import Enum
import re

from ..toolkit.raw import raw_request
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Kind, Request
from ..vocabulary.notation import Notation

# A reply may take 1 s.
TIMEOUT = 3.0

# Case matters to the unit, so a word is kept as it is.
WORD = Notation(r"([a-z0-9][a-z0-9_.+-]{0,31})", str, "{}", "hdmi2")

_TYPED = re.compile(r"([A-Za-z0-9_]+)((?: *\?| )[ -~]*)?")
_TYPOGRAPHIC_QUOTES = str.maketrans("“”„", '"""')


class Shape(Enum):
    """What a value begins with, which is a reply's only hint at its request."""

    TEXT = frozenset(b'"')
    NUMBER = frozenset(b"-0123456789")
    LIST = frozenset(b"[")
    WORDS = frozenset(b'["')  # a list, or one word by itself
    OBJECT = frozenset(b"{")


def _request(line: str, kind: Kind) -> Request:
    return Request(line.encode("ascii"), kind, TIMEOUT)


def _quoted(word: str) -> str:
    """Quote a word. Anything else could end the line and begin another command."""
    if WORD.parse(word) != word:
        raise InvalidInputError("not_a_word")
    return f'"{word}"'


def read(
    command: str,
    shape: Shape,
    *,
    any_time: bool = False,
    private: bool = False,
) -> Request:
    """Build a read. `any_time` marks one that is answered during warm-up too."""
    line = f"{command} ?".encode("ascii")
    return Request(
        line, Kind.READ, TIMEOUT, leads=shape.value, any_time=any_time, private=private
    )


def is_read_of(prepared: Request, known: Request) -> bool:
    """Whether the request that has gone out is this read."""
    return prepared.reads and prepared.body.rstrip() == known.body


def info(command: str) -> Request:
    """Build the question of what a command takes."""
    request = read(command, Shape.OBJECT, any_time=True)
    return replace(request, body=request.body + b" --info", long_reply=True)


def select(command: str, word: str) -> Request:
    """Build the write of a word."""
    return _request(f"{command} {_quoted(word)}", Kind.WRITE)


def adjust(command: str, number: int) -> Request:
    """Build the write of a number."""
    return _request(f"{command} {number:d}", Kind.WRITE)


def once(line: str) -> Request:
    """Build a command that must not be repeated: a step, key, action or reset."""
    return _request(line, Kind.ONCE)


def raw(typed: str) -> Request:
    """Accept one command, as `input ?` or `input "hdmi1"`."""
    if not (match := _TYPED.fullmatch(typed.translate(_TYPOGRAPHIC_QUOTES).strip())):
        raise InvalidInputError("raw_not_sony_command")
    line = f"{match[1].lower()} {(match[2] or '').strip()}".rstrip()
    return raw_request(line.encode("ascii"))
