"""The little of Home Assistant's REST and WebSocket API that the demo uses."""

import asyncio
from typing import Any

from aiohttp import ClientError, ClientSession

from .configuration import DOMAIN
from .errors import DemoError


class Api:
    """A client for one Home Assistant."""

    def __init__(self, session: ClientSession, url: str) -> None:
        self._session = session
        self._url = url
        self._token = ""

    async def awaits_owner(self) -> bool:
        """Tell whether it has come up far enough for `create_owner`."""
        try:
            await self._request("GET", "/api/onboarding")
        except ClientError, DemoError:
            return False
        return True

    async def create_owner(self, username: str, password: str) -> None:
        """Finish onboarding, and act as that user from now on."""
        client = {"client_id": f"{self._url}/"}
        user = {"name": username.title(), "username": username, "password": password}
        created = await self._request(
            "POST", "/api/onboarding/users", json=client | user | {"language": "en"}
        )
        grant = {"grant_type": "authorization_code", "code": created["auth_code"]}
        tokens = await self._request("POST", "/auth/token", data=client | grant)
        self._token = tokens["access_token"]
        # The first token lasts only half an hour.
        self._token = await self.command(
            "auth/long_lived_access_token", client_name="Demo", lifespan=365
        )

    async def command(self, kind: str, /, **fields: Any) -> Any:
        """Send a WebSocket command. A connection each survives a restart."""
        async with self._session.ws_connect(f"{self._url}/api/websocket") as socket:
            async for message in socket:
                match message.json():
                    case {"type": "auth_required"}:
                        auth = {"type": "auth", "access_token": self._token}
                        await socket.send_json(auth)
                    case {"type": "auth_ok"}:
                        await socket.send_json({"id": 1, "type": kind, **fields})
                    case {"success": True, "result": result}:
                        return result
                    case {"error": {"message": problem}} | {"message": problem}:
                        raise DemoError(f"{fields.get('service', kind)}: {problem}")
        raise DemoError(f"{kind}: Home Assistant closed the connection")

    async def call(self, entity_id: str, action: str, **data: Any) -> None:
        """Run an action of the entity's own domain, and wait for it to finish."""
        await self.command(
            "call_service",
            domain=entity_id.partition(".")[0],
            service=action,
            service_data={"entity_id": entity_id, **data},
        )

    async def state(self, entity_id: str) -> Any:
        """Return an entity's state object."""
        return await self._request("GET", f"/api/states/{entity_id}")

    async def entities(self) -> dict[str, dict[str, str]]:
        """Return the integration's enabled entity ids, by entry id and then by key."""
        found: dict[str, dict[str, str]] = {}
        for entity in await self.command("config/entity_registry/list"):
            if entity["platform"] == DOMAIN and not entity["disabled_by"]:
                entry_id, _, key = entity["unique_id"].partition("_")
                found.setdefault(entry_id, {})[key] = entity["entity_id"]
        return found

    async def add_entry(self, **answers: dict[str, Any]) -> str:
        """Go through the config flow with answers by step; return the entry's id."""
        path = "/api/config/config_entries/flow"
        step = await self._request("POST", path, json={"handler": DOMAIN})
        path += f"/{step['flow_id']}"
        while step["type"] != "create_entry":
            if (answer := answers.pop(step["step_id"], None)) is None:
                raise DemoError(f"the config flow asked for {step['step_id']}")
            step = await self._request("POST", path, json=answer)
            while step["type"] in ("progress", "progress_done"):
                await asyncio.sleep(0.2)
                step = await self._request("GET", path)
            if problem := step.get("errors") or step.get("reason"):
                raise DemoError(f"the config flow answered {answer} with {problem}")
        return str(step["result"]["entry_id"])

    async def set_options(self, entry_id: str, form: dict[str, Any]) -> None:
        """Fill in an entry's options form."""
        path = "/api/config/config_entries/options/flow"
        step = await self._request("POST", path, json={"handler": entry_id})
        step = await self._request("POST", f"{path}/{step['flow_id']}", json=form)
        if problem := step.get("errors"):
            raise DemoError(f"the options flow answered {form} with {problem}")

    async def save_automation(
        self, name: str, config: dict[str, Any], domain: str = "automation"
    ) -> None:
        """Validate an automation or a scene, store it and load it."""
        await self._request("POST", f"/api/config/{domain}/config/{name}", json=config)

    async def _request(self, method: str, path: str, **body: Any) -> Any:
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        async with self._session.request(
            method, self._url + path, headers=headers, **body
        ) as response:
            if not response.ok:
                raise DemoError(f"{method} {path}: {await response.text()}")
            return await response.json()
