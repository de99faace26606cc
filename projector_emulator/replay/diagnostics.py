"""Reading the diagnostics file that Home Assistant lets a user download."""

from dataclasses import dataclass
import json
from pathlib import Path
from typing import Any

from ..core.traits import fits

FORMAT = 1
LARGEST_FILE = 20_000_000
_REDACTED = "**REDACTED**"
_HINT = "use Download diagnostics on the projector's page in Home Assistant"


class ReplayError(ValueError):
    """The file cannot be played; the message says why."""


@dataclass(frozen=True, slots=True)
class Exchange:
    """One recorded request and its reply."""

    at: float
    # Empty for bytes that came unasked; None where redacted.
    sent: bytes | None
    # Empty for silence; None where redacted.
    received: bytes | None
    seconds: float | None


@dataclass(frozen=True, slots=True)
class Diagnostics:
    """The parts of a download that describe the projector."""

    brand: str
    model: str
    baudrate: int | None
    trace: list[Exchange]
    answers: list[Exchange]


def read_diagnostics(path: Path) -> Diagnostics:
    """Read and check a download."""
    document = _parse(path)
    data = document.get("data") if isinstance(document, dict) else None
    if not isinstance(data, dict) or "format" not in data:
        raise ReplayError(f"this is not Projector Control's diagnostics; {_HINT}")
    if data["format"] != FORMAT:
        raise ReplayError(
            f"its format is {data['format']!r}, and this emulator reads format {FORMAT}"
        )
    brand, model = (_find(data, "profile", name) for name in ("protocol", "model"))
    if not isinstance(brand, str) or not isinstance(model, str):
        raise ReplayError("its profile does not name a protocol and a model")
    baudrate = _find(data, "entry", "data", "baudrate")
    if not fits(baudrate, int | None):
        raise ReplayError(f"its baudrate is {baudrate!r}, not a whole number")
    trace, answers = (
        _rows(data.get("trace"), "trace"),
        _rows(data.get("answers", []), "answers"),
    )
    if not trace and not answers:
        raise ReplayError("it holds no exchanges")
    return Diagnostics(brand, model, baudrate, trace, answers)


def _parse(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise ReplayError(error.strerror or str(error)) from None
    if len(content) > LARGEST_FILE:
        raise ReplayError(f"it is far too large for diagnostics; {_HINT}")
    if content.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise ReplayError("it is compressed; unpack it first")
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        raise ReplayError(
            f"byte {error.start} is not {error.encoding.upper()}; save it as UTF-8"
        ) from None
    if not text.strip():
        raise ReplayError("it is empty")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise ReplayError(
            f"it is not JSON, or is cut short (line {error.lineno}, "
            f"column {error.colno}: {error.msg})"
        ) from None
    except RecursionError, ValueError:
        raise ReplayError(f"its JSON is beyond reading; {_HINT}") from None


def _find(data: Any, *names: str) -> Any:
    for name in names:
        data = data.get(name) if isinstance(data, dict) else None
    return data


def _rows(rows: Any, name: str) -> list[Exchange]:
    if not isinstance(rows, list):
        raise ReplayError(f'its "{name}" is missing or is not a list')
    return [_exchange(row, f"{name} row {n}") for n, row in enumerate(rows, 1)]


def _exchange(row: Any, where: str) -> Exchange:
    if not isinstance(row, dict) or not row.keys() >= {"sent", "received"}:
        raise ReplayError(f'{where} needs "sent" and "received"')
    at, ms = row.get("at", 0), row.get("ms")
    # Times may be counted back from the download, so they can be negative.
    if not isinstance(at, int | float) or not abs(at) < 1e12:
        raise ReplayError(f'{where}: "at" is {at!r}, not a number of seconds')
    if not fits(ms, float | None) or (ms or 0) > 1e12:
        raise ReplayError(f'{where}: "ms" is {ms!r}, not a number of milliseconds')
    sent, received = (
        _bytes(row[name], f'{where}: "{name}"') for name in ("sent", "received")
    )
    return Exchange(at, sent, received, None if ms is None else ms / 1000)


def _bytes(text: Any, where: str) -> bytes | None:
    if text == _REDACTED:
        return None
    try:
        return b"" if text is None else bytes.fromhex(text)
    except TypeError, ValueError:
        raise ReplayError(f"{where} is {text!r:.40}, not hex bytes") from None
