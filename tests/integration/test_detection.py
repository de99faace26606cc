"""Telling the brands and rates apart, through the config flow."""

from dataclasses import replace
from unittest.mock import patch

import pytest

from custom_components.projector_control.client import BRANDS
from projector_emulator import create
from tests.rig import LINKS, PROFILES, now

from .flow import connect, place_of, submit


async def detected(hass, plug_in, unit, link, **fields):
    """Return the new entry's data and options, and how long detection took."""
    port = await plug_in(unit, link)
    before, started = (unit.power, dict(unit.settings)), now()
    result = await connect(hass, place_of(port) | fields)
    took = now() - started
    assert result["step_id"] == "model", result["errors"]
    assert {record.kind for record in unit.log} <= {"power_query", "junk"}
    assert (unit.power, unit.settings, unit.hazards) == (*before, [])
    result = await submit(hass, result, {"model": unit.model})
    return result["data"], result["options"], took


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("power", ["on", "off"])
@pytest.mark.parametrize(("brand", "model"), PROFILES)
async def test_every_model(hass, plug_in, brand, model, power, link):
    unit = create(brand, model, power=power)
    if (model, power) == ("mp_series", "off"):  # it says nothing at all in standby
        result = await connect(hass, place_of(await plug_in(unit, link)))
        assert result["errors"] == {"base": f"no_answer_{link}"}
        return
    data, options, took = await detected(hass, plug_in, unit, link)
    assert (data["protocol"], options) == (brand, {})
    assert data.get("baudrate") == (unit.traits.baudrate if link == "serial" else None)
    assert "text_form" not in data
    assert took < 6


@pytest.mark.parametrize(("brand", "rate"), [
    *(("viewsonic", rate) for rate in (2400, 4800, 9600, 14400, 19200, 38400)),
    *(("optoma", rate) for rate in (14400, 19200, 38400, 57600, 115200)),
])  # fmt: skip
async def test_every_documented_rate(hass, plug_in, brand, rate):
    unit = create(brand, baudrate=rate)
    data, _, took = await detected(hass, plug_in, unit, "serial")
    assert (data["protocol"], data["baudrate"]) == (brand, rate)
    assert took < (6 if rate == 19200 else 25)


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize(("brand", "traits"), [
    ("viewsonic", {"standby_power_reply": "refuse"}),
    ("viewsonic", {"standby_power_reply": "zeros"}),
    ("viewsonic", {"latency": 1.0}),
    ("optoma", {"standby_power_reply": "refuse"}),
    ("optoma", {"console": True, "stray": "F"}),
], ids=str)  # fmt: skip
async def test_odd_units(hass, plug_in, brand, traits, link):
    data, options, _ = await detected(hass, plug_in, create(brand, **traits), link)
    assert (data["protocol"], options) == (brand, {})
    assert "text_form" not in data


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("brand", ["viewsonic", "optoma", "dell"])
async def test_a_lost_first_reply_is_survived(hass, plug_in, brand, link):
    unit = create(brand)
    unit.faults.add("lose")
    data, _, _ = await detected(hass, plug_in, unit, link)
    assert data["protocol"] == brand


@pytest.mark.parametrize("link", LINKS)
async def test_an_optoma_that_needs_id_01(hass, plug_in, link):
    unit = create("optoma", answers_broadcast=False)
    _, options, took = await detected(hass, plug_in, unit, link)
    assert options == {"projector_id": 1}
    assert took < 6


@pytest.mark.parametrize("text_replies", [False, True])
async def test_the_backslash_form_is_a_fallback(hass, plug_in, add, text_replies):
    unit = create("viewsonic", power="on", lan_text=True, text_replies=text_replies)
    data, _, _ = await detected(hass, plug_in, unit, "network")
    assert data["text_form"] is True
    assert unit.log[0].raw.startswith(b"\x07\x14")

    rig = await add(lan_text=True, text_replies=text_replies, data={"text_form": True})
    await rig.call("select_source", source="hdmi_2")
    assert rig.sent("write")[0].raw == rb"\06\14\00\04\00\34\13\01\07\67"
    assert rig.state("source") == "hdmi_2"


@pytest.mark.parametrize("listening", ["viewsonic", "optoma"])
async def test_without_a_port_the_usual_ones_are_tried(hass, plug_in, listening):
    assert [brand.port for brand in BRANDS.values()] == [4661, 23, None]
    # Free loopback ports stand in for them.
    ports = {slug: await plug_in(create(slug)) for slug in ("viewsonic", "optoma")}
    moved = {slug: replace(BRANDS[slug], port=ports[slug].port) for slug in ports}
    for slug in ports.keys() - {listening}:
        await ports[slug].close()
    with patch.dict(BRANDS, moved):
        result = await connect(hass, {"host": "127.0.0.1"})
        result = await submit(hass, result, {})
    assert (result["data"]["protocol"], result["data"]["port"]) == (
        listening,
        ports[listening].port,
    )


@pytest.mark.parametrize("link", LINKS)
async def test_silence_is_reported_within_25_seconds(hass, plug_in, link):
    unit = create("viewsonic", standby_power_reply="silent")
    port, started = await plug_in(unit, link), now()
    result = await connect(hass, place_of(port))
    assert result["errors"] == {"base": f"no_answer_{link}"}
    assert now() - started < 25


@pytest.mark.parametrize("fields", [{"protocol": "optoma"}, {"baudrate": 9600}])
async def test_a_given_protocol_or_rate_is_the_only_one_tried(hass, plug_in, fields):
    port = await plug_in(create("viewsonic"), "serial")
    result = await connect(hass, place_of(port) | fields)
    assert result["errors"] == {"base": "no_answer_serial"}
    result = await submit(
        hass, result, place_of(port) | {"protocol": "viewsonic", "baudrate": "115200"}
    )
    assert result["step_id"] == "model"
