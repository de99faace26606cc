"""What a unit has and our tables lack: codes, inputs and long replies."""

import asyncio

from homeassistant.helpers import device_registry as dr
from homeassistant.setup import async_setup_component
import pytest

from projector_emulator import create
from tests.integration.flow import configure
from tests.rig import fails, succeeds

# The profile of each `future` unit, and the slugs of its new colour mode and input.
FUTURE = {
    "viewsonic": ("generic", "code_2c", "usb_x", "code_2d"),
    "optoma": ("generic", "code_62", "usb_x", "code_52"),
    "dell": ("s518wl", "code_2c", "usb_c", "code_2d"),
    "benq": ("generic", "code_vividx", "usb_c", "code_usbc"),
    "epson": ("ls12000", "code_c1", "usb_c", "USB Type-C"),
}


@pytest.fixture
def future(add):
    async def future(brand, **more):
        unit = create(brand, "future", power="on")
        rig = await add(brand, FUTURE[brand][0], unit=unit, **more)
        await asyncio.sleep(30)
        return rig

    return future


async def learn(rig, key, value):
    """Select an option with the remote, and go back to the old one."""
    old, rig.unit.settings[key] = rig.unit.settings[key], value
    slug = await rig.get(key)
    rig.unit.settings[key] = old
    await rig.get(key)
    return slug


@pytest.mark.parametrize("brand", ["viewsonic", "dell", "benq", "epson"])
async def test_a_scene_brings_back_a_new_colour_mode(hass, future, brand):
    rig, slug = await future(brand), FUTURE[brand][1]
    states = rig.history("color_mode")
    rig.unit.settings["color_mode"] = "vivid_x"
    await rig.shows("color_mode", slug, within=70)
    assert "unknown" not in states
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    scene = {"scene_id": "new", "snapshot_entities": [rig.entity_id("color_mode")]}
    await hass.services.async_call("scene", "create", scene, blocking=True)
    await rig.call("select_option", "color_mode", option="movie")

    await rig.reload()
    target = {"entity_id": "scene.new"}
    await hass.services.async_call("scene", "turn_on", target, blocking=True)
    assert (rig.unit.settings["color_mode"], rig.state("color_mode")) == (
        "vivid_x",
        slug,
    )

    await configure(rig, {"code_names": {f"color_mode/{slug}": "Vivid X"}})
    for option in ("Vivid X", slug):
        await rig.call("select_option", "color_mode", option="movie")
        await rig.call("select_option", "color_mode", option=option)
        assert rig.state("color_mode") == "Vivid X"


@pytest.mark.parametrize("brand", ["viewsonic", "benq", "epson"])
async def test_a_new_input_can_be_selected(future, brand):
    rig, (_, _, name, shown) = await future(brand), FUTURE[brand]
    await learn(rig, "source", name)
    await rig.reload()
    await rig.shows("projector", "on")
    assert shown in rig.attributes()["source_list"]
    await rig.call("select_source", source=shown)
    assert (rig.unit.settings["source"], rig.attributes()["source"]) == (name, shown)


@pytest.mark.parametrize(
    ("brand", "key"),
    [("optoma", "color_mode"), ("optoma", "source"), ("dell", "source")],
)
async def test_a_code_that_is_written_otherwise_is_only_shown(future, brand, key):
    rig, (_, mode, name, source) = await future(brand), FUTURE[brand]
    value, slug = ("vivid_x", mode) if key == "color_mode" else (name, source)
    assert await learn(rig, key, value) == slug
    assert slug not in rig.attributes(key)["options"]
    with fails("option_read_only"):
        await rig.set(key, slug)
    assert rig.sent("write") == []
    rig.unit.settings[key] = value
    await rig.shows(key, slug, within=70)


