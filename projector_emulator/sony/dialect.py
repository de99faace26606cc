"""The bytes of a Sony's replies, and what it says of its own commands."""

from abc import abstractmethod
import json
from typing import Any, override

from ..core.framing import Framer
from ..core.line import Line
from ..core.messages import Code, Request
from ..core.unit import Unit
from .lines import LineFramer, ended
from .tables import words_of
from .traits import SonyTraits

_NO_FAULT = {"errors": "no_err", "warnings": "no_warn"}
_TIMER = {
    "operation": "operating_hours",
    "light_src": "lamp_hours",
    "prev_light_src": "previous_lamp_hours",
}


def _json(value: object) -> bytes:
    return ended(json.dumps(value, separators=(",", ":")))


class SonyDialect(Unit[SonyTraits]):
    """Writes ADCP."""

    @property
    @abstractmethod
    def has_picture(self) -> bool:
        """Whether the unit is on, and has found the signal of its input."""

    @override
    def framer(self, line: Line) -> Framer:
        return LineFramer()

    @override
    def read(self, request: Request) -> bytes:
        key = str(request.key)
        value = self.menu.wire_value(key)
        if isinstance(value, bytes):
            return value + ended("")
        match key:
            case "errors" | "warnings":
                words = str(value).split() or [_NO_FAULT[key]]
                is_bare = self.traits.bare_values and key == "warnings"
                return _json(words[0] if is_bare else words)
            case "lamp_hours":
                return _json([{n: self.menu.shown(k)} for n, k in _TIMER.items()])
            case "firmware":
                return _json([{"main": value}])
            case "temperature":
                return _json([{"intake_air": value}])
            case "source_resolution" if not self.has_picture:
                return ended("ok") if self.traits.bare_values else _json("Invalid")
        return _json(value)

    @override
    def refusal(self) -> bytes:
        return ended("err_inactive")

    @override
    def unknown(self) -> bytes:
        return ended("err_cmd")

    @override
    def empty(self, request: Request) -> bytes:
        return _json("")

    @override
    def corrupt(self, data: bytes) -> bytes:
        # With no checksum, only a byte outside ASCII shows the damage.
        damaged = bytearray(data)
        damaged[len(data.rstrip(b"\r\n")) // 2] |= 0x80
        return bytes(damaged)

    @override
    def _acceptance(self, request: Request) -> bytes:
        return ended("ok")

    @override
    def _power_value(self, request: Request, code: Code) -> bytes:
        return _json(code)

    # Self-description

    def _info(self, command: str) -> bytes:
        """Return all that the firmware knows of a command."""
        key = self.table.reads.get((command, None))
        span = self._span(command, set())
        if isinstance(span, dict):
            kind = "menu_num"
        elif span:
            kind = "menu_sel" if key else "sys_sel"
        else:
            kind = "sys_stat" if key or command == "power_status" else "menu_exec"
        info: dict[str, Any] = {"type": kind, "version": "1.0"}
        return _json(info | {"range": span} if span else info)

    def _range(self, command: str, key: str) -> bytes | None:
        """Return what a setting takes now; None for one that can only be read."""
        if key in self.table.readings:
            return None
        traits = self.traits
        hidden = {
            *traits.missing_options.get(key, ()),
            *traits.unsuitable_options.get(key, ()),
        }
        return _json(self._span(command, hidden))

    def _span(self, command: str, hidden: set[str]) -> dict[str, int] | list[str]:
        key = self.table.setters.get(command, "")
        if limits := self.menu.limits(key):
            step = self.table.multiples.get(key, 1)
            span = {"min": limits[0], "max": limits[1]}
            return span if step == 1 else span | {"step": step}
        words = words_of(self.table, command)
        return [word for word, meaning in words.items() if meaning.value not in hidden]
