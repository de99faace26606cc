"""What users stored with version 1 opens whole. Add samples; never edit these."""

import asyncio
from copy import deepcopy
from itertools import pairwise
import time

import pytest

OPTIONS_1 = {
    "poll_interval": 10,
    "sources": ["hdmi_1", "hdmi_2"],
    "source_names": {"hdmi_2": "Console"},
    "max_volume": 8,
    "command_gap": 500,
    "silent_standby": True,
    "projector_id": 7,
    "pin": "0042",
}
STORE_1 = {
    "version": 1,
    "minor_version": 1,
    "key": "projector_control.ENTRY",
    "data": {
        "profile": "optoma/generic",
        "standby_losses": 1,
        "answered": ["brightness", "lamp_hours", "mute", "source"],
        "ranges": {"brightness": [-50, 80]},
        "values": {
            "brightness": 80,
            "lamp_hours": 657,
            "lamp_mode": "eco",
            "mute": True,
            "problem": False,
            "source": "hdmi_2",
            "volume": 4,
        },
    },
}


@pytest.mark.parametrize("link", ["network", "serial"])
async def test_version_1(hass, add, hass_storage, link):
    hass_storage[STORE_1["key"]] = deepcopy(STORE_1)
    rig = await add(
        "optoma",
        link=link,
        power="off",
        entry_id="ENTRY",
        options=OPTIONS_1,
        projector_id=7,
        pin="0042",
        standby_power_reply="silent",
    )
    assert (rig.entry.version, rig.entry.minor_version, rig.state()) == (1, 1, "off")
    shown = {
        "brightness": "80",
        "lamp_hours": "657",
        "lamp_mode": "eco",
        "mute": "on",
        "source": "Console",
        "volume": "4",
    }
    assert {key: rig.state(key) for key in shown} == shown
    assert [rig.attributes(key)["max"] for key in ("brightness", "volume")] == [80, 8]
    assert rig.attributes()["source_list"] == ["hdmi_1", "Console"]

    await rig.reload()
    assert hass_storage[STORE_1["key"]] == STORE_1

    await rig.call("turn_on")
    assert rig.sent("power_on")[0].raw == b"~0700 1 ~0042\r"
    await asyncio.sleep(60)
    assert min(b.time - a.time for a, b in pairwise(rig.sent("read"))) >= 0.5


async def test_a_field_that_the_file_lacks_starts_empty(add, hass_storage):
    data = {"profile": "optoma/generic", "answered": ["contrast"]}
    hass_storage[STORE_1["key"]] = STORE_1 | {"data": data}
    rig = await add("optoma", power="off", entry_id="ENTRY")
    assert rig.state("contrast") == "unknown"


OPTIONS_1_WITH_WAKING = {
    "wake_with": "input_boolean.socket",
    "socket_off_after": 10,
    "source_codes": {"hdmi_2": "15/9"},
}
STORE_1_PJLINK = {
    "profile": "pjlink/generic",
    "standby_losses": 0,
    "answered": ["blank", "inputs", "mute", "pjlink_class", "source"],
    "ranges": {},
    "values": {"inputs": "11 31", "pjlink_class": 1, "source": "digital_1"},
    "reported": {"source": ["digital_1"]},
    "lacking": ["mute"],
}


async def test_version_1_with_waking_and_source_codes(hass, add):
    hass.states.async_set("input_boolean.socket", "on")
    rig = await add("optoma", options=OPTIONS_1_WITH_WAKING)
    rig.unit.settings["source"] = 9
    await rig.shows("source", "hdmi_2")
    hass.states.async_set("input_boolean.socket", "off")
    rig.unit.cut_mains()
    await asyncio.sleep(60)
    assert (rig.state(), rig.entry.options) == ("off", OPTIONS_1_WITH_WAKING)


async def test_version_1_with_what_a_unit_has_said_of_itself(add, hass_storage):
    hass_storage[STORE_1["key"]] = STORE_1 | {"data": deepcopy(STORE_1_PJLINK)}
    rig = await add("pjlink", power="off", entry_id="ENTRY")
    assert rig.attributes()["source_list"] == ["rgb_1", "digital_1"]
    assert {"blank", "mute"} & rig.entities.keys() == {"blank"}
    await rig.reload()
    assert hass_storage[STORE_1["key"]]["data"] == STORE_1_PJLINK


STORE_1_UNIT = {
    "marks": {"serial_number": "PJ00012345"},
    "host_mac": "00:0b:14:00:53:08",
    "aliases": ["00:0b:14:00:53:09"],
}


@pytest.mark.parametrize("unit", [None, STORE_1_UNIT])
async def test_version_1_with_which_unit_it_is(hass, add, hass_storage, unit):
    data = deepcopy(STORE_1_PJLINK) | ({"unit": deepcopy(unit)} if unit else {})
    data["values"] |= {"pjlink_class": 2, "serial_number": "PJ00012345"}
    hass_storage[STORE_1["key"]] = STORE_1 | {"data": data}
    rig = await add("pjlink", power="off", entry_id="ENTRY")
    await rig.reload()
    stored = hass_storage[STORE_1["key"]]["data"]
    assert stored["values"] == data["values"]
    assert stored["unit"] == (unit or {"marks": STORE_1_UNIT["marks"]})
    await rig.call("turn_on")
    assert rig.unit.power == "warming"


POWER_1_COOLING = {
    "protocol": "benq",
    "was_on": False,
    "running": {"cycle": ["just_off", 10.0], "safety_wait": ["cool_down", 10.15]},
    "silent_for": 0,
    "habits": [],
    "phase": ["cooling_unseen", 10.2],
}
POWER_1_STARTING = {
    "protocol": "optoma",
    "was_on": True,
    "running": {"cycle": ["starting", 3.0]},
    "silent_for": 0,
    "habits": ["says_off_in_standby"],
    "phase": ["called", 3.0],
}
POWER_1_ABSENT = {
    "protocol": "viewsonic",
    "was_on": True,
    "running": {"absence": ["unexplained", 102.25]},
    "silent_for": 0,
    "habits": [],
    "phase": ["was_on", 102.3],
}


@pytest.mark.parametrize(
    ("sample", "state", "seconds"),
    [
        (POWER_1_COOLING, "cooling", 50),
        (POWER_1_STARTING, "warming", 87),
        (POWER_1_ABSENT, "unknown", 197),
    ],
)
async def test_power_version_1_goes_on(
    add, hass_storage, caplog, sample, state, seconds
):
    key = "projector_control.ENTRY.power"
    data = deepcopy(sample) | {"saved_at": time.time()}
    hass_storage[key] = STORE_1 | {"key": key, "data": data}
    options = {"wake_with": "button.wake"}
    rig = await add(
        sample["protocol"], power="off", entry_id="ENTRY", options=options, wait=False
    )
    if sample is POWER_1_ABSENT:
        await rig.port.close()
    await asyncio.sleep(seconds - 3)
    assert rig.state("power_state") == state
    await rig.shows("power_state", "off", within=10)
    await rig.reload()
    assert set(sample["habits"]) <= set(hass_storage[key]["data"]["habits"])
    assert "damaged" not in caplog.text
