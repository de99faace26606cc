"""Epson's handshake, its slow colons, and the silences that it needs."""

import asyncio
from itertools import pairwise

import pytest

from custom_components.projector_control.client import BRANDS, Addressing
from tests.rig import fails, now, until

LINKS = ("network", "serial", "gateway")
HELLO = bytes.fromhex("45 53 43 2F 56 50 2E 6E 65 74 10 03 00 00 00 00")
WELCOME = bytes.fromhex("45 53 43 2F 56 50 2E 6E 65 74 10 03 00 00 20 00")


def said(codec, *answers):
    """Return what a greeting sends on a network, when it gets these answers."""
    greeting = codec.greet(network=True)
    sent = [greeting.send(answer).send for answer in (None, *answers[:-1])]
    with pytest.raises(StopIteration):
        greeting.send(answers[-1])
    return sent


def test_the_bytes_of_the_handshake():
    codec = BRANDS["epson"].codec
    assert said(codec(Addressing()), WELCOME) == [HELLO]
    assert said(codec(Addressing(password="abc")), WELCOME) == [
        HELLO[:-1] + b"\x01\x01\x01abc" + bytes(13)
    ]
    assert said(codec(Addressing()), HELLO, b"ERR\r:") == [HELLO, b"\r"]  # an echo


@pytest.mark.parametrize("traits", [{"password": "abc@1"}, {"handshake_headers": 3}])
async def test_it_connects(add, traits):
    rig = await add("epson", data={"password": traits.get("password")}, **traits)
    assert (rig.state("source"), rig.unit.hazards) == ("hdmi_1", [])


@pytest.mark.parametrize("delay", [2.5, 4])
async def test_a_slow_handshake_still_counts(add, delay):
    rig = await add("epson", wait=False)
    rig.unit.faults.add("late", request="handshake", delay=delay, blocking=True)
    await rig.shows("source", "hdmi_1", within=20)
    rig.unit.log.clear()
    rig.port.drop_connections()
    await asyncio.sleep(10)
    assert (len(rig.sent("handshake")), rig.state()) == (1, "on")


@pytest.mark.parametrize("password", [None, "wrong"])
async def test_a_refused_password_is_not_tried_again(add, hass, password, monkeypatch):
    asked = []
    monkeypatch.setattr(
        "homeassistant.config_entries.ConfigEntry.async_start_reauth",
        lambda entry, hass: asked.append(entry),
    )
    rig = await add("epson", data={"password": password}, password="abc", wait=False)
    await asyncio.sleep(120)
    assert (rig.state(), asked[0]) == ("unavailable", rig.entry)
    assert [record.kind for record in rig.sent()] == ["handshake"]


@pytest.mark.parametrize(
    ("status", "cause", "words"),
    [
        ("40", "handshake_bad_request", "status 40"),
        ("45", "handshake_not_allowed", "Command Communication to Compatible"),
        ("53", "handshake_busy", "status 53"),
        ("55", "handshake_version", "version 1.0"),
        ("7E", "handshake_refused", "status 7E"),
    ],
)
async def test_each_refusal_is_named(add, status, cause, words):
    rig = await add("epson", power="off")
    rig.unit.traits.handshake_status = status
    rig.port.drop_connections()
    with fails(cause) as caught:
        await rig.call("turn_on")
    assert words in str(caught.value)
    rig.unit.traits.handshake_status = None
    await rig.shows("projector", "off", within=30)
    assert rig.unit.hazards == []


async def test_its_own_port_never_gets_plain_bytes(add):
    rig = await add("epson", power="off")
    rig.unit.faults.add("ignore", request="handshake", times=None)
    rig.port.drop_connections()
    with fails("handshake_unanswered"):
        await rig.call("turn_on")
    assert {record.kind for record in rig.sent()} <= {"handshake", "power_query"}
    assert rig.unit.hazards == []


