"""Gives an emulated projector mains only while the demo's socket is on."""

import asyncio
from contextlib import suppress
from typing import Any

from aiohttp import ClientError

from .. import Unit
from .api import Api
from .configuration import SOCKET
from .errors import DemoError

SOCKET_OFF_AFTER = 2  # minutes
_INTERVAL = 0.5


async def follow_socket(api: Api, unit: Unit[Any]) -> None:
    """Be the cable between the socket and the unit, until cancelled."""
    while True:
        with suppress(ClientError, DemoError):  # Home Assistant is restarting
            state = (await api.state(SOCKET))["state"]
            if state == "on":
                unit.restore_mains()
            elif state == "off" and unit.mains:
                unit.cut_mains()
        await asyncio.sleep(_INTERVAL)
