"""What must hold in every history. Each check yields what it suspects."""

# ruff: noqa: D401 (a docstring here states a rule)

from dataclasses import dataclass
from math import inf

from tests.rig import CHANGING_KINDS

from .excuses import EXCUSES
from .play import LONGEST_CALL
from .record import LIT, UNLOADED, Span

# From a write to its arrival, which on loopback is a few turns of the event loop.
_IN_FLIGHT = 0.01
# How long a client may take to find a line sound again.
_RECOVERY = 30


@dataclass(frozen=True)
class Finding:
    kind: str  # which also says what can excuse it
    detail: str  # the same for findings that are likely to have one cause
    time: float
    subject: object = None  # the call, request or harm

    def __str__(self):
        return f"{self.kind}: {self.detail}"


def judge(record):
    """Return the findings, and the names of the excuses that dismissed others."""
    findings, excused = [], []
    for check in _CHECKS:
        for finding in check(record):
            excuses = EXCUSES.get(finding.kind, ())
            if excuse := next((e for e in excuses if e(record, finding.subject)), None):
                excused.append(f"{finding.kind}: {excuse.__name__}")
            else:
                findings.append(finding)
    return sorted(findings, key=lambda finding: finding.time), excused


def _successes(record):
    """A call that succeeded took effect."""
    for call in record.calls:
        if call.outcome != "ok" or call.is_read or _took_effect(record, call):
            continue
        overlap = " over an older call" if record.rivals(call) else ""
        power = record.at("power", call.end).value
        detail = f"{call.name}{overlap}, and the unit is {power}"
        yield Finding("false success", detail, call.end, call)


def _took_effect(record, call):
    truth = record.at(call.key, call.end).value
    if call.key == "power":
        return (truth in LIT) == call.value
    if not call.is_step:
        return record.is_value(call.key, call.value, truth)
    return truth in _after_step(record, call)


def _after_step(record, call):
    """Return the levels at which a step may leave the volume."""
    low, high = record.unit.menu.limits("volume")
    rivals = record.rivals(call)
    first = min(other.start for other in (call, *rivals))
    # Beside another call, it starts from wherever that one got, or was going.
    starts = {truth.value for truth in record.during("volume", first, call.end)}
    if not rivals:
        starts = {record.at("volume", call.start).value}
    elif len(starts) > 1:
        starts.discard(record.at("volume", call.end).value)
    for other in rivals:
        if not other.is_step:
            levels = range(low, high + 1)
            starts |= {n for n in levels if record.is_value("volume", other.value, n)}
        elif other.value != call.value:
            starts |= {start + other.value for start in starts}
    return {min(max(start + call.value, low), high) for start in starts}


def _overlaps(record):
    """An older call does not undo what a newer one has done. Two steps both count."""
    for call in record.calls:
        if call.outcome != "ok" or call.is_read:
            continue
        later = record.calls[record.calls.index(call) + 1 :]
        until = min((c.start for c in later if c.key == call.key), default=inf)
        for older in record.rivals(call):
            if older in later or (older.is_step and call.is_step):
                continue
            start, end = call.end + _IN_FLIGHT, min(older.end, until - _IN_FLIGHT)
            same = older.name == call.name and older.value == call.value
            if not same and record.changed_by(["command"], call.key, start, end):
                detail = f"{call.name} by an older {older.name}"
                yield Finding("overruled", detail, end, call)


def _late_arrivals(record):
    """Whatever changes the projector belongs to a call that has not ended."""

    def is_wanted(time, fits):
        return any(
            call.start <= time <= call.end + _IN_FLIGHT and not call.is_read
            for call in filter(fits, record.calls)
        )

    for request in record.unit.log:
        if request.kind in CHANGING_KINDS and not is_wanted(
            request.time, lambda call, request=request: _asks_for(call, request)
        ):
            detail = f"{request.kind} {request.key or ''}".strip()
            yield Finding("sent for no call", detail, request.time, request)
    for time in record.wakings:
        if not is_wanted(time, lambda call: call.name == "turn_on"):
            yield Finding("woken for no call", record.history.waker, time)


def _asks_for(call, request):
    if request.kind in ("power_on", "power_off"):
        return call.name == request.kind.replace("power", "turn")
    if request.kind == "key":
        return str(request.value).startswith(call.key)
    return call.key == request.key and (
        call.key != "source" or call.value == request.value
    )


def _harms(record):
    """No hazard occurs, and nothing but power goes to a unit that is not on."""
    for harm in record.harms:
        what = f"{harm.request.kind} " if harm.request else ""
        text = harm.text.partition(",")[0]
        yield Finding(harm.kind, what + text, harm.time, harm)


def _endings(record):
    """Every call ends in time, and fails only with a translated error and a reason."""
    for call in record.calls:
        if call.end - call.start > LONGEST_CALL:
            yield Finding("endless call", call.name, call.start, call)
        elif call.outcome == "crashed":
            yield Finding("untranslated error", str(call.detail), call.end, call)
        elif call.outcome == "failed":
            detail = f"{call.name} with {call.detail}"
            yield Finding("needless failure", detail, call.end, call)


def _readings(record):
    """No value comes from another read's reply, or from nowhere."""
    for time, key, value in record.shown:
        if key not in record.learned.readable or value is None:
            continue
        truths = record.during(key, 0, time)
        if not any(record.is_value(key, value, truth.value) for truth in truths):
            yield Finding("invented value", key, time, (time, key, value))
    lag = record.unit.traits.read_back_delay
    for call in record.calls:
        if call.is_read and call.outcome == "ok":
            truths = record.during(call.key, call.start - lag, call.end)
            if all(call.detail != truth.value for truth in truths):
                yield Finding("wrong reading", call.key, call.end, call)


def _states(record):
    """What is shown is true once all is quiet, and a sound line is never lost."""
    for key, text in record.untrue.items():
        detail = f"{key} {text}" if key in ("power", "player") else key
        yield Finding("untrue at rest", detail, record.end)
    recovery = _RECOVERY + 3 * record.history.options["poll_interval"]
    for time, key, value in record.shown:
        if (
            (key, value) == ("player", "unavailable")
            and time < record.end
            and not record.troubled(time - recovery, time)
            and not record.troubled(time, time, UNLOADED)
        ):
            power = record.at("power", time).value
            yield Finding("needlessly unavailable", power, time, Span(time, time))


def _remains(record):
    """No error is logged, and nothing outlives the entry."""
    for time, text in record.errors:
        yield Finding("logged error", text.splitlines()[-1][:80], time)
    for text in record.leftovers:
        yield Finding("left over", text, record.end)


_CHECKS = (
    _successes,
    _overlaps,
    _late_arrivals,
    _harms,
    _endings,
    _readings,
    _states,
    _remains,
)