@pytest.mark.parametrize("model", ["generic", "tw3200"])
async def test_a_gateway_gets_the_handshake_only_once(add, model):
    rig = await add("epson", model, link="gateway")
    rig.port.drop_connections()
    await rig.call("select_source", source="hdmi_2")
    assert rig.unit.settings["source"] == "hdmi_2"
    assert [record.raw for record in rig.sent("junk", "handshake")] == [b"\r"]


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("delay", [35, 100, None])
async def test_a_slow_or_missing_colon_for_power_on(add, link, delay):
    rig = await add("epson", link=link, power="off", power_ack_delay=delay or 0)
    if delay is None:
        rig.unit.faults.add("lose", request="power_on")
    player = rig.history()
    turn_on = rig.start("turn_on")
    await asyncio.sleep(1)
    await rig.call("select_source", source="hdmi_2")
    await turn_on
    assert (rig.unit.settings["source"], player) == ("hdmi_2", ["off", "on"])
    assert (len(rig.sent("power_on")), rig.unit.hazards) == (1, [])


async def test_a_late_colon_is_not_another_commands(add):
    rig = await add("epson", power="off")
    rig.unit.faults.add("late", request="power_on", delay=100)
    rig.unit.faults.add("ignore", request="key", times=None)
    await rig.call("turn_on")
    await asyncio.sleep(98)
    with fails("no_reply"):
        await rig.call("send_command", "remote", command="menu")


@pytest.mark.parametrize("link", ["network", "serial"])
async def test_unloading_does_not_wait_for_the_colon(add, hass, link):
    rig = await add("epson", link=link, power="off", power_ack_delay=100)
    turn_on = rig.start("turn_on")
    await rig.next_request("power_on")
    started = now()
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    assert now() - started < 2
    await asyncio.gather(turn_on, return_exceptions=True)


@pytest.mark.parametrize("reload", [False, True])
@pytest.mark.parametrize("colon", ["prompt", "late", "lost"])
@pytest.mark.parametrize("announces", [False, True])
async def test_silence_after_power_off(add, announces, colon, reload):
    delay = 10 * (colon == "late")
    rig = await add("epson", "ls12000", announces=announces, power_off_ack_delay=delay)
    if colon == "lost":
        rig.unit.faults.add("lose", request="power_off")
    turn_off = rig.start("turn_off")
    await rig.next_request("power_off")
    rig.unit.log.clear()
    quiet_until = now() + 19.9
    if reload:
        await asyncio.sleep(1)
        await rig.reload()
        await asyncio.gather(turn_off, return_exceptions=True)
    await until(rig.sent, 140)
    assert now() > quiet_until
    if not reload:
        await turn_off
    await rig.shows("power_state", "off")
    assert rig.unit.hazards == []


@pytest.mark.parametrize("link", ["network", "serial"])
async def test_an_old_unit_acknowledges_power_off_after_cooling(add, link):
    rig = await add("epson", link=link, cool_down=130, power_off_ack_delay=130)
    started = now()
    await rig.call("turn_off")
    assert link == "serial" or now() - started < 1  # an event has said so
    await rig.shows("power_state", "off", within=160)
    assert (len(rig.sent("power_off")), rig.unit.hazards) == (1, [])


@pytest.mark.parametrize("reload", [False, True])
async def test_silence_after_an_announced_cool_down(add, reload):
    rig = await add("epson", "ls12000")
    await asyncio.sleep(1)
    rig.unit.press_power()
    await rig.shows("projector", "off", within=1)
    if reload:
        await rig.reload()
        await rig.shows("projector", "off")
    await rig.call("turn_on")
    await rig.shows("power_state", "on", within=60)
    assert rig.unit.hazards == []


@pytest.mark.parametrize("by_remote", [False, True])
async def test_a_warming_unit_is_asked_slowly_on_one_connection(add, by_remote):
    rig = await add("epson", power="off", silence_after_on=10, warm_up=58)
    asked = []
    rig.unit.on_request = lambda record: (
        record.power == "warming" and asked.append(now())
    )
    if by_remote:
        rig.unit.press_power()
    else:
        await rig.call("turn_on")
    await rig.shows("power_state", "on", within=60)
    assert min(later - earlier for earlier, later in pairwise(asked)) > 4.9
    assert (rig.sent("handshake"), rig.unit.hazards) == ([], [])


async def test_a_warming_unit_that_hangs_up_is_given_time(add):
    rig = await add("epson", power="off", warm_up=58)
    await rig.call("turn_on")
    player = rig.history()
    while rig.unit.power == "warming":
        rig.unit.faults.add("lose", request="handshake")
        rig.port.drop_connections()
        await asyncio.sleep(1)
    assert len(rig.sent("handshake")) <= 3
    rig.unit.faults.clear()
    await rig.shows("power_state", "on", within=30)
    assert player == ["on"]
