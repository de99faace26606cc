"""Adding a projector, and moving one."""

import asyncio
from pathlib import Path
import socket
from unittest.mock import patch

from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType, InvalidData
import pytest

from custom_components.projector_control.client import parse_host
from custom_components.projector_control.flow import detection
from projector_emulator import create
from tests.rig import DOMAIN, LINKS, Rig

from .flow import connect, finish, place_of, submit, suggested


@pytest.mark.parametrize("link", LINKS)
async def test_adding_a_projector_in_standby(hass, plug_in, link):
    unit = create("viewsonic")
    port = await plug_in(unit, link)
    result = await connect(hass, place_of(port))
    assert result["description_placeholders"] == {"brand": "ViewSonic"}
    result = await submit(hass, result, {})

    assert result["title"] == "ViewSonic projector"
    rate = {"baudrate": 115200} if link == "serial" else {}
    assert result["data"] == place_of(port) | rate | {
        "protocol": "viewsonic",
        "model": "generic",
    }
    rig = Rig(hass, unit, port, result["result"])
    await rig.shows("projector", "off")
    assert rig.entity_id("projector") == "media_player.viewsonic_projector"


@pytest.mark.parametrize(("brand", "model", "power", "default"), [
    ("viewsonic", "px701hd", "off", "px701hd"),
    ("viewsonic", "lsc_catalog", "on", "generic"),
    ("dell", "mp_series", "on", "mp_series"),
])  # fmt: skip
async def test_the_model_defaults_to_what_the_answer_gives_away(
    hass, plug_in, brand, model, power, default
):
    port = await plug_in(create(brand, model, power=power))
    result = await finish(hass, await connect(hass, place_of(port)))
    assert result["data"]["model"] == default


async def test_a_second_projector_gets_a_name_of_its_own(hass, plug_in):
    for title in ("Optoma projector", "Optoma projector 2"):
        result = await connect(hass, place_of(await plug_in(create("optoma"))))
        assert (await submit(hass, result, {}))["title"] == title


async def test_a_dell_model_must_be_picked(hass, plug_in):
    result = await connect(hass, place_of(await plug_in(create("dell"))))
    with pytest.raises(InvalidData):
        await submit(hass, result, {})


@pytest.mark.parametrize(("typed", "expected"), [
    ("  Beamer.Local. ", ("beamer.local", None)),
    ("192.0.2.7 : 4661", ("192.0.2.7", 4661)),
    ("192.000.002.010", ("192.0.2.10", None)),
    ("http://192.0.2.7/", ("192.0.2.7", None)),
    ("HTTP://admin:x@beamer:80/index.html?a=1", ("beamer", None)),
    ("telnet://beamer:23", ("beamer", 23)),
    ("2001:DB8:0::7", ("2001:db8::7", None)),
    ("[2001:db8::7]", ("2001:db8::7", None)),
    ("[2001:db8::7]:23", ("2001:db8::7", 23)),
    ("fe80::7%eth0", ("fe80::7%eth0", None)),
])  # fmt: skip
def test_typed_addresses(typed, expected):
    assert parse_host(typed) == expected


@pytest.mark.parametrize(
    "host",
    ["", "a b", "192.0.2", "192.0.2.300", "a:0", "a:x", "a:70000", "[::1", "http://"],
)
async def test_a_bad_address_is_named_and_kept(hass, plug_in, host):
    result = await connect(hass, {"host": host, "protocol": "optoma"})
    assert result["errors"] == {"host": "invalid_host"}
    assert suggested(result) == {"host": host, "protocol": "optoma"}


async def test_a_pasted_url_brings_its_port(hass, plug_in):
    port = await plug_in(create("optoma"))
    url = f" http://127.0.0.1:{port.port}/ "
    result = await connect(hass, {"host": url, "port": 23})
    assert result["errors"] == {"port": "two_ports"}
    result = await submit(hass, await submit(hass, result, {"host": url}), {})
    assert place_of(port).items() <= result["data"].items()


