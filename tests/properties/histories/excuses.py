"""The exceptions to the checks, by the kind of finding that each can dismiss.

Each takes the record and the subject of a finding.
"""

from . import allowed, unknowable

EXCUSES = {
    "false success": (
        allowed.replaced,
        allowed.dropped_by_power_off,
        allowed.unmuted_in_standby,
        allowed.off_was_accepted,
        allowed.assumed,
        allowed.never_reported,
        allowed.silence_is_off,
        allowed.gone_is_off,
        unknowable.undone,
        unknowable.denied,
        unknowable.kept_for_later,
    ),
    "sent for no call": (allowed.second_off, unknowable.toggle_crossed),
    "hazard": (
        unknowable.looked_safe,
        unknowable.still_in_doubt,
        allowed.slower_than_the_wait,
        unknowable.started_twice,
        unknowable.one_stray_report,
        allowed.begun_before_the_start,
        allowed.greeting,
        allowed.short_power_cut,
        unknowable.exchange_broken,
        unknowable.backlog,
        unknowable.connection_lost,
        unknowable.announcement_lost,
    ),
    "invented value": (allowed.acknowledged,),
    "not on": (
        unknowable.looked_safe,
        unknowable.still_in_doubt,
        allowed.greeting,
        allowed.asked_who_it_is,
        allowed.read_in_standby,
        unknowable.backlog,
    ),
    "wrong reading": (unknowable.backlog,),
    "needlessly unavailable": (unknowable.backlog,),
    "socket cut": (unknowable.looked_safe,),
    "toggled off": (allowed.link_stayed_away,),
    "needless failure": (
        allowed.nothing_to_act_on,
        allowed.switched_off,
        allowed.unloaded,
        allowed.left_the_line_unexplained,
        allowed.three_minutes,
        allowed.socket_switched_off,
        unknowable.its_turn_on_was_denied,
        allowed.takes_no_settings,
        unknowable.off_may_be_under_way,
        unknowable.must_be_left_alone,
        unknowable.step_unanswered,
        unknowable.restart_unseen,
        unknowable.undid_the_waker,
        unknowable.bad_line,
        unknowable.interfered_with,
        unknowable.denied,
    ),
    "untrue at rest": (unknowable.hung,),
}
