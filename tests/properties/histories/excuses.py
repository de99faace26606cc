"""The exceptions to the checks: what the manual allows, and what no client can know.

Each takes the record and the subject of a finding. `EXCUSES`, at the end, lists them.
"""

# ruff: noqa: D401 (a docstring here states a rule)

from .record import LIT, OTHERS, TRANSITIONS, UNLOADED
from .units import SAFETY_WAITS

# The manual's figures: calls this close together count as one scene; how long a call
# waits for a link; and for how long a link that went down proves nothing.
_SCENE, _LINK_PATIENCE, _DOUBT = 2, 15, 300
_WAKING = 119  # for which a woken unit is waited for, less a margin
# How long a reply can be owed, so that trouble just before a call can still spoil it.
_AFTERMATH = 15
# An answer this fresh is as good as a new one.
_JUST_NOW = 1
_SLOWEST_COLON = 36  # of an emulated Epson
_LONGEST_LAG = 70  # of a report after a power-off: "a minute or more"
_SILENCES = ("lose", "ignore", "late", "stall", "cut", "deaf", "hung", "no mains")
_BREAKS = ("down", "outage", "drop", "deaf", "no mains")
_BEFORE = {"warming": "off", "cooling": "on"}


def _is_hidden(record, truth, time):
    """Tell whether someone else began a transition, and the unit has denied it."""
    words = {look.says for look in record.looks if truth.start <= look.time <= time}
    return truth.cause != "command" and words == {_BEFORE.get(truth.value)}


def _is_accepted(record, call, *kinds):
    blind = record.unit.traits.ignored_power_is_acked
    sent = record.requests(call.start, call.end, *kinds)
    return any(request.accepted or blind for request in sent)


# What the manual allows


def replaced(record, call):
    """The newest request wins, and a replaced call succeeds."""
    return record.is_replaced(call)


def dropped_by_power_off(record, call):
    """A power-off replaces a setting asked for within 2 s of it."""
    offs = record.calls_in(call.start - _SCENE, call.start + _SCENE, "turn_off")
    near = any(abs(off.start - call.start) <= _SCENE for off in offs)
    return call.key != "power" and near


def unmuted_in_standby(record, call):
    """Turning off mute when it shows off succeeds, and sends nothing."""
    player = [v for t, key, v in record.shown if key == "player" and t <= call.end]
    return (call.key, call.value) == ("mute", False) and player[-1] == "off"


def off_was_accepted(record, call):
    """Where reports lag, `turn_off` returns as soon as the command is accepted.

    A unit that wants to hear it twice must still go off, unless something intervenes.
    """
    if call.name != "turn_off" or not record.history.model.reports_lag:
        return False
    if _is_accepted(record, call, "power_off"):
        return True
    start, end = call.start, call.end + _AFTERMATH
    return record.requests(start, call.end, "power_off") and (
        any(truth.value not in LIT for truth in record.during("power", call.end, end))
        or record.troubled(start, end)
        or record.calls_in(call.end, end, "turn_on")
    )


def second_off(record, request):
    """There, the power-off is repeated once if the projector still says "on"."""
    calls = [c for c in record.calls if c.key == "power" and c.start < request.time]
    if request.kind != "power_off" or not calls or not record.history.model.reports_lag:
        return False
    call = calls[-1]
    return (
        (call.name, call.outcome) == ("turn_off", "ok")
        and record.requests(call.end, request.time, "power_off") == [request]
        and request.time < call.end + 2 * _AFTERMATH
    )


def asked_who_it_is(record, harm):
    """After a break, an Epson or a PJLink unit may be asked in standby which it is."""
    return (
        record.history.model.brand in ("epson", "pjlink", "sony")
        and (harm.request.power == "off" or "off" in record.told(harm.time))
        and harm.request.key in ("serial_number", "mac_address", "pjlink_class")
    )


