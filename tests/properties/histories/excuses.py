"""What no controller could have known or prevented.

An excuse speaks of what the unit said and when, never of what the integration does.
Each takes the evidence and a finding. The table at the end says what it can dismiss.
"""

# ruff: noqa: D401 (a docstring here states a rule)

from .evidence import LATEST_REPLY, RECOVERY
from .record import LIT, OTHERS, TRANSITIONS, Harm

# An answer this fresh is as good as a new one.
_JUST_NOW = 1
# For this long a call waits for a link to return.
_LINK_PATIENCE = 15
# Damage that leaves a reply well formed.
_SILENT_DAMAGE = ("flip", "digit")
# The longest that an emulated unit takes over one request.
_SLOWEST_ANSWER = 36


def looked_so(evidence, finding):
    """All that the unit had said fits a power state in which this would be right."""
    return finding.right_if & evidence.allows(
        finding.time, to_act=isinstance(finding.subject, Harm)
    )


def had_just_said_so(evidence, finding):
    """The same, where only a fresh answer will do, and the unit was asked for one."""
    record, subject = evidence.record, finding.subject
    start = getattr(subject, "start", finding.time - LATEST_REPLY) - _JUST_NOW
    if any(it.meets(start, finding.time) for it in evidence.absences):
        return "off" in finding.right_if
    if record.power.at(finding.time).value == "cooling":
        return False  # it refuses all else then, whatever it says of its power
    said = [it.says for it in record.reports if start <= it.time <= finding.time]
    return any(says & finding.right_if for says in said) and looked_so(
        evidence, finding
    )


def could_only_try(evidence, finding):
    """A unit that says on while it warms up shows only by its answers when it is done.

    One that is harmed by that is left alone for the time that the manual gives.
    """
    record, time = evidence.record, finding.time
    truth = record.power.at(time)
    reports = [it for it in record.reports if it.time < time]
    wait = record.history.model.safety_waits.get(truth.value, 0)
    if not reports or not reports[-1].says & finding.right_if:
        return False
    if finding.kind == "hazard":
        return wait and time >= truth.start + wait
    return truth.value == "warming" or not evidence.is_evident(truth, time)


def changed_meanwhile(evidence, finding):
    """Someone else changed the power, or this setting, during the call."""
    record, call = evidence.record, finding.subject
    start = call.start - _JUST_NOW
    if finding.kind == "false success":
        was_so = call.key != "power" or finding.right_if & record.power.values(
            start, call.end
        )
        return was_so and record.changed_by(OTHERS, call.key, start, call.end)
    keys = call.key, "power", "socket"
    return any(record.changed_by(OTHERS, key, start, call.end) for key in keys)


def not_heard(evidence, finding):
    """The unit could not be heard, or a command that may not be repeated was not."""
    record, call = evidence.record, finding.subject
    traits = record.unit.traits
    asks_twice = getattr(traits, "off_twice", None) or getattr(
        traits, "off_question", None
    )
    once_only = (
        call.is_step
        or call.key in ("mute", "blank")
        or (call.name == "turn_off" and asks_twice)
    )
    return evidence.is_cut_off(call.start - LATEST_REPLY, call.end) or (
        once_only and record.troubles_in(call.start, call.end)
    )


def no_news(evidence, finding):
    """The unit has had no chance to say how it is, or has not made sense."""
    record, time = evidence.record, finding.time
    history = record.history
    patience = RECOVERY + history.model.longest_silence
    oldest = evidence.sure(0, evidence.heard_by(time))[-3:][:1]
    start = max(
        oldest[0].time if oldest else 0, time - patience - 3 * history.poll_interval
    )
    is_new = time < record.shown["power"][0].start + patience
    is_vague = oldest and len(oldest[0].says) > 1
    return is_new or is_vague or not evidence.is_watched(start - LATEST_REPLY, time)


