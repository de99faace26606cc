"""What an entry keeps when the user says where its projector is.

The unit there may be the old one or another, and often nothing tells which.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.const import CONF_PORT

from ..client import Marks
from ..storage import Forget, StoredUnit
from .address import endpoint_of, host_of, is_own_port, place_of
from .units import Unit


@dataclass(frozen=True)
class Handover:
    """What the entry starts with when it next loads."""

    forget: Forget
    unit: StoredUnit
    # Set if nothing tells whether it is the same unit. Its marks will, once it is on.
    former_marks: Marks | None = None
    former_mac: str | None = None  # kept only on the chance that it is the same


async def async_hand_over(
    unit: Unit, data: Mapping[str, Any], *, displaced: bool
) -> Handover:
    """Return what holds of a unit if its entry's data is replaced with this."""
    old = unit.entry.data
    lease = await unit.async_lease_at(data)
    is_ours = lease is not None and lease.mac in unit.macs
    leased: StoredUnit = {"host_mac": lease.mac} if lease else {}

    if host_of(data) != host_of(old):
        if is_ours and data.get(CONF_PORT) == old.get(CONF_PORT):
            return Handover(Forget.NOTHING, leased | {"marks": unit.marks})
        if lease and unit.macs and not is_ours:
            return Handover(Forget.EVERYTHING, leased)
        return Handover(Forget.READINGS, leased, unit.marks)

    if displaced or unit.lease_elsewhere:
        if lease and is_ours and is_own_port(old):  # it is the old unit's, and stale
            unit.leases.async_drop(lease.mac)
            leased = {}
        return Handover(Forget.EVERYTHING, leased)

    mac = unit.host_mac or unit.entry.unique_id
    stays = place_of(endpoint_of(data)) == unit.place
    return Handover(
        Forget.WHO_IT_IS if stays else Forget.READINGS,
        {"host_mac": mac} if mac else {},
        unit.marks,
        mac if is_own_port(old) else None,
    )
