"""PJLink's connections: the greeting, the password, and keeping both private."""

import asyncio
import logging
import re

import pytest

from custom_components.projector_control.client import (
    Addressing,
    Found,
    LinkError,
    NetworkEndpoint,
    PasswordError,
    check_password,
)
from projector_emulator import create, load_replay
from tests.integration.test_diagnostics import download, spellings
from tests.rig import fails, until

PASSWORD = "JBMIAProjectorLink"


@pytest.fixture
def locked(add, monkeypatch):
    """Add a unit with a password. `rig.reauths` grows when one is asked for."""
    reauths = []
    monkeypatch.setattr(
        "homeassistant.config_entries.ConfigEntry.async_start_reauth",
        lambda entry, hass: reauths.append(entry),
    )

    async def locked(model="generic", *, given=PASSWORD, wait=True, **more):
        options = more.pop("options", None)
        unit = create("pjlink", model, power="on", password=PASSWORD, **more)
        data = {"password": given} if given else {}
        rig = await add("pjlink", unit=unit, data=data, wait=wait, options=options)
        rig.reauths = reauths
        return rig

    return locked


def connections(rig):
    return rig.entry.runtime_data.projector.diagnostics()["counters"]["connections"]


def found_at(port):
    return Found(NetworkEndpoint(port.host, port.port), "pjlink", Addressing(), None)


@pytest.mark.parametrize(
    ("model", "method", "logins"),
    [
        ("generic", "md5", 1),
        ("generic", "both", 1),
        ("generic", "sha256", 3),
        ("christie_lx1750", "md5", 1),
        ("dell_s718ql", "md5", 1),
        ("sony", "md5", 1),
    ],
)
async def test_one_login_lasts_and_its_hash_is_remembered(
    locked, model, method, logins
):
    rig = await locked(model, hash=method)
    await asyncio.sleep(100)
    assert connections(rig) == logins
    rig.port.drop_connections()
    await asyncio.sleep(1)
    await rig.call("select_source", source="digital_2")
    assert (connections(rig), rig.unit.hazards) == (logins + 1, [])


@pytest.mark.parametrize("method", ["md5", "sha256"])
async def test_a_unit_that_closes_after_each_reply(locked, method):
    rig = await locked("awol", hash=method)
    player = rig.history()
    for _ in range(3):
        await rig.call("volume_up")
    await asyncio.sleep(30)
    assert (rig.unit.settings["volume"], player) == (13, ["on"])


@pytest.mark.parametrize("closes_after", [0.2, None])
async def test_a_unit_that_hears_one_request_for_each_connection(add, closes_after):
    unit = create("pjlink", power="on", password=PASSWORD, idle_close=closes_after)
    listens_to, used = unit.listens_to, []

    def listens_once(request):
        if any(line is request.line for line in used):
            return False
        used.append(request.line)
        return listens_to(request)

    unit.listens_to = listens_once
    rig = await add("pjlink", unit=unit, data={"password": PASSWORD})
    await rig.call("turn_on", "blank")
    await rig.call("volume_up")
    assert (unit.settings["blank"], unit.settings["volume"]) == (True, 11)
    await rig.call("turn_off")
    assert unit.power == "cooling"


async def test_lost_requests_do_not_end_the_use_of_one_connection(locked):
    rig = await locked(options={"poll_interval": 300})
    for _ in range(3):
        rig.port.drop_connections()
        await asyncio.sleep(1)
        await rig.get("lamp_hours")
        rig.unit.faults.add("lose", times=2)
        await rig.get("lamp_hours")
    before = connections(rig)
    await rig.call("turn_on", "blank")
    assert connections(rig) == before


@pytest.mark.parametrize("idle", [29.97, 29.99, 30.01])
async def test_no_request_races_the_idle_close(locked, idle):
    rig = await locked(options={"poll_interval": 300})
    await rig.call("volume_up")
    before = connections(rig)
    await asyncio.sleep(idle)
    await rig.call("volume_up")
    assert (rig.unit.settings["volume"], connections(rig)) == (12, before + 1)


