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
from .identity import async_identity

_ISSUE = "stranger"
# A unit asks for an address while it boots, well before its control port answers.
# Seconds between two tries at first, when a call may be waiting, and later on.
_EAGER_INTERVAL, _EAGER_TIME, _RETRY_INTERVAL = 4, 120, 30
# Seconds for which following is tried before the user is troubled.
_PATIENCE = 60
# Seconds of rest after another entry has asked the unit. Some lock up without it.
_REST = 2
# Seconds for which it is believed that the unit is where another entry has met it.
_MEETING_TIME = 90


class Follower:
    """Moves one running entry to where its unit has gone."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        projector: Projector,
        moved: CALLBACK_TYPE,
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._projector = projector
        self._moved = moved
        self._identity = async_identity(hass, entry)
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
        hass, now = self._hass, self._hass.loop.time()
        address = _new_address(hass, self._entry) if self._is_gone else None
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

    @property
    def _is_gone(self) -> bool:
        # A mere suspicion is not enough, as the unit's marks may yet clear it.
        failure = self._projector.failure
        return failure is not None and not isinstance(failure, PasswordError)

    async def _async_try(self, address: str) -> None:
        hass, entry = self._hass, self._entry
        if await _async_may_move(hass, entry, address) and self._is_gone:
            self._identity.async_move(address)
            await self._projector.move_to(endpoint_of(entry.data))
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


async def async_follow_unloaded(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Move an entry that is not running, and start it at its new address."""
    identity = async_identity(hass, entry)
    if (address := _new_address(hass, entry)) is None:
        return
    is_there = not identity.async_is_displaced() and await async_answers(
        entry, entry.data[CONF_HOST]
    )
    if not is_there and await _async_may_move(hass, entry, address):
        identity.async_move(address)
        hass.config_entries.async_schedule_reload(entry.entry_id)


async def async_answers(entry: ConfigEntry, host: str) -> bool:
    """Whether a host answers in the entry's protocol. No password is sent."""
    try:
        await detect_network(host, entry.data[CONF_PORT], entry.data[CONF_PROTOCOL])
    except ProjectorError:
        return False
    return True


def _new_address(hass: HomeAssistant, entry: ConfigEntry) -> str | None:
    """Return where a unit seems to have gone, if the entry's secrets may go there."""
    evidence = async_identity(hass, entry).evidence()
    unit = evidence.unit
    if entry.data.get(CONF_HOST) not in unit.addresses:  # a name is never overwritten
        return None
    if unit.met_at_host and hass.loop.time() < unit.suspected_at + _MEETING_TIME:
        return unit.met_at_host
    lease = evidence.lease_elsewhere
    is_latest = lease and evidence.leases.at([lease.address])[-1] is lease
    return lease.address if lease and is_latest else None


async def _async_may_move(
    hass: HomeAssistant, entry: ConfigEntry, address: str
) -> bool:
    """Whether no other entry has its own unit there, and a projector answers."""
    data = entry.data
    place = {CONF_HOST: address, CONF_PORT: data[CONF_PORT]}
    for other in async_loadable_entries(hass):
        if await async_same_place(hass, place, other.data):
            if not async_identity(hass, other).async_is_displaced():
                return False
            await asyncio.sleep(_REST)
    return (
        await async_answers(entry, address)
        # Asking has taken a while.
        and entry.data == data
        and _new_address(hass, entry) == address
        and not hass.is_stopping
    )
