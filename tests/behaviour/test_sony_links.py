"""A Sony's three links: the login, the even parity, and being found on each."""

import asyncio
import logging
import re
from unittest.mock import patch

import pytest
import serialx

from custom_components.projector_control.client import (
    LinkError,
    detect_network,
    detect_serial,
)
from projector_emulator import create, load_replay
from tests.integration.detection import detected, heard, host_with, reach
from tests.integration.flow import connect, finish, place_of, submit
from tests.integration.test_diagnostics import download, spellings
from tests.rig import DOMAIN, Rig, fails, until

# The example in Sony's manual.
CHALLENGE, PASSWORD = "1a2b3c4d", "password1234"
PROOF = "283121d4374034199c6f08f1a68d1639bfc8eae257fc2e0ac661d65c7e9f0607"


@pytest.fixture
def locked(add):
    async def locked(given=PASSWORD, **more):
        data = {"password": given} if given else {}
        return await add("sony", password=PASSWORD, data=data, **more)

    return locked


def reauths(hass):
    return hass.config_entries.flow.async_progress_by_handler(DOMAIN)


async def test_sonys_example_logs_in_and_nothing_of_it_is_shown(locked, caplog):
    caplog.set_level(logging.DEBUG, "custom_components")
    rig = await locked(challenge=CHALLENGE, wait=False)
    await asyncio.sleep(30)
    assert [r.raw for r in rig.sent("handshake")] == [f"{PROOF}\r\n".encode()]
    assert rig.state("source") == "hdmi_1"
    settings = rig.unit.settings
    shown = await download(rig) + "".join(
        r.getMessage() for r in caplog.records if r.name.startswith("custom_components")
    )
    private = settings["serial_number"], settings["mac_address"]
    secrets = spellings(PASSWORD, CHALLENGE, PROOF[:12], *private)
    assert [secret for secret in secrets if secret in shown] == []


@pytest.mark.parametrize("given", ["wrong", None])
async def test_a_refused_password_is_never_retried(hass, locked, given):
    rig = await locked(given, wait=False)
    await asyncio.sleep(600)
    assert (rig.state(), rig.unit.failed_logins) == ("unavailable", int(bool(given)))
    assert rig.port.connections == 0

    (flow,) = reauths(hass)
    result = await submit(hass, flow, {"password": "also wrong"})
    assert result["errors"] == {"password": "invalid_auth"}
    assert rig.unit.failed_logins == bool(given) + 1
    result = await submit(hass, result, {"password": PASSWORD})
    assert result["reason"] == "reauth_successful"
    await rig.shows("projector", "on")
    assert rig.unit.hazards == []


async def test_a_password_that_is_set_later_is_asked_for(hass, add):
    rig = await add("sony")
    rig.unit.traits.password = PASSWORD
    rig.port.drop_connections()
    await until(lambda: reauths(hass), 20)
    assert rig.unit.failed_logins == 0


@pytest.mark.parametrize("idle_close", [60, 20])
async def test_a_connection_that_the_unit_closes_costs_no_call(locked, idle_close):
    rig = await locked(idle_close=idle_close, options={"poll_interval": 120})
    player = rig.history()
    for source in ("hdmi_2", "hdmi_1") * 2:
        await asyncio.sleep(70)
        await rig.call("select_source", source=source)
    assert (player, rig.unit.hazards) == (["on"], [])


async def test_a_port_that_has_greeted_gets_no_request_without_its_greeting(locked):
    rig = await locked()
    with patch.object(rig.unit, "welcome", return_value=b""):
        rig.port.drop_connections()
        await asyncio.sleep(60)
    await rig.shows("projector", "on")
    assert rig.unit.hazards == []


async def test_a_first_greeting_that_is_lost_is_not_taken_for_a_gateway(hass, add):
    unit = create("sony", power="on", password=PASSWORD)
    with patch.object(unit, "welcome", return_value=b""):
        rig = await add("sony", unit=unit, data={"password": PASSWORD}, wait=False)
        await asyncio.sleep(30)
    await rig.shows("projector", "on")
    assert (len(unit.hazards), reauths(hass)) == (1, [])


async def test_a_gateway_never_gets_the_password(locked):
    rig = await locked(link="gateway", wait=False)
    await rig.shows("source", "hdmi_1")
    assert not re.search(rb"[0-9a-f]{64}", heard(rig.unit))


