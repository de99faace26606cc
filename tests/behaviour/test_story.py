"""One evening with a projector, on every model and link."""

import asyncio

import pytest

from tests.facts import facts, over_each_link
from tests.rig import CHANGING_KINDS, POWER_KINDS, PROFILES, until


@over_each_link(PROFILES)
async def test_movie_night(add, brand, model, link, caplog):
    rig = await add(brand, model, link=link, power="off")
    unit, player, has = rig.unit, rig.history(), facts(brand, model)

    await rig.call("turn_on")
    assert rig.state() == "on"
    await rig.call("select_source", source=has.shown_source)
    assert unit.settings["source"] == has.source
    assert rig.attributes()["source"] == rig.state("source") == has.shown_source
    await rig.shows("lamp_hours", str(unit.settings["lamp_hours"]), within=120)

    if has.has_lamp_mode:
        await until(lambda: "lamp_mode" in rig.entities, 30)  # it may need a signal
        await rig.call("select_option", "lamp_mode", option="eco")
        assert unit.settings["lamp_mode"] == rig.state("lamp_mode") == "eco"
    if has.has_volume:
        await rig.call("volume_set", volume_level=0.2)
        top = rig.attributes("volume")["max"]
        assert unit.settings["volume"] == int(rig.state("volume")) == top / 5
        assert rig.attributes()["volume_level"] == 0.2
    switches = has.switches[:1]
    for switch in switches:
        await rig.call("turn_on", switch)
        assert (unit.settings[switch], rig.state(switch)) == (True, "on")

    if model != "mp_series":  # which has no reads for these
        others = {"pjlink": "rgb_1", "epson": "hdmi_1", "sony": "hdmi_1"}
        other = others.get(brand, "vga_1")
        unit.settings.update({"source": other, **dict.fromkeys(switches, False)})
        await until(lambda: rig.state("source") != has.shown_source, 15)
        assert rig.state("source") in rig.attributes("source")["options"]
        for switch in switches:
            await rig.shows(switch, "off", within=30)

    await rig.call("turn_off")
    assert rig.state() == "off"
    await until(lambda: unit.power == "off", 140)
    await rig.shows("power_state", "off", within=60)
    await asyncio.sleep(30)

    assert player == ["off", "on", "off"]
    assert not has.has_lamp_mode or rig.state("lamp_mode") == "eco"
    assert unit.hazards == []
    if not has.says_on_early:
        assert {it.key for it in rig.sent_while_not_on()} <= {*has.standby_reads}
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
    other |= {("read", key) for key in facts(brand, model).standby_reads}
    assert {(r.kind, r.key) for r in rig.sent() if r.kind not in POWER_KINDS} == other
    assert rig.sent("power_on", "power_off") == []
    assert (rig.state(), rig.state("power_state")) == ("off", "off")
    core = {"source", "lamp_mode", "volume", "mute"}
    assert core & rig.entities.keys() == (
        {"source"} if brand in ("pjlink", "epson", "sony", "acer") else core
    )
    assert ("lamp_hours" in rig.entities) == (("read", "lamp_hours") in other)

    rig.unit.press_power()
    await until(lambda: "lamp_hours" in rig.entities, 150)
    assert rig.unit.hazards == []
