"""The excuses for what the manual allows."""

# ruff: noqa: D401 (a docstring here states a rule)

from .figures import (
    AFTERMATH,
    DOUBT,
    JUST_NOW,
    LINK_PATIENCE,
    SCENE,
    SILENCES,
    WAKING,
    is_about_power,
    is_accepted,
)
from .record import LIT, TRANSITIONS, UNLOADED
from .units import SAFETY_WAITS


def replaced(record, call):
    """The newest request wins, and a replaced call succeeds."""
    return record.is_replaced(call)


def dropped_by_power_off(record, call):
    """A power-off replaces a setting asked for within 2 s of it."""
    offs = record.calls_in(call.start - SCENE, call.start + SCENE, "turn_off")
    near = any(abs(off.start - call.start) <= SCENE for off in offs)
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
    if is_accepted(record, call, "power_off"):
        return True
    start, end = call.start, call.end + AFTERMATH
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
        and request.time < call.end + 2 * AFTERMATH
    )


def asked_who_it_is(record, harm):
    """After a break, an Epson or a PJLink unit may be asked in standby which it is."""
    return (
        record.history.model.brand in ("epson", "pjlink", "sony")
        and (harm.request.power == "off" or "off" in record.told(harm.time))
        and harm.request.key in ("serial_number", "mac_address", "pjlink_class")
    )


def read_in_standby(record, harm):
    """A Sony that says "standby" is asked for its faults, hours, inputs and model."""
    keys = record.history.model.facts.standby_reads
    says_off = harm.request.power == "off" or "off" in record.told(harm.time)
    return harm.request.kind == "read" and harm.request.key in keys and says_off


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
        and call.start <= time <= call.end + JUST_NOW
        and record.troubled(call.start, call.end, ["pretend"])
        for call in record.calls
    )


def assumed(record, call):
    """A setting that cannot be read is assumed: it misses what the remote does."""
    if call.key == "power" or call.key in record.learned.readable:
        return False
    missed = record.changed_by(["remote"], call.key, 0, call.end)
    sent = is_accepted(record, call, "write", "step", "key")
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
    silent = record.troubled(call.start - AFTERMATH, call.end, SILENCES)
    expected = record.history.waker or record.history.model.is_silent_in_standby
    return call.name == "turn_off" and expected and silent


def _is_gone(record, start, end):
    """Tell whether the link is down, after an "off" or for over five minutes."""
    for trouble in record.troubles:
        if trouble.kind in ("down", "outage") and trouble.meets(start, end):
            was_off = record.at("power", trouble.start).value not in LIT
            was_off |= record.told(trouble.start) != {"on"}
            woken = any(
                max(trouble.start, end - WAKING) < it < start for it in record.wakings
            )
            if end > trouble.start + DOUBT or (was_off and not woken):
                return True
    return False


def gone_is_off(record, call):
    """With Wake with, a link that is down means off, unless it was just seen on."""
    gone = _is_gone(record, call.start, call.end)
    return call.name == "turn_off" and record.history.waker and gone


def link_stayed_away(record, harm):
    """`turn_on` uses the waker once the link has had 15 s to return."""
    call = record.calls_in(harm.time - 1, harm.time, "turn_on")
    waited = call and call[0].start + LINK_PATIENCE <= harm.time + 0.1
    return (
        (waited and record.troubled(harm.time - 5, harm.time))
        or _is_gone(record, harm.time - 5, harm.time)
        or record.troubled(harm.time - 5, harm.time, SILENCES)
    )


def slower_than_the_wait(record, harm):
    """A unit that hides its transitions is left alone for a fixed time, not longer."""
    truth = record.at("power", harm.time)
    wait = SAFETY_WAITS.get(record.history.model.brand, {}).get(truth.value)
    return is_about_power(harm) and wait and harm.time >= truth.start + wait


def begun_before_the_start(record, harm):
    """A transition that began while Home Assistant was not looking cannot be seen."""
    truth = record.at("power", harm.time)
    seen = [look.time for look in record.looks if look.time >= truth.start]
    first_look = min([*seen, harm.time])
    return (
        is_about_power(harm)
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
    ons = record.calls_in(call.start, call.start + SCENE - 0.1, "turn_on")
    given_up = any(on.outcome != "ok" and on.end <= call.end + 0.1 for on in ons)
    return call.is_read or not ons or given_up


def switched_off(record, call):
    """A power-off fails what is held, or asked for before the next power-on."""
    offs = record.calls_in(call.start, call.end, "turn_off")
    if call.key == "power" or not offs:
        return False
    place = record.calls.index
    ons = record.calls_in(call.start, call.start + SCENE - 0.1, "turn_on")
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
    had_to_wait = powers[0] != "off" or record.history.model.brand in SAFETY_WAITS
    return call.detail == "timed_out" and had_to_wait and powers[-1] == "warming"


def socket_switched_off(record, call):
    """A power-on fails when the user switches the socket off under it."""
    by_user = any(step.kind == "socket_off" for step in record.history.steps)
    return call.detail == "mains_cut" and by_user


def left_the_line_unexplained(record, call):
    """It left the network when it may have been on, so no call gets through."""
    closes = record.unit.traits.lan_closes_in_standby is not None
    unreachable = closes and call.detail == "connection_refused"
    truth = record.at("power", call.start)
    cooling = (record.during("power", truth.start - 0.01, truth.start) or [truth])[0]
    by_us = (cooling.value, cooling.cause, truth.cause) == (
        "cooling",
        "command",
        "time",
    )
    # A power-on that got no answer may have worked.
    ons = record.requests(cooling.start, call.start, "power_on")
    return unreachable and truth.value not in LIT and (not by_us or ons)


def takes_no_settings(record, call):
    """This unit refuses every setting."""
    return call.key != "power" and not record.history.model.takes_settings
