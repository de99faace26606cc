"""The password step, reauthentication, and passwords under Reconfigure."""

import asyncio

import pytest

from projector_emulator import create
from tests.rig import Rig, until

from .flow import connect, finish, submit, suggested
from .lan import PORTS

protocols = pytest.mark.parametrize("protocol", ["pjlink", "epson"])


def locked(password):
    return {"password": password, "data": {"password": password} if password else {}}


async def change_password(rig, password):
    """Change it in the projector's menu, and return the reauthentication's form."""
    flows = rig.hass.config_entries.flow
    rig.unit.traits.password = password
    rig.port.drop_connections()
    await until(flows.async_progress, 60)
    (flow,) = flows.async_progress()
    assert (flow["context"]["source"], rig.state()) == ("reauth", "unavailable")
    return flow


@pytest.mark.parametrize(("protocol", "limit"), [("pjlink", 32), ("epson", 16)])
async def test_each_bad_password_has_its_own_error(hass, lan, caplog, protocol, limit):
    password = "Kino" * (limit // 4)
    port = await lan.plug_in(7, create(protocol, password=password))
    result = await connect(hass, {"host": port.host})
    assert (result["step_id"], result["errors"]) == ("password", {})
    for typed, cause, details in (
        (f"{password}x", "password_too_long", {"limit": str(limit)}),
        ("Kinoträume", "password_not_ascii", {}),
        ("a\r%1POWR 1", "password_not_ascii", {}),
        (password.lower(), "invalid_auth", {}),
        ("", "invalid_auth", {}),
    ):
        result = await submit(hass, result, {"password": typed})
        assert result["errors"] == {"password": cause}
        assert result["description_placeholders"] == details
        assert suggested(result) == {"password": typed}

    await port.close()
    result = await submit(hass, result, {"password": password})
    assert result["errors"] == {"base": "connection_refused"}
    await port.start()
    result = await finish(
        hass, await submit(hass, result, {"password": f"{password} "})
    )
    assert result["data"] == {
        "host": port.host,
        "port": PORTS[protocol],
        "protocol": protocol,
        "model": "generic",
        "password": password,
    }
    await Rig(hass, port.unit, port, result["result"]).shows("projector", "off")
    assert password not in caplog.text


@pytest.mark.parametrize("protocol", ["pjlink", "epson", "sony"])
async def test_a_password_may_end_in_a_space(hass, lan, protocol):
    port = await lan.plug_in(7, create(protocol, password="Kino "))
    result = await connect(hass, {"host": port.host})
    result = await finish(hass, await submit(hass, result, {"password": "Kino "}))
    assert result["data"]["password"] == "Kino "


@protocols
async def test_no_password_is_asked_for_unless_it_is_wanted(hass, lan, protocol):
    port = await lan.plug_in(7, create(protocol))
    result = await connect(hass, {"host": port.host})
    assert result.get("step_id") != "password"
    assert "password" not in (await finish(hass, result))["data"]


@protocols
@pytest.mark.parametrize("old", ["old", None])
async def test_reauthentication(hass, lan, protocol, old):
    rig = await lan.add(7, protocol, single_connection=True, **locked(old))
    data = dict(rig.entry.data)
    result = await change_password(rig, "new")
    for fields in ({"password": "old"}, {}):
        result = await submit(hass, result, fields)
        assert result["errors"] == {"password": "invalid_auth"}
    result = await submit(hass, result, {"password": "new"})
    assert result["reason"] == "reauth_successful"
    assert rig.entry.data == data | {"password": "new"}
    await rig.shows("projector", "off")
    await asyncio.sleep(60)
    assert hass.config_entries.flow.async_progress() == []


@protocols
@pytest.mark.parametrize("fields", [{}, {"password": "whatever"}])
async def test_reauthentication_once_the_password_is_off(hass, lan, protocol, fields):
    rig = await lan.add(7, protocol, **locked("old"))
    result = await change_password(rig, "new")
    rig.unit.traits.password = None
    assert (await submit(hass, result, fields))["reason"] == "reauth_successful"
    assert "password" not in rig.entry.data
    await rig.shows("projector", "off")


@protocols
@pytest.mark.parametrize("password", ["old", "new", None])
async def test_reconfigure_keeps_a_password_that_works(hass, lan, protocol, password):
    rig = await lan.add(7, protocol, **locked("old"))
    port = await lan.plug_in(8, create(protocol, password=password))
    result = await connect(hass, {"host": port.host}, rig.entry)
    assert (result.get("step_id") == "password") == (password is not None)
    if password == "new":
        result = await submit(hass, result, {})
        assert result["errors"] == {"password": "invalid_auth"}
        result = await submit(hass, result, {"password": "new"})
    assert (await finish(hass, result))["reason"] == "reconfigure_successful"
    assert rig.entry.data.get("password") == password
    await rig.shows("projector", "off")


async def test_reconfigure_tries_no_password_on_another_protocol(hass, lan):
    rig = await lan.add(7, "pjlink", **locked("same"))
    port = await lan.plug_in(8, create("epson", password="same"))
    assert (await connect(hass, {"host": port.host}, rig.entry))[
        "step_id"
    ] == "password"
