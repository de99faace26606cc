"""Raise a repair issue for a projector that cannot be reached in standby."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..client import Projector, StrangerError
from ..const import CONF_SILENT_STANDBY, DOMAIN
from ..storage import Memory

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
        self._off_since: float | None = None  # and reachable all that time
        self._just_switched_off = False

    @callback
    def async_check(self) -> None:
        """Look at the projector, after a change or a poll."""
        projector, now = self._projector, self._hass.loop.time()
        was_on, self._was_on = self._was_on, bool(projector.is_on)
        if projector.wake is not None:  # leaving the line does no harm then
            self._async_withdraw()
        elif projector.failure is not None or projector.is_on is not False:
            is_lost = projector.failure and not isinstance(
                projector.failure, StrangerError
            )
            if is_lost and self._just_switched_off:
                self._async_count_loss()
            self._off_since, self._just_switched_off = None, False
        elif self._off_since is None:
            self._off_since, self._just_switched_off = now, was_on
            # That option works at once, where it works at all.
            if not was_on and self._entry.options.get(CONF_SILENT_STANDBY):
                async_delete_standby_issue(self._hass, self._entry)
        elif now > self._off_since + _WATCH_TIME and not projector.missed_poll:
            self._just_switched_off = False
            self._async_withdraw()

    @callback
    def _async_withdraw(self) -> None:
        async_delete_standby_issue(self._hass, self._entry)
        if self._memory.standby_losses:
            self._memory.standby_losses = 0
            self._memory.async_changed()

    @callback
    def _async_count_loss(self) -> None:
        self._memory.standby_losses += 1
        self._memory.async_changed()
        if self._memory.standby_losses >= _LOSSES_TO_ISSUE:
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
                    "menu_setting": self._projector.brand.standby_menu,
                },
            )
