"""Keep a projector's power state across a reload or a restart.

A safety wait must outlive both, and so must the doubt about a projector that left the
line while it was on. This changes at every power-on, so it has a small file of its own.
"""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_PROTOCOL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .client import Projector
from .client.stored import StoredPower
from .const import DOMAIN

_VERSION = 1


class _Saved(StoredPower):
    protocol: str


def _store(hass: HomeAssistant, entry: ConfigEntry) -> Store[_Saved]:
    return Store(hass, _VERSION, f"{DOMAIN}.{entry.entry_id}.power")


async def async_remove_power_store(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete an entry's file."""
    await _store(hass, entry).async_remove()


class PowerMemory:
    """One entry's file."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, projector: Projector
    ) -> None:
        self._projector = projector
        self._protocol: str = entry.data[CONF_PROTOCOL]
        self._store = _store(hass, entry)
        self._saved: object = None

    async def async_load(self) -> None:
        """Hand the saved state to the projector."""
        saved = await self._store.async_load()
        if saved is not None and saved["protocol"] == self._protocol:
            self._projector.restore_power(saved)

    @callback
    def async_changed(self) -> None:
        """Save a new power state soon, in case Home Assistant crashes."""
        state = self._projector.power, self._projector.events.milestones.phase
        if state != self._saved:
            self._saved = state
            self._store.async_delay_save(self._export, 1)

    async def async_save(self) -> None:
        """Save now."""
        await self._store.async_save(self._export())

    def _export(self) -> _Saved:
        return {"protocol": self._protocol, **self._projector.export_power()}