@pytest.mark.parametrize(("device", "errors"), [
    ("  ", {"device": "invalid_device"}),
    ("{tmp}/missing", {"base": "cannot_open"}),
    ("{tmp}", {"base": "cannot_open"}),
    ("{tmp}/file", {"base": "cannot_open"}),
    ("nonsense://key@", {"base": "invalid_address"}),
    ("socket://127.0.0.1:port", {"base": "invalid_address"}),
    ("rfc2217://127.0.0.1", {"base": "invalid_address"}),
    ("socket://[::1", {"base": "invalid_address"}),
])  # fmt: skip
async def test_a_port_that_will_not_open(hass, plug_in, tmp_path, device, errors):
    (tmp_path / "file").touch()
    result = await connect(hass, {"device": device.format(tmp=tmp_path)})
    assert result["errors"] == errors
    assert "error" not in str(result["description_placeholders"]).lower()
    port = await plug_in(create("viewsonic"), "serial")
    result = await submit(hass, result, {"device": f" {port.path} "})
    assert (await submit(hass, result, {}))["data"]["device"] == str(port.path)


async def test_connection_refused_then_success(hass, plug_in):
    unit = create("viewsonic")
    port = await plug_in(unit)
    unit.cut_mains()
    result = await connect(hass, place_of(port))
    assert result["errors"] == {"base": "connection_refused"}
    assert suggested(result) == place_of(port) | {"protocol": "auto"}
    unit.restore_mains()
    assert (await submit(hass, result, place_of(port)))["step_id"] == "model"


@pytest.mark.parametrize(("error", "cause"), [
    (socket.gaierror(socket.EAI_NONAME, "unknown"), "unknown_host"),
    (TimeoutError(), "cannot_connect"),
])  # fmt: skip
async def test_a_host_that_cannot_be_found(hass, plug_in, monkeypatch, error, cause):
    async def look_up(*args, **kwargs):
        raise error

    monkeypatch.setattr(hass.loop, "getaddrinfo", look_up)
    result = await connect(hass, {"host": "beamer.invalid"})
    assert result["errors"] == {"base": cause}


async def test_dell_on_lan_needs_the_gateways_port(hass, plug_in):
    result = await connect(hass, {"host": "127.0.0.1", "protocol": "dell"})
    assert result["errors"] == {"base": "port_required"}


async def test_another_controller_has_the_only_connection(hass, plug_in):
    port = await plug_in(create("viewsonic", single_connection=True))
    _, other = await asyncio.open_connection(port.host, port.port)
    result = await connect(hass, place_of(port))
    other.close()
    assert result["errors"] == {"base": "connection_lost"}


async def test_a_serial_gateway_url(hass, plug_in):
    unit = create("dell", power="on")
    port = await plug_in(unit)
    result = await connect(hass, {"device": f"socket://127.0.0.1:{port.port}"})
    result = await submit(hass, result, {"model": "7609wu"})
    await Rig(hass, unit, port, result["result"]).shows("source", "hdmi_1")


async def test_the_same_place_cannot_be_added_twice(hass, add):
    lan, serial = await add(power="off"), await add(power="off", link="serial")
    tty = await hass.async_add_executor_job(Path(serial.port.path).readlink)
    for fields in (
        place_of(lan.port),
        {"host": f"LOCALHOST:{lan.port.port}"},
        {"device": f"socket://127.0.0.1:{lan.port.port}"},
        place_of(serial.port),
        {"device": str(tty)},
    ):
        assert (await connect(hass, fields))["reason"] == "already_configured"
    assert lan.sent("junk") == []


async def test_two_flows_for_one_projector_make_one_entry(hass, plug_in):
    port = await plug_in(create("viewsonic"))
    first, second = [await connect(hass, place_of(port)) for _ in range(2)]
    assert (await submit(hass, first, {}))["type"] is FlowResultType.CREATE_ENTRY
    assert (await submit(hass, second, {}))["reason"] == "already_configured"


