"""Nothing reaches the projector that nobody asked for, or that can harm it."""

# ruff: noqa: D401 (a docstring here states a rule)

from collections import Counter

from tests.rig import CHANGING_KINDS

from ..record import INSTANT, TRANSITIONS, Finding

# A power-off that was acknowledged in vain may be repeated once, within this time.
_SECOND_OFF = 30
# What a unit may be asked in standby, to see that it is the entry's own.
_MARKS = ("serial_number", "mac_address", "pjlink_class")
_ANY_TIME = (("epson", "junk"), ("pjlink", "manufacturer"))
# A watcher cannot miss a unit that is on for this long.
_SHORTEST_RUN = 10
# How often a unit that is slower than its safety wait may be tried.
_MOST_TRIES = 30


def _late_arrivals(record, _):
    """Whatever changes the projector belongs to a call that has not ended."""

    def running(time):
        return [
            call
            for call in record.calls
            if call.start <= time <= call.end + INSTANT and not call.is_read
        ]

    for request in record.requests(0, record.end, *CHANGING_KINDS):
        is_wanted = any(_asks_for(call, request) for call in running(request.time))
        if not is_wanted and not _is_second_off(record, request):
            detail = f"{request.kind} {request.key or ''}".strip()
            yield Finding("sent for no call", detail, request.time, request)
    for time in record.wakings:
        if not any(call.name == "turn_on" for call in running(time)):
            yield Finding("woken for no call", record.history.waker, time)


def _asks_for(call, request):
    if request.kind in ("power_on", "power_off"):
        return call.name == request.kind.replace("power", "turn")
    if request.kind == "key":
        return str(request.value).startswith(call.key)
    if {call.key, request.key} == {"mute", "blank"}:  # PJLink has one command for both
        return request.raw.upper().find(b"AVMT") > 0
    return call.key == request.key and (
        call.key != "source" or call.value == request.value
    )


def _is_second_off(record, request):
    calls = [c for c in record.calls if c.key == "power" and c.start < request.time]
    return (
        calls
        and (calls[-1].name, calls[-1].outcome) == ("turn_off", "ok")
        and record.requests(calls[-1].end, request.time, "power_off") == [request]
        and request.time < calls[-1].end + _SECOND_OFF
    )


def _harms(record, _):
    """No hazard occurs, and a unit that is not on is asked only for its power."""
    for harm in record.harms:
        right_if = _harmless_in(record, harm)
        if harm.kind == "not on" and harm.request.power in right_if:
            continue
        what = f"{harm.request.kind} " if harm.request else ""
        detail = what + harm.text.partition(",")[0]
        yield Finding(harm.kind, detail, harm.time, harm, frozenset(right_if))


def _harmless_in(record, harm):
    """Return the power states in which the same act would have been right."""
    model, request = record.history.model, harm.request
    if harm.kind in ("socket cut", "toggled off"):
        return {"off"}
    words = (*TRANSITIONS, "warm-up", "in standby", "shut-down", "was off")
    if not any(word in harm.text for word in words):
        return set()
    if request is None or request.kind in ("power_query", "handshake"):
        return {"on", "off"}
    # An Epson's link is opened with a lone CR, and PJLink's power codes go by maker.
    if (model.brand, request.key or request.kind) in _ANY_TIME:
        return {"on", "off", *TRANSITIONS}
    if request.kind == "power_on":
        return {"off"}
    in_standby = request.key in model.facts.standby_reads or (
        request.key in _MARKS and model.brand in ("epson", "pjlink", "sony")
    )
    return {"on", "off"} if request.kind == "read" and in_standby else {"on"}


def _pestering(record, evidence):
    """A unit that can be harmed in a transition is not tried again and again."""
    hazards = [
        (record.power.at(it.time), it) for it in record.harms if it.kind == "hazard"
    ]
    tries = Counter(
        truth for truth, it in hazards if evidence.is_evident(truth, it.time)
    )
    for truth, count in tries.items():
        if count > _MOST_TRIES:
            yield Finding("pestered", f"while {truth.value}", truth.start)


def _socket(record, _):
    """The socket is cut only after its minutes of standby, all of them watched."""
    for truth in record.truths["socket"][1:]:
        if truth.value or truth.cause != "socket":
            continue
        start = truth.start - 60 * record.history.options["socket_off_after"] + 5
        runs = [
            it for it in record.power.during(start, truth.start) if it.value == "on"
        ]
        was_used = any(it.end - max(it.start, start) > _SHORTEST_RUN for it in runs)
        if was_used or record.is_unloaded(start, truth.start):
            yield Finding("socket cut early", "", truth.start)


CHECKS = (_late_arrivals, _harms, _pestering, _socket)
