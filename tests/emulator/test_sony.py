"""Sony's commands, what is refused when, and what a unit says of itself."""

import asyncio
import json

import pytest

from projector_emulator import MODELS, create

from .sony_wire import POWER, say, talk
from .wire import rows


@pytest.mark.parametrize("model", sorted(set(MODELS["sony"]) - {"sleeping", "future"}))
async def test_every_row_of_the_table(start, model):
    unit, wire = await start(
        "sony", model, signal_delay=0, inactive=set(), read_codes={}
    )
    names = {"all", model, "business" if model == "fhz120" else "home"}
    for models, key, option, write, read, value in rows("sony"):
        if names.isdisjoint(models.split()):
            continue
        assert await say(wire, write) == "ok", write
        if key == "remote_key":
            assert (unit.log[-1].kind, unit.log[-1].value) == ("key", option)
        elif read != "-":
            held = unit.settings[key]
            words = {"True": "on", "False": "off"}
            assert words.get(str(held), str(held)) == option, write
            assert await say(wire, read) == value
    assert all("off the network" in hazard for hazard in unit.hazards)


async def test_the_logged_replies(start):
    _, wire = await start("sony")
    await talk(
        wire,
        """
        input ? --info -> {"type":"menu_sel","version":"1.0","range":["hdmi1","hdmi2"]}
        signal ? --info -> {"type":"sys_stat","version":"1.0"}
        picture_mode_reset ? --info -> {"type":"menu_exec","version":"1.0"}
        input ? --range -> ["hdmi1","hdmi2"]
        contrast ? --range -> {"min":0,"max":100}
        error ? -> ["no_err"]
        warning ? -> ["no_warn"]
        timer ? -> [{"operation":6222},{"light_src":63},{"prev_light_src":2058}]
        version ? -> [{"main":"2.000"}]
        modelname ? -> "VPL-VW295ES"
        signal ? -> "3840x2160/60p"
        key "picmode1" -> ok
        """,
    )
    assert await say(wire, "contrast ? --info") == (
        '{"type":"menu_num","version":"1.0","range":{"min":0,"max":100}}'
    )


async def test_readings(start):
    unit, wire = await start("sony", "xw6100")
    unit.settings.update(
        errors="err_temp err_fan",
        warnings="warn_highland",
        serial_number="0012",
        mac_address="00-00-5e-00-53-01",
    )
    await talk(
        wire,
        """
        error ? -> ["err_temp","err_fan"]
        warning ? -> ["warn_highland"]
        temperature ? -> [{"intake_air":23.0}]
        serialnum ? -> "0012"
        mac_address ? -> "00-00-5e-00-53-01"
        color_format_info ? -> "ycbcr420"
        filter_status ? -> err_cmd
        """,
    )
    _, wire = await start("sony", "fhz120")
    await talk(wire, 'filter_status ? -> "normal"\nversion ? -> err_cmd')


async def test_each_refusal_has_its_word(start):
    unit, wire = await start(
        "sony",
        missing_options={"aspect_ratio": {"stretch"}},
        unsuitable_options={"aspect_ratio": {"v_stretch", "1_85_1", "2_35_1"}},
    )
    await talk(
        wire,
        """
        -> err_cmd
        power ? -> err_cmd
        INPUT ? -> err_cmd
        muting ? -> err_cmd
        muting ? --info -> err_cmd
        dynamic_range --hdmi3 ? -> err_cmd
        aspect "stretch" -> err_cmd
        input "HDMI1" -> err_option
        input hdmi1 -> err_option
        input -> err_option
        contrast "50" -> err_option
        power "maybe" -> err_option
        power_status "on" -> err_option
        timer --reset -> err_option
        signal ? --range -> err_option
        key "nothing" -> err_option
        contrast 101 -> err_val
        aspect "v_stretch" -> err_val
        aspect ? --range -> ["normal","squeeze"]
        3d_format ? -> err_inactive
        3d_format ? --range -> err_inactive
        remote_start ? -> err_inactive
        """,
    )
    assert len(json.loads(await say(wire, "aspect ? --info"))["range"]) == 6
    assert sum(record.accepted for record in unit.log) == 2


