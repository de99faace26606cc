"""The excuses for what no client can know or prevent."""

# ruff: noqa: D401 (a docstring here states a rule)

from .figures import (
    AFTERMATH,
    BEFORE,
    BREAKS,
    JUST_NOW,
    LONGEST_LAG,
    SCENE,
    SILENCES,
    SLOWEST_COLON,
    WAKING,
    is_about_power,
    is_accepted,
    is_hidden,
)
from .record import LIT, OTHERS, TRANSITIONS, UNLOADED


def undone(record, call):
    """It was so during the call, until someone else changed it."""
    causes = (*OTHERS, "socket")
    start = call.start - JUST_NOW
    if call.key != "power":
        return record.changed_by(causes, call.key, start, call.end)
    truths = record.during("power", start, call.end)
    was_so = [truth for truth in truths if (truth.value in LIT) == call.value]
    return was_so and record.at("power", was_so[-1].end).cause in causes


def denied(record, call):
    """Someone else began a transition, and the unit still reports the old state."""
    truths = record.during("power", call.start, call.end)
    return any(is_hidden(record, truth, call.end) for truth in truths)


def its_turn_on_was_denied(record, call):
    """A setting waited for a `turn_on` that such a unit had made seem needless."""
    ons = record.calls_in(call.start - SCENE, call.start + SCENE, "turn_on")
    return call.detail == "projector_off" and any(denied(record, on) for on in ons)


def started_twice(record, harm):
    """A start that mains cut short, and a later one, look like one slow start."""
    *earlier, last = record.during("power", harm.time - 140, harm.time)
    is_ours = [(it.value, it.cause) == ("warming", "command") for it in earlier]
    if not any(is_ours) or (last.value, last.cause) == ("warming", "command"):
        return False
    since = earlier[is_ours.index(True)].start
    said_on = any(
        since < it.time < last.start and it.says == "on" for it in record.looks
    )
    return is_about_power(harm) and last.value == "warming" and not said_on


def one_stray_report(record, harm):
    """A change takes two reports in a row, and the remote undid it between the two."""
    truth = record.at("power", harm.time)
    words = [it.says for it in record.looks if it.time < truth.start][-2:]
    by_remote = (truth.value, truth.cause) == ("warming", "remote")
    return is_about_power(harm) and by_remote and words == ["on", "off"]


def restart_unseen(record, call):
    """The remote started it anew, and no two reports in a row had said "off"."""
    *earlier, truth = record.during("power", 0, call.end)
    if (truth.value, truth.cause) != ("warming", "remote") or call.detail != "refused":
        return False
    ons = [it.end for it in earlier if it.value == "on"]
    words = [it.says for it in record.looks if ons and ons[-1] <= it.time < call.end]
    return words and len(words) - words.count("on") < 2


def kept_for_later(record, call):
    """The unit has accepted the command, and carries it out after its transition."""
    keeps = getattr(record.unit.traits, "power_in_transition", None) == "keep"
    return keeps and call.name == "turn_on" and is_accepted(record, call, "power_on")


def looked_safe(record, harm):
    """Nothing that the unit has said, or been told, shows the state that it is in."""
    if not is_about_power(harm):
        return False
    truth, told = record.at("power", harm.time), record.told(harm.time)
    kind = harm.request.kind if harm.request else harm.kind
    safe = "off" if kind in ("power_on", "socket cut", "toggled off") else "on"
    if kind == "power_off" and truth.value == "warming":
        safe = "off" if "off" in told else "on"
    if safe not in told and "nothing" not in told:
        return False
    if harm.kind == "hazard" and truth.value in TRANSITIONS:
        # Such a unit hides its transitions, so it counts whether a change was seen.
        before = record.told(truth.start)
        seen = before == {BEFORE[truth.value]} and not told & before
        return truth.cause != "command" and not seen
    return (truth.value, truth.cause) != ("cooling", "command")


def still_in_doubt(record, harm):
    """While a lost reply is owed, the first reports of a change are not believed."""
    truth = record.at("power", harm.time)
    lost = record.troubled(harm.time - 10, harm.time, SILENCES)
    words = [it for it in record.looks if truth.start <= it.time <= harm.time]
    return is_about_power(harm) and truth.cause in OTHERS and lost and len(words) <= 2


