"""A history in words."""

from bisect import bisect_left

_POLLS = ("power_query", "read", "handshake")


def describe(record, findings):
    """Return the set-up, the steps, the findings and the timeline."""
    history = record.history
    rows = [
        *_events(record),
        *((finding.time, f"!!! {finding}") for finding in findings),
    ]
    exchanges = (row for row in _exchanges(record) if row[0] >= record.start)
    rows += _folded(exchanges, sorted(time for time, _ in rows))
    return "\n".join(
        (
            f"Seed {history.seed}: {history.model} on {history.link}, {history.power}, "
            f"waker {history.waker}, {'learned' if history.learned else 'new'}",
            f"  traits {history.traits}, options {history.options}",
            *(f"  - {step}" for step in history.steps),
            *dict.fromkeys(f"  !!! {finding}" for finding in findings),
            *(
                f"{time - record.start:8.2f} {text}"
                for time, text in sorted(rows, key=lambda row: row[0])
                if time < record.end or not text.startswith("shows")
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
            yield truth.start, f"TRUE {key} {truth.value} (by {truth.cause})"
    for time in record.wakings:
        yield time, "the waker is used"
    shown = {}
    for time, key, value in record.shown:
        if value is not None:
            shown.setdefault(round(time, 3), []).append((time, f"{key}={value}"))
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
        yield request.time, request.kind, f"{asked} -> {reply[:60]}"


def _folded(exchanges, events):
    """Leave out polls that bring nothing new, until something else happens."""
    rows, seen, stretch, folded = [], set(), None, []

    def close():
        if len(folded) == 1:
            rows.append((folded[0][0], f"    {folded[0][1]}"))
        elif folded:
            rows.append((folded[-1][0], f"    ... {len(folded)} more such polls"))
        folded.clear()

    for time, kind, text in exchanges:
        if stretch != (stretch := bisect_left(events, time)) or kind not in _POLLS:
            close()
            seen.clear()
        if text in seen:
            folded.append((time, text))
        else:
            close()
            seen.add(text)
            rows.append((time, f"    {text}"))
    close()
    return rows
