"""Find the projector at a typed place, without disturbing any entry."""

import asyncio
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager, suppress
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState, UnknownEntry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant

from ..client import (
    BRANDS,
    Found,
    Progress,
    ProjectorError,
    detect_network,
    detect_own_ports,
    detect_serial,
)
from ..const import CONF_BAUDRATE
from ..network.address import OWN_PORTS
from .entries import async_is_taken

_CHANGING = ConfigEntryState.SETUP_IN_PROGRESS, ConfigEntryState.UNLOAD_IN_PROGRESS


@asynccontextmanager
async def released(
    hass: HomeAssistant, entry: ConfigEntry | None
) -> AsyncIterator[None]:
    """Unload a running entry for a while, and load it again whatever happens.

    A serial port is exclusive, and many projectors take one connection only.
    """
    if entry is None or entry.state not in (ConfigEntryState.LOADED, *_CHANGING):
        yield
        return
    changed = asyncio.Event()
    stop_listening = entry.async_on_state_change(changed.set)
    try:
        while entry.state in _CHANGING:  # an earlier attempt may be loading it again
            await changed.wait()
            changed.clear()
    finally:
        stop_listening()
    entries = hass.config_entries
    try:
        # Closing the dialog cancels this task, and a cancelled unload never ends.
        await asyncio.shield(
            hass.async_create_task(entries.async_unload(entry.entry_id))
        )
        yield
    finally:
        with suppress(UnknownEntry):  # deleted in the meantime
            entries.async_schedule_reload(entry.entry_id)


async def async_free_ports(
    hass: HomeAssistant,
    others: Iterable[ConfigEntry],
    place: Mapping[str, Any],
    protocol: str | None,
) -> set[int] | None:
    """Return the ports that other entries leave to detection; None if they use none."""
    if CONF_DEVICE in place or place[CONF_PORT]:
        return set() if await async_is_taken(hass, others, place) else None
    ports = OWN_PORTS if protocol is None else OWN_PORTS & {BRANDS[protocol].port}
    free = {
        port
        for port in ports
        if not await async_is_taken(hass, others, {**place, CONF_PORT: port})
    }
    return None if free == ports else free


async def async_detect(
    place: Mapping[str, Any],
    protocol: str | None,
    progress: Progress = lambda share: None,
) -> Found:
    """Find the projector at a place. A rate or port of None is detected too."""
    if CONF_DEVICE in place:
        device, rate = place[CONF_DEVICE], place[CONF_BAUDRATE]
        found = await detect_serial(device, rate, protocol, progress)
    else:
        host, port = place[CONF_HOST], place[CONF_PORT]
        found = await detect_network(host, port, protocol, progress)
    await asyncio.sleep(found.needs_silence)  # before an entry can ask it anything
    return found


async def async_detect_beside_entry(host: str, free_ports: set[int]) -> Found | None:
    """Find a second protocol on a host that has an entry, if it speaks one."""
    try:
        found = await detect_own_ports(host, free_ports)
    except ProjectorError:
        return None
    return found.unless_refused()
