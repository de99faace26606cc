"""Follow a projector to another IP address, or say that a stranger has its own.

Anyone on the network can announce a MAC address. So an entry moves, and its password
with it, only if its projector is gone from the old address and something answers in
the same protocol at the new one. It moves without a reload, so that held calls go on.
"""

import asyncio
import math

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..client import (
    PasswordError,
    Projector,
    ProjectorError,
    StrangerError,
    detect_network,
)
from ..const import DOMAIN
from ..loadable import async_loadable_entries
from .address import async_same_place, endpoint_of
from .identity import Identity, async_identity

_ISSUE = "stranger"
# A unit asks for an address while it boots, well before its control port answers.
# Seconds between two tries at first, when a call may be waiting, and later on.
_EAGER_INTERVAL, _EAGER_TIME, _RETRY_INTERVAL = 4, 120, 30
# Seconds for which following is tried before the user is troubled.
_PATIENCE = 60
# Seconds of rest after another entry has asked the unit. Some lock up without it.
_REST = 2
# Seconds for which it is believed that the unit is where another entry has met it.
_MET_TIME = 90


class Follower:
    """Moves one running entry to where its unit has gone."""

    def __init__(
        self, identity: Identity, projector: Projector, moved: CALLBACK_TYPE
    ) -> None:
        self._hass = identity.hass
        self._entry = identity.unit.entry
        self._identity = identity
        self._projector = projector
        self._moved = moved
        self._address: str | None = None  # that is being tried
        self._trying_since = self._next_try = -math.inf
        self._task: asyncio.Task[None] | None = None

    async def async_announced(self) -> None:
        """Act on a new lease at once."""
        self._next_try = -math.inf
        self.async_check()
        if self._task is not None:
            await asyncio.wait([self._task])

    @callback
    def async_check(self) -> None:
        """Try the new address, if there is one and the unit has left the old."""
        hass, now, address = self._hass, self._hass.loop.time(), self._new_address()
        if address != self._address:
            self._address, self._trying_since, self._next_try = address, now, now
        busy = self._task is not None and not self._task.done()
        if address is not None and now >= self._next_try and not busy:
            eager = now < self._trying_since + _EAGER_TIME or self._projector.is_on
            self._next_try = now + (_EAGER_INTERVAL if eager else _RETRY_INTERVAL)
            self._task = self._entry.async_create_background_task(
                hass, self._async_try(address), f"{DOMAIN} follow", eager_start=False
            )
        self._async_review_issue()

    def _new_address(self) -> str | None:
        """Return where the unit seems to be, if it is gone from the entry's address."""
        unit, failure = self._identity.unit, self._projector.failure
        # A mere suspicion is not enough, as the unit's marks may yet clear it.
        if failure is None or isinstance(failure, PasswordError):
            return None
        if unit.data.get(CONF_HOST) not in unit.addresses:  # a name is never replaced
            return None
        if unit.met_at_host and self._hass.loop.time() < unit.suspected_at + _MET_TIME:
            return unit.met_at_host
        evidence = self._identity.evidence()
        lease = evidence.lease_elsewhere
        is_latest = lease and evidence.leases.at([lease.address])[-1] is lease
        return lease.address if lease and is_latest else None

    async def _async_try(self, address: str) -> None:
        """Move there if no other entry has its own unit there, and a unit answers."""
        hass, data = self._hass, self._entry.data
        for other in async_loadable_entries(hass):
            if await async_same_place(hass, {**data, CONF_HOST: address}, other.data):
                if not async_identity(hass, other).async_is_displaced():
                    return
                await asyncio.sleep(_REST)
        try:  # this sends no password
            await detect_network(address, data[CONF_PORT], data[CONF_PROTOCOL])
        except ProjectorError:
            return
        # Asking has taken a while.
        is_unchanged = self._entry.data == data and self._new_address() == address
        if is_unchanged and not hass.is_stopping:
            self._identity.async_move(address)
            await self._projector.move_to(endpoint_of(self._entry.data))
            self._moved()

    @callback
    def _async_review_issue(self) -> None:
        hass, entry, failure = self._hass, self._entry, self._projector.failure
        following = self._address and hass.loop.time() < self._trying_since + _PATIENCE
        # Where nothing listens, there is no projector that the user could call theirs.
        is_dead = failure is not None and not isinstance(failure, StrangerError)
        if is_dead or not self._identity.suspects_stranger:
            async_delete_stranger_issue(hass, entry)
        elif failure is not None and not following:
            ir.async_create_issue(
                hass,
                DOMAIN,
                f"{_ISSUE}_{entry.entry_id}",
                data={"entry_id": entry.entry_id},
                is_fixable=True,
                severity=ir.IssueSeverity.ERROR,
                translation_key=_ISSUE,
                translation_placeholders={"name": entry.title},
            )


@callback
def async_delete_stranger_issue(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Withdraw the issue."""
    ir.async_delete_issue(hass, DOMAIN, f"{_ISSUE}_{entry.entry_id}")
