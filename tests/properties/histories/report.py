"""A history in words."""

from bisect import bisect_left

from .units import SETTINGS, SIGNAL_READS

_WATCHED = (*SETTINGS, *SIGNAL_READS, "errors", "warnings", "power_status")
# How far the timeline goes on after the last finding.
_AFTERWARDS = 5


def describe(record, findings):
    """Return the set-up, the steps, the findings and the timeline."""
    history = record.history
    rows = [
        *_events(record),
        *_shown(record),
        *((finding.time, f"!!! {finding}") for finding in findings),
    ]
    rows += _folded(_exchanges(record), sorted(time for time, _ in rows))
    end = min(record.end, findings[-1].time + _AFTERWARDS) if findings else record.end
    return "\n".join(
        (
            f"Seed {history.seed}: {history.model} on {history.link}, {history.power}, "
            f"waker {history.waker}, stores {history.stores}"
            + ", no polling" * (not history.polls)
            + ", no triggers" * (not history.has_triggers),
            f"  traits {history.traits}, options {history.options}",
            *(f"  - {step}" for step in history.steps),
            *dict.fromkeys(f"  !!! {finding}" for finding in findings),
            *(
                f"{time - record.start:8.2f} {text}"
                for time, text in sorted(rows, key=lambda row: row[0])
                if time <= end
            ),
        )
    )


def _events(record):
    yield from record.notes
    for call in record.calls:
        detail = "" if call.detail is None else f" {call.detail}"
        yield call.start, f"call {call}"
        yield call.end, f"ends {call}: {call.outcome}{detail}"
    for key, truths in record.truths.items():
        for truth in truths[key != "power" :]:
            if key != "power" and truth.cause in ("time", ""):
                continue
            yield truth.start, f"TRUE {key} {truth.value} (by {truth.cause})"
    for time in record.wakings:
        yield time, "the waker is used"
    for name, times in record.fired.items():
        yield from ((time, f"FIRES {name}") for time in times)


def _shown(record):
    shown = {}
    for key, timeline in record.shown.items():
        for it in timeline if key != "remote" else ():
            if it.value is not None:
                text = f"{key}={it.value}"
                shown.setdefault(round(it.start, 2), []).append((it.start, text))
    for values in shown.values():
        yield values[0][0], "shows " + " ".join(text for _, text in values)


def _exchanges(record):
    """Yield each request with the bytes that the unit sent before the next one."""
    log, times = list(record.unit.log), [time for time, _ in record.replies]
    starts = [bisect_left(times, request.time) for request in log] + [len(times)]
    for request, first, last in zip(log, starts, starts[1:], strict=False):
        data = b"".join(data for _, data in record.replies[first:last])
        data = data.replace(request.raw.strip(), b"", 1).strip(b">\r\n")
        readable = data.isascii() and data[:1] >= b" "
        reply = repr(data)[2:-1] if readable else data.hex() or "(silence)"
        words = (request.kind, request.key, request.value)
        asked = " ".join(str(word) for word in words if word is not None)
        yield request, asked, reply[:60]


def _folded(exchanges, events):
    """Leave out the polls that bring nothing new.

    Only a read that says something new is kept; the rest, once after each event.
    """
    last = {}
    for request, asked, reply in exchanges:
        is_read = request.kind == "read"
        if is_read and request.key not in _WATCHED and request.power == "on":
            continue
        news = reply, is_read or bisect_left(events, request.time)
        if last.get(asked) != news:
            last[asked] = news
            yield request.time, f"    {asked} -> {reply}"
