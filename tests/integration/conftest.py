"""Fixtures of the integration tests."""

import pytest

from projector_emulator import create

from .home import SOCKET, Socket, install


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
