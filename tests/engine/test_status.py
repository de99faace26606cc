"""The power status's table, without a projector. A number in a story is seconds."""

from dataclasses import replace

import pytest

from custom_components.projector_control.client import BRANDS
from custom_components.projector_control.client.engine.power.evidence import Evidence
from custom_components.projector_control.client.engine.power.folding import (
    fold,
    next_change,
    table,
)
from custom_components.projector_control.client.engine.power.status import (
    Command,
    PowerStatus,
    Stage,
    Wait,
)

PLAIN = BRANDS["viewsonic"].profiles["generic"].power
BOOTING = BRANDS["viewsonic"].profiles["x100_4k"].power
FRAGILE = BRANDS["benq"].profiles["generic"].power
OFF = "report_off report_off"
READY = "report_on report_on write_took_effect"


def after(story, dialect=PLAIN):
    now, status = 0, PowerStatus(dialect)
    for word in story.split():
        if word.isdigit():
            now += int(word)
            while (due := next_change(status)) <= now:
                status = fold(status, Evidence.TIME_UP, due)
        else:
            status = fold(status, Evidence[word.upper()], now)
    return status


@pytest.mark.parametrize(
    ("story", "shown"),
    [
        ("report_on", None),
        ("report_on report_nothing report_on", None),
        ("report_on report_on", "on"),
        ("report_busy report_busy", None),
        (f"{OFF} report_on", "off"),
        (f"{OFF} report_on report_on", "warming"),
        (f"{OFF} report_busy report_busy", "warming"),
        (f"{OFF} on_accepted 89 {OFF} report_asleep", "warming"),
        (f"{OFF} on_accepted 90 {OFF}", "off"),
        (f"{OFF} on_accepted report_warming {OFF}", "cooling"),
        (f"{OFF} on_accepted report_warming report_on read_answered", "on"),
        (f"{OFF} on_accepted report_on read_refused read_answered", "on"),
        (f"{OFF} on_accepted 8 report_on read_answered", "on"),
        (f"{OFF} on_accepted report_on 29 read_answered", "warming"),
        (f"{OFF} on_accepted report_on 30 read_answered", "on"),
        (f"{OFF} on_accepted report_on write_took_effect", "on"),
        (f"{OFF} on_accepted report_on 139 read_refused", "warming"),
        (f"{OFF} on_accepted report_on 140", "on"),
        (f"{OFF} start_likely start_failed", "off"),
        (f"{OFF} start_likely 80 start_likely 20 {OFF}", "warming"),
        (f"{READY} report_off report_cooling", "on"),
        (f"{READY} report_nothing report_nothing", "on"),
        (f"{READY} report_nothing_for_long", None),
        (f"{READY} report_busy report_busy", "cooling"),
        (f"{READY} report_busy report_busy 7 report_on report_on", "on"),
        (f"{READY} report_busy report_busy 8 report_on report_on", "warming"),
        (f"{READY} report_off report_asleep 89", "cooling"),
        (f"{READY} report_off report_asleep 90", "off"),
        (f"{READY} {OFF} 80 on_sent command_unclear 20", "cooling"),
        (f"{READY} off_accepted report_cooling 500 report_off", "cooling"),
        (f"{READY} off_accepted report_cooling {OFF}", "off"),
        (f"{READY} off_accepted 60 report_on report_on notice_on", "cooling"),
        (f"{READY} off_accepted 65 report_on report_on", "on"),
        (f"{READY} off_accepted gone 89 gone", "cooling"),
        (f"{READY} off_accepted gone 90", "off"),
        (f"{READY} off_accepted gone 60 report_on 30", "cooling"),
        (f"{READY} notice_cooling notice_off report_on report_on", "off"),
        (f"{READY} gone 299 gone", None),
        (f"{READY} gone 300 gone", "off"),
        (f"{READY} unreachable 999 unreachable", None),
        (f"{READY} gone woken 120", None),
        (f"{READY} gone mains_cut", "off"),
        (f"{READY} gone 300 gone report_on report_on", "on"),
        (f"{OFF} gone report_on report_on", "warming"),
    ],
)
def test_what_a_story_shows(story, shown):
    assert after(story).shown == shown