async def test_steps_and_targets(start):
    unit, wire = await start("sony")
    await talk(
        wire,
        """
        contrast 99 -> ok
        contrast --rel 1 -> ok
        contrast --rel 1 -> err_val
        contrast --rel -1 -> ok
        contrast ? -> 99
        dynamic_range --hdmi2 "full" -> ok
        dynamic_range --hdmi1 ? -> "auto"
        dynamic_range --hdmi2 ? --range -> ["auto","limited","full"]
        key "input_b" -> ok
        input ? -> "hdmi2"
        """,
    )
    assert unit.settings["hdmi_range_2"] == "full"


async def test_the_description_promises_too_much_and_is_long(start):
    _, wire = await start("sony")
    assert "2.35_1" in json.loads(await say(wire, "pic_pos_sel ? --info"))["range"]
    await talk(wire, 'pic_pos_sel ? -> err_cmd\npic_pos_sel "2.35_1" -> err_cmd')
    keys = await say(wire, "key ? --info")
    assert len(keys) > 1024
    assert {"menu", "lens_zoom_up", "cutoff_r"} <= set(json.loads(keys)["range"])


async def test_a_future_unit(start):
    unit, wire = await start("sony", "future", signal_delay=0)
    await talk(
        wire,
        """
        input ? --range -> ["hdmi1","hdmi2","usb_c1"]
        input "usb_c1" -> ok
        picture_mode "vivid_x" -> ok
        picture_mode ? -> "vivid_x"
        sharpness ? --range -> {"min":-10,"max":10}
        light_output_val ? --range -> {"min":0,"max":1000,"step":10}
        light_output_val 15 -> err_val
        """,
    )
    assert unit.settings["source"] == "usb_c"
    with pytest.raises(ValueError, match="trait steps takes"):
        create("sony", steps={"contrast": 0})


async def states(wire, command, seconds):
    """Send a power command, and read the state so many seconds after it."""
    loop = asyncio.get_running_loop()
    began, seen = loop.time(), []
    assert await say(wire, command, 0.03) == "ok"
    for second in seconds:
        await asyncio.sleep(began + second + 0.01 - loop.time())
        seen.append(json.loads(await say(wire, POWER, 0.03)))
    return " ".join(seen)


async def test_the_logged_timings(start):
    _, wire = await start("sony", power="off")
    assert await states(wire, 'power "on"', (1, 10, 16, 20, 21)) == (
        "standby standby startup startup on"
    )
    assert await states(wire, 'power "off"', (1, 3, 7, 60, 110, 127, 128)) == (
        "on cooling1 cooling2 cooling2 cooling2 cooling2 standby"
    )


async def test_short_transitions_are_still_reported(start):
    _, wire = await start("sony", power="off", warm_up=5)
    assert await states(wire, 'key "power"', (1, 4, 5)) == "standby startup on"


async def test_power_saving(start):
    _, wire = await start("sony", "fhz120", power_saving=True, cool_down=20)
    assert await states(wire, 'power "off"', (3, 7, 20)) == (
        "saving_cooling1 saving_cooling2 saving_standby"
    )


@pytest.mark.parametrize(
    ("power", "command", "reply", "end"),
    [
        ("cooling", 'power "on"', "ok", "off"),
        ("warming", 'power "off"', "err_inactive", "on"),
    ],
)
async def test_a_power_command_in_a_transition_is_lost(
    start, power, command, reply, end
):
    unit, wire = await start("sony", power=power)
    assert await say(wire, command, 200) == reply
    assert unit.power == end


