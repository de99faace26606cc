"""Playing a PJLink unit back from a trace without greetings or hashes."""

import pytest

from projector_emulator import load_replay

from .pjlink_wire import ERRA, IS_ON, LOCKED, MD5, POWER, talk
from .test_replay import download, row


@pytest.fixture
def play(serve, tmp_path):
    async def play(*rows, **traits):
        path = tmp_path / "diagnostics.json"
        path.write_text(download(*(row(*pair) for pair in rows), protocol="pjlink"))
        unit = load_replay(path)
        for name, value in traits.items():
            setattr(unit.traits, name, value)
        return unit, await serve(unit)

    return play


async def test_recorded_quirks_are_played_after_a_plain_greeting(play):
    unit, wire = await play((POWER, b"\0\0 %1powr=3\r"), (POWER, b"%1powr=1\r"))
    assert await wire.ask() == b"PJLINK 0\r"
    assert (await wire.ask(POWER), unit.power) == (b"\0\0 %1powr=3\r", "warming")
    assert (await wire.ask(b"%1powr ?\r"), unit.power) == (b"%1powr=1\r", "on")


async def test_login_lines_are_never_played(play):
    _, wire = await play(
        (b"", b"PJLINK 1 00000000\r"),
        (POWER, ERRA),
        (POWER, b"pjlink 0\r" + IS_ON),
        (b"%1NAME ?\r", b"%1NAME=PJLink 1\r"),
    )
    await talk(
        wire, "%1POWR ? -> %1POWR=1\n%1POWR ? -> %1POWR=1\n%1NAME ? -> %1NAME=PJLink 1"
    )


async def test_a_password_can_be_added(play):
    _, wire = await play((POWER, b"%1powr=1\r"), **LOCKED)
    assert await wire.ask(MD5 + POWER) == b"PJLINK 1 498e4a67\r%1powr=1\r"


async def test_the_model_takes_the_recorded_class_and_inputs(play):
    unit, wire = await play(
        (b"%1CLSS ?\r", b"%1clss=Class 1\r"),
        (b"%1INST ?\r", b"%1inst=ERR3\r"),
        (b"%1INST ?\r", b"%1inst=33 41 51\r"),
        (b"%1INPT ?\r", b"%1inpt=41\r"),
    )
    assert unit.settings["source"] == "storage_1"
    await talk(wire, "%1INPT 51 -> %1INPT=OK\n%1INPT ? -> %1INPT=51")
    assert unit.hazards == []
    await talk(wire, "%1INPT 31 -> %1INPT=ERR2\n%2SNUM ? -> %2SNUM=ERR1")


@pytest.mark.parametrize(
    ("recorded", "written", "read"), [(21, 11, 31), (11, 21, 31), (31, 10, 21)]
)
async def test_either_mute_can_be_changed(play, recorded, written, read):
    _, wire = await play((b"%1AVMT ?\r", b"%%1AVMT=%d\r" % recorded))
    await talk(
        wire,
        f"""
        %1AVMT ? -> %1AVMT={recorded}
        %1AVMT {written} -> %1AVMT=OK
        %1AVMT ? -> %1AVMT={read}
        """,
    )


async def test_a_refused_picture_mute_stays_refused(play):
    _, wire = await play((b"%1AVMT 11\r", b"%1AVMT=ERR2\r"))
    await talk(wire, "%1AVMT 31 -> %1AVMT=OK\n%1AVMT 11 -> %1AVMT=ERR2")


async def test_a_unit_recorded_in_standby_can_be_switched_on(play):
    _, wire = await play((POWER, b"%1POWR=0\r"), warm_up=1.5)
    await talk(
        wire,
        """
        %1INPT ? -> %1INPT=ERR3
        %1POWR 1 -> %1POWR=OK
        %1POWR ? -> %1POWR=3
        %1INPT ? -> %1INPT=31
        """,
    )
