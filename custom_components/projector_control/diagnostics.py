"""The download for a bug report, which `projector-emulator --replay` plays back."""

import asyncio
from contextlib import suppress
from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import (
    CONF_COMMAND,
    CONF_DEVICE,
    CONF_HOST,
    CONF_MODEL,
    CONF_PASSWORD,
    CONF_PIN,
    CONF_PROTOCOL,
)
from homeassistant.core import HomeAssistant

from .client import PowerState, ProjectorError
from .coordinator import ProjectorConfigEntry

FORMAT = 1
# A device may be a URL with a key, or a path with the adapter's serial number. The
# owner's command may hold anything, such as a PIN.
_PRIVATE = {CONF_COMMAND, CONF_DEVICE, CONF_HOST, CONF_PASSWORD, CONF_PIN}
_ERROR_STATUS = "error_status"
_PATIENCE = 5


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: ProjectorConfigEntry
) -> dict[str, Any]:
    """Describe the projector and its recent traffic."""
    stored = async_redact_data({"data": entry.data, "options": entry.options}, _PRIVATE)
    if entry.state is not ConfigEntryState.LOADED:
        return {"format": FORMAT, "entry": stored, "state": entry.state.value}
    projector = entry.runtime_data.projector
    settings = projector.profile.settings
    if _ERROR_STATUS in settings and projector.power is PowerState.ON:
        with suppress(ProjectorError, TimeoutError):
            async with asyncio.timeout(_PATIENCE):
                await projector.get(_ERROR_STATUS)

    # Tailoring may have dropped a row whose value is still stored.
    rows = {**projector.brand.profiles[entry.data[CONF_MODEL]].settings, **settings}
    private = {key for key, row in rows.items() if row.read and row.read.private}
    return {
        "format": FORMAT,
        "profile": {key: entry.data[key] for key in (CONF_PROTOCOL, CONF_MODEL)},
        "entry": stored,
        "learned": async_redact_data(projector.knowledge.export(), private),
        _ERROR_STATUS: projector.knowledge.values.get(_ERROR_STATUS),
        **projector.diagnostics(),
    }