def link_stayed_away(evidence, finding):
    """A lit unit that cannot be reached is woken, as the owner has asked."""
    record, time = evidence.record, finding.time
    asked = record.calls_in(time, time, "turn_on")
    waited = asked and asked[0].start + _LINK_PATIENCE <= time + 0.1
    return waited and evidence.is_cut_off(time - LATEST_REPLY, time)


def misheard(evidence, finding):
    """The unit acknowledged what it did not do, or a reply was damaged unnoticeably.

    That is no excuse for a value that would fire a trigger or move a counter.
    """
    record, subject = evidence.record, finding.subject
    if isinstance(
        subject, Harm
    ):  # it followed a power report that said the wrong thing
        hits = record.troubles_in(
            finding.time - _JUST_NOW, finding.time, *_SILENT_DAMAGE
        )
        return any(it.request.kind == "power_query" for it in hits)
    key = getattr(subject, "key", finding.detail)
    kinds = ["pretend"] * (key not in record.learned.readable)
    if key in ("mute", "blank", "volume") or getattr(subject, "is_read", False):
        kinds += _SILENT_DAMAGE
    start = subject.start - record.unit.traits.latency - _JUST_NOW
    return kinds and record.troubles_in(start, finding.time, *kinds)


def cannot_be_read(evidence, finding):
    """A setting that the unit never reports misses what the remote does."""
    record, call = evidence.record, finding.subject
    if call.key == "power" or call.key in record.learned.readable:
        return False
    return call.is_step or record.changed_by(["remote"], call.key, 0, call.end)


def acknowledged(evidence, finding):
    """The unit acknowledged a power command, and no report can bear it out yet."""
    record, call = evidence.record, finding.subject
    traits, kind = record.unit.traits, call.name.replace("turn", "power")
    keeps = getattr(traits, "power_in_transition", None) == "keep"
    if call.name == "turn_off" and evidence.is_cut_off(call.end, call.end):
        return "cooling" in evidence.allows(call.end)
    lags = call.name == "turn_off" and record.history.model.reports_lag
    alike = record.calls_in(call.start, call.end, call.name)  # one command serves all
    return (keeps or lags) and record.requests(alike[0].start, call.end, kind)


def toggle_crossed(evidence, finding):
    """A power-on that toggles met a unit that had just come on, and had not said so."""
    record, time = evidence.record, finding.time
    toggles = getattr(record.unit.traits, "power_on_toggles", False)
    asked = record.calls_in(time, time, "turn_on")
    return toggles and asked and evidence.allows(time, to_act=True) - LIT


def exchange_broken(evidence, finding):
    """After a stall or a broken link, nobody can tell whether a reply is to come."""
    record, harm = evidence.record, finding.subject
    if finding.right_if and "reconnecting" not in harm.text:
        return False
    if "handshake first" in harm.text:  # unanswered, it looks like a serial gateway
        return any(
            not it.accepted
            for it in record.requests(harm.time - 3, harm.time, "handshake")
        )
    # An answer to a power command can take as long as the transition.
    lately = record.power.during(harm.time - LATEST_REPLY, harm.time)
    starts = [it.start for it in lately if it.value in TRANSITIONS]
    start = min(
        [
            *starts,
            harm.time - _SLOWEST_ANSWER
            if "colon" in harm.text
            else harm.time - LATEST_REPLY,
        ]
    )
    return record.troubles_in(start, harm.time) or (
        "reconnecting" in harm.text and record.is_unloaded(start, harm.time)
    )


EXCUSES = {
    "untrue power": (looked_so,),
    "not known": (no_news,),
    "untrue value": (looked_so, misheard),
    "wrong reading": (misheard,),
    "false success": (
        had_just_said_so,
        changed_meanwhile,
        misheard,
        cannot_be_read,
        acknowledged,
    ),
    "needless failure": (looked_so, changed_meanwhile, not_heard),
    "sent for no call": (toggle_crossed,),
    "not on": (looked_so, could_only_try, misheard),
    "hazard": (looked_so, could_only_try, exchange_broken),
    "socket cut": (had_just_said_so,),
    "toggled off": (looked_so, link_stayed_away),
}