def toggle_crossed(record, request):
    """A power-on that toggles met a unit that someone else had just started."""
    toggles = getattr(record.unit.traits, "power_on_toggles", False)
    asked = record.calls_in(request.time, request.time, "turn_on")
    return toggles and asked and "off" in record.told(request.time)


def undid_the_waker(record, call):
    """Such a toggle met a unit that the waker had started, just as it came on."""
    offs = record.requests(call.start - WAKING, call.end, "power_off")
    woken = any(call.start - WAKING <= time <= call.end for time in record.wakings)
    return woken and any(toggle_crossed(record, request) for request in offs)


def exchange_broken(record, harm):
    """After a stall or a broken link, nobody can tell whether a reply is to come."""
    words = "overlaps", "colon", "came before", "quiet time"
    if not any(word in harm.text for word in words):
        return False
    since = record.requests(0, harm.time - 1e-6)[-1].time
    slow = record.requests(harm.time - SLOWEST_COLON, since, "power_on", "power_off")
    since = slow[-1].time if slow and "colon" in harm.text else since
    # A late reply can pass for the last one's, and a stall can put off a power-on.
    held_up = record.troubled(harm.time - 7, harm.time, ["late", "stall"])
    return held_up or record.troubled(since, harm.time, ["stall", "split", *BREAKS])


def backlog(record, subject):
    """Reads met a standby that nobody had seen, where each takes 6 s to answer."""
    time = getattr(subject, "time", None) or subject.end
    stalls = [it for it in record.harms if "holds up power-on" in it.text]
    first = next((it for it in stalls if time - 60 < it.time < time), None)
    excuses = looked_safe, still_in_doubt, backlog
    return first is not None and any(excuse(record, first) for excuse in excuses)


def connection_lost(record, harm):
    """A connection that is lost in a warm-up, or never answers, is made again."""
    start = record.at("power", harm.time).start
    kinds = BREAKS + SILENCES + UNLOADED
    lost = record.troubled(start - AFTERMATH, harm.time, kinds)
    unheard = not any(start <= look.time <= harm.time for look in record.looks)
    by_others = record.at("power", harm.time).cause != "command"
    return "reconnecting" in harm.text and (lost or (unheard and by_others))


def announcement_lost(record, harm):
    """The unit announced its shut-down on a link that was out."""
    truth = record.at("power", harm.time)
    lost = record.troubled(truth.start, truth.start + 0.1, BREAKS + UNLOADED)
    return "shut-down" in harm.text and truth.cause != "command" and lost


def off_may_be_under_way(record, call):
    """A unit that was told to go off, and still says "on", may be cooling."""
    offs = record.requests(call.start - LONGEST_LAG, call.start, "power_off")
    return (
        call.key != "power"
        and offs
        and record.at("power", call.start).start < offs[-1].time
        and all(
            on.outcome != "ok"
            for on in record.calls_in(
                offs[-1].time, call.start + SCENE - 0.1, "turn_on"
            )
        )
    )


def must_be_left_alone(record, call):
    """An Epson may not be asked for 20 s after a power-off, even if it restarts."""
    offs = record.requests(call.start - 20, call.start, "power_off")
    is_epson = record.history.model.brand == "epson"
    return is_epson and offs and call.detail == "projector_off"


def step_unanswered(record, call):
    """A step met a silent standby that nobody had seen, and may not be sent twice."""
    steps = record.requests(call.start, call.end, "step")
    model = record.history.model
    # The PX701HD leaves one of its two power queries unanswered, which casts doubt too.
    silent = model.is_silent_in_standby or model.name == "px701hd"
    return silent and call.is_step and any(step.power != "on" for step in steps)


def bad_line(record, call):
    """The line was not sound during the call, or just before it."""
    # Power calls of one direction share their work, and so its fate.
    alike = (
        it
        for it in record.calls
        if it.name == call.name and abs(it.end - call.end) < 0.01
    )
    return record.troubled(min(it.start for it in alike) - AFTERMATH, call.end)


def interfered_with(record, call):
    """Someone else changed the power or this setting during the call."""
    causes, start = (*OTHERS, "socket"), call.start - JUST_NOW
    return record.changed_by(causes, call.key, start, call.end) or any(
        truth.cause in causes and truth.value not in LIT and truth.start >= start
        for truth in record.during("power", start, call.end)
    )


def hung(record, _):
    """The unit has hung, after a hazard that is judged by itself."""
    return record.troubled(record.end, record.end, ["hung"])
