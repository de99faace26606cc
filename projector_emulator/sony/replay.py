"""Reading what was recorded of a Sony."""

import json
import re
from typing import Any, override

from ..core.line import Line
from ..core.messages import Request
from .commands import LEVELS
from .connections import Connections
from .lines import Session
from .tables import SELECTIONS, add_level, add_selection, key_of, words_of

_LOGIN_LINE = re.compile(rb"(?m)^(NOKEY|[0-9a-f]{8}|OK|err_auth)\r\n")
_REFUSAL = re.compile(rb"(?m)^err_\w+\r\n")
_PLAIN_WORD = re.compile(r"[\w.+-]+", re.ASCII)
_WIDEST_RANGE = 10_000
# The power states that the model does not tell apart.
_POWER_ALIASES = {
    "cooling2": "cooling1",
    "saving_cooling1": "cooling1",
    "saving_cooling2": "cooling1",
    "saving_standby": "standby",
    "update": "standby",
}


def _value(received: bytes) -> Any:
    try:
        return json.loads(received)
    except RecursionError, ValueError:
        return None


def _meaning(received: bytes) -> Any:
    value = _value(received)
    return _POWER_ALIASES.get(value, value) if isinstance(value, str) else value


class SonyReplay(Connections):
    """The part of a Sony that plays a recording back.

    A download does not say which model it is of, so the table follows what the
    recorded unit said of itself.
    """

    @override
    def prepare_replay(self) -> None:
        traits = self.traits
        traits.startup_after = traits.cooling1_after = traits.signal_delay = 0.0
        traits.only_described, traits.inactive = set(), set()
        traits.sleeps_after = float("inf")

    @override
    def replay_line(self) -> Line:
        return Line(lan=True, session=Session())

    @override
    def recorded_reply(self, request: Request, received: bytes) -> bytes | None:
        received = self.recorded_notice(received)
        if request.kind == "read":
            self._learn(request, _value(received))
        return received or None

    @override
    def recorded_notice(self, received: bytes) -> bytes:
        return _LOGIN_LINE.sub(b"", received)

    @override
    def is_refusal(self, received: bytes) -> bool:
        return bool(_REFUSAL.search(received))

    @override
    def same_value(self, modelled: bytes, received: bytes) -> bool:
        meaning = _meaning(modelled)
        return meaning is not None and meaning == _meaning(received)

    def _learn(self, request: Request, value: Any) -> None:
        command, table = str(request.code), self.table
        described = request.key == "info" and isinstance(value, dict)
        span = value.get("range") if described else None
        if command.partition(" ")[0] in SELECTIONS:
            if isinstance(span, list):
                self._learn_words(command, span)
            elif isinstance(value, str) and value not in words_of(table, command):
                self._learn_words(command, [*words_of(table, command), value])
        elif command in LEVELS:
            key, _, low, high = LEVELS[command]
            if isinstance(span, dict):
                self._learn_range(command, span.get("min"), span.get("max"))
            elif isinstance(value, int) and key not in table.ranges:
                self._learn_range(command, low, high)

    def _learn_words(self, command: str, listed: list[Any]) -> None:
        words = [w for w in listed if isinstance(w, str) and _PLAIN_WORD.fullmatch(w)]
        if words and (key := key_of(command)):
            self.table.drop(key)
            add_selection(self.table, command, words)
            self.settings[key] = self.table.defaults[key]

    def _learn_range(self, command: str, low: Any, high: Any) -> None:
        whole = isinstance(low, int) and isinstance(high, int)
        if whole and 0 <= high - low <= _WIDEST_RANGE:
            add_level(self.table, command, low, high)
            self.settings[LEVELS[command][0]] = (low + high) // 2
