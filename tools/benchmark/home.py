"""A Home Assistant core in this process, with the integration installed."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from types import MappingProxyType
from typing import Any

from homeassistant import auth, bootstrap, config_entries, loader
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.setup import async_setup_component
import ifaddr

from projector_emulator.demo.configuration import (
    ADAPTER,
    DOMAIN,
    HOST,
    write_configuration,
)
from projector_emulator.demo.process import choose_port

_PATIENCE = 120


@asynccontextmanager
async def running_home(address: str = HOST) -> AsyncIterator[HomeAssistant]:
    """Start a core with the demo's loopback configuration, but no frontend.

    It sees one network adapter, at this address, so a search has nowhere else to go.
    """
    adapter = ifaddr.Adapter(ADAPTER, ADAPTER, [ifaddr.IP(address, 24, ADAPTER)], 1)
    vars(ifaddr)["get_adapters"] = lambda: [adapter]
    with TemporaryDirectory(prefix="projector-benchmark-") as folder:
        write_configuration(Path(folder), choose_port(0))
        hass = HomeAssistant(folder)
        hass.config.skip_pip = True
        loader.async_setup(hass)
        hass.config_entries = config_entries.ConfigEntries(hass, {})
        await bootstrap.async_load_base_functionality(hass)
        hass.auth = await auth.auth_manager_from_config(hass, [], [])
        try:
            if not await async_setup_component(hass, DOMAIN, {}):
                raise RuntimeError("the integration did not load")
            await hass.async_start()
            yield hass
        finally:
            await hass.async_stop(force=True)


@dataclass(frozen=True)
class Device:
    """One entry, used through actions and states."""

    hass: HomeAssistant
    entry_id: str

    def entity_id(self, key: str) -> str | None:
        """Return the entity with this key, if it exists yet."""
        entries = er.async_entries_for_config_entry(
            er.async_get(self.hass), self.entry_id
        )
        # The only entity of core's PJLink integration has the entry's own ID.
        wanted = f"{self.entry_id}_{key}", self.entry_id
        return next((e.entity_id for e in entries if e.unique_id in wanted), None)

    def state(self, key: str = "projector", attribute: str | None = None) -> Any:
        """Return an entity's state, or one of its attributes."""
        state = self.hass.states.get(str(self.entity_id(key)))
        return state and (state.attributes.get(attribute) if attribute else state.state)

    async def call(self, action: str, key: str = "projector", /, **data: Any) -> None:
        """Call an action of the entity's own domain, and wait for it."""
        entity_id = str(self.entity_id(key))
        data["entity_id"] = entity_id
        domain = entity_id.partition(".")[0]
        await self.hass.services.async_call(domain, action, data, blocking=True)

    async def learned(self, key: str) -> None:
        """Wait until the unit has been given this entity."""
        async with asyncio.timeout(_PATIENCE):
            while self.entity_id(key) is None:  # noqa: ASYNC110
                await asyncio.sleep(0.2)

    async def shows(self, key: str, state: str, attribute: str | None = None) -> None:
        """Return at the moment when the entity has this state or attribute."""
        entity_id, reached = str(self.entity_id(key)), asyncio.Event()

        @callback
        def look(event: Event[EventStateChangedData] | None = None) -> None:
            if self.state(key, attribute) == state:
                reached.set()

        stop = async_track_state_change_event(self.hass, entity_id, look)
        look()
        try:
            await asyncio.wait_for(reached.wait(), _PATIENCE)
        finally:
            stop()


async def add(
    hass: HomeAssistant, port: int, protocol: str, model: str, **options: Any
) -> Device:
    """Add an entry as the config flow leaves it."""
    data = {"protocol": protocol, "model": model}
    return await _add_entry(hass, DOMAIN, port, data, options)


async def add_to_cores_pjlink(hass: HomeAssistant, port: int) -> Device:
    """Add an entry of Home Assistant's own PJLink integration."""
    return await _add_entry(hass, "pjlink", port, {}, {})


async def _add_entry(
    hass: HomeAssistant,
    domain: str,
    port: int,
    data: dict[str, Any],
    options: dict[str, Any],
) -> Device:
    entry = config_entries.ConfigEntry(
        data={"host": HOST, "port": port, **data},
        discovery_keys=MappingProxyType({}),
        domain=domain,
        minor_version=1,
        options=options,
        source=config_entries.SOURCE_USER,
        subentries_data=None,
        title=f"Projector {port}",
        unique_id=None,
        version=1,
    )
    await hass.config_entries.async_add(entry)
    return Device(hass, entry.entry_id)
