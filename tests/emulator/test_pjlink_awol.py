"""PJLink as AWOL's and Valerion's owners report it."""

import pytest

from .pjlink_wire import ERRA, IS_ON, LOCKED, POWER, SALT, talk

CODE = {"password": "1234", "salt": SALT}
LOGIN = b"55785732fe0a3e6e6af8d2ceca5d17b6\r"
# The MD5 of the salt and then the code, as the specification has it.
STANDARD = b"1a2808113bf164a1d40302a18c057aea"
GREETING = b"PJLINK 0\r"


async def test_the_worked_login(start):
    unit, wire = await start("pjlink", "valerion", **CODE)
    assert await wire.ask() == b"PJLINK 1 498e4a67\r"
    assert await wire.ask(LOGIN) == b"PJLINK 1 OK\r"
    assert await wire.ask(POWER) == IS_ON
    assert [record.kind for record in unit.log] == ["handshake", "power_query"]
    assert unit.hazards == []


@pytest.mark.parametrize(
    "opening",
    [b"", STANDARD, STANDARD + b"\r", LOGIN[:-1], LOGIN.upper(), b"PJLINK 2\r"],
)
async def test_any_other_login_is_refused_with_a_close(start, opening):
    unit, wire = await start("pjlink", "valerion", **CODE)
    await wire.ask()
    assert await wire.ask(opening + b"%1POWR 0\r") == ERRA
    assert (wire.closed, unit.power) == (True, "on")


async def test_an_aetherion_takes_the_standard_login(start):
    _, wire = await start("pjlink", "awol_aetherion", **CODE)
    await wire.ask()
    assert await wire.ask(STANDARD + POWER) == IS_ON


@pytest.mark.parametrize(
    ("manner", "reply"), [("erra", ERRA), ("close", b""), ("silent", b"")]
)
async def test_another_make_meets_that_login(start, manner, reply):
    unit, wire = await start("pjlink", lone_hash_reply=manner, **LOCKED)
    await wire.ask()
    assert (await wire.ask(LOGIN), wire.closed) == (reply, manner == "close")
    assert unit.hazards == []


async def test_power_codes_and_resolution(start):
    unit, wire = await start("pjlink", "valerion", power="off")
    await talk(
        wire,
        """
        %1INF1 ? -> %1INF1=AWOL VISION
        %1CLSS ? -> %1CLSS=2
        %1POWR ? -> %1POWR=2
        %1INPT ? -> %1INPT=31
        %2IRES ? -> %2IRES=0 x 0
        %1POWR 1 -> %1POWR=OK
        %1POWR ? -> %1POWR=1
        """,
    )
    unit.power = "on"
    await talk(wire, "%2IRES ? -> %2IRES=1920 x 2205")
    unit.signal = False
    await talk(wire, "%2IRES ? -> %2IRES=0 x 0")


async def test_connections_take_turns(start, dial):
    _, first = await start("pjlink", "valerion")
    impatient, phone, last = [await dial(first.port) for _ in range(3)]
    assert await first.ask(POWER) == GREETING + IS_ON
    impatient.transport.close()
    assert (await phone.ask(wait=10), phone.closed) == (b"", False)
    first.transport.close()
    assert await phone.ask() == GREETING
    assert await phone.ask(POWER) == IS_ON
    assert await last.ask() == b""
