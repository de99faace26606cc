"""Detection on a host's TCP ports: side by side, with greetings and passwords."""

import asyncio
from unittest.mock import patch

import pytest

from custom_components.projector_control.client import (
    BRANDS,
    LinkError,
    NoReplyError,
    PasswordError,
    check_password,
    detect_network,
    detect_own_ports,
)
from projector_emulator import TcpPort, create
from tests.rig import Rig, now

from .detection import (
    HOST,
    ON_A_CABLE,
    USUAL_PORTS,
    detected,
    heard,
    host_with,
    numbers,
    reach,
    silent_unit,
)
from .flow import connect, finish, place_of

pytestmark = pytest.mark.usefixtures("clock")


@pytest.mark.parametrize("others", ["refused", "silent", "dead"])
@pytest.mark.parametrize("brand", USUAL_PORTS)
async def test_other_ports_do_not_hold_up_a_find(brand, others):
    unit = create(brand, **({"greeting_delay": 2} if brand == "pjlink" else {}))
    async with host_with({brand: unit}, others=others) as ports:
        started, shares = now(), []
        found = await detect_network(HOST, progress=shares.append)
        assert now() - started < 4
        assert (found.protocol, found.endpoint.port) == (brand, ports[brand].port)
        assert shares == sorted(shares)
        assert 0 <= shares[0] <= shares[-1] <= 1


@pytest.mark.parametrize("search", [False, True])
@pytest.mark.parametrize(("brand", "model", "traits"), [
    ("viewsonic", "px701hd", {}),
    ("viewsonic", "generic", {"lan_text": True}),
    ("optoma", "generic", {"answers_broadcast": False}),
    ("benq", "w700", {}),
    ("epson", "generic", {"password": "secret", "latency": 1.5}),
], ids=str)  # fmt: skip
async def test_a_slow_native_protocol_is_preferred(brand, model, traits, search):
    units = {brand: create(brand, model, **traits), "pjlink": create("pjlink")}
    async with host_with(units) as ports:
        found = await (
            detect_own_ports(HOST, numbers(ports)) if search else detect_network(HOST)
        )
    assert found.protocol == brand


async def test_an_s718ql_with_another_protocol_on_4661_is_pjlink():
    units = {
        "pjlink": create("pjlink", "dell_s718ql", power="on"),
        "viewsonic": create("optoma", console=True),
    }
    units["viewsonic"].locked = True
    async with host_with(units) as ports:
        ports["viewsonic"].flood(rate=100)
        started = now()
        assert (await detect_network(HOST)).protocol == "pjlink"
        assert now() - started < 4
        assert (await detect_own_ports(HOST, numbers(ports))).protocol == "pjlink"


@pytest.mark.parametrize("port", ["viewsonic", "optoma", "benq"])
@pytest.mark.parametrize("brand", ON_A_CABLE)
async def test_a_gateway_may_have_a_brands_usual_port(brand, port):
    unit = create(brand)
    async with host_with({port: unit}, gateway=True):
        assert (await detect_network(HOST)).protocol == brand
    assert unit.hazards == []


@pytest.mark.parametrize("typed", [False, True])
async def test_ports_with_a_greeting_get_nothing_foreign(typed):
    async with host_with({}, others="silent") as ports:
        for slug in ("pjlink", "epson"):
            with pytest.raises(NoReplyError):
                await detect_network(HOST, ports[slug].port if typed else None)
    assert heard(ports["pjlink"].unit) == b""
    handshake = bytes.fromhex("45 53 43 2F 56 50 2E 6E 65 74 10 03 00 00 00 00")
    assert heard(ports["epson"].unit).startswith(handshake)
    rest = heard(ports["epson"].unit).replace(handshake, b"")
    assert set(rest.split(b"\r")) == {b"", b"PWR?"}


@pytest.mark.parametrize(("way", "most"), [("only a host", 1), ("typed port", 3)])
async def test_a_starting_epson_is_not_reconnected_until_its_port_closes(way, most):
    unit = create("epson", "ls11000", power="warming")  # silent for 10 s
    with (
        patch.object(unit, "connected", wraps=unit.connected) as connected,
        pytest.raises(NoReplyError),
    ):
        await reach(unit, way)
    assert 1 <= connected.call_count <= most
    assert not unit.refuses_connections


@pytest.mark.parametrize("slug", ["pjlink", "epson"])
async def test_another_brand_cannot_be_chosen_for_such_a_port(hass, plug_in, slug):
    async with host_with({slug: create(slug)}) as ports:
        port = ports[slug]
        for fields in (
            place_of(port) | {"protocol": "optoma"},
            {"device": f"socket://{HOST}:{port.port}"},
        ):
            result = await connect(hass, fields)
            assert result["errors"] == {"base": "port_reserved"}
            assert result["description_placeholders"]["protocol"] == BRANDS[slug].name
    assert not port.unit.log


@pytest.mark.parametrize("way", ["typed port", "typed usual port", "own ports"])
async def test_a_greeting_may_take_two_seconds(way):
    unit = create("pjlink", greeting_delay=2)
    await detected(unit, way, within=3.1)
    assert not unit.log


