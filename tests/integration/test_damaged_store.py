"""What is damaged in an entry's file is forgotten, and the rest is kept."""

import asyncio
from copy import deepcopy

import pytest

KEY = "projector_control.ENTRY"
SOUND = {
    "profile": "optoma/generic",
    "standby_losses": 1,
    "answered": ["brightness", "lamp_hours", "mute", "source"],
    "ranges": {"brightness": [-50, 80]},
    "values": {"brightness": 80, "lamp_hours": 657, "problem": False},
    "reported": {"source": ["hdmi_1"]},
    "codes": {"source": [77]},
    "chosen": {},
    "unit": {"marks": {"serial_number": "Q8UJ"}, "aliases": ["00:0b:14:00:53:09"]},
}


def stored(data):
    return {"version": 1, "minor_version": 1, "key": KEY, "data": data}


def warnings(caplog):
    ours = (it for it in caplog.records if "projector_control." in it.name)
    return [it.getMessage() for it in ours if it.levelname in ("WARNING", "ERROR")]


async def test_damage_at_any_depth_goes_alone(add, hass_storage, caplog):
    data = deepcopy(SOUND) | {"lacking": None, "pending": [["mute"], 7]}
    data["answered"] += [["volume"], None]
    data["ranges"] |= {"contrast": [0, "9"], "volume": [1, 2, 3]}
    data["values"] |= {"mute": "no", "source": ["hdmi_1"], "volume": True}
    data["values"] |= {"filter_hours": "many", "serial_number": {}, "firmware": None}
    data["reported"] |= {"color_mode": 3}
    data["codes"]["source"] += [{}, 1.5]
    data["unit"] |= {"host_mac": 5, "stranger_lease": ["x"], "stranger_marks": []}
    data["unit"]["marks"]["lan_mac_address"] = None
    hass_storage[KEY] = stored(data)
    rig = await add("optoma", power="off", entry_id="ENTRY")
    assert (rig.state("lamp_hours"), rig.state("mute")) == ("657", "unknown")
    await rig.reload()
    assert hass_storage[KEY]["data"] == SOUND
    (warning,) = warnings(caplog)
    assert all(it in warning for it in ("Cinema", "values/mute", "unit/host_mac"))


@pytest.mark.parametrize(
    "file",
    [stored(dict.fromkeys(SOUND)), stored([1]), {"version": "one", "data": SOUND}],
    ids=["every field", "no object", "the version"],
)
async def test_nothing_sound_is_a_fresh_start(add, hass_storage, caplog, file):
    hass_storage[KEY] = file
    rig = await add("optoma", power="off", entry_id="ENTRY")
    assert (rig.state(), len(warnings(caplog))) == ("off", 1)


async def test_a_stored_measurement_is_not_shown(add):
    rig = await add("optoma")
    assert rig.state("signal_present") == "on"
    assert float(rig.state("temperature")) > 0
    rig.unit.signal = False
    signal = rig.history("signal_present")
    await rig.reload()
    await rig.shows("projector", "on")
    assert rig.state("temperature") == "unknown"
    await asyncio.sleep(20)
    assert "on" not in signal[1:]
    assert signal[-1] == "off"


@pytest.mark.parametrize(
    "data", [{}, None, [], {"protocol": "optoma", "running": 7, "was_on": "yes"}]
)
async def test_a_damaged_power_store_is_forgotten(add, hass_storage, caplog, data):
    key = "projector_control.ENTRY.power"
    hass_storage[key] = {"version": 1, "minor_version": 1, "key": key, "data": data}
    rig = await add("optoma", power="off", entry_id="ENTRY")
    await rig.call("turn_on")
    assert rig.unit.power == "warming"
    assert caplog.text.count("is damaged") == (data is not None)
