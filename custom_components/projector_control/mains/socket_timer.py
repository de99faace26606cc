"""Switch a projector's socket off once it has been in standby for a while."""

import asyncio
from collections.abc import Callable
import logging

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..client import Projector, ProjectorError
from ..const import CONF_SOCKET_OFF_AFTER, DOMAIN
from ..errors import describe
from .waking import Waker

_LOGGER = logging.getLogger(__name__)


class SocketTimer:
    """Counts unbroken standby. Anything else, even a failed call, starts it again.

    The count is never stored: nobody saw what the projector did during a restart.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        projector: Projector,
        waker: Waker,
        may_be_stranger: Callable[[], bool],
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._waker = waker
        self._may_be_stranger = may_be_stranger
        self._seconds: int = entry.options[CONF_SOCKET_OFF_AFTER] * 60
        self._countdown: asyncio.Task[None] | None = None

    @callback
    def async_check(self) -> None:
        """Look at the projector and its socket, after a change or a poll."""
        counts = self._projector.in_standby and self._waker.socket_is_on
        if not counts or self._may_be_stranger():
            self.async_stop()
        elif self._countdown is None:
            self._countdown = self._entry.async_create_background_task(
                self._hass, self._async_count_down(), f"{DOMAIN} socket timer"
            )

    @callback
    def async_stop(self) -> None:
        """Forget the standby so far."""
        if self._countdown is not None:
            self._countdown.cancel()
            self._countdown = None

    async def _async_count_down(self) -> None:
        confirmed = await self._projector.confirm_standby(self._seconds)
        self._countdown = None  # a cut that has begun is never cancelled
        if not confirmed or self._may_be_stranger():
            return
        try:
            await self._waker.async_cut_socket()
        except ProjectorError as error:
            _LOGGER.warning(
                "The socket of %s stays on: %s", self._entry.title, describe(error)
            )