def greeting(record, harm):
    """An Epson gets a handshake or a lone CR when its link is opened."""
    is_junk = harm.request and harm.request.kind == "junk"
    if not is_junk or record.history.model.brand != "epson":
        return False
    # On its own port, the CR follows a handshake that got no answer in time.
    after_handshake = record.requests(harm.time - 3, harm.time, "handshake")
    return harm.kind == "not on" or ("handshake" in harm.text and after_handshake)


def acknowledged(record, shown):
    """A value that the unit acknowledged may show until a read says otherwise."""
    time, key, _ = shown
    return any(
        call.key == key
        and call.start <= time <= call.end + _JUST_NOW
        and record.troubled(call.start, call.end, ["pretend"])
        for call in record.calls
    )


def assumed(record, call):
    """A setting that cannot be read is assumed: it misses what the remote does."""
    if call.key == "power" or call.key in record.learned.readable:
        return False
    missed = record.changed_by(["remote"], call.key, 0, call.end)
    sent = _is_accepted(record, call, "write", "step", "key")
    return (
        record.troubled(call.start, call.end, ["pretend"])
        or (missed and call.key == "mute")
        or (call.is_step and (sent or record.rivals(call)))
    )


def never_reported(record, call):
    """An option that the unit has never reported counts as set, with a warning."""
    warned = any(call.start <= time <= call.end for time in record.warnings)
    return call.key == "source" and not record.history.learned and warned


def silence_is_off(record, call):
    """With Wake with, or where standby is silent, silence on a sound link is "off"."""
    silent = record.troubled(call.start - _AFTERMATH, call.end, _SILENCES)
    expected = record.history.waker or record.history.model.is_silent_in_standby
    return call.name == "turn_off" and expected and silent


def _is_gone(record, start, end):
    """Tell whether the link is down, after an "off" or for over five minutes."""
    for trouble in record.troubles:
        if trouble.kind in ("down", "outage") and trouble.meets(start, end):
            was_off = record.at("power", trouble.start).value not in LIT
            was_off |= record.told(trouble.start) != {"on"}
            woken = any(
                max(trouble.start, end - _WAKING) < it < start for it in record.wakings
            )
            if end > trouble.start + _DOUBT or (was_off and not woken):
                return True
    return False


def gone_is_off(record, call):
    """With Wake with, a link that is down means off, unless it was just seen on."""
    gone = _is_gone(record, call.start, call.end)
    return call.name == "turn_off" and record.history.waker and gone


def link_stayed_away(record, harm):
    """`turn_on` uses the waker once the link has had 15 s to return."""
    call = record.calls_in(harm.time - 1, harm.time, "turn_on")
    waited = call and call[0].start + _LINK_PATIENCE <= harm.time + 0.1
    return (
        (waited and record.troubled(harm.time - 5, harm.time))
        or _is_gone(record, harm.time - 5, harm.time)
        or record.troubled(harm.time - 5, harm.time, _SILENCES)
    )


def slower_than_the_wait(record, harm):
    """A unit that hides its transitions is left alone for a fixed time, not longer."""
    truth = record.at("power", harm.time)
    wait = SAFETY_WAITS.get(record.history.model.brand, {}).get(truth.value)
    return _is_about_power(harm) and wait and harm.time >= truth.start + wait


def begun_before_the_start(record, harm):
    """A transition that began while Home Assistant was not looking cannot be seen."""
    truth = record.at("power", harm.time)
    seen = [look.time for look in record.looks if look.time >= truth.start]
    first_look = min([*seen, harm.time])
    return (
        _is_about_power(harm)
        and truth.value in TRANSITIONS
        and truth.cause != "command"
        and record.troubled(truth.start, first_look, ["restart"])
    )


def short_power_cut(record, harm):
    """A power cut that no request fell into passes unnoticed."""
    cuts = [t for t in record.troubles if t.kind == "no mains" and t.end <= harm.time]
    poll = record.history.options["poll_interval"]
    return "mains returned" in harm.text and any(
        cut.end - cut.start < poll + 5 for cut in cuts[-1:]
    )


