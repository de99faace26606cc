"""Keep a projector's power status across a reload or a restart.

What protects the unit must outlive both: a safety wait, and the count of wrong PINs.
This changes at every power-on, so it has a small file of its own.
"""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_PROTOCOL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .client import Projector, StoredPower
from .const import DOMAIN
from .network.identity import async_identity
from .shapes import Shape, async_load_sound, warn_of_damage

_VERSION = 1
_SAFETY_WAIT = "safety_wait"
_FIELDS: Shape = {
    "protocol": str,
    "saved_at": float,
    "was_on": bool | None,
    "running": {str: (str, float)},
    "silent_for": float,
    "habits": [str],
    "timings": {str: [float]},
    "wrong_secrets": int,
}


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
        self._entry = entry
        self._projector = projector
        self._identity = async_identity(hass, entry)
        self._protocol: str = entry.data[CONF_PROTOCOL]
        self._store = _store(hass, entry)

    async def async_load(self) -> None:
        """Hand the saved status to the projector, before the identity is loaded."""
        damaged: list[str] = []
        found = await async_load_sound(self._store, _FIELDS, damaged)
        if found is not None and "protocol" not in found:
            damaged.append("protocol")
        warn_of_damage(self._entry.title, damaged)
        if found is None or found.get("protocol") != self._protocol:
            return
        saved = self._export() | found
        if self._identity.may_be_replaced:
            # It may also be the same unit on a new link, so what protects it stays.
            waits = {k: it for k, it in saved["running"].items() if k == _SAFETY_WAIT}
            saved |= {"running": waits, "was_on": None, "habits": [], "timings": {}}
        self._projector.restore_power(saved)

    @callback
    def async_changed(self) -> None:
        """Save a new status soon, in case Home Assistant crashes."""
        self._store.async_delay_save(self._export, 1)

    async def async_save(self) -> None:
        """Save now."""
        await self._store.async_save(self._export())

    def _export(self) -> _Saved:
        return {"protocol": self._protocol, **self._projector.export_power()}
