"""What Acer's requests do to other brands."""

import pytest

LAMP = b"* 0 Lamp ?\r"
MODEL = b"* 0 IR 035\r"


@pytest.mark.parametrize(
    ("old", "replies"), [(False, (b"", b"")), (True, (b"*001\r", b"*000\r"))]
)
async def test_a_numbered_read_is_a_hazard_on_an_optoma(start, old, replies):
    unit, wire = await start("optoma", star_commands=old)
    assert (await wire.ask(LAMP), unit.hazards) == (replies[0], [])
    assert await wire.ask(MODEL) == replies[1]
    assert unit.hazards == [f"junk {MODEL!r}: would change a setting on an HD80 or H79"]
    assert await wire.ask(b"~00124 1\r") == (b"*001\r" if old else b"Ok1\r")


@pytest.mark.parametrize("power", ["on", "off", "warming", "cooling"])
async def test_the_power_read_hangs_a_benq_in_a_transition(start, power):
    unit, wire = await start("benq", "th685", power=power)
    await wire.ask(LAMP)
    harmed = power in ("warming", "cooling")
    assert (len(unit.hazards), unit.locked) == (harmed, harmed)
