"""The table of readiness, without a projector. A number in a story is seconds."""

from dataclasses import replace

import pytest

from custom_components.projector_control.client import BRANDS
from custom_components.projector_control.client.engine.power.doubts import (
    Absence,
    Boot,
    Command,
    LastReport,
    SafetyWait,
)
from custom_components.projector_control.client.engine.power.machine import Evidence
from custom_components.projector_control.client.engine.power.readiness import (
    Basis,
    Readiness,
    table,
)
from custom_components.projector_control.client.engine.power.states import Power

PLAIN = BRANDS["viewsonic"].profiles["generic"].power
OFF = "report_off report_off"
READY = "report_on report_on write_took_effect"


def after(story, **dialect):
    now = 0
    readiness = Readiness(replace(PLAIN, **dialect), lambda: now)
    for word in story.split():
        if word.isdigit():
            now += int(word)
        else:
            readiness.tell(Evidence[word.upper()])
    return readiness


@pytest.mark.parametrize(
    ("story", "power"),
    [
        ("report_on", "unknown"),
        ("report_on report_nothing report_on", "unknown"),
        ("report_on report_on", "found_on"),
        ("report_on report_on read_answered", "found_answering"),
        ("report_on report_on 90", "ready"),
        (OFF, "says_off"),
        (f"{OFF} 150", "standby"),
        (f"{OFF} report_on", "says_off"),
        (f"{OFF} report_on report_on", "says_on"),
        (f"{OFF} report_awake report_awake", "starting"),
        (f"{OFF} on_accepted 60 report_off report_off report_asleep", "starting"),
        (f"{OFF} on_accepted report_warming report_off report_off", "just_off"),
        (f"{OFF} on_accepted 140 report_nothing", "unknown"),
        (f"{OFF} report_busy report_busy", "starting"),
        (f"{READY} report_busy report_busy", "cooling"),
        (f"{READY} report_nothing report_nothing", "ready"),
        ("report_busy report_busy", "busy"),
        (f"{READY} off_accepted report_nothing report_nothing", "stopping"),
        (f"{READY} off_accepted report_cooling report_on report_on", "says_on"),
        (f"{OFF} on_accepted 90 report_off report_off", "just_off"),
        (f"{OFF} on_accepted report_on", "says_on"),
        (f"{OFF} on_accepted report_on notice_warming", "says_on"),
        (f"{OFF} on_accepted report_on 80 read_answered 28", "answering"),
        (f"{OFF} on_accepted report_on read_answered 9 read_answered 20", "ready"),
        (f"{READY} report_off", "ready"),
        (f"{READY} report_off report_cooling", "ready"),
        (f"{READY} report_off report_asleep", "just_off"),
        (f"{READY} report_off report_off 70", "says_off"),
        (f"{READY} report_silence report_silence 999", "silent"),
        (f"{READY} notice_cooling report_on report_on", "cooling_unreported"),
        (f"{READY} notice_cooling notice_off report_on report_on", "told_off"),
        (f"{READY} notice_cooling notice_off report_off", "says_off"),
        (f"{READY} off_accepted report_asleep report_on", "stopping"),
        (f"{READY} off_accepted gone 59 gone", "cooling_off_line"),
        (f"{READY} off_accepted gone 60", "off_line"),
        (f"{READY} off_accepted 60 report_on report_on notice_on", "stopping"),
        (f"{READY} off_accepted 65 report_on report_on", "says_on"),
        (f"{READY} off_accepted no_report", "stopping"),
        (f"{READY} off_accepted unreachable", "cooling_unreported"),
        (f"{READY} off_accepted report_off", "just_off"),
        (f"{READY} off_accepted report_silence", "just_off"),
        (f"{READY} back", "found_on"),
        (f"{READY} back_booting", "unknown"),
        (f"{READY} gone", "off_line"),
        (f"{READY} mains_cut report_silence report_off gone", "no_mains"),
        (f"{READY} mains_cut mains_back report_off", "says_off"),
        (f"{READY} mains_cut woken gone 119", "waking"),
        (f"{READY} mains_cut woken 120", "off_line"),
        (f"{READY} mains_cut woken report_warming report_warming", "warming"),
    ],
)
def test_where_a_story_leads(story, power):
    assert after(story).power is Power[power.upper()]


def test_an_off_that_comes_too_early():
    story = f"{READY} off_accepted report_off"
    assert after(f"{story} 19 report_off", off_while_cooling=20).in_transition
    assert after(f"{story} 20 report_off", off_while_cooling=20).in_standby


