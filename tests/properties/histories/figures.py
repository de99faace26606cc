"""The figures and questions that the excuses share."""

from .record import TRANSITIONS

# The manual's figures: calls this close together count as one scene; how long a call
# waits for a link; and for how long a link that went down proves nothing.
SCENE, LINK_PATIENCE, DOUBT = 2, 15, 300
WAKING = 119  # for which a woken unit is waited for, less a margin
# How long a reply can be owed, so that trouble just before a call can still spoil it.
AFTERMATH = 15
# An answer this fresh is as good as a new one.
JUST_NOW = 1
SLOWEST_COLON = 36  # of an emulated Epson
LONGEST_LAG = 70  # of a report after a power-off: "a minute or more"
SILENCES = ("lose", "ignore", "late", "stall", "cut", "deaf", "hung", "no mains")
BREAKS = ("down", "outage", "drop", "deaf", "no mains")
BEFORE = {"warming": "off", "cooling": "on"}


def is_hidden(record, truth, time):
    """Tell whether someone else began a transition, and the unit has denied it."""
    words = {look.says for look in record.looks if truth.start <= look.time <= time}
    return truth.cause != "command" and words == {BEFORE.get(truth.value)}


def is_accepted(record, call, *kinds):
    blind = record.unit.traits.ignored_power_is_acked
    sent = record.requests(call.start, call.end, *kinds)
    return any(request.accepted or blind for request in sent)


def is_about_power(harm):
    words = (*TRANSITIONS, "in standby")
    return harm.kind != "hazard" or any(word in harm.text for word in words)
