"""Searching the network from the config flow."""

import asyncio
from unittest.mock import patch

from homeassistant.data_entry_flow import EVENT_DATA_ENTRY_FLOW_PROGRESS_UPDATE
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events
from pytest_socket import socket_allow_hosts

from custom_components.projector_control.client import detect_own_ports
from custom_components.projector_control.network import search as searching
from projector_emulator import create
from tests.rig import DOMAIN, Rig, now
from tests.subnet import own_subnet

from .flow import finish, search, submit, suggested
from .lan import MAC, Lan

PORTS = (3629, 4352, 4661, 53595)


def listed(result):
    options = result["data_schema"].schema["host"].config["options"]
    return [(option["value"], option["label"]) for option in options]


async def test_only_the_projectors_are_found_among_250_hosts(hass, lan):
    units = {
        9: create("viewsonic"),
        80: create("epson", power="on"),
        81: create("epson", password="secret"),
        120: create("sony", password="secret"),
        200: create("pjlink", password="secret"),
        254: create("viewsonic", power="on"),
    }
    for number, unit in units.items():
        await lan.plug_in(number, unit)
    second_protocol = create("pjlink")
    await lan.plug_in(9, second_protocol)
    # Every fourth host is dead. The others are silent, or say something else.
    greetings = [None, b"", b"SSH-2.0-x\r\n", b"HTTP/1.1 400 Bad Request\r\n\r\n"]
    for number in set(range(2, 255)) - units.keys():
        if (says := greetings[number % 4]) is not None:
            for port in PORTS:
                await lan.serve(number, port, says)
    elsewhere = [await lan.serve(4, port) for port in (4662, 8000)]
    lan.lease(80, name="ebb13648")
    before = [(unit.power, dict(unit.settings)) for unit in units.values()]
    progress = async_capture_events(hass, EVENT_DATA_ENTRY_FLOW_PROGRESS_UPDATE)

    result = await search(hass)

    names = ["ViewSonic", "Epson · ebb13648", "Epson", "Sony", "PJLink", "ViewSonic"]
    hosts = map(lan.host, units)
    assert listed(result) == [
        (host, f"{host} · {name}") for host, name in zip(hosts, names, strict=True)
    ]
    assert [(unit.power, unit.settings) for unit in units.values()] == before
    for unit in (*units.values(), second_protocol):
        assert {record.kind for record in unit.log} <= {"power_query", "handshake"}
        assert unit.hazards == []
    assert elsewhere == [b"", b""]
    assert progress[-1].data["progress"] == 1


async def test_a_network_of_silent_hosts_is_done_within_15_seconds(hass, lan):
    for number in range(1, 255):
        for port in PORTS:
            await lan.serve(number, port)
    started = now()
    result = await search(hass)
    assert (result["step_id"], result["errors"]) == (
        "network",
        {"base": "nothing_found"},
    )
    assert now() - started < 15


async def test_a_find_goes_on_as_if_typed(hass, lan):
    await lan.plug_in(5, create("viewsonic"))
    unit = create("pjlink", password="secret")
    port = await lan.plug_in(6, unit)
    lan.lease(6)
    result = await submit(hass, await search(hass), {"host": port.host})
    entry = (await submit(hass, result, {"password": "secret"}))["result"]
    assert (entry.data["host"], entry.unique_id) == (port.host, MAC)
    rig = Rig(hass, unit, port, entry)
    await rig.shows("projector", "off")
    await rig.call("turn_on")
    assert unit.power == "warming"


async def test_a_native_protocol_off_the_searched_ports_is_preferred(hass, lan):
    await lan.plug_in(6, create("pjlink"))
    await lan.plug_in(6, create("benq", power="on"))
    result = await finish(hass, await search(hass))
    assert (result["data"]["protocol"], result["data"]["port"]) == ("benq", 8000)


async def test_a_projector_that_refuses_is_listed_and_explained(hass, lan):
    await lan.plug_in(6, create("epson", protected=True))
    result = await submit(hass, await search(hass), {"host": lan.host(6)})
    assert result["errors"] == {"base": "handshake_not_allowed"}


async def test_a_find_that_has_gone_leads_to_the_address_form(hass, lan):
    port = await lan.plug_in(5, create("viewsonic"))
    result = await search(hass)
    await port.close()
    result = await submit(hass, result, {})
    assert result["errors"] == {"base": "no_open_port"}
    assert suggested(result) == {"host": port.host, "protocol": "auto"}