async def test_closing_the_dialog_stops_detection(hass, plug_in):
    port = await plug_in(create("viewsonic", standby_power_reply="silent"))
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context={"source": "user"})
    await flows.async_configure(result["flow_id"], {"next_step_id": "network"})
    result = await flows.async_configure(result["flow_id"], place_of(port))
    assert result["type"] is FlowResultType.SHOW_PROGRESS
    await asyncio.sleep(1)
    assert port.connections == 1
    flows.async_abort(result["flow_id"])
    await asyncio.sleep(1)
    assert port.connections == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [("network", "serial"), ("serial", "network"), ("network", "network")],
)
async def test_moving_keeps_the_entities(hass, add, plug_in, old, new):
    rig = await add(link=old, options={"max_volume": 10})
    before = {
        key: (entity.id, entity.entity_id) for key, entity in rig.entities.items()
    }
    port = await plug_in(rig.unit, new)
    result = await connect(hass, place_of(port), rig.entry)
    assert (await submit(hass, result, {}))["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()
    await rig.port.close()

    assert set(rig.entry.data) - {"baudrate"} == {*place_of(port), "protocol", "model"}
    assert rig.entry.options == {"max_volume": 10}
    assert {key: (e.id, e.entity_id) for key, e in rig.entities.items()} == before
    await rig.call("set_value", "contrast", value=2)
    assert rig.unit.settings["contrast"] == 2


@pytest.mark.parametrize("link", LINKS)
async def test_changing_the_model_on_the_port_that_the_entry_holds(hass, add, link):
    rig = await add("viewsonic", "pjd7820hd", link=link, single_connection=True)
    result = await rig.entry.start_reconfigure_flow(hass)
    result = await submit(hass, result, {"next_step_id": link})
    assert place_of(rig.port).items() <= suggested(result).items()
    result = await submit(hass, result, suggested(result))
    assert result["data_schema"]({}) == {"model": "pjd7820hd"}
    await submit(hass, result, {"model": "generic"})
    await hass.async_block_till_done()
    assert rig.entry.data["model"] == "generic"
    assert rig.state("lamp_hours") in ("unknown", "1200")
    await rig.shows("projector", "on")


async def test_moving_to_another_brand_keeps_automations_working(hass, add, plug_in):
    rig = await add()
    player = rig.entity_id("projector")
    unit = create("optoma", answers_broadcast=False)
    result = await connect(hass, place_of(await plug_in(unit)), rig.entry)
    await submit(hass, result, {})
    await hass.async_block_till_done()
    await rig.call("turn_on")
    await rig.call("select_source", source="hdmi_2")
    assert (rig.entity_id("projector"), unit.settings["source"]) == (player, "hdmi_2")


async def test_moving_to_the_catalog_profile_polls_no_doubtful_row(hass, add):
    rig = await add()
    result = await connect(hass, place_of(rig.port), rig.entry)
    await submit(hass, result, {"model": "lsc_catalog"})
    await hass.async_block_till_done()
    rig.unit.log.clear()
    await asyncio.sleep(60)
    assert rig.entities["contrast"].disabled
    assert rig.sent("read")
    assert not [r for r in rig.sent() if r.raw[8:10] == b"\x11\x20"]


async def test_a_learned_range_stays_with_its_profile(hass, add):
    rig = await add(ranges={"volume": (0, 30)}, wait=False)
    rig.unit.settings["volume"] = 30
    await rig.shows("volume", "30", 30)
    assert rig.attributes("volume")["max"] == 30
    rig.unit.settings["volume"] = 5
    result = await connect(hass, place_of(rig.port), rig.entry)
    await submit(hass, result, {"model": "pjd7820hd"})
    await hass.async_block_till_done()
    await rig.shows("volume", "5", 30)
    assert rig.attributes("volume")["max"] == 20


async def test_a_failed_move_leaves_the_entry_running(hass, add, tmp_path):
    rig = await add()
    data = dict(rig.entry.data)
    result = await connect(hass, {"device": str(tmp_path / "missing")}, rig.entry)
    assert result["errors"] == {"base": "cannot_open"}
    assert (rig.entry.state, rig.entry.data) == (ConfigEntryState.LOADED, data)
    await rig.shows("projector", "on")


async def reconfigure_just_after_power_on(hass, add):
    """Start detection while a Dell needs its rest, which holds up the unloading."""
    rig = await add("dell", "7609wu", power="off", link="serial")
    on = rig.start("turn_on")
    await rig.next_request("power_on")
    flows = hass.config_entries.flow
    flow_id = (await rig.entry.start_reconfigure_flow(hass))["flow_id"]
    await flows.async_configure(flow_id, {"next_step_id": "serial"})
    await flows.async_configure(flow_id, place_of(rig.port))
    await asyncio.sleep(1)
    await asyncio.gather(on, return_exceptions=True)
    assert rig.entry.state is ConfigEntryState.UNLOAD_IN_PROGRESS
    return rig, flow_id


async def test_closing_the_dialog_while_the_entry_unloads(hass, add):
    rig, flow_id = await reconfigure_just_after_power_on(hass, add)
    hass.config_entries.flow.async_abort(flow_id)
    await hass.async_block_till_done()
    assert rig.entry.state is ConfigEntryState.LOADED
    await rig.shows("projector", "on", within=60)
    assert rig.unit.hazards == []


async def test_closing_the_dialog_and_trying_again_at_once(hass, add):
    rig, flow_id = await reconfigure_just_after_power_on(hass, add)
    hass.config_entries.flow.async_abort(flow_id)
    result = await connect(hass, place_of(rig.port), rig.entry)
    assert result["step_id"] == "model", result["errors"]
    await rig.shows("projector", "on", within=60)
    assert rig.unit.hazards == []


async def test_deleting_the_entry_during_detection(hass, add, caplog):
    rig, _ = await reconfigure_just_after_power_on(hass, add)
    await hass.config_entries.async_remove(rig.entry.entry_id)
    await hass.async_block_till_done()
    assert "Unexpected error" not in caplog.text


async def test_an_unexpected_error_in_detection(hass, add, caplog):
    rig = await add()
    with patch.object(detection, "detect_network", side_effect=KeyError("a bug")):
        result = await connect(hass, place_of(rig.port), rig.entry)
    assert result["errors"] == {"base": "unknown"}
    assert "KeyError: 'a bug'" in caplog.text
    assert rig.entry.state is ConfigEntryState.LOADED
    assert (await submit(hass, result, suggested(result)))["step_id"] == "model"


async def test_moving_onto_another_entry_is_refused(hass, add):
    one, other = await add(power="off"), await add(power="off")
    result = await connect(hass, place_of(other.port), one.entry)
    assert result["reason"] == "already_configured"


@pytest.mark.parametrize(("brand", "model", "kept"), [
    ("viewsonic", "generic", True),
    ("viewsonic", "pjd7820hd", False),
    ("optoma", "generic", False),
])  # fmt: skip
async def test_source_codes_stay_with_their_profile(
    hass, add, plug_in, brand, model, kept
):
    codes = {"source_codes": {"hdmi_1": "0x1A"}}
    rig = await add(power="off", options={"max_volume": 10} | codes)
    port = await plug_in(create(brand))
    await submit(hass, await connect(hass, place_of(port), rig.entry), {"model": model})
    assert rig.entry.options == {"max_volume": 10} | (codes if kept else {})


@pytest.mark.parametrize("brand", ["viewsonic", "benq"])
async def test_the_user_tells_lookalikes_apart(hass, plug_in, brand):
    port = await plug_in(create("viewsonic", "px701hd"), "serial")
    result = await connect(hass, place_of(port))
    assert result["step_id"] == "lookalike"
    result = await finish(hass, await submit(hass, result, {"protocol": brand}))
    model = "px701hd" if brand == "viewsonic" else "generic"
    assert (result["data"]["protocol"], result["data"]["model"]) == (brand, model)


async def test_a_port_that_greets_with_something_else(hass, lan):
    heard = await lan.serve(7, 4352, b"SSH-2.0-x\r\n")
    result = await connect(hass, {"host": lan.host(7), "port": 4352})
    assert (result["errors"], heard) == ({"base": "wrong_greeting"}, b"")


async def test_a_protocol_with_one_profile_has_no_model_step(hass, plug_in):
    port = await plug_in(create("pjlink"))
    result = await connect(hass, place_of(port))
    assert result["title"] == "PJLink projector"
    assert result["data"] == place_of(port) | {"protocol": "pjlink", "model": "generic"}


@pytest.mark.parametrize("typed", [{}, {"protocol": "pjlink"}, {"port": 4352}])
async def test_a_second_protocol_on_one_host_needs_confirming(hass, lan, typed):
    rig = await lan.add(7, "viewsonic")
    await lan.plug_in(7, create("pjlink"))
    result = await connect(hass, {"host": lan.host(7), **typed})
    assert result["step_id"] == "same_host"
    assert result["description_placeholders"] == {
        "other": "Cinema",
        "other_brand": "ViewSonic",
        "brand": "PJLink",
    }
    second = (await submit(hass, result, {}))["result"]
    assert second.data["port"] == 4352
    assert rig.sent("junk") == []

    await hass.async_block_till_done()
    result = await connect(hass, {"host": lan.host(7), "port": 4352}, second)
    assert result["reason"] == "reconfigure_successful"


@pytest.mark.parametrize("greeting_delay", [0, 2])
async def test_an_epson_that_allows_only_pjlink(hass, lan, greeting_delay):
    epson = await lan.plug_in(7, create("epson", protected=True))
    port = await lan.plug_in(7, create("pjlink", greeting_delay=greeting_delay))
    result = await connect(hass, {"host": port.host})
    assert result["step_id"] == "shared_protocol"
    assert result["description_placeholders"] == {"brand": "Epson", "shared": "PJLink"}
    entry = (await finish(hass, result))["result"]
    assert entry.data["protocol"] == "pjlink"
    await Rig(hass, port.unit, port, entry).shows("projector", "off")

    # What the dialog has advised: change the menu, and reconfigure without the port.
    epson.unit.traits.protected = False
    for port_number, protocol in [({"port": 4352}, "pjlink"), ({}, "epson")]:
        form = await reconfigure_form(hass, entry, "network")
        fields = {key: suggested(form)[key] for key in ("host", "protocol")}
        await finish(hass, await submit(hass, form, fields | port_number))
        assert entry.data["protocol"] == protocol


async def reconfigure_form(hass, entry, link):
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    menu = await hass.config_entries.flow.async_init(DOMAIN, context=context)
    return await submit(hass, menu, {"next_step_id": link})


async def test_moving_from_pjlink_to_a_cable(hass, add, plug_in):
    rig = await add("pjlink", power="off")
    form = await reconfigure_form(hass, rig.entry, "serial")
    fields = suggested(form) | place_of(await plug_in(create("epson"), "serial"))
    await finish(hass, await submit(hass, form, fields))
    assert rig.entry.data["protocol"] == "epson"


@pytest.mark.parametrize("port", [70000, 0, -1, 23.5])
async def test_a_bad_port_is_named_and_kept(hass, plug_in, port):
    result = await connect(hass, {"host": "127.0.0.1", "port": port})
    assert result["errors"] == {"port": "invalid_port"}
    assert suggested(result)["port"] == port


async def test_the_serial_form_offers_only_what_a_cable_speaks(hass, plug_in):
    menu = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    form = await submit(hass, menu, {"next_step_id": "serial"})
    offered = form["data_schema"].schema["protocol"].config["options"]
    assert {"auto", "dell", "epson", "pjlink"} - set(offered) == {"pjlink"}


async def test_a_refusal_beside_another_entry_is_explained(hass, lan):
    await lan.add(7, "pjlink")
    await lan.plug_in(7, create("epson", protected=True))
    result = await connect(hass, {"host": lan.host(7)})
    assert result["errors"] == {"base": "handshake_not_allowed"}


@pytest.mark.parametrize("typed", [{}, {"protocol": "viewsonic"}])
async def test_a_host_alone_does_not_disturb_the_entry_there(hass, lan, typed):
    rig = await lan.add(7, "viewsonic")
    rig.unit.on_request = lambda record: connections.add(rig.port.connections)
    connections = {rig.port.connections}
    result = await connect(hass, {"host": lan.host(7), **typed})
    assert (result["reason"], connections) == ("already_configured", {1})


@pytest.mark.parametrize(
    ("moved", "options"), [(True, {}), (False, {"projector_id": 5})]
)
async def test_a_projector_id_stays_with_its_place(hass, add, plug_in, moved, options):
    rig = await add("optoma", projector_id=5, options={"projector_id": 5})
    port = await plug_in(create("optoma", power="on")) if moved else rig.port
    await submit(hass, await connect(hass, place_of(port), rig.entry), {})
    await hass.async_block_till_done()
    assert rig.entry.options == options
    await rig.shows("projector", "on")