@pytest.mark.parametrize(
    ("story", "run"),
    [
        (READY, 0),
        (f"{READY} unreachable report_on report_on", 0),
        (f"{OFF} on_accepted on_accepted report_on write_took_effect", 1),
        (f"{OFF} on_accepted report_warming {OFF} report_on report_on", 2),
    ],
)
def test_only_a_start_begins_a_run(story, run):
    assert after(story).run == run


@pytest.mark.parametrize(
    ("story", "command"),
    [
        (f"{OFF} on_sent 999", "on_sent"),
        (f"{OFF} on_sent command_closed", "none"),
        (f"{OFF} on_sent command_unclear on_sent command_closed 89", "on_unclear"),
        (f"{OFF} on_sent command_unclear 50 on_sent command_unclear 40", "none"),
        (f"{OFF} on_sent command_unclear report_warming report_warming", "none"),
        (f"{OFF} on_sent notice_warming command_unclear", "none"),
        (f"{READY} off_sent command_unclear report_on 61", "off_unclear"),
        (f"{READY} toggle_sent 7 toggle_sent 7", "toggled"),
        (f"{READY} toggle_sent 8", "none"),
        ("mains_cut woken no_report 119", "woken"),
        ("mains_cut woken report_off", "none"),
    ],
)
def test_what_becomes_of_a_power_command(story, command):
    assert after(story).command.state is Command[command.upper()]


@pytest.mark.parametrize(
    ("dialect", "story", "wait"),
    [
        (BOOTING, "link_lost 999", "unheard"),
        (BOOTING, "link_lost link_heard 30 link_heard 23", "boot"),
        (BOOTING, "link_lost link_heard 54", "none"),
        (BOOTING, "link_lost link_heard 50 link_lost link_heard 50", "boot"),
        (PLAIN, f"link_lost {OFF} on_accepted", "none"),
        (FRAGILE, READY, "none"),
        (FRAGILE, f"{OFF} report_on report_on 39", "warm_up"),
        (FRAGILE, f"{READY} {OFF} 59", "cool_down"),
        (FRAGILE, f"{READY} off_accepted 20 off_accepted 59", "cool_down"),
        (FRAGILE, f"{READY} off_accepted mains_cut", "none"),
    ],
)
def test_safety_waits(dialect, story, wait):
    assert after(story, dialect).wait.state is Wait[wait.upper()]


@pytest.mark.parametrize(
    ("dialect", "story", "may"),
    [
        (PLAIN, "report_on report_on", True),
        (PLAIN, f"{READY} report_off report_on", True),
        (PLAIN, f"{READY} report_off", False),
        (PLAIN, f"{READY} off_sent command_unclear", False),
        (PLAIN, f"{READY} toggle_sent", False),
        (PLAIN, f"{OFF} on_accepted", False),
        (PLAIN, f"{OFF} on_accepted report_on", True),
        (FRAGILE, f"{OFF} on_accepted report_on 50", False),
        (FRAGILE, f"{OFF} on_accepted report_on 50 read_answered", True),
    ],
)
def test_whether_a_call_may_go_out(dialect, story, may):
    assert after(story, dialect).may_try_commands is may


@pytest.mark.parametrize(
    ("story", "seen"),
    [
        ("", False),
        (OFF, True),
        (READY, True),
        (f"{OFF} notice_warming", True),
        (f"{OFF} on_accepted report_off", False),
        (f"{OFF} on_accepted report_warming", True),
        (f"{OFF} report_busy report_busy", False),
        (f"{OFF} report_asleep", False),
        (f"{READY} no_report", False),
        (f"{READY} report_off", False),
        (f"{READY} report_silence report_silence", False),
        (f"{READY} toggle_sent report_on", False),
        (f"{READY} off_accepted report_on", False),
        (f"{READY} off_accepted report_cooling", True),
    ],
)
def test_what_is_seen_and_what_is_presumed(story, seen):
    status = after(story)
    assert status.is_seen(on=status.is_lit) is seen


def test_the_table_is_whole():
    moves = table(replace(PLAIN, times=BOOTING.times))
    steps = {(state, move.to) for (state, _), its in moves.items() for move in its}
    assert all(type(state) is type(to) for state, to in steps)
    assert set(Evidence) - {it for _, it in moves} == {Evidence.NO_REPORT}
    assert {state for state, to in steps if to is not state} == {
        *Stage,
        *Command,
        *Wait,
    }
    assert {to for _, to in steps} >= {*Stage, *Command}
