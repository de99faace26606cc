"""A safety wait belongs to the unit, and no wait is for ever."""

import asyncio

import pytest

from projector_emulator import create
from tests.rig import fails, now, succeeds, until


@pytest.fixture
def th685(add):
    """Return a function that adds the BenQ that any command in a transition hangs."""

    async def th685(power, link="serial"):
        unit = create("benq", "th685", power=power, warm_up=39, cool_down=59)
        return await add("benq", unit=unit, link=link)

    return th685


async def switch(rig, by):
    if by == "remote":
        await rig.between_polls()
        rig.unit.press_power()
    else:
        await rig.call("turn_on" if rig.unit.power == "off" else "turn_off")


@pytest.mark.parametrize("by", ["action", "remote"])
@pytest.mark.parametrize("reload_after", [None, 0, 25])
@pytest.mark.parametrize("link", ["serial", "network"])
async def test_a_short_use(th685, by, reload_after, link):
    rig = await th685("off", link)
    for service, data in [("select_source", {"source": "hdmi_2"}), ("turn_on", {})]:
        await switch(rig, by)
        if reload_after is not None:
            await asyncio.sleep(reload_after)
            await rig.reload()
        await rig.call(service, **data)
    assert (rig.unit.power, rig.unit.settings["source"]) == ("warming", "hdmi_2")
    assert rig.unit.hazards == []


async def test_a_transition_that_begins_while_the_entry_is_not_loaded(hass, th685):
    rig = await th685("on")
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    rig.unit.press_power()
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await rig.call("turn_on")
    assert (rig.unit.power, rig.unit.hazards) == ("warming", [])


@pytest.mark.parametrize(("minutes", "state"), [(0.5, "cooling"), (2, "off")])
async def test_the_time_of_a_restart_counts(hass, hass_storage, th685, minutes, state):
    rig = await th685("on")
    await rig.call("turn_off")
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    stored = hass_storage[f"projector_control.{rig.entry.entry_id}.power"]
    stored["data"]["saved_at"] -= 60 * minutes
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await rig.shows("power_state", state, within=1)
    await rig.shows("power_state", "off", within=31)


@pytest.mark.parametrize("link", ["serial", "network"])
async def test_a_benq_that_starts_when_mains_returns_is_not_polled(add, link):
    unit = create("benq", "th685", power="on", starts_with_mains=True, warm_up=39)
    rig = await add("benq", unit=unit, link=link)
    unit.cut_mains()
    await rig.shows("projector", "unavailable", 60)
    unit.restore_mains()
    unit.settings["source"] = "hdmi_2"
    await rig.shows("projector", "on")
    await rig.shows("source", "hdmi_2", 60)
    assert unit.hazards == []


@pytest.mark.parametrize(("power", "command"), [("off", "pow=off"), ("on", "pow=on")])
async def test_a_raw_power_command_stays_out_of_a_transition(th685, power, command):
    rig = await th685(power)
    await switch(rig, "call")
    await asyncio.sleep(5)
    with fails("in_transition"):
        await rig.action("send_raw", command=command)
    assert rig.unit.hazards == []


async def test_no_poll_follows_a_raw_power_off_while_it_says_on(add):
    rig = await add("benq", unit=create("benq", "w5700", power="on"))
    await rig.action("send_raw", command="pow=off")
    await asyncio.sleep(60)
    assert (rig.state(), rig.sent_while_not_on()) == ("off", [])


async def test_a_poll_stops_at_the_first_sign_of_a_cool_down(add):
    rig = await add("benq")
    await rig.next_request("read", "source")
    rig.unit.press_power()
    await asyncio.sleep(30)
    assert len(rig.unit.hazards) == 1


@pytest.mark.parametrize("fault", [None, "lose"])
async def test_no_second_off_while_a_benq_only_says_on(add, fault):
    rig = await add("benq", unit=create("benq", "w5700", power="on"))
    if fault:
        rig.unit.faults.add(fault, request="power_off")
    await rig.call("turn_off")
    await asyncio.sleep(60)
    assert (len(rig.sent("power_off")), rig.unit.hazards) == (1, [])


