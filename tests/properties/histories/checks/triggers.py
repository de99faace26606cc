"""Each trigger fires once for each real event, and never otherwise."""

# ruff: noqa: D401 (a docstring here states a rule)

from math import inf

from ..evidence import RECOVERY
from ..record import DARK, INSTANT, LIT, NOT_KNOWN, Finding

# Two events can happen while the read that shows the first is on its way.
_IN_FLIGHT = 10
# A change of these may be a sign of a power-off, so its trigger can wait for a report.
_PICTURE, _CONFIRMING = ("source", "signal_present"), 10
# For each trigger: the entity, and the steps of it that must fire the trigger.
_STEPS = {
    "became_ready": ("power", {"warming", "off"}, {"on"}),
    "finished_cooling": ("power", {"cooling"}, {"off"}),
    "turned_on": ("player", {"off"}, {"on"}),
    "turned_off": ("player", {"on"}, {"off"}),
    "source_changed": ("source", None, None),
    "signal_lost": ("signal_present", {True}, {False}),
    "signal_found": ("signal_present", {False}, {True}),
    "fault": ("problem", {False}, {True}),
}


def _events(record, evidence, name):
    """Return the times of what may fire a trigger."""
    key, _, values = _STEPS[name]
    if key not in ("power", "player"):
        steps = record.truths[key].steps()
        return [new.start for _, new in steps if not values or new.value in values]
    is_start = name in ("became_ready", "turned_on")
    side = LIT if is_start else DARK
    times = [
        new.start
        for old, new in record.power.steps()
        if new.value in side and old.value not in side
    ]
    # Where the owner lets an absence count as off, it is a stop and then a start.
    if key == "player" or record.history.model.is_silent_in_standby:
        times += [absence.start for absence in evidence.absences]
    # An order that may have worked is shown until it proves vain, and then taken back.
    times += [span.start for _, span in evidence.vain_orders]
    if key == "player":  # which also shows a `turn_on` that waits
        times += [call.start for call in record.calls if call.name == "turn_on"]
    return times


def _false_triggers(record, evidence):
    """Each firing has an event of its own, which the last one did not already tell."""
    for name, times in record.fired.items():
        events, since = sorted(_events(record, evidence, name)), 0
        for time in times:
            if news := [it for it in events if since <= it <= time + INSTANT]:
                events.remove(news[0])
            else:
                yield Finding("false trigger", name, time)
            since = time - _IN_FLIGHT


def _wrong_moments(record, _):
    """A trigger fires when its entity takes the new value."""
    for name, times in record.fired.items():
        key, _, values = _STEPS[name]
        for time in times if values else ():
            shown = record.shown[key].during(time - INSTANT, time + INSTANT)
            since = -inf if key in _PICTURE else time - 1
            # A setting gets its entity only once it has been read.
            has_entity = any(it.value is not None for it in shown)
            if has_entity and not any(
                it.value in values and it.start > since for it in shown
            ):
                yield Finding("untimely trigger", name, time)


def _missed_triggers(record, evidence):
    """Each step that the entities show fires its trigger."""
    for name, times in record.fired.items():
        key, olds, news = _STEPS[name]
        # The source is not shown in standby, and a change across standby counts.
        skipping = NOT_KNOWN if key == "source" else ()
        for old, new in record.shown[key].steps(skipping=skipping):
            if olds and (old.value not in olds or new.value not in news):
                continue
            end = _due_by(evidence, name, old, new)
            if end < record.end and not any(
                old.start - INSTANT < t < end for t in times
            ):
                yield Finding("missed trigger", name, new.start)


def _due_by(evidence, name, old, new):
    """Return by when a step must have fired its trigger, if it must."""
    record, key = evidence.record, _STEPS[name][0]
    if record.is_unloaded(old.end, new.start):
        return inf
    if key in _PICTURE:
        end = new.start + _CONFIRMING + record.history.model.longest_silence
        shown = record.shown["power"].at(end)
        is_steady = end < new.end and record.power.values(new.start, end) == {"on"}
        is_shown = shown.value == "on" and shown.start < end - _CONFIRMING
        # A picture that comes with the start is no event.
        is_news = (
            _was_read(record, new) if key == "source" else shown.start + 1 < old.start
        )
        is_due = (
            is_steady and is_shown and is_news and evidence.is_watched(new.start, end)
        )
        return end if is_due else inf
    if (name, old.value) == ("became_ready", "off"):
        # Otherwise it is a return from an absence that counted as off.
        has_started = "warming" in record.power.values(old.start, new.start)
        if not (has_started and evidence.is_watched(new.start - RECOVERY, new.start)):
            return inf
    return new.start + 1


def _was_read(record, new):
    """Tell whether the value before a step is more than what a store remembers."""
    loaded = max((it.end for it in record.unloads if it.end < new.start), default=0)
    return "source" in record.learned.readable and any(
        it.value == "on"
        and min(it.end, new.start) > max(it.start, loaded) + _CONFIRMING
        and record.truths["signal"].values(it.start, new.start) == {True}
        and not record.troubles_in(it.start, new.start)
        for it in record.shown["power"]
    )


CHECKS = (_false_triggers, _wrong_moments, _missed_triggers)
