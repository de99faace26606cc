"""Raise a repair issue for a projector that cannot be reached in standby."""

import math

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..client import PowerState, PowerStatus, Projector, StrangerError
from ..const import CONF_SILENT_STANDBY, DOMAIN
from ..errors import screen_name

_ISSUE = "unreachable_in_standby"
# Eco standby cuts control within this many seconds of power-off, if at all.
_WATCH_TIME = 240
# Such a unit may still answer in standby for this long, after mains returns.
_BRIEFLY = 45


def _issue_id(entry: ConfigEntry) -> str:
    return f"{_ISSUE}_{entry.entry_id}"


@callback
def async_delete_standby_issue(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Withdraw the issue."""
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))


class StandbyWatch:
    """Sees whether the projector stays reachable after each power-off."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, projector: Projector
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._cooled_at = -math.inf

    @callback
    def async_status_changed(self, before: PowerStatus, status: PowerStatus) -> None:
        """Raise the issue if it has become unreachable soon after a power-off."""
        now = self._hass.loop.time()
        if before.shown is PowerState.COOLING:
            self._cooled_at = now
        is_lost = before.failure is None and status.failure is not None
        is_soon = status.is_away and now < self._cooled_at + _WATCH_TIME
        # With a way to wake it, leaving the line does no harm.
        is_harmless = self._projector.wake or isinstance(status.failure, StrangerError)
        if is_lost and is_soon and not is_harmless:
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
                    "menu_setting": self._menu_setting,
                },
            )

    @property
    def _menu_setting(self) -> str:
        """The cure in the unit's menu. The brand's own names its network standby."""
        if CONF_DEVICE in self._entry.data:
            return screen_name("standby_on_a_cable")
        return self._projector.brand.standby_menu

    @callback
    def async_check(self) -> None:
        """Withdraw the issue once it is cured, after a change or a poll."""
        projector, status = self._projector, self._projector.status
        if projector.wake is None:
            if status.shown is not PowerState.OFF or not projector.is_answering:
                return
            proven_at = max(
                self._cooled_at + _WATCH_TIME, status.cycle.since + _BRIEFLY
            )
            # That option works at once, where it works at all.
            is_silent = self._entry.options.get(CONF_SILENT_STANDBY)
            if not is_silent and self._hass.loop.time() < proven_at:
                return
        async_delete_standby_issue(self._hass, self._entry)
