"""A living room around one projector, and the automation "Movie night" that runs it."""

import asyncio
from contextlib import suppress
from typing import Any

from aiohttp import ClientError

from .. import Unit
from .api import Api
from .configuration import DOMAIN, FAN, LIGHTS, PLAYER, SCREEN
from .errors import DemoError

# The protocols whose emulated unit reports its signal, the room's first choice first.
TELL_SIGNAL = ("optoma", "epson", "pjlink", "sony", "acer")
_INTERVAL = 0.5


def _switch(entity_id: str, state: str) -> dict[str, Any]:
    return {"action": f"input_boolean.turn_{state}", "target": {"entity_id": entity_id}}


def _lights(option: str) -> dict[str, Any]:
    return {
        "action": "input_select.select_option",
        "target": {"entity_id": LIGHTS},
        "data": {"option": option},
    }


_POWER_STEPS = {
    "became_ready": [_switch(SCREEN, "on"), _switch(FAN, "on"), _lights("Dimmed")],
    "finished_cooling": [
        _switch(SCREEN, "off"),
        _switch(FAN, "off"),
        _lights("Bright"),
    ],
}
_SIGNAL_STEPS = {
    "signal_lost": [_lights("Bright")],
    "signal_found": [_lights("Dimmed")],
}


async def add_movie_night(api: Api, projector: str, brand: str) -> None:
    """Save the automation for this media player, as the editor would."""
    steps = _POWER_STEPS | (_SIGNAL_STEPS if brand in TELL_SIGNAL else {})
    target = {"entity_id": projector}
    choices = [
        {"conditions": [{"condition": "trigger", "id": name}], "sequence": sequence}
        for name, sequence in steps.items()
    ]
    await api.save_automation(
        "movie_night",
        {
            "alias": "Movie night",
            "mode": "queued",
            "triggers": [
                {"trigger": f"{DOMAIN}.{name}", "id": name, "target": target}
                for name in steps
            ],
            "actions": [{"choose": choices}],
        },
    )


async def follow_player(api: Api, unit: Unit[Any]) -> None:
    """Be the HDMI cable between the player and the unit, until cancelled."""
    while True:
        with suppress(ClientError, DemoError):  # Home Assistant is restarting
            unit.signal = (await api.state(PLAYER))["state"] != "off"
        await asyncio.sleep(_INTERVAL)
