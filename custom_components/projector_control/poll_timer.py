"""When a projector's next poll starts.

Polls that start together cost far less than the same polls one by one. Core's timer
gives each coordinator a moment of its own, so this one takes its place.
"""

import asyncio
from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from .const import DOMAIN

# Every poll starts on a multiple of this many seconds.
_GRID = 0.25
# The pause that the line gets after a poll that took longer than its interval.
_OVERRUN_PAUSE = 1
# From this many projectors on, they are polled in groups. A larger group would stall
# the event loop, and so would groups that are not some seconds apart.
_MANY, _GROUP_SIZE, _GROUPS_APART = 10, 50, 1.25


class PollTimer:
    """Calls `poll` once for each time that it is set, unless polling is disabled."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, poll: Callable[[], None]
    ) -> None:
        self._loop = hass.loop
        self._entry = entry
        self._poll = poll
        self._timer: asyncio.TimerHandle | None = None
        entries = hass.config_entries.async_entries(DOMAIN)
        self._group_offset: float | None = None
        if len(entries) >= _MANY:
            self._group_offset = entries.index(entry) // _GROUP_SIZE * _GROUPS_APART

    @callback
    def async_set(self, started: float, interval: float) -> None:
        """Plan the poll that follows the one that has just ended."""
        if self._entry.pref_disable_polling:
            return
        ended, due = self._loop.time(), started + interval
        due = _on_grid(due if due >= ended else ended + _OVERRUN_PAUSE)
        if self._group_offset is not None:
            # It joins its group by one early poll, never by a late one.
            with_group = due - (due - self._group_offset) % interval
            due = with_group if with_group > ended else due
        self._timer = self._loop.call_at(due, self._poll)

    @callback
    def async_cancel(self) -> None:
        """Drop the poll that is planned, if any."""
        if self._timer is not None:
            self._timer.cancel()


def _on_grid(moment: float) -> float:
    return round(moment / _GRID) * _GRID
