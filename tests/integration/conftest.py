"""Fixtures of the integration tests."""

from contextlib import AsyncExitStack
from dataclasses import replace
from unittest.mock import patch

import pytest
from pytest_socket import socket_allow_hosts

from custom_components.projector_control.client import BRANDS
from projector_emulator import create
from tests.subnet import own_subnet

from .home import SOCKET, Socket, install
from .lan import Lan
from .school import OPTOMA_PORT


@pytest.fixture
def on_socket(hass, add):
    """Return a function that sets up a projector on a socket; by default a cold one."""

    async def on_socket(
        brand="viewsonic", model="generic", *, power=None, link="network", **options
    ):
        unit = create(brand, model, power=power or "off")
        if power is None:
            unit.cut_mains()
        socket = await install(hass, Socket(unit))
        options = {"wake_with": SOCKET, **options}
        return await add(brand, model, unit=unit, link=link, options=options), socket

    return on_socket


@pytest.fixture
def optoma_port():
    with patch.dict(BRANDS, optoma=replace(BRANDS["optoma"], port=OPTOMA_PORT)):
        yield


@pytest.fixture
async def lan(hass, plug_in):
    """Make a loopback /24 Home Assistant's only network."""
    async with AsyncExitStack() as stack:
        subnet = stack.enter_context(own_subnet())
        socket_allow_hosts(["127.0.0.1", str(subnet)], allow_unix_socket=True)
        lan = Lan(hass, subnet, stack)
        stack.enter_context(
            patch(
                "homeassistant.components.network.async_get_adapters",
                return_value=[lan.adapter],
            )
        )
        yield lan