async def test_the_host_list_is_named(hass, add):
    rig = await add("sony")
    rig.unit.traits.host_listed = False
    rig.port.drop_connections()
    with fails("host_not_listed") as caught:
        await rig.call("turn_off")
    assert "Host address" in str(caught.value)

    async with host_with({"sony": create("sony", host_listed=False)}) as ports:
        for port in ({}, {"port": ports["sony"].port}):
            result = await connect(hass, {"host": "127.0.0.1", **port})
            assert result["errors"] == {"base": "host_not_listed"}


async def test_set_up_with_a_password(hass, plug_in):
    unit = create("sony", password="Projector")
    port = await plug_in(unit)
    result = await connect(hass, place_of(port))
    assert (result["step_id"], heard(unit)) == ("password", b"")
    result = await finish(hass, await submit(hass, result, {"password": "Projector"}))
    assert result["data"].items() >= {"protocol": "sony", "model": "generic"}.items()
    await Rig(hass, unit, port, result["result"]).shows("projector", "off")
    assert unit.hazards == []


@pytest.mark.parametrize("password", [None, "Projector"])
@pytest.mark.parametrize("way", ["typed port", "only a host", "own ports"])
async def test_its_own_port_is_sent_nothing(clock, way, password):
    unit = create("sony", password=password)
    found = await reach(unit, way)
    assert (found.protocol, found.needs_password) == ("sony", bool(password))
    assert heard(unit) == b""


async def test_no_other_protocol_is_spoken_on_its_port(clock):
    for attempt in (
        detect_network("127.0.0.1", 53595, "benq"),
        detect_serial("socket://127.0.0.1:53595"),
    ):
        with pytest.raises(LinkError, match="port_reserved"):
            await attempt


@pytest.mark.parametrize("given", [{}, {"protocol": "sony"}, {"baudrate": 38400}])
async def test_a_unit_that_takes_ten_seconds_to_wake_is_found(clock, given):
    await detected(create("sony", "sleeping"), "serial", 25, **given)
    if "baudrate" not in given:
        await detected(create("sony", "sleeping"), "gateway", 20, **given)


@pytest.mark.parametrize("power", ["warming", "cooling"])
@pytest.mark.parametrize("way", ["serial", "gateway"])
async def test_a_benq_at_sonys_rate_never_hears_sonys_probe(clock, way, power):
    unit = create("benq", power=power, baudrate=38400, warm_up=60, cool_down=60)
    assert (await reach(unit, way)).protocol == "benq"
    assert b"power_status" not in heard(unit)


async def test_a_serial_port_is_opened_with_the_protocols_parity(hass, plug_in):
    """A pty has no parity, so only the arguments can show it."""
    opened, real = [], serialx.create_serial_connection

    def spy(loop, factory, device, baudrate, **more):
        opened.append((baudrate, more["parity"].value))
        return real(loop, factory, device, baudrate, **more)

    unit = create("sony")
    port = await plug_in(unit, "serial")
    with patch.object(serialx, "create_serial_connection", spy):
        result = await finish(hass, await connect(hass, place_of(port)))
        await Rig(hass, unit, port, result["result"]).shows("projector", "off")
    first = opened.index((38400, "E"))
    assert (opened[first - 1], set(opened[first:])) == ((38400, "N"), {(38400, "E")})
    assert {parity for _, parity in opened[:first]} == {"N"}
    assert "parity" not in result["data"]


@pytest.mark.parametrize("model", ["generic", "fhz120", "future"])
async def test_a_download_plays_back_as_the_same_projector(add, tmp_path, model):
    unit = create("sony", model, power="on", password=PASSWORD)
    unit.settings.update(source="hdmi_2", lamp_hours=3257, warnings="warn_temp")
    rig = await add("sony", unit=unit, data={"password": PASSWORD})
    await asyncio.sleep(100)
    path = tmp_path / "diagnostics.json"
    path.write_text(await download(rig))

    def shown(rig):
        keys = [key for key, entity in rig.entities.items() if not entity.disabled]
        lists = ("options", "min", "max", "step")
        return {
            key: (rig.state(key), [rig.attributes(key).get(it) for it in lists])
            for key in keys
            if key != "fault"
        }

    replayed = await add("sony", unit=load_replay(path))
    assert shown(replayed) == shown(rig)
    await replayed.call("select_source", source="hdmi_1")