def nothing_to_act_on(record, call):
    """In standby a setting fails, unless the projector is turned on within 2 s."""
    if call.key == "power" or record.at("power", call.start).value in LIT:
        return False
    ons = record.calls_in(call.start, call.start + _SCENE - 0.1, "turn_on")
    given_up = any(on.outcome != "ok" and on.end <= call.end + 0.1 for on in ons)
    return call.is_read or not ons or given_up


def switched_off(record, call):
    """A power-off fails what is held, or asked for before the next power-on."""
    offs = record.calls_in(call.start, call.end, "turn_off")
    if call.key == "power" or not offs:
        return False
    place = record.calls.index
    ons = record.calls_in(call.start, call.start + _SCENE - 0.1, "turn_on")
    return (
        call.is_read
        or place(offs[-1]) > place(call)
        or not any(place(on) > place(offs[-1]) and on.outcome == "ok" for on in ons)
    )


def unloaded(record, call):
    """Reloading fails what is held."""
    return any(
        trouble.kind in UNLOADED and call.start <= trouble.start <= call.end
        for trouble in record.troubles
    )


def three_minutes(record, call):
    """A wait ends after 3 minutes, which a cool-down and a slow start can fill."""
    powers = [truth.value for truth in record.during("power", call.start, call.end)]
    return call.detail == "timed_out" and powers[0] != "off" and powers[-1] == "warming"


def socket_switched_off(record, call):
    """A power-on fails when the user switches the socket off under it."""
    by_user = any(step.kind == "socket_off" for step in record.history.steps)
    return call.detail == "mains_cut" and by_user


def takes_no_settings(record, call):
    """This unit refuses every setting."""
    return call.key != "power" and not record.history.model.takes_settings


# What no client can know or prevent


def undone(record, call):
    """It was so during the call, until someone else changed it."""
    causes = (*OTHERS, "socket")
    start = call.start - _JUST_NOW
    if call.key != "power":
        return record.changed_by(causes, call.key, start, call.end)
    truths = record.during("power", start, call.end)
    was_so = [truth for truth in truths if (truth.value in LIT) == call.value]
    return was_so and record.at("power", was_so[-1].end).cause in causes


def denied(record, call):
    """Someone else began a transition, and the unit still reports the old state."""
    truths = record.during("power", call.start, call.end)
    return any(_is_hidden(record, truth, call.end) for truth in truths)


def its_turn_on_was_denied(record, call):
    """A setting waited for a `turn_on` that such a unit had made seem needless."""
    ons = record.calls_in(call.start - _SCENE, call.start + _SCENE, "turn_on")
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
    return _is_about_power(harm) and last.value == "warming" and not said_on


def one_stray_report(record, harm):
    """A change takes two reports in a row, and the remote undid it between the two."""
    truth = record.at("power", harm.time)
    words = [it.says for it in record.looks if it.time < truth.start][-2:]
    by_remote = (truth.value, truth.cause) == ("warming", "remote")
    return _is_about_power(harm) and by_remote and words == ["on", "off"]


def kept_for_later(record, call):
    """The unit has accepted the command, and carries it out after its transition."""
    keeps = getattr(record.unit.traits, "power_in_transition", None) == "keep"
    return keeps and call.name == "turn_on" and _is_accepted(record, call, "power_on")


def _is_about_power(harm):
    words = (*TRANSITIONS, "in standby")
    return harm.kind != "hazard" or any(word in harm.text for word in words)


def looked_safe(record, harm):
    """Nothing that the unit has said, or been told, shows the state that it is in."""
    if not _is_about_power(harm):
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
        seen = before == {_BEFORE[truth.value]} and not told & before
        return truth.cause != "command" and not seen
    return (truth.value, truth.cause) != ("cooling", "command")