@pytest.mark.parametrize("link", ["network", "gateway"])
@pytest.mark.parametrize("service", ["turn_on", "turn_off"])
async def test_a_connection_that_goes_deaf_in_a_transition(add, link, service):
    rig = await add("epson", link=link, power="on" if service == "turn_off" else "off")
    await rig.call(service)
    await asyncio.sleep(3)
    rig.port.kill_connections()
    await rig.shows("power_state", service.removeprefix("turn_"), within=175)
    assert rig.unit.hazards == []


@pytest.mark.parametrize("power", ["on", "off"])
async def test_an_epson_that_refuses_every_setting(add, power):
    unit = create("epson", "5040ub", power=power, control_enabled=False)
    rig = await add("epson", unit=unit, wait=False)
    await rig.call("turn_on")
    await rig.shows("power_state", "on", within=60)
    started = now()
    with fails("epson_refuses_everything") as caught:
        await rig.call("select_source", source="hdmi_2")
    assert "Control4 or AMX" in str(caught.value)
    assert now() - started <= 35
    assert len(rig.sent("write")) <= 15
    unit.settings["lamp_hours"] = 1234
    await rig.shows("lamp_hours", "1234", within=70)


async def test_a_key_on_an_epson_that_refuses_every_setting(add):
    unit = create("epson", "5040ub", power="on", control_enabled=False)
    rig = await add("epson", unit=unit, wait=False)
    with fails("epson_refuses_everything"):
        await rig.call("send_command", "remote", command="menu")


async def test_an_epson_that_refuses_one_setting_is_not_blamed_for_more(add):
    rig = await add("epson", missing_options={"color_mode": {"natural"}})
    with fails("refused"):
        await rig.set("color_mode", "natural")


@pytest.mark.parametrize(
    ("brand", "model"), [("optoma", "generic"), ("viewsonic", "generic")]
)
async def test_an_unknown_volume_starts_low(add, brand, model):
    rig = await add(brand, model, options={"max_volume": 8}, unreadable={"volume"})
    for level in (2, 3):
        await rig.call("volume_up")
        assert rig.unit.settings["volume"] == level


@pytest.mark.parametrize(
    "cut", [b"Illegal forma", b"*Ill", b"lock item#", b"*Unsuported item#", b"*MODELN"]
)
async def test_a_cut_reply_is_no_model_name(add, cut):
    unit = create("benq", power="on")
    unit.faults.add("replace", key="model_name", data=cut + b"\r\n", times=None)
    rig = await add("benq", unit=unit)
    assert not await succeeds(rig.get("model_name"))
    unit.faults.clear()
    assert await rig.get("model_name") == unit.settings["model_name"]


async def test_a_value_without_its_usual_marks_counts_only_if_it_comes_twice(add):
    rig = await add("benq")
    await asyncio.sleep(40)
    for key, data, times in [
        ("model_name", b"*MODELNAME=EM", 1),
        ("model_name", b"TOR#", 1),
        ("model_name", b"ON#", 2),
        ("firmware", b">*modelna", 2),
        ("lamp_hours", b"*LTIM=1", 1),
    ]:
        rig.unit.faults.add("replace", key=key, data=data + b"\r\n", times=times)
        assert await rig.get(key) == rig.unit.settings[key]
    rig.unit.faults.add("replace", key="model_name", data=b"MODELNAME=W1\r", times=None)
    assert await rig.get("model_name") == "W1"


@pytest.mark.parametrize("cut", [b"ER", b"SN"])
async def test_a_cut_reply_is_no_serial_number(add, cut):
    rig = await add("epson")
    rig.unit.faults.add("replace", key="serial_number", data=cut + b"\r:")
    assert await rig.get("serial_number") == rig.unit.settings["serial_number"]


async def test_a_late_private_reply_stays_out_of_the_trace(add):
    rig = await add(options={"poll_interval": 2})
    number = await rig.get("serial_number")
    rig.unit.faults.add("late", key="serial_number", delay=1.55)
    rig.unit.faults.add("late", request="power_query", delay=1, times=3)
    read = asyncio.create_task(rig.get("serial_number"))
    await rig.next_request("read", "serial_number")
    read.cancel()
    await until(lambda: not rig.unit.faults.pending, 20)
    trace = str(rig.entry.runtime_data.projector.diagnostics())
    assert number.encode().hex(" ").upper() not in trace
