"""Units whose replies say more, or less, than what has happened."""

import pytest

from .wire import (
    ACK,
    DELL_ON,
    DELL_POWER,
    DELL_SOURCE,
    HDMI_2,
    POWER,
    POWER_OFF,
    POWER_ON,
    REFUSED,
    SOURCE,
    VALUE,
    VOLUME,
    VOLUME_UP,
)

DELL_HDMI_2 = "BE EF 10 05 00 E9 7F 11 11 01 00 6B"
DELL_OFF = "BE EF 10 05 00 0C 3E 11 11 01 00 18"

# Selecting HDMI 2, and its answer; the source read, and its answers for HDMI 1 and 2.
each_source = pytest.mark.parametrize(
    ("brand", "write", "ack", "read", "old", "new"),
    [
        ("viewsonic", HDMI_2, ACK, SOURCE, VALUE[3], VALUE[7]),
        ("optoma", b"~0012 15\r", b"P\r", b"~00121 1\r", b"Ok7\r", b"Ok8\r"),
        ("dell", DELL_HDMI_2, "00", DELL_SOURCE, "00 26 07", "00 26 08"),
    ],
)


@each_source
async def test_a_pretended_write(start, brand, write, ack, read, old, new):
    unit, wire = await start(brand)
    unit.faults.add("pretend", key="source")
    replies = [await wire.ask(request) for request in (read, write, read, write, read)]
    assert replies == [old, ack, old, ack, new]
    assert [r.accepted for r in unit.log if r.kind == "write"] == [False, True]


@pytest.mark.parametrize(
    ("brand", "power", "command", "ack"),
    [
        ("viewsonic", "off", POWER_ON, ACK),
        ("optoma", "on", b"~0000 0\r", b"P\r"),
        ("dell", "off", DELL_ON, "00"),
    ],
)
async def test_a_pretended_power_command(start, brand, power, command, ack):
    unit, wire = await start(brand, power=power)
    unit.faults.add("pretend")
    assert (await wire.ask(command, wait=60), unit.power) == (ack, power)


@each_source
async def test_pretending_while_warming(start, brand, write, ack, read, old, new):
    _, wire = await start(
        brand, power="warming", warm_up=7, pretends_while_warming=True
    )
    assert [await wire.ask(write), await wire.ask(read)] == [ack, old]
    await wire.ask(wait=6)
    assert [await wire.ask(request) for request in (read, write, read)] == [
        old,
        ack,
        new,
    ]


@each_source
async def test_a_slow_read_back(start, brand, write, ack, read, old, new):
    unit, wire = await start(brand, read_back_delay=3)
    assert await wire.ask(write, wait=2.5) == ack
    assert unit.settings["source"] == "hdmi_2"
    assert [await wire.ask(read), await wire.ask(read)] == [old, new]


async def test_each_step_reads_back_after_its_own_delay(start):
    _, wire = await start("viewsonic", read_back_delay=2.5)
    await wire.ask(VOLUME_UP)
    await wire.ask(VOLUME_UP)
    assert [(await wire.ask(VOLUME)).split()[7] for _ in range(3)] == ["0A", "0B", "0C"]


async def test_a_missing_option_is_refused_even_while_pretending(start):
    unit, wire = await start(
        "viewsonic", missing_options={"source": {"hdmi_2"}}, pretends_while_warming=True
    )
    for unit.power in ("warming", "on"):
        assert [await wire.ask(HDMI_2), await wire.ask(SOURCE)] == [REFUSED, VALUE[3]]


async def test_cycling_skips_a_missing_option(start):
    unit, wire = await start("dell", missing_options={"aspect_ratio": {"4_3"}})
    await wire.ask("BE EF 10 05 00 08 7E 11 11 01 00 17")
    assert unit.settings["aspect_ratio"] == "16_10"


@pytest.mark.parametrize(
    ("brand", "commands", "query", "off", "on"),
    [
        ("viewsonic", (POWER_ON, POWER_OFF), POWER, VALUE[0], VALUE[1]),
        ("optoma", (b"~0000 1\r", b"~0000 0\r"), b"~00124 1\r", b"Ok0\r", b"Ok1\r"),
        ("dell", (DELL_ON, DELL_OFF), DELL_POWER, "00 FF 01", "00 FF 03"),
    ],
)
async def test_a_minute_of_the_old_power_state(start, brand, commands, query, off, on):
    _, wire = await start(brand, power="off", stale_report=60)
    for command, replies in zip(commands, ([off, on], [on, off]), strict=True):
        await wire.ask(command, wait=59.5)
        assert [await wire.ask(query), await wire.ask(query)] == replies