async def test_a_pjlink_input_of_a_kind_that_the_standard_lacks(add):
    rig = await add("pjlink", unit=create("pjlink", "future", power="on"))
    for name, value in [("Cloud Cast", "cloud"), ("USB-C", "usb_c")]:
        assert name in rig.attributes()["source_list"]
        await rig.call("select_source", source=name)
        assert (rig.unit.settings["source"], rig.state("source")) == (value, name)


@pytest.mark.parametrize(
    ("brand", "garbled"),
    [
        ("viewsonic", bytes.fromhex("05 14 00 03 00 00 00 2C 43")),
        ("optoma", b"Ok77\r"),
        ("benq", b"*SOUR=HDM#\r\n"),
        ("epson", b"SOURCE=3F\r:"),
        ("pjlink", b"%2INPT=39\r"),
    ],
)
async def test_a_garbled_read_adds_no_option(add, brand, garbled):
    rig = await add(brand)
    states, options = rig.history("source"), rig.attributes("source")["options"]
    rig.unit.faults.add("replace", key="source", data=garbled, times=5, every=2)
    await asyncio.sleep(60)
    assert rig.unit.faults.pending == []
    assert (len(states), rig.attributes("source")["options"]) == (1, options)


@pytest.mark.parametrize(
    ("brand", "model"), [("optoma", "generic"), ("dell", "7609wu"), ("dell", "1609wx")]
)
async def test_no_signal_is_no_option(add, brand, model):
    rig = await add(brand, model)
    rig.unit.signal = False
    await asyncio.sleep(20)
    assert rig.state("source") == "unknown"
    assert "codes" not in rig.entry.runtime_data.projector.knowledge.export()


async def test_sixteen_codes_are_kept(add):
    rig = await add()
    for code in (*range(0x40, 0x50), 0x40, 0x50, 0x51):
        await learn(rig, "color_mode", code)
    kept = [it for it in rig.attributes("color_mode")["options"] if "code" in it]
    assert kept == [f"code_{code:x}" for code in (0x40, *range(0x43, 0x52))]


async def test_choices_forget_a_code(add):
    rig = await add()
    for code in (0x40, 0x41):
        await learn(rig, "color_mode", code)
    await configure(rig, {"choices": {"color_mode": ["movie", "code_41"]}})
    await configure(rig, {})
    options = rig.attributes("color_mode")["options"]
    assert [it for it in options if "code" in it] == ["code_41"]


async def test_a_code_that_is_learned_under_a_narrowed_list_is_kept(add):
    rig = await add(options={"sources": ["hdmi_1"]})
    await learn(rig, "source", 0x40)
    await rig.reload()
    await rig.set("source", "hdmi_1")
    assert rig.attributes()["source_list"] == ["hdmi_1"]
    await configure(rig, {"sources": ["hdmi_1", "code_40"]})
    assert rig.attributes()["source_list"] == ["hdmi_1", "code_40"]


async def test_a_slug_lasts_when_a_table_names_its_code(add, hass_storage):
    stored = {
        "profile": "epson/generic",
        "answered": ["color_mode", "lamp_mode"],
        "values": {"lamp_mode": "code_05"},
        "codes": {"lamp_mode": [5]},
    }
    key = "projector_control.ENTRY"
    hass_storage[key] = {"version": 1, "minor_version": 1, "key": key, "data": stored}
    options = {"choices": {"lamp_mode": ["eco", "code_05"]}}
    unit = create("epson", "business_laser")
    rig = await add("epson", unit=unit, entry_id="ENTRY", options=options)
    assert rig.state("lamp_mode") == "custom"
    assert rig.attributes("lamp_mode")["options"] == ["eco", "custom"]
    await rig.call("turn_on")
    await rig.call("select_option", "lamp_mode", option="code_05")
    assert unit.settings["lamp_mode"] == "custom"


