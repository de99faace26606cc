"""Keep a projector's power state across a reload or a restart.

A safety wait must outlive both, and so must the doubt about a projector that left the
line while it was on. This changes at every power-on, so it has a small file of its own.
"""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_PROTOCOL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .client import Projector, StoredPower
from .const import DOMAIN
from .network.identity import async_identity

_VERSION = 1
_SAFETY_WAIT = "safety_wait"


class _Saved(StoredPower):
    protocol: str


def _store(hass: HomeAssistant, entry: ConfigEntry) -> Store[_Saved]:
    return Store(hass, _VERSION, f"{DOMAIN}.{entry.entry_id}.power")


async def async_remove_power_store(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete an entry's file."""
    await _store(hass, entry).async_remove()


def _only_waits(saved: StoredPower) -> StoredPower:
    """Return what holds if the unit may be another one.

    It may also be the same, on a new link. A wait that is cut short can hang that
    unit, while a needless one only makes another unit's first call late.
    """
    running = saved["running"]
    return {
        "saved_at": saved["saved_at"],
        "silent_for": saved["silent_for"],
        "running": {name: it for name, it in running.items() if name == _SAFETY_WAIT},
        "was_on": None,
        "habits": [],
    }


class PowerMemory:
    """One entry's file."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, projector: Projector
    ) -> None:
        self._projector = projector
        self._identity = async_identity(hass, entry)
        self._protocol: str = entry.data[CONF_PROTOCOL]
        self._store = _store(hass, entry)
        self._saved: object = None

    async def async_load(self) -> None:
        """Hand the saved state to the projector, before the identity is loaded."""
        saved = await self._store.async_load()
        if saved is not None and saved["protocol"] == self._protocol:
            replaced = self._identity.may_be_replaced
            self._projector.restore_power(_only_waits(saved) if replaced else saved)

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
