"""Raise a repair issue for a projector that cannot be reached in standby."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .client import Projector
from .const import DOMAIN
from .storage import Memory

_ISSUE = "unreachable_in_standby"
# Once can be a pulled plug.
_LOSSES_TO_ISSUE = 2
# Eco standby cuts control within this many seconds of power-off, if at all.
_WATCH_TIME = 240


def _issue_id(entry: ConfigEntry) -> str:
    return f"{_ISSUE}_{entry.entry_id}"


@callback
def async_delete_standby_issue(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Withdraw the issue."""
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))


class StandbyWatch:
    """Sees whether the projector stays reachable after each power-off."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        projector: Projector,
        memory: Memory,
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._memory = memory
        self._was_on = False
        self._off_at: float | None = None

    @callback
    def async_check(self) -> None:
        """Look at the projector, after a change or a poll."""
        projector, memory, now = self._projector, self._memory, self._hass.loop.time()
        if projector.is_on or self._was_on:
            self._off_at = None if projector.is_on else now
        self._was_on = bool(projector.is_on)
        if self._off_at is None:
            return
        if projector.failure is not None:
            memory.standby_losses += 1
        elif now > self._off_at + _WATCH_TIME and not projector.missed_poll:
            memory.standby_losses = 0
            async_delete_standby_issue(self._hass, self._entry)
        else:
            return
        self._off_at = None
        memory.async_changed()
        if memory.standby_losses >= _LOSSES_TO_ISSUE:
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                _issue_id(self._entry),
                is_fixable=False,
                is_persistent=True,
                severity=ir.IssueSeverity.WARNING,
                translation_key=_ISSUE,
                translation_placeholders={
                    "name": self._entry.title,
                    "menu_setting": projector.brand.standby_menu,
                },
            )