@pytest.mark.parametrize(
    ("brand", "traits"),
    [("pjlink", {"greeting_delay": 2.6}), ("epson", {"latency": 1.5})],
)
async def test_a_greeting_that_comes_too_late_is_followed_up(brand, traits):
    assert (await reach(create(brand, **traits), "typed port")).protocol == brand


@pytest.mark.parametrize("way", ["typed port", "only a host", "own ports"])
@pytest.mark.parametrize("brand", ["pjlink", "epson"])
async def test_asking_for_a_password_proves_the_protocol(brand, way):
    assert (await detected(create(brand, password="secret"), way)).needs_password


@pytest.mark.parametrize("brand", ["pjlink", "epson"])
async def test_checking_a_password(brand):
    async with TcpPort(create(brand, password="secret")) as port:
        found = await detect_network(HOST, port.port)
        with pytest.raises(PasswordError):
            await check_password(found, "wrong")
        await check_password(found, "secret")


async def test_a_refused_handshake_is_reported_unless_pjlink_stands_in():
    epson = create("epson", protected=True)
    with pytest.raises(LinkError, match="handshake_not_allowed"):
        await reach(epson, "typed port")
    async with host_with({"epson": epson, "pjlink": create("pjlink")}) as ports:
        found = await detect_network(HOST)
        assert (found.protocol, found.stands_in_for) == ("pjlink", "epson")
        found = await detect_own_ports(HOST, [ports["epson"].port])
        assert (found.protocol, found.refusal.cause) == (
            "epson",
            "handshake_not_allowed",
        )
        assert (await detect_network(HOST, protocol="pjlink")).protocol == "pjlink"
    assert {record.kind for record in epson.log} == {"handshake"}


@pytest.mark.parametrize("way", ["port 23", "only a host", "any port"])
@pytest.mark.parametrize("forgets", ["with the next request", "only in silence"])
async def test_a_benq_is_left_with_a_clear_line(
    hass, plug_in, monkeypatch, way, forgets
):
    unit = create("benq", power="on", line_memory=5)
    foreign_at = []
    unit.on_request = lambda it: it.kind == "junk" and foreign_at.append(now())
    if forgets == "only in silence":
        spoiled = lambda *_: bool(foreign_at) and now() < foreign_at[-1] + 5  # noqa: E731
        monkeypatch.setattr(unit, "_garbles", spoiled)
    async with host_with({"optoma": unit}, gateway=True) as ports:
        fields = {"host": HOST} if way == "only a host" else place_of(ports["optoma"])
        if way == "any port":
            fields = place_of(await plug_in(unit, "gateway"))
        result = await connect(hass, fields)
        assert foreign_at
        unit.log.clear()
        entry = (await finish(hass, result))["result"]
        await Rig(hass, unit, None, entry).shows("source", "hdmi_1", 60)
        assert unit.log[0].kind == "power_query"
        assert unit.log[0].accepted
        await hass.config_entries.async_unload(entry.entry_id)


async def test_another_greeting_on_4352_says_more_than_closed_ports():
    async with host_with({"pjlink": silent_unit()}) as ports:
        ports["pjlink"].greeting = b"SSH-2.0-dropbear\r\n"
        with pytest.raises(LinkError, match="wrong_greeting"):
            await detect_network(HOST)


@pytest.mark.parametrize(
    ("others", "seconds"), [("refused", 0), ("dead", 1), ("silent", 3)]
)
async def test_own_ports_give_up_soon(others, seconds):
    async with host_with({}, others=others) as ports:
        started = now()
        with pytest.raises((LinkError, NoReplyError)):
            await detect_own_ports(HOST, numbers(ports))
        assert now() - started == pytest.approx(seconds, abs=0.1)


async def test_own_ports_are_only_those_given_and_get_only_their_own_probes():
    async with host_with({"viewsonic": create("benq")}, others="silent") as ports:
        with pytest.raises(NoReplyError):
            await detect_own_ports(HOST, [ports["benq"].port, ports["optoma"].port])
    assert heard(ports["benq"].unit) == b"\r*pow=?#\r"
    assert heard(ports["optoma"].unit).startswith(b"~00124 1\r~01124 1\r")
    assert [heard(ports[slug].unit) for slug in ("viewsonic", "epson")] == [b"", b""]


@pytest.mark.parametrize("after", [0.05, 0.5, 2.5])
@pytest.mark.parametrize("search", [False, True])
async def test_cancelling_closes_every_socket(search, after):
    async with host_with({}, others="silent") as ports:
        detection = asyncio.create_task(
            detect_own_ports(HOST, numbers(ports)) if search else detect_network(HOST)
        )
        await asyncio.sleep(after)
        assert [port.connections for port in ports.values()] == [1] * len(ports)
        detection.cancel()
        with pytest.raises(asyncio.CancelledError):
            await detection
        await asyncio.sleep(0.01)
        assert [port.connections for port in ports.values()] == [0] * len(ports)