async def test_from_standby_to_a_picture(start):
    unit, wire = await start("sony", power="off", signal_delay=15)
    await talk(
        wire,
        """
        input ? -> "hdmi1"
        blank ? -> "off"
        error ? -> ["no_err"]
        hue ? --info -> {"type":"menu_num","version":"1.0","range":{"min":0,"max":100}}
        hue ? -> err_inactive
        hue ? --range -> err_inactive
        network_mgmt ? -> err_inactive
        input "hdmi2" -> err_inactive
        muting ? -> err_cmd
        power "on" -> ok
        timer ? -> err_inactive
        input "hdmi2" -> err_inactive
        """,
    )
    without_signal = """
        signal ? -> "Invalid"
        picture_mode "game" -> err_inactive
        aspect ? -> err_inactive
        hdr ? -> err_inactive
        lamp_control ? -> err_inactive
        dynamic_range --hdmi1 "full" -> ok
    """
    await asyncio.sleep(31)
    await talk(wire, without_signal)
    await asyncio.sleep(1)
    await talk(wire, 'picture_mode "game" -> ok\ninput "hdmi2" -> ok')
    await talk(wire, without_signal)
    await asyncio.sleep(12)
    await talk(wire, 'picture_mode ? -> "game"')
    unit.signal = False
    await talk(wire, without_signal)


async def test_the_xw5100(start):
    _, wire = await start("sony", "xw5100", power="off")
    await talk(wire, 'input "hdmi2" -> ok\ninput ? -> "hdmi2"')
    assert await states(wire, 'power "on"', (12, 20)) == "on on"
    assert await say(wire, 'blank "on"', 2) == "err_inactive"
    await talk(wire, 'picture_mode "user1" -> ok\npicture_mode ? -> "user"')


async def test_each_mode_can_have_its_own_picture(start):
    _, wire = await start("sony", "vw665es")
    await talk(
        wire,
        """
        contrast 80 -> ok
        picture_mode "game" -> ok
        contrast ? -> 50
        picture_mode "cinema_film1" -> ok
        contrast ? -> 80
        """,
    )


@pytest.mark.parametrize(
    ("line", "reply", "contrast", "hours"),
    [
        ("picture_mode_reset", "ok", 50, 63),
        ("contrast --reset", "ok", 50, 63),
        ('complete_maintenance "lamp"', "ok", 80, 0),
        ("pic_pos_save --custom1", "ok", 80, 63),
        ("pic_pos_del --1.85_1", "ok", 80, 63),
        ('pic_pos_save "custom1"', "err_cmd", 80, 63),
        ("panel_align_reset", "ok", 80, 63),
        ("blend_reset", "err_cmd", 80, 63),
        ('ipv4_set_method "auto"', "err_cmd", 80, 63),
        ('network_mgmt "off"', "ok", 80, 63),
        ('key "reset"', "ok", 80, 63),
    ],
)
async def test_what_must_never_be_probed(start, line, reply, contrast, hours):
    unit, wire = await start("sony", "vw665es")
    unit.settings["contrast"] = 80
    await say(wire, f"{line.split()[0]} ? --info")
    assert unit.hazards == []
    assert await say(wire, line) == reply
    assert len(unit.hazards) == 1
    assert (unit.settings["contrast"], unit.settings["lamp_hours"]) == (contrast, hours)


@pytest.mark.parametrize(
    ("fault", "params", "reply"),
    [
        ("refuse", {}, b"err_inactive\r\n"),
        ("empty", {}, b'""\r\n'),
        ("corrupt", {}, b'"hd\xedi1"\r\n'),
        ("lose", {}, b""),
        ("replace", {"data": b"err_internal1\r\n"}, b"err_internal1\r\n"),
    ],
)
async def test_faults(start, fault, params, reply):
    unit, wire = await start("sony")
    unit.faults.add(fault, key="source", **params)
    await talk(wire, 'input ? --range -> ["hdmi1","hdmi2"]')
    assert await wire.ask(b"input ?\r\n") == reply
    assert await say(wire, "input ?") == '"hdmi1"'