async def test_a_configured_host_is_left_alone(hass, lan):
    rig = await lan.add(5, "viewsonic")
    heard = await lan.serve(5, 3629)
    result = await search(hass)
    assert (result["errors"], heard) == ({"base": "nothing_found"}, b"")
    assert rig.state() == "off"
    port = await lan.plug_in(6, create("viewsonic"), 0)
    result = await submit(hass, result, {"host": port.host, "port": port.port})
    assert result["step_id"] == "model"


async def test_closing_the_dialog_stops_it(hass, lan):
    ports = [
        await lan.plug_in(number, create("viewsonic", standby_power_reply="silent"))
        for number in range(1, 101)
    ]
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context={"source": "user"})
    assert result["menu_options"] == ["serial", "network", "search"]
    await asyncio.sleep(60)
    assert not any(port.unit.log for port in ports), "it ran unasked"

    await flows.async_configure(result["flow_id"], {"next_step_id": "search"})
    await asyncio.sleep(0.5)
    assert sum(port.connections for port in ports) == 85
    flows.async_abort(result["flow_id"])
    await asyncio.sleep(0.5)
    assert not any(port.connections for port in ports)
    await asyncio.sleep(15)
    assert not any(port.unit.log for port in ports[85:])


async def test_without_an_enabled_adapter_it_says_so(hass, lan):
    lan.adapter["enabled"] = False
    assert (await search(hass))["errors"] == {"base": "no_private_network"}


async def test_an_unexpected_error_at_one_host_hides_no_other(hass, lan, caplog):
    await lan.plug_in(200, create("viewsonic"))

    async def detect(host, ports):
        if host == lan.host(2):
            raise KeyError("a bug")
        return await detect_own_ports(host, ports)

    with patch.object(searching, "detect_own_ports", detect):
        assert [host for host, _ in listed(await search(hass))] == [lan.host(200)]
    assert "KeyError: 'a bug'" in caplog.text


async def test_known_hosts_of_a_wider_subnet_are_asked_and_the_range_is_named(
    hass, lan
):
    with own_subnet() as far:
        socket_allow_hosts(["127.0.0.1", str(lan.subnet), str(far)], True)
        further = Lan(hass, far, lan.stack)
        seen, unseen = [await further.plug_in(n, create("pjlink")) for n in (7, 8)]
        result = await search(hass)
        assert result["errors"] == {"base": "nothing_found"}
        searched = {"range": str(lan.subnet), "further": "0"}
        assert result["description_placeholders"] == searched

        further.lease(7)
        result = await search(hass)
    assert [host for host, _ in listed(result)] == [seen.host]
    assert result["description_placeholders"] == searched | {"further": "1"}
    assert not unseen.unit.log


def area(own, seen=()):
    # This is arithmetic only. No search is run.
    pairs = (address.split("/") for address in own)
    ipv4 = [{"address": host, "network_prefix": int(bits)} for host, bits in pairs]
    return searching.area_around([{"enabled": True, "ipv4": ipv4}], seen)


@pytest.mark.parametrize(("own", "expected"), [
    (["192.168.1.9/24"], ("192.168.1.1", "192.168.1.254", 254)),
    (["10.1.2.3/8"], ("10.1.2.1", "10.1.2.254", 254)),
    (["172.16.0.70/26"], ("172.16.0.65", "172.16.0.126", 62)),
    (["10.0.0.1/26", "10.0.0.2/16", "10.0.1.1/24"], ("10.0.0.1", "10.0.1.254", 508)),
    (["198.51.100.7/24", "169.254.3.4/16", "100.64.0.1/10", "172.32.0.1/24"], None),
])  # fmt: skip
def test_which_addresses_are_around_an_adapter(own, expected):
    hosts = area(own).hosts
    assert ((hosts[0], hosts[-1], len(hosts)) if hosts else None) == expected


def test_known_hosts_count_only_within_the_subnet_and_up_to_a_limit():
    seen = ["10.0.1.9", "10.0.2.9", "10.0.4.9", "198.51.100.7", "fd00::9"]
    assert area(["10.0.1.1/22"], seen).further == ["10.0.2.9"]
    many = [f"10.0.{third}.{last}" for third in (0, 2, 3) for last in range(1, 255)]
    assert len(area(["10.0.1.1/22"], many).further) == 510
