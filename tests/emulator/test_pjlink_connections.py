"""PJLink's greeting, passwords and closing."""

import asyncio
import hashlib
import re

import pytest

from .pjlink_wire import ERRA, IS_ON, LOCKED, MD5, PASSWORD, POWER, SHA256, talk

GREETING = b"PJLINK 1 498e4a67\r"
INQUIRY = b"PJLINK 2\r"


def md5(salt):
    return hashlib.md5(salt + PASSWORD.encode()).hexdigest().encode()


@pytest.mark.parametrize("method", ["md5", "both"])
async def test_the_worked_md5_hash(start, method):
    unit, wire = await start("pjlink", power="off", hash=method, **LOCKED)
    assert await wire.ask() == GREETING
    assert await wire.ask(MD5 + b"%1POWR 1\r") == b"%1POWR=OK\r"
    assert await wire.ask(POWER + MD5 + POWER) == b"%1POWR=3\r" * 2
    assert await wire.ask(b"0" * 32 + POWER, 3) == ERRA
    assert unit.hazards == []


@pytest.mark.parametrize("method", ["sha256", "both"])
async def test_the_worked_sha256_hash(start, method):
    unit, wire = await start("pjlink", power="off", hash=method, **LOCKED)
    assert await wire.ask() == GREETING
    assert await wire.ask(INQUIRY) == b"PJLINK 2 3db25e10f69c47a85adb24cf361897e0\r"
    assert await wire.ask(SHA256 + b"%1POWR 1\r") == b"%1POWR=OK\r"
    assert await wire.ask(POWER) == b"%1POWR=3\r"
    assert [r.kind for r in unit.log] == ["handshake", "power_on", "power_query"]


@pytest.mark.parametrize(
    ("traits", "opening", "proof", "expected"),
    [
        ({}, b"", b"", (0.02, ERRA)),
        ({}, b"", b"0" * 32, (0.02, ERRA)),
        ({}, b"", MD5.upper(), (0.02, ERRA)),
        ({}, b"", SHA256, (0.02, ERRA)),
        ({"erra_delay": 1}, b"", b"", (1, ERRA)),
        ({"erra_names_command": True}, b"", b"", (0.02, b"%1POWR=ERRA\r")),
        ({"hash": "sha256"}, b"", MD5, (2, ERRA)),
        ({"hash": "sha256"}, b"", SHA256, (2, ERRA)),
        ({"hash": "sha256"}, INQUIRY, b"", (2, ERRA)),
        ({"hash": "sha256"}, INQUIRY, SHA256[:-1] + b"0", (2, ERRA)),
    ],
)
async def test_a_wrong_password_carries_nothing_out(
    start, traits, opening, proof, expected
):
    unit, wire = await start("pjlink", **LOCKED, **traits)
    await wire.ask(opening)
    assert await wire.timed(proof + b"%1POWR 0\r", 3) == [expected]
    assert await wire.ask(MD5 + b"%1POWR 0\r", 29) == expected[1]
    assert (unit.power, wire.closed) == ("on", False)
    await asyncio.sleep(4)
    assert wire.closed


@pytest.mark.parametrize(
    ("manner", "reply"),
    [
        ("erra", ERRA),
        ("err1", b"PJLINK ERR1\r"),
        ("err2", b"PJLINK ERR2\r"),
        ("echo", INQUIRY),
        ("close", b""),
        ("silent", b""),
    ],
)
async def test_an_older_unit_meets_the_sha256_inquiry(start, dial, manner, reply):
    _, wire = await start(
        "pjlink", inquiry_reply=manner, deaf_after_inquiry=30, **LOCKED
    )
    await wire.ask()
    assert (await wire.ask(INQUIRY), wire.closed) == (reply, manner == "close")
    assert await (await dial(wire.port)).ask(MD5 + POWER, 30) == GREETING
    assert await (await dial(wire.port)).ask(MD5 + POWER) == GREETING + IS_ON


@pytest.mark.parametrize("fault", ["ignore", "refuse", "lose"])
async def test_a_fault_on_the_first_request_spares_the_login(start, fault):
    unit, wire = await start("pjlink", **LOCKED)
    unit.faults.add(fault)
    await wire.ask(MD5 + POWER)
    assert await wire.ask(POWER) == IS_ON


@pytest.mark.parametrize(("single_salt", "reply"), [(False, IS_ON), (True, ERRA)])
async def test_each_connection_has_its_own_salt(start, dial, single_salt, reply):
    _, first = await start("pjlink", password=PASSWORD, single_salt=single_salt)
    second = await dial(first.port)
    one, two = [
        re.fullmatch(rb"PJLINK 1 ([0-9a-f]{8})\r", await wire.ask())[1]
        for wire in (first, second)
    ]
    assert one != two
    assert await second.ask(md5(two) + POWER) == IS_ON
    assert await first.ask(md5(one) + POWER) == reply


@pytest.mark.parametrize(("case", "reply"), [(bytes, IS_ON), (bytes.lower, ERRA)])
async def test_the_salt_counts_in_the_case_it_came_in(start, case, reply):
    _, wire = await start("pjlink", "christie_lx1750", password=PASSWORD)
    salt = (await wire.ask())[9:17]
    assert await wire.ask(md5(case(salt)) + POWER) == reply


async def test_many_logins_hang_a_unit_until_it_has_no_password(start, dial):
    unit, wire = await start("pjlink", "sony", hangs_after_logins=1, **LOCKED)
    assert await wire.ask(MD5 + POWER) == GREETING + IS_ON
    assert await (await dial(wire.port)).ask(MD5 + POWER) == GREETING
    unit.traits.password = None
    assert await (await dial(wire.port)).ask(POWER) == b"PJLINK 0\r" + IS_ON
    unit.traits.password = PASSWORD
    unit.cut_mains()
    unit.restore_mains()
    assert await (await dial(wire.port)).ask(MD5 + POWER) == GREETING + b"%1POWR=0\r"


async def test_it_closes_30_seconds_after_its_last_reply(start):
    _, wire = await start("pjlink")
    await asyncio.sleep(29)
    await wire.ask(POWER, 29.9)
    assert not wire.closed
    await asyncio.sleep(0.2)
    assert wire.closed


async def test_a_slow_greeting_must_be_waited_for(start):
    unit, wire = await start("pjlink", greeting_delay=1.9)
    assert await wire.timed(POWER, 31) == [(1.9, b"PJLINK 0\r")]
    assert await wire.ask(POWER) == IS_ON
    assert unit.hazards == ["power_query b'%1POWR ?\\r': came before the greeting"]


async def test_awol_closes_after_each_reply_but_the_inquiry(start):
    _, wire = await start("pjlink", "awol", hash="sha256", **LOCKED)
    await wire.ask(INQUIRY)
    assert await wire.ask(SHA256 + POWER + POWER) == IS_ON
    assert wire.closed


async def test_the_dell_answers_nothing_in_standby(start, dial):
    unit, wire = await start("pjlink", "dell_s718ql", cool_down=0)
    assert await wire.ask() == b"pjlink 0\r"
    assert (await wire.ask(b"%1POWR 0\r")).startswith(b"%1powr=ok\r")
    await talk(wire, "%1POWR 1 ->\n%1POWR ? ->")
    assert await (await dial(wire.port)).ask() == b""
    unit.press_power()
    assert await (await dial(wire.port)).ask() == b"pjlink 0\r"
