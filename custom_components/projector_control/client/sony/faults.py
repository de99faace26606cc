"""Faults, which a Sony spreads over three reads: errors, warnings and the filter."""

from contextlib import suppress
from dataclasses import replace

from ..vocabulary.messages import Message, Notice, Outcome, Reply, Request
from .requests import Shape, is_read_of, read
from .values import word, words

ERROR_READ = read("error", Shape.WORDS, any_time=True)
WARNING_READ = read("warning", Shape.WORDS, any_time=True)
FILTER_READ = read("filter_status", Shape.TEXT, any_time=True)

_OTHER_ERROR, _OTHER_WARNING = "other_error", "other_warning"
# It is about the signal, and so is announced but is no problem of the projector.
_BAD_SIGNAL = "signal_out_of_range"
_ERRORS = {
    "err_light_src": "light_source_fail",
    "err_temp": "over_temperature",
    "err_fan": "fan_lock",
    "err_cover": "cover_open",
    "err_wheel": "color_wheel_stop",
    "err_ballast_update": "ballast",
    **dict.fromkeys(("err_power", "err_power2"), "power_supply"),
    **{f"err_system{number}": "internal_error" for number in range(2, 6)},
}
_WARNINGS = {
    "warn_light_src_life": "light_source_hours_low",
    "warn_temp": "temperature_warning",
    **dict.fromkeys(("warn_signal_freq", "warn_signal_sel"), _BAD_SIGNAL),
}
_FILTER = {
    "normal": None,
    **dict.fromkeys(("clean", "cleanup_step1", "cleanup_step2"), "filter_warning"),
    "replace": "filter_error",
}

FAULTS = tuple(
    dict.fromkeys(
        (
            *(*_ERRORS.values(), _OTHER_ERROR),
            *(*_WARNINGS.values(), _OTHER_WARNING),
            *filter(None, _FILTER.values()),
        )
    )
)


def _listed(data: bytes, kind: str, other_kind: str) -> set[str]:
    """Return the words of one list, which a late reply of the other is not."""
    listed = set(words(data))
    if any(it.startswith((f"{other_kind}_", f"no_{other_kind}")) for it in listed):
        raise ValueError("the reply is the other list")
    return listed - {f"no_{kind}"}


def errors_in(data: bytes) -> set[str]:
    """Return the faults in a reply to `error ?`."""
    return {_ERRORS.get(it, _OTHER_ERROR) for it in _listed(data, "err", "warn")}


def _warnings(data: bytes) -> set[str]:
    return {_WARNINGS.get(it, _OTHER_WARNING) for it in _listed(data, "warn", "err")}


def warnings_in(data: bytes) -> set[str]:
    """Return the projector's own faults in a reply to `warning ?`."""
    return _warnings(data) - {_BAD_SIGNAL}


def filter_faults_in(data: bytes) -> set[str]:
    """Return the fault in a reply to `filter_status ?`, if it has one."""
    if (state := word(data)) not in _FILTER:
        raise ValueError("the reply is no state of a filter")
    return set(filter(None, [_FILTER[state]]))


class Faults:
    """Gathers the three replies. The errors are read last, and complete the list."""

    def __init__(self) -> None:
        self._errors: set[str] | None = None
        self._warnings: set[str] = set()
        self._filter: set[str] = set()
        self._bad_signal = False

    def messages(self, request: Request | None, data: bytes) -> list[Message]:
        """Return the reply to the open request, with what it says of faults."""
        reply = Reply(Outcome.VALUE, data)
        with suppress(ValueError):
            return [reply] if request is None else self._take(request, reply)
        return [reply]

    def _take(self, request: Request, reply: Reply) -> list[Message]:
        data, notices = reply.value, []
        if is_read_of(request, ERROR_READ):
            self._errors = errors_in(data)
        elif is_read_of(request, FILTER_READ):
            self._filter = filter_faults_in(data)
        elif is_read_of(request, WARNING_READ):
            self._warnings = warnings_in(data)
            was_bad, self._bad_signal = self._bad_signal, _BAD_SIGNAL in _warnings(data)
            if self._bad_signal and not was_bad:
                notices.append(Notice(fault=_BAD_SIGNAL, lasting=False))
        else:
            return [reply]
        if self._errors is not None:
            standing = self._errors | self._warnings | self._filter
            reply = replace(reply, faults=frozenset(standing))
        return [*notices, reply]
