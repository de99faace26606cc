"""A fixed sample of random histories; `scripts/histories` plays any number."""

import asyncio
from copy import deepcopy
from dataclasses import replace
import time

from homeassistant.util import dt as dt_util
import pytest
from pytest_socket import socket_allow_hosts

from custom_components.projector_control.client import BRANDS
from tests.subnet import own_subnet

from .histories.checks import judge
from .histories.home import fresh_clock, open_home
from .histories.plan import History, Step, plan
from .histories.play import play
from .histories.record import Harm, Timeline, Trouble
from .histories.report import describe
from .histories.units import MODELS

SEEDS = range(150)


@pytest.fixture
async def home(socket_enabled):
    with own_subnet() as subnet:
        socket_allow_hosts([str(subnet)], allow_unix_socket=True)
        async with open_home(str(subnet[1])) as home:
            yield home


async def test_no_history_has_a_finding(home):
    reports = {}
    for seed in SEEDS:
        record = await play(home, plan(seed))
        if findings := judge(record)[0]:
            reports[seed] = describe(record, findings)
    if reports:
        hint = f"scripts/histories --show {' '.join(map(str, reports))}"
        pytest.fail(f"{hint}\n{min(reports.values(), key=len)}", pytrace=False)


def test_the_sample_has_every_protocol_on_each_of_its_links():
    played = {(it.model.brand, it.link) for it in map(plan, SEEDS)}
    assert played == {(model.brand, link) for model in MODELS for link in model.links}
    assert {brand for brand, _ in played} == set(BRANDS)


async def test_a_history_plays_alike_whatever_came_before(home):
    seeds = range(5)
    first = [describe(await play(home, plan(seed)), []) for seed in seeds]
    again = [describe(await play(home, plan(seed)), []) for seed in reversed(seeds)]
    assert first == again[::-1]


async def test_the_wall_clock_keeps_step(home):
    with fresh_clock(day=0):
        before = time.time()
        await asyncio.sleep(3600)
        home.hass.states.async_set("sensor.any", "on")
        changed = home.hass.states.get("sensor.any").last_changed
        clocks = time.time(), dt_util.utcnow().timestamp(), changed.timestamp()
    assert clocks == pytest.approx([before + 3600] * 3, abs=0.1)


def _spoilers(record):
    """Return, by the finding that it must cause, one falsehood for a sound record."""
    on, source, off = record.calls
    read = next(it for it in record.unit.log if it.kind == "read")
    late = off.end + 1

    def calls(old, **changes):
        return {
            "calls": [
                replace(it, **changes) if it is old else it for it in record.calls
            ]
        }

    def harm(kind, text):
        return {"harms": [Harm(late, kind, text, replace(read, power="cooling"))]}

    def shown(key, value, start, seconds):
        """Let an entity show a value for a while, and then go on as it did."""
        timeline, end = Timeline(), start + seconds
        notes = [(it.start, it.value) for it in record.shown[key]]
        after = end, record.shown[key].at(end).value
        kept = [note for note in notes if not start <= note[0] <= end]
        for note in sorted([*kept, (start, value), after], key=lambda it: it[0]):
            timeline.note(*note)
        return {"shown": record.shown | {key: timeline}}

    def fired(name, *times):
        return {"fired": record.fired | {name: times}}

    film, (ready,) = source.end + 5, record.fired["became_ready"]
    early_cut = deepcopy(record.truths)
    early_cut["socket"].note(late, False, "socket")
    with_timer = replace(
        record.history, options={"poll_interval": 5, "socket_off_after": 2}
    )
    older = replace(source, value="hdmi_1", start=source.start - 1, end=on.end + 1)
    outlasting = replace(source, start=older.start - 1)
    return {
        "false success": calls(source, value="vga_1"),
        "overruled": {"calls": [on, outlasting, older, off]},
        "sent for no call": calls(source, outcome="cancelled", end=source.start + 1),
        "woken for no call": {"wakings": [late]},
        "hazard": harm("hazard", "came too fast"),
        "not on": harm("not on", "came while the unit was cooling"),
        "socket cut": harm("socket cut", "while the unit was cooling"),
        "toggled off": harm("toggled off", "by the waker"),
        "endless call": calls(on, end=on.start + 800),
        "untranslated error": calls(source, outcome="crashed"),
        "needless failure": calls(source, outcome="failed"),
        "wrong reading": calls(source, name="get_setting", detail="vga_1"),
        "third wrong PIN": harm("third wrong PIN", "went out"),
        "pestered": {"harms": [Harm(late, "hazard", "was cooling", read)] * 50},
        "socket cut early": {"truths": early_cut, "history": with_timer},
        "untrue power": shown("power", "off", film, 1e-4),
        "not known": shown("power", "unknown", film + 100, 1),
        "still on": {"troubles": [Trouble(film, film + 30, kind="down")]},
        "entities disagree": shown("remote", "off", film, 1e-4),
        "untrue value": shown("source", "hdmi_1", film, 1e-4),
        "stale value": shown("volume", None, film, 100),
        "false trigger": fired("became_ready", ready, ready),
        "untimely trigger": fired("became_ready", ready - 5),
        "missed trigger": fired("finished_cooling"),
    }


async def test_each_check_can_fail(home):
    steps = Step("turn_on"), Step("source", (1,), 120), Step("turn_off")
    history = History(0, MODELS[0], "network", steps, {}, {"poll_interval": 5}, "off")
    record = await play(home, history)
    assert judge(record)[0] == []
    missed = [
        kind
        for kind, changes in _spoilers(record).items()
        if kind not in {it.kind for it in judge(replace(record, **changes))[0]}
    ]
    assert missed == []
