"""A call does what it says, or fails for a reason."""

# ruff: noqa: D401 (a docstring here states a rule)

from math import inf

from ..play import LONGEST_CALL
from ..record import DARK, INSTANT, LIT, Finding

# Calls this close together count as one scene.
_SCENE = 2


def _successes(record, _):
    """A call that succeeded took effect, unless a newer one replaced it."""
    for call in record.calls:
        if call.outcome != "ok" or call.is_read:
            continue
        if _is_replaced(record, call) or _took_effect(record, call):
            continue
        if call.key == "power":
            right_if = LIT if call.value else DARK
        else:  # in standby, nothing is muted or blanked
            right_if = DARK if call.value is False else frozenset()
        if (power := record.power.at(call.end).value) not in right_if:
            detail = f"{call.name}, and the unit is {power}"
            yield Finding("false success", detail, call.end, call, right_if)


def _is_replaced(record, call):
    offs = record.calls_in(call.start - _SCENE, call.start + _SCENE, "turn_off")
    in_one_scene = any(abs(off.start - call.start) <= _SCENE for off in offs)
    return (call.key != "power" and in_one_scene) or any(
        record.is_newer(other, call) for other in record.rivals(call)
    )


def _took_effect(record, call):
    truth = record.truths[call.key].at(call.end).value
    if call.key == "power":
        return (truth in LIT) == call.value
    if not call.is_step:
        return record.is_value(call.key, call.value, truth)
    return truth in _after_step(record, call)


def _after_step(record, call):
    """Return the levels at which a step may leave the volume."""
    low, high = record.unit.menu.limits("volume")
    volume, rivals = record.truths["volume"], record.rivals(call)
    # Beside another call, it starts from wherever that one got, or was going.
    starts = volume.values(min(other.start for other in (call, *rivals)), call.end)
    if not rivals:
        starts = {volume.at(call.start).value}
    elif len(starts) > 1:
        starts.discard(volume.at(call.end).value)
    for other in rivals:
        if not other.is_step:
            levels = range(low, high + 1)
            starts |= {n for n in levels if record.is_value("volume", other.value, n)}
        elif other.value != call.value:
            starts |= {start + other.value for start in starts}
    return {min(max(start + call.value, low), high) for start in starts}


def _overlaps(record, _):
    """An older call does not undo what a newer one has done. Two steps both count."""
    for call in record.calls:
        if call.outcome != "ok" or call.is_read:
            continue
        later = record.calls[record.calls.index(call) + 1 :]
        until = min((c.start for c in later if c.key == call.key), default=inf)
        for older in record.rivals(call):
            if older in later or (older.is_step and call.is_step):
                continue
            start, end = call.end + INSTANT, min(older.end, until - INSTANT)
            same = older.name == call.name and older.value == call.value
            if not same and record.changed_by(["command"], call.key, start, end):
                detail = f"{call.name} by an older {older.name}"
                yield Finding("overruled", detail, end, call)


def _reads(record, _):
    """A read gives the value of its time."""
    lag = record.unit.traits.read_back_delay
    for call in record.calls:
        if call.is_read and call.outcome == "ok":
            values = record.truths[call.key].values(call.start - lag, call.end)
            if False in record.truths["signal_present"].values(call.start, call.end):
                values.add("no_signal")
            if call.detail not in values:
                yield Finding("wrong reading", call.key, call.end, call)


def _endings(record, _):
    """Every call ends in time, and fails only with a translated error and a reason."""
    for call in record.calls:
        if call.end - call.start > LONGEST_CALL:
            yield Finding("endless call", call.name, call.start, call)
        elif call.outcome == "crashed":
            yield Finding("untranslated error", str(call.detail), call.end, call)
        elif call.outcome == "failed" and not _has_reason(record, call):
            detail = f"{call.name} with {call.detail}"
            right_if = frozenset() if call.key == "power" else DARK
            is_cooling = record.power.at(call.end).value == "cooling"
            if (
                call.name == "turn_on"
                and is_cooling
                and "pin" in record.history.options
            ):
                right_if = frozenset({"off"})  # where a refusal means a wrong PIN
            yield Finding("needless failure", detail, call.end, call, right_if)


def _has_reason(record, call):
    """Tell whether the manual says that the call fails."""
    if record.is_unloaded(call.start + 1e-6, call.end):
        return True
    if call.key == "power":
        return call.value and record.history.has_wrong_pin
    needs_signal = call.key in record.unit.traits.needs_signal.union(
        getattr(record.unit.traits, "needs_sound", ())
    )
    has_signal = record.truths["signal_present"].values(call.start, call.end)
    return (
        not record.history.model.takes_settings
        or (needs_signal and False in has_signal)
        or record.troubles_in(call.start, call.end, "pretend")  # it has ignored it
        or _is_switched_off(record, call)
    )


def _is_switched_off(record, call):
    """A setting fails if the unit is off, or on its way there, and is not turned on."""
    scene_end = call.start + _SCENE - 0.1
    ons = record.calls_in(call.start, scene_end, "turn_on")
    offs = record.calls_in(call.start, call.end, "turn_off")
    if offs and record.is_newer(offs[-1], call):
        return True
    if offs:
        ons = [on for on in ons if record.is_newer(on, offs[-1])]
    elif record.power.at(call.start).value in LIT:
        return False
    return call.is_read or not ons or any(on.outcome != "ok" for on in ons)


CHECKS = (_successes, _overlaps, _reads, _endings)
