"""Control projectors over RS-232 and LAN.

`client` talks to the projector. All else here shows that to Home Assistant, and names
no brand. Start with `coordinator`, which joins one entry's parts.

- Set-up: `config_flow` and `flow`; `repairs`. `const` names what an entry stores, and
  `loadable` checks it.
- Polls: `poll_timer` says when the next one starts.
- Entities: a file for each platform, on the base classes in `entity`. `option_lists`
  and `own_rows` apply the owner's lists, codes and commands.
- Actions: `services`, with `setting_sets`, `key_lists` and `permissions`. `llm` is for
  voice assistants.
- Automations: `trigger` and `condition`, on `watching`. `causes` ties a change to the
  call behind it.
- Words: `errors` translates failures, and `names` holds the names that can be typed.
- Files: `storage` and `power_storage`, checked by `shapes`; `diagnostics`.
- `network` knows which unit is at which address, and `mains` how to wake it.
"""

from homeassistant.const import EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN
from .coordinator import ProjectorConfigEntry, ProjectorCoordinator
from .key_lists import async_update_key_lists
from .loadable import async_loadable_entries, why_not_loadable
from .mains.standby import async_delete_standby_issue
from .network.following import async_delete_stranger_issue
from .network.identity import async_identity, async_remove_identity
from .power_storage import async_remove_power_store
from .services import async_setup_services
from .storage import async_remove_store

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.EVENT,
    Platform.MEDIA_PLAYER,
    Platform.NOTIFY,
    Platform.NUMBER,
    Platform.REMOTE,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Set up what all entries share."""
    # A disabled entry has a unit too, which the other entries must know of.
    for entry in async_loadable_entries(hass):
        async_identity(hass, entry)
    async_setup_services(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: ProjectorConfigEntry) -> bool:
    """Set up a projector without waiting for it: many hang on a switched socket."""
    if error := why_not_loadable(entry):
        raise error
    await async_update_key_lists(hass)
    coordinator = entry.runtime_data = ProjectorCoordinator(hass, entry)
    await coordinator.async_restore()

    async def stop(event: Event) -> None:
        await coordinator.async_shutdown()

    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, stop))
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    coordinator.async_poll_now()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: ProjectorConfigEntry) -> bool:
    """Unload a projector, and release its port before anything reopens it."""
    if unloaded := await hass.config_entries.async_unload_platforms(entry, PLATFORMS):
        await entry.runtime_data.async_shutdown()
        if entry.disabled_by:
            async_delete_stranger_issue(hass, entry)
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: ProjectorConfigEntry) -> None:
    """Forget what was learned about a projector."""
    async_delete_standby_issue(hass, entry)
    async_delete_stranger_issue(hass, entry)
    async_remove_identity(hass, entry)
    await async_remove_store(hass, entry)
    await async_remove_power_store(hass, entry)
