"""The default dashboard: a column for each projector, and one for the room."""

import asyncio
from contextlib import suppress
from typing import Any

from aiohttp import ClientError

from .api import Api
from .configuration import DOMAIN, FAN, LIGHTS, PLAYER, SCREEN, SOCKET
from .errors import DemoError

PATH = "demo-projectors"

_POWER = {"features": [{"type": "media-player-playback", "controls": ["power"]}]}
_MENU = {"features": [{"type": "select-options"}], "hide_state": True}
_SLIDER = {"features": [{"type": "numeric-input", "style": "slider"}]}
_SWITCH = {"tap_action": {"action": "toggle"}, "grid_options": {"columns": 6}}
# By entity key, in the order shown.
_BADGES: dict[str, dict[str, Any]] = {
    "socket": {
        "name": "Socket",
        "state_content": ["name", "state"],
        "tap_action": {"action": "toggle"},
    },
    "power_state": {},
}
_TILES: dict[str, dict[str, Any]] = {
    "projector": {
        "name": "Projector",
        "state_content": ["state", "media_title"],
        **_POWER,
    },
    "ready_at": {"grid_options": {"columns": 6}},
    "connection": {"grid_options": {"columns": 6}},
    "source": _MENU,
    "lamp_mode": _MENU,
    "volume": _SLIDER,
    "brightness": _SLIDER,
    "mute": _SWITCH,
    "blank": _SWITCH,
    "lamp_hours": {},
}
# The remote's keys and their icons, three to a row. Not every projector has a volume.
_PAD = {
    "menu": "mdi:menu",
    "up": "mdi:chevron-up",
    "source": "mdi:import",
    "left": "mdi:chevron-left",
    "enter": "mdi:check",
    "right": "mdi:chevron-right",
    "back": "mdi:arrow-u-left-top",
    "down": "mdi:chevron-down",
}


def direction_pad(remote: str) -> dict[str, Any]:
    """Return the card of menu keys that the manual gives as YAML."""
    buttons = [
        {
            "type": "button",
            "icon": icon,
            "icon_height": "32px",
            "tap_action": {
                "action": "perform-action",
                "perform_action": "remote.send_command",
                "target": {"entity_id": remote},
                "data": {"command": key},
            },
        }
        for key, icon in _PAD.items()
    ]
    return {"type": "grid", "columns": 3, "square": False, "cards": buttons}


def _column(title: str, entities: dict[str, str]) -> dict[str, Any]:
    heading: dict[str, Any] = {"type": "heading", "heading": title}
    heading["badges"] = [
        {"type": "entity", "entity": entities[key], **badge}
        for key, badge in _BADGES.items()
        if key in entities
    ]
    tiles = [
        {
            "type": "tile",
            "entity": entities[key],
            "name": {"type": "entity"},
            "features_position": "inline",
            "grid_options": {"columns": 12},
            **tile,
        }
        for key, tile in _TILES.items()
        if key in entities
    ]
    pad = [direction_pad(entities["remote"])] if "remote" in entities else []
    return {"type": "grid", "cards": [heading, *tiles, *pad]}


def _room(projector: str) -> dict[str, Any]:
    tiles: list[dict[str, Any]] = [
        {"entity": projector, "state_content": ["state", "media_title"]},
        {"entity": PLAYER, **_SWITCH},
        *({"entity": entity_id} for entity_id in (SCREEN, LIGHTS, FAN)),
    ]
    cards = [{"type": "tile", **tile} for tile in tiles]
    heading = {"type": "heading", "heading": "Movie night"}
    return {"type": "grid", "cards": [heading, *cards]}


class Dashboard:
    """Follows the entities, since most appear only once a projector has been on."""

    def __init__(self, api: Api, on_socket: str | None, in_room: str) -> None:
        self._api = api
        self._on_socket = on_socket  # an entry's id
        self._in_room = in_room  # likewise
        self._saved: dict[str, Any] = {}

    async def create(self) -> None:
        """Make it the page that Home Assistant opens on."""
        command = self._api.command
        # Onboarding adds a map, whose tiles would come from the internet.
        for other in await command("lovelace/dashboards/list"):
            await command("lovelace/dashboards/delete", dashboard_id=other["id"])
        await command(
            "lovelace/dashboards/create",
            url_path=PATH,
            title="Projectors",
            icon="mdi:projector",
        )
        await self._save(await self._build())
        await command(
            "frontend/set_system_data", key="core", value={"default_panel": PATH}
        )

    async def follow(self) -> None:
        """Keep it current, until the user edits it."""
        while True:
            await asyncio.sleep(1)
            with suppress(ClientError, DemoError):  # Home Assistant is restarting
                if (config := await self._build()) == self._saved:
                    continue
                stored = await self._api.command("lovelace/config", url_path=PATH)
                if stored != self._saved:
                    return
                await self._save(config)

    async def _build(self) -> dict[str, Any]:
        entities = await self._api.entities()
        if self._on_socket is not None:
            entities.setdefault(self._on_socket, {})["socket"] = SOCKET
        columns = [
            _column(entry["title"], entities.get(entry["entry_id"], {}))
            for entry in await self._api.command("config_entries/get", domain=DOMAIN)
        ]
        if projector := entities.get(self._in_room, {}).get("projector"):
            columns.append(_room(projector))
        view = {"type": "sections", "title": "Projectors", "max_columns": 4}
        return {"views": [{**view, "sections": columns}]}

    async def _save(self, config: dict[str, Any]) -> None:
        await self._api.command("lovelace/config/save", url_path=PATH, config=config)
        self._saved = config
