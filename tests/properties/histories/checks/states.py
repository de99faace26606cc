"""Every state that is written is true."""

# ruff: noqa: D401 (a docstring here states a rule)

from math import inf

from ..evidence import RECOVERY
from ..plan import DEFAULT_POLL
from ..record import DARK, INSTANT, LIT, NOT_KNOWN, Finding, Span

# A running unit that is out of reach shows as on for this long at the default interval.
_LOSS_SHOWN = 20
# How long a reading may lag, beyond the poll interval. The rest are read at each poll.
_LAG, _LAGS = 30, {"lamp_hours": 150, "blank": 45, "signal_present": 45, "problem": 75}
_READINGS = ("source", "mute", "volume", *_LAGS)


def _stretches(record, key):
    """Return what an entity showed until the history's end."""
    return [it for it in record.shown[key] if it.start < record.end]


def _power(record, _):
    """`power_state` is the unit's state."""
    for shown in _stretches(record, "power"):
        for truth in record.power.during(shown.start, min(shown.end, record.end)):
            if shown.value in NOT_KNOWN or shown.value == truth.value:
                continue
            start, end = max(shown.start, truth.start), min(shown.end, truth.end)
            detail = f"shows {shown.value}, is {truth.value}"
            for time in (start, max(start, min(end, record.end) - INSTANT)):
                right_if = frozenset({shown.value})
                yield Finding("untrue power", detail, time, shown, right_if)


def _not_known(record, _):
    """The power is unknown or unavailable only while it cannot be known."""
    for shown in _stretches(record, "power"):
        if shown.value in NOT_KNOWN:
            end = min(shown.end, record.end) - INSTANT
            for time in (shown.start, max(shown.start, end)):
                detail = f"{shown.value}, is {record.power.at(time).value}"
                yield Finding("not known", detail, time, shown)


def _losses(record, _):
    """A unit that has gone out of reach soon stops showing as on."""
    history = record.history
    patience = _LOSS_SHOWN + 3 * (history.poll_interval - DEFAULT_POLL)
    for trouble in record.troubles:
        time = trouble.start + patience + 0.5
        if time < min(trouble.end, record.end) and trouble.kind != "deaf":
            shown = record.shown["power"].at(time)
            was_running = record.power.at(trouble.start - INSTANT).value == "on"
            if was_running and shown.value == "on" and shown.start < trouble.start:
                yield Finding("still on", trouble.kind, time, trouble)


def _switches(record, _):
    """The player and the remote are on while it is lit, or a `turn_on` has to wait."""
    moments = [it.start for it in record.shown["power"]] + record.wakings
    for call in record.calls:
        if call.key == "power":
            moments += call.start, call.end
    for key in ("player", "remote") if record.shown["remote"] else ("player",):
        timeline = record.shown[key]
        looks = [(it.start, it.value) for it in timeline]
        looks += [(t + INSTANT, timeline.at(t + INSTANT).value) for t in moments]
        for time, value in looks:
            if time < record.end and value not in _switch_states(record, time):
                power = record.shown["power"].at(time).value
                detail = f"{key} is {value} beside {power}"
                yield Finding("entities disagree", detail, time)


def _switch_states(record, time):
    """Return what the player may show at a time."""
    start, end = time - INSTANT / 2, time + INSTANT / 2
    powers = record.shown["power"].values(start, end)
    if record.is_unloaded(start, end):
        powers |= NOT_KNOWN
    states = {"on" if it in LIT else "off" if it in DARK else it for it in powers}
    for call in record.calls_in(start, end, "turn_on"):
        is_newest = not any(
            record.is_newer(other, call) and other.start <= end
            for other in record.rivals(call)
        )
        states.add("on")
        is_woken = any(call.start <= it < start for it in record.wakings)
        if (
            is_newest
            and (is_woken or "cooling" in powers)
            and call.start < start < end < call.end
        ):
            states.discard("off")
    return states


def _new_values(record, _):
    """A reading changes only to a value that the unit has had since the last one."""
    for key in record.learned.readable.intersection(_READINGS):
        since = 0
        for shown in _stretches(record, key):
            if shown.value is None:
                continue
            if key == "signal_present":  # a measurement does not outlast the entry
                ends = (it.start for it in record.unloads if it.start < shown.start)
                since = max((since, *ends))
            truths = record.truths[key].during(since, shown.start)
            fits = [it for it in truths if record.is_value(key, shown.value, it.value)]
            if fits:
                since = max(since, fits[0].start + 1e-6)
            else:
                # Nothing is blanked unless the unit is on.
                is_unlit = (key, shown.value) == ("blank", False)
                right_if = DARK | {"warming"} if is_unlit else frozenset()
                yield Finding("untrue value", key, shown.start, shown, right_if)


def _old_values(record, _):
    """A reading does not stay wrong, or unknown, while the unit can be asked for it."""
    chances = _chances_to_read(record)
    for key in record.learned.readable.intersection(_READINGS):
        lag = record.history.poll_interval * 2 + _LAGS.get(key, _LAG)
        lag += record.history.model.safety_waits.get("warming", 0)
        for shown in _stretches(record, key):
            for truth in record.truths[key].during(shown.start, shown.end):
                value = shown.value
                if value is not None and record.is_value(key, value, truth.value):
                    continue
                for chance in chances:
                    spans = shown, truth, chance
                    time = max(it.start for it in spans) + lag
                    if time < min(it.end for it in spans):
                        yield Finding("stale value", key, time)


def _chances_to_read(record):
    """Return the times in which the unit was on, with a picture and a sound line."""
    hindrances = [
        *(Span(it.start, it.end + RECOVERY) for it in record.troubles),
        *record.unloads,
        *(it for it in record.shown["power"] if it.value != "on"),
        *(it for it in record.power if it.value != "on"),
        *(it for it in record.truths["signal"] if not it.value),
        Span(record.end),
    ]
    chances, start = [], -inf
    for hindrance in sorted(hindrances, key=lambda it: it.start):
        if start < hindrance.start:
            chances.append(Span(start, hindrance.start))
        start = max(start, hindrance.end)
    return chances


CHECKS = (_power, _not_known, _losses, _switches, _new_values, _old_values)
