"""A fixed sample of random histories; `scripts/histories` plays any number."""

import asyncio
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
from .histories.record import Harm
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
        return {"harms": [Harm(late, kind, text, read)]}

    def shown(key, value):
        return {"shown": [*record.shown, (source.end, key, value)]}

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
        "endless call": calls(on, end=on.start + 500),
        "untranslated error": calls(source, outcome="crashed"),
        "needless failure": calls(source, outcome="failed"),
        "invented value": shown("source", "vga_1"),
        "wrong reading": calls(source, name="get_setting", detail="vga_1"),
        "untrue at rest": {"untrue": {"power": "shows on, is off"}},
        "needlessly unavailable": shown("player", "unavailable"),
        "logged error": {"errors": [(late, "Traceback")]},
        "left over": {"leftovers": ["connection"]},
    }


async def test_each_check_can_fail(home):
    steps = Step("turn_on"), Step("source", (1,), 60), Step("turn_off")
    history = History(0, MODELS[0], "network", steps, {}, {"poll_interval": 5}, "off")
    record = await play(home, history)
    assert judge(record) == ([], [])
    for kind, changes in _spoilers(record).items():
        findings, _ = judge(replace(record, **changes))
        assert kind in {finding.kind for finding in findings}