def toggle_crossed(record, request):
    """A power-on that toggles met a unit that someone else had just started."""
    toggles = getattr(record.unit.traits, "power_on_toggles", False)
    asked = record.calls_in(request.time, request.time, "turn_on")
    return toggles and asked and "off" in record.told(request.time)


def exchange_broken(record, harm):
    """After a stall or a broken link, nobody can tell whether a reply is to come."""
    if not any(word in harm.text for word in ("overlaps", "colon")):
        return False
    since = record.requests(0, harm.time - 1e-6)[-1].time
    slow = record.requests(harm.time - _SLOWEST_COLON, since, "power_on", "power_off")
    since = slow[-1].time if slow and "colon" in harm.text else since
    return record.troubled(since, harm.time, ["stall", *_BREAKS])


def connection_lost(record, harm):
    """A connection that is lost in a warm-up has to be made again."""
    start = record.at("power", harm.time).start
    kinds = _BREAKS + _SILENCES + UNLOADED
    lost = record.troubled(start - _AFTERMATH, harm.time, kinds)
    return "reconnecting" in harm.text and lost


def announcement_lost(record, harm):
    """The unit announced its shut-down on a link that was out."""
    truth = record.at("power", harm.time)
    lost = record.troubled(truth.start, truth.start + 0.1, _BREAKS + UNLOADED)
    return "shut-down" in harm.text and truth.cause != "command" and lost


def off_may_be_under_way(record, call):
    """A unit that was told to go off, and still says "on", may be cooling."""
    offs = record.requests(call.start - _LONGEST_LAG, call.start, "power_off")
    return (
        call.key != "power"
        and offs
        and record.at("power", call.start).start < offs[-1].time
        and all(
            on.outcome != "ok"
            for on in record.calls_in(
                offs[-1].time, call.start + _SCENE - 0.1, "turn_on"
            )
        )
    )


def step_unanswered(record, call):
    """A step met a silent standby that nobody had seen, and may not be sent twice."""
    steps = record.requests(call.start, call.end, "step")
    silent = record.history.model.is_silent_in_standby
    return silent and call.is_step and any(step.power != "on" for step in steps)


def bad_line(record, call):
    """The line was not sound during the call, or just before it."""
    return record.troubled(call.start - _AFTERMATH, call.end)


def interfered_with(record, call):
    """Someone else changed the power or this setting during the call."""
    causes, start = (*OTHERS, "socket"), call.start - _JUST_NOW
    return record.changed_by(causes, call.key, start, call.end) or any(
        truth.cause in causes and truth.value not in LIT and truth.start >= start
        for truth in record.during("power", start, call.end)
    )


def hung(record, _):
    """The unit has hung, after a hazard that is judged by itself."""
    return record.troubled(record.end, record.end, ["hung"])


EXCUSES = {
    "false success": (
        replaced,
        dropped_by_power_off,
        unmuted_in_standby,
        off_was_accepted,
        assumed,
        never_reported,
        silence_is_off,
        gone_is_off,
        undone,
        denied,
        kept_for_later,
    ),
    "sent for no call": (second_off, toggle_crossed),
    "hazard": (
        looked_safe,
        slower_than_the_wait,
        started_twice,
        one_stray_report,
        begun_before_the_start,
        greeting,
        short_power_cut,
        exchange_broken,
        connection_lost,
        announcement_lost,
    ),
    "invented value": (acknowledged,),
    "not on": (looked_safe, greeting, asked_who_it_is),
    "socket cut": (looked_safe,),
    "toggled off": (link_stayed_away,),
    "needless failure": (
        nothing_to_act_on,
        switched_off,
        unloaded,
        three_minutes,
        socket_switched_off,
        its_turn_on_was_denied,
        takes_no_settings,
        off_may_be_under_way,
        step_unanswered,
        bad_line,
        interfered_with,
        denied,
    ),
    "untrue at rest": (hung,),
}