@pytest.mark.parametrize(
    "profile", ["generic", "business", "ls12000", "tw9400", "tw3200"]
)
async def test_all_nine_inputs_of_an_l260f(add, profile):
    rig = await add("epson", profile, unit=create("epson", "l260f", power="on"))
    listed = [it for it in rig.attributes()["source_list"] if it != "wirelesshd"]
    assert len(listed) == 9
    for source in listed:
        await rig.call("select_source", source=source)
        assert rig.state("source") == source
    await rig.call("select_source", source="screen mirroring 2")
    assert rig.sent("write")[-1].raw == b"SOURCE 59\r"
    assert len({record.raw for record in rig.sent("write")}) == 9


async def test_the_units_name_beats_our_table(add):
    rig = await add("epson", unit=create("epson", "business_laser", power="on"))
    listed = rig.attributes()["source_list"]
    assert ("DVI-D" in listed, "hdmi_2" in listed) == (True, False)
    for select in (
        rig.call("select_source", source="hdmi_2"),
        rig.call("select_source", source="HDMI 2"),
        rig.call("select_option", "source", option="hdmi_2"),
    ):
        await rig.call("select_source", source="hdmi_1")
        await select
        assert (rig.sent("write")[-1].raw, rig.state("source")) == (
            b"SOURCE A0\r",
            "DVI-D",
        )


async def test_names_from_a_unit_are_bounded_and_distinct(add):
    unit = create("epson", power="on")
    names = f"30 HDMI1 E0 {'x' * 300} E1 Twin E2 twin E3 unknown E4 hdmi^1 E5 ^^ E6"
    reply = f"SOURCELIST={names}\r:".encode()
    unit.faults.add("replace", key="source_list", data=reply, times=None)
    rig = await add("epson", unit=unit)
    nameless = [f"code_e{n}" for n in range(1, 7)]
    assert rig.attributes()["source_list"] == ["hdmi_1", "x" * 40, *nameless]


async def test_what_an_epson_says_of_itself(hass, add):
    rig = await add("epson", unit=create("epson", "l260f", power="on"))
    (device,) = dr.async_entries_for_config_entry(
        dr.async_get(hass), rig.entry.entry_id
    )
    settings = rig.unit.settings
    assert (device.model, device.sw_version) == ("EPSON L260F", settings["firmware"])
    mac = dr.format_mac(settings["mac_address"])
    assert await rig.get("lan_mac_address") == mac


@pytest.mark.parametrize("by", [1, 30])
async def test_a_light_level_outside_custom(add, by):
    rig = await add("epson", "business", unit=create("epson", "l260f", power="on"))
    await asyncio.sleep(30)
    level = int(rig.state("light_power_level"))
    with fails("needs_mode", choice="lamp_mode", option="custom"):
        await rig.set("light_power_level", level - by)
    await rig.call("select_option", "lamp_mode", option="custom")
    await rig.set("light_power_level", level - 30)
    assert int(rig.state("light_power_level")) < level


@pytest.mark.parametrize("profile", ["generic", "business"])
async def test_an_epson_volume_that_cannot_be_read(add, profile):
    rig = await add("epson", profile, unreadable={"volume"})
    assert ("volume" in rig.entities) is (profile == "business")
    await rig.set("volume", 5)
    await rig.reload()
    await rig.call("volume_set", volume_level=0.5)
    assert (rig.state("volume"), rig.unit.settings["volume"]) == ("10", 10)
    assert rig.attributes("volume")["assumed_state"]


@pytest.mark.parametrize("link", ["network", "serial"])
@pytest.mark.parametrize(("lines", "is_cut"), [(30, False), (400, False), (2000, True)])
async def test_a_long_raw_reply(add, link, lines, is_cut):
    rig = await add("epson", link=link)
    data = b"VER=12345\r" * lines + b":"
    await rig.between_polls()
    rig.unit.faults.add("replace", data=data)
    reply = await rig.action("send_raw", respond=True, command="VER?")
    assert bytes.fromhex(reply["reply"]) == data[:4096]
    assert reply.get("truncated", False) is is_cut
    await asyncio.sleep(10)
    assert await succeeds(rig.call("select_source", source="hdmi_2"))
