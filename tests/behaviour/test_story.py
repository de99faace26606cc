"""One evening with a projector, on every model and over both links."""

import asyncio

import pytest

from tests.rig import CHANGING_KINDS, LINKS, PROFILES, until

# Their "on" is early or says nothing, so a command is the only way to find out.
SAYS_ON_EARLY = {"x100_4k", "pjd7820hd"}
WITHOUT_HDMI_2 = {"1609wx": "vga_2", "hd36": "vga_2", "mp_series": "hdmi_1"}


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize(("brand", "model"), PROFILES)
async def test_movie_night(add, brand, model, link, caplog):
    rig = await add(brand, model, link=link, power="off")
    unit, player = rig.unit, rig.history()
    source = WITHOUT_HDMI_2.get(model, "hdmi_2")
    top = rig.attributes("volume")["max"]

    await rig.call("turn_on")
    assert rig.state() == "on"
    await rig.call("select_source", source=source)
    assert unit.settings["source"] == source
    await rig.call("select_option", "lamp_mode", option="eco")
    await rig.call("volume_set", volume_level=0.2)
    await rig.call("volume_mute", is_volume_muted=True)

    assert unit.settings["lamp_mode"] == rig.state("lamp_mode") == "eco"
    assert unit.settings["volume"] == int(rig.state("volume")) == top / 5
    assert (unit.settings["mute"], rig.state("mute")) == (True, "on")
    assert rig.attributes()["source"] == rig.state("source") == source
    assert rig.attributes()["volume_level"] == 0.2
    await rig.shows("lamp_hours", str(unit.settings["lamp_hours"]), within=120)

    if model != "mp_series":  # which has no reads for these
        unit.settings.update(source="vga_1", mute=False)
        await rig.shows("source", "vga_1", within=15)
        await rig.shows("mute", "off", within=30)

    await rig.call("turn_off")
    assert rig.state() == "off"
    await until(lambda: unit.power == "off", 120)
    await rig.shows("power_state", "off", within=30)
    await asyncio.sleep(30)

    assert player == ["off", "on", "off"]
    assert rig.state("lamp_mode") == "eco"
    assert unit.hazards == []
    if brand != "optoma" and model not in SAYS_ON_EARLY:
        assert rig.sent_while_not_on() == []
    ours = [r for r in caplog.records if r.name.startswith("custom_components")]
    assert [r.message for r in ours if r.levelname in ("WARNING", "ERROR")] == []


@pytest.mark.parametrize(("brand", "model"), PROFILES)
async def test_polling_and_learning_only_ever_read(add, brand, model):
    rig = await add(brand, model, wait=False)
    before = dict(rig.unit.settings)
    await asyncio.sleep(200)
    await rig.enable(*(key for key, entity in rig.entities.items() if entity.disabled))
    await asyncio.sleep(200)

    assert rig.sent("read")
    assert rig.sent(*CHANGING_KINDS, "junk") == []
    assert rig.unit.hazards == []
    assert rig.unit.settings == before


@pytest.mark.parametrize(("brand", "model"), PROFILES)
async def test_standby_gets_only_power_queries(add, brand, model):
    rig = await add(brand, model, power="off", wait=False)
    await asyncio.sleep(90)

    # The X100-4K says "on" in standby too; its source read is its power query.
    other = {("read", "source")} if model == "x100_4k" else set()
    assert {(r.kind, r.key) for r in rig.sent() if r.kind != "power_query"} == other
    assert (rig.state(), rig.state("power_state")) == ("off", "off")
    assert {"source", "lamp_mode", "volume", "mute"} < rig.entities.keys()
    assert "lamp_hours" not in rig.entities

    rig.unit.press_power()
    await until(lambda: "lamp_hours" in rig.entities, 150)
    assert rig.unit.hazards == []
