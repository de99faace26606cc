"""The repair in which the user says that a stranger is their projector now."""

from typing import Any

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from .network.address import host_of
from .network.identity import async_identity


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    """Return the flow of the one issue that can be fixed."""
    return StrangerRepair(data["entry_id"])


class StrangerRepair(RepairsFlow):
    """Explains the choices, and takes the user's word."""

    def __init__(self, entry_id: str) -> None:
        self._entry_id = entry_id

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Go to the only question."""
        return await self.async_step_confirm()

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Ask whether the device at the entry's address is the projector."""
        entries = self.hass.config_entries
        # The dialog may have been open for a while.
        entry = entries.async_get_entry(self._entry_id)
        if entry is None or not async_identity(self.hass, entry).async_is_displaced():
            return self.async_abort(reason="resolved")
        identity = async_identity(self.hass, entry)
        names = {
            "name": entry.title,
            # A URL may hold a key, so only its host is shown.
            "place": host_of(entry.data) or entry.data[CONF_DEVICE].partition("?")[0],
        }
        evidence = identity.evidence()
        by_marks = identity.unit.stranger_marks
        if owner := evidence.owner_of_marks if by_marks else evidence.owner_of_lease:
            return self.async_abort(
                reason="has_entry",
                description_placeholders=names | {"other": owner.entry.title},
            )
        if user_input is None:
            return self.async_show_form(
                step_id="confirm", description_placeholders=names
            )
        await identity.async_take_word(entry.data)
        entries.async_schedule_reload(entry.entry_id)
        return self.async_create_entry(data={})