@pytest.mark.parametrize(
    "traits",
    [
        *({"inquiry_reply": r} for r in ("erra", "err1", "echo", "close", "silent")),
        *({"lone_hash_reply": r, "hash": "sha256"} for r in ("close", "silent")),
        {"hash": "valerion"},
        {"deaf_after_inquiry": 30},
        {"erra_names_command": True},
        {"lower_case_greeting": True},
        {"hash": "sha256"},
    ],
    ids=str,
)
async def test_a_wrong_password_is_told_from_silence(plug_in, traits):
    port = await plug_in(create("pjlink", "generic", password=PASSWORD, **traits))
    await check_password(found_at(port), PASSWORD)
    with pytest.raises(PasswordError):
        await check_password(found_at(port), "wrong")


@pytest.mark.parametrize("method", ["md5", "sha256"])
async def test_a_password_that_stops_working_is_not_tried_in_a_loop(locked, method):
    rig = await locked(hash=method)
    before = connections(rig)
    rig.unit.traits.password = "another"
    rig.port.drop_connections()
    await rig.shows("projector", "unavailable", within=20)
    await asyncio.sleep(600)
    assert rig.reauths
    assert connections(rig) == before + 3


async def test_a_missing_password_is_asked_for(locked):
    rig = await locked(given=None, wait=False)
    await asyncio.sleep(100)
    assert rig.reauths
    assert (connections(rig), rig.sent()) == (1, [])


@pytest.mark.parametrize("method", ["md5", "sha256"])
async def test_a_second_controller_does_not_spoil_the_password(locked, method):
    rig = await locked(hash=method, single_salt=True)
    player = rig.history()
    for _ in range(5):
        await check_password(found_at(rig.port), PASSWORD)
        await rig.call("volume_up")
    assert (rig.unit.settings["volume"], player, rig.reauths) == (15, ["on"], [])


async def test_the_very_first_salt_may_be_void(locked):
    rig = await locked(wait=False)
    rig.unit.faults.add("replace", request="power_query", data=b"PJLINK ERRA\r")
    await rig.shows("projector", "on")
    assert (connections(rig), rig.reauths) == (4, [])


@pytest.mark.parametrize("method", ["md5", "sha256"])
async def test_lost_logins_are_no_wrong_password(locked, method):
    rig = await locked(hash=method, deaf_after_power_on=20)
    await rig.call("turn_off")
    await rig.call("turn_on")
    rig.port.drop_connections()
    await rig.call("select_source", source="HDMI2")
    assert rig.reauths == []
    assert [
        r for r in rig.sent("power_query") if r.power == "on" and not r.accepted
    ] == []


async def test_a_port_that_greets_with_something_else(add, plug_in):
    unit = create("optoma", "generic")
    port = await plug_in(unit)
    port.greeting = b"\xff\xfb\x01Welcome\r\nlogin: "
    with pytest.raises(LinkError, match="wrong_greeting"):
        await check_password(found_at(port), PASSWORD)
    rig = await add("pjlink", data={"port": port.port}, wait=False)
    with fails("wrong_greeting"):
        await rig.call("turn_on")
    assert not unit.log


@pytest.mark.parametrize("method", ["md5", "sha256"])
async def test_a_download_is_private_and_plays_back(
    add, locked, caplog, tmp_path, method
):
    caplog.set_level(logging.DEBUG, "custom_components")
    salts = {"salt": "498e4a67", "sha256_salt": "3db25e10f69c47a85adb24cf361897e0"}
    rig = await locked("epson_685wi", hash=method, wait=False, **salts)
    await until(lambda: "lamp_hours" in rig.entities, 30)
    await asyncio.sleep(20)
    text = await download(rig)
    log = [r.getMessage() for r in caplog.records if r.name.startswith("custom_comp")]
    public = "\n".join([text, *log])
    for secret in spellings(PASSWORD, "PJ00012345", *salts.values()):
        assert secret not in public
    assert set(re.findall(r'"sent": "(..)', text)) == {"25"}  # nothing before the %

    (path := tmp_path / "diagnostics.json").write_text(text)
    replayed = await add("pjlink", unit=load_replay(path))
    states = {key: rig.state(key) for key in rig.entities}
    assert {key: replayed.state(key) for key in replayed.entities} == states
    assert replayed.attributes()["source_list"] == [
        "Computer1",
        "Video",
        "HDMI1",
        "HDMI2",
    ]