@pytest.mark.parametrize(
    ("story", "command"),
    [
        (f"{OFF} on_sent 999", "on_sent"),
        (f"{OFF} on_sent command_failed", "settled"),
        (f"{OFF} on_sent command_unclear on_sent command_failed 89", "on_unclear"),
        (f"{OFF} on_sent command_unclear 50 on_sent command_unclear 40", "settled"),
        (f"{OFF} on_sent command_unclear report_warming report_warming", "settled"),
        (f"{OFF} on_sent notice_warming command_unclear", "settled"),
        (f"{READY} off_sent command_unclear report_on 61", "off_unclear"),
        (f"{READY} toggle_sent 7 toggle_sent 7", "toggled"),
        (f"{READY} toggle_sent 8", "settled"),
    ],
)
def test_what_becomes_of_a_power_command(story, command):
    assert after(story).command is Command[command.upper()]


@pytest.mark.parametrize(
    ("story", "boot"),
    [
        ("999", "unheard"),
        ("link_heard 30 link_heard 19 report_on", "booting"),
        ("link_heard 50 report_nothing", "booted"),
        ("link_heard 50 report_on", "safe"),
        ("link_heard 50 report_on mains_cut", "unheard"),
        ("link_heard 49 link_lost link_heard 49", "booting"),
    ],
)
def test_a_boot_is_counted_from_the_first_answer(story, boot):
    assert after(story, boot_time=50).boot is Boot[boot.upper()]
    assert after(story).boot is Boot.SAFE


@pytest.mark.parametrize(
    ("story", "takes"),
    [
        (READY, True),
        ("report_on report_on", True),
        (f"{READY} report_off report_on", True),
        (f"{READY} report_off", False),
        (f"{READY} off_sent", False),
        (f"{READY} off_sent command_unclear", False),
        (f"{READY} toggle_sent", False),
        (f"{OFF} on_accepted", False),
        (OFF, False),
    ],
)
def test_whether_it_takes_commands(story, takes):
    assert after(story).takes_commands is takes


@pytest.mark.parametrize(
    ("story", "basis"),
    [
        ("", "presumed"),
        (OFF, "seen"),
        (READY, "seen"),
        (f"{OFF} notice_warming", "seen"),
        (f"{OFF} on_accepted", "presumed"),
        (f"{OFF} on_accepted report_off", "presumed"),
        (f"{OFF} on_accepted report_warming", "seen"),
        (f"{OFF} report_busy report_busy", "presumed"),
        (f"{OFF} report_asleep", "presumed"),
        (f"{OFF} report_nothing", "presumed"),
        (f"{OFF} gone", "presumed"),
        (f"{READY} no_report", "presumed"),
        (f"{READY} report_off", "presumed"),
        (f"{READY} report_silence report_silence", "presumed"),
        (f"{READY} toggle_sent report_on", "presumed"),
        (f"{READY} off_accepted report_on", "presumed"),
        (f"{READY} off_accepted report_cooling", "seen"),
    ],
)
def test_what_is_seen_and_what_is_presumed(story, basis):
    assert after(story).basis is Basis[basis.upper()]


@pytest.mark.parametrize(
    ("story", "shown"),
    [
        (f"{READY} gone 299", None),
        (f"{READY} gone 299 gone 1", "off"),
        (f"{READY} gone woken 120", None),
        (f"{READY} gone mains_cut", "off"),
        (f"{READY} gone report_on report_on", "on"),
        (f"{OFF} on_sent command_unclear gone", None),
        (f"{OFF} gone", "off"),
        (f"{READY} off_accepted report_cooling gone 60", "off"),
    ],
)
def test_what_leaving_the_line_shows(story, shown):
    assert after(story).shown == shown


def test_the_table_is_whole():
    moves = table(replace(PLAIN, boot_time=50, warm_up_wait=40))
    assert all(type(state) is type(move.to) for (state, _), move in moves.items())
    assert {evidence for _, evidence in moves} == set(Evidence)
    states = {*Power, *LastReport, *Command, *SafetyWait, *Absence, *Boot}
    assert {move.to for move in moves.values()} == states
    assert {state for (state, _), move in moves.items() if move.to != state} == states
    assert [state for state in Power if state.shown is None] == [
        Power.UNKNOWN,
        Power.BUSY,
    ]
