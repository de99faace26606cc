"""The user has the last word on lists, names and waits."""

import asyncio

from homeassistant.data_entry_flow import InvalidData
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest

from projector_emulator import create
from tests.rig import now

from .flow import configure, connect, place_of, submit, suggested


async def test_a_wait_that_is_not_a_number(add):
    rig = await add("benq", power="off")
    with pytest.raises(InvalidData):
        await configure(rig, {"advanced": {"warm_up_wait": "nan"}})


async def form_of(rig):
    return await rig.hass.config_entries.options.async_init(rig.entry.entry_id)


def fields_in(form, section):
    return [str(name) for name in form["data_schema"].schema[section].schema.schema]


async def test_choices_narrow_a_select_but_for_its_current_option(add):
    rig = await add()
    await configure(rig, {"choices": {"lamp_mode": ["eco"], "color_mode": []}})
    assert rig.entry.options == {"choices": {"lamp_mode": ["eco"]}}
    assert rig.attributes("lamp_mode")["options"] == ["eco", "normal"]
    assert len(rig.attributes("color_mode")["options"]) > 5
    await rig.call("select_option", "lamp_mode", option="eco")
    assert rig.attributes("lamp_mode")["options"] == ["eco"]
    with pytest.raises(ServiceValidationError):
        await rig.call("select_option", "lamp_mode", option="normal")
    await rig.set("lamp_mode", "normal")
    assert rig.state("lamp_mode") == "normal"


async def test_the_form_keeps_what_it_cannot_show_yet(add):
    options = {
        "choices": {"color_mode": ["movie"], "lamp_mode": ["eco"]},
        "lens_position_names": {"memory_1": "Scope"},
        "warm_up_wait": 0,
    }
    rig = await add("benq", power="off", options=options)
    form = await form_of(rig)
    assert fields_in(form, "choices") == ["lamp_mode"]
    await configure(rig, suggested(form))
    assert rig.entry.options == options | {"poll_interval": 5}


@pytest.mark.parametrize(
    ("brand", "code"),
    [("viewsonic", "0x07"), ("optoma", "8"), ("epson", "A0"), ("benq", "hdmi2")],
)
async def test_the_form_shows_the_code_of_the_present_source(add, brand, code):
    rig = await add(brand, options={"poll_interval": 300})
    rig.unit.settings["source"] = "hdmi_2"
    assert (await form_of(rig))["description_placeholders"]["reported_code"] == code
    await rig.call("turn_off")
    hints = (await form_of(rig))["description_placeholders"]
    assert hints["reported_code"] == "\N{EN DASH}"


@pytest.mark.parametrize(
    ("warm_up", "wait", "most"), [(10, 12, 16), (75, 76, 80), (120, 121, 125)]
)
@pytest.mark.parametrize("says", ["on", "off"])
async def test_the_warm_up_wait(add, warm_up, wait, most, says):
    rig = await add("benq", power="off", warm_up=warm_up, warming_power_reply=says)
    await configure(rig, {"advanced": {"warm_up_wait": wait}})
    started = now()
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert wait <= now() - started < most
    assert (rig.unit.settings["source"], rig.unit.hazards) == ("hdmi_2", [])


@pytest.mark.parametrize("wait", [15, 100])
async def test_the_cool_down_wait(add, wait):
    rig = await add("benq", cool_down=wait - 1, options={"cool_down_wait": wait})
    started = now()
    await rig.call("turn_off")
    await rig.call("turn_on")
    assert wait <= now() - started < wait + 3
    assert rig.unit.hazards == []


async def test_only_a_profile_with_safety_waits_offers_or_obeys_them(add):
    rig = await add(power="off", warm_up=5, options={"warm_up_wait": 100})
    assert "warm_up_wait" not in fields_in(await form_of(rig), "advanced")
    await rig.call("turn_on")
    await rig.shows("power_state", "on", within=7)


@pytest.mark.parametrize(
    ("name", "value", "title"),
    [("warm_up_wait", -1, "Warm-up wait"), ("poll_interval", 301, "Poll interval")],
)
async def test_a_number_out_of_range_loses_nothing(add, name, value, title):
    rig = await add("benq", power="off")
    typed = {"sources": ["vga_1"], "advanced": {"poll_interval": 7, name: value}}
    form = await configure(rig, typed)
    assert (form["errors"], suggested(form)) == ({"advanced": "not_in_range"}, typed)
    assert form["description_placeholders"]["field"] == title


@pytest.mark.parametrize(
    ("brand", "model", "key", "button", "sent", "assumed"),
    [
        ("epson", "tw9400", "lens_position", "lens_memory", b"POPLP 02\r", True),
        (
            "epson",
            "ls12000",
            "picture_memory",
            "picture_memory",
            b"POPMEM 02 02\r",
            True,
        ),
        (
            "benq",
            "generic",
            "lens_position",
            "lens_memory",
            b"\r*lensload=m2#\r",
            False,
        ),
        ("optoma", "generic", "lens_position", "lens_memory", b"~00359 2\r", True),
    ],
)
async def test_a_scene_holds_a_memory(
    hass, add, brand, model, key, button, sent, assumed
):
    rig = await add(brand, model)
    button = f"{button}_apply_1"
    assert rig.entities[key].disabled is rig.entities[button].disabled
    await rig.enable(key, button)
    await configure(rig, {f"{key}_names": {"memory_2": "Scope"}})
    await rig.shows("projector", "on")
    assert rig.attributes(key)["options"][:3] == ["memory_1", "Scope", "memory_3"]
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    scene = {"entities": {rig.entity_id(key): "Scope"}}
    await hass.services.async_call("scene", "apply", scene, blocking=True)
    assert [record.raw for record in rig.sent("action", "write")] == [sent]
    assert rig.attributes(key).get("assumed_state", False) is assumed
    await rig.reload()
    assert rig.state(key) == "Scope"
    await rig.call("press", button)
    await asyncio.sleep(10)
    assert rig.state(key) == "memory_1"


async def test_a_memory_is_recalled_even_if_it_is_assumed_to_be_in_use(add):
    rig = await add("epson", "tw9400")
    for _ in range(2):
        await rig.call("select_option", "lens_position", option="memory_3")
    assert len(rig.sent("action")) == 2


@pytest.mark.parametrize(
    ("brand", "model", "power", "asks"),
    [
        ("benq", "generic", "off", True),
        ("viewsonic", "generic", "on", True),
        ("epson", "hc3700", "on", True),
        ("epson", "l260f", "on", False),
        ("epson", "l260f", "off", False),
    ],
)
@pytest.mark.parametrize("chosen", [[], ["hdmi_1", "hdmi_2"]])
async def test_set_up_asks_for_the_inputs(
    hass, plug_in, brand, model, power, asks, chosen
):
    unit = create(brand, model, power=power)
    form = await connect(hass, {**place_of(await plug_in(unit)), "protocol": brand})
    result = await submit(hass, form, {"model": "generic"}, skip_sources=False)
    assert (result.get("step_id") == "sources") is asks
    if asks:
        result = await submit(hass, result, {"sources": chosen} if chosen else {})
    assert result["options"] == ({"sources": chosen} if asks and chosen else {})
    assert unit.hazards == []
