"""The condition that a projector is ready."""

from typing import Any, cast, override

from homeassistant.const import CONF_OPTIONS, CONF_TARGET
from homeassistant.core import CALLBACK_TYPE, HomeAssistant
from homeassistant.helpers.condition import Condition, ConditionConfig
from homeassistant.helpers.typing import ConfigType
import probatio

from .client import PowerState
from .const import DOMAIN
from .watching import TARGET, Watch

_BEHAVIOR = "behavior"
_BEHAVIORS = {"any": any, "all": all}
_SCHEMA = probatio.Schema(
    {
        probatio.Required(CONF_TARGET): TARGET,
        probatio.Required(CONF_OPTIONS, default={}): {
            probatio.Required(_BEHAVIOR, default="any"): probatio.In(_BEHAVIORS)
        },
    }
)


class IsReady(Condition):
    """True from the end of a projector's warm-up until it is switched off."""

    _stop_watching: CALLBACK_TYPE | None = None

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        return cast(ConfigType, _SCHEMA(config))

    def __init__(self, hass: HomeAssistant, config: ConditionConfig) -> None:
        super().__init__(hass, config)
        self._combine = _BEHAVIORS[(config.options or {})[_BEHAVIOR]]
        self._watch = Watch(hass, config.target or {})

    @override
    async def _async_setup(self) -> None:
        self._stop_watching = await self._watch.async_setup()

    @override
    def _async_unload(self) -> None:
        if self._stop_watching is not None:
            self._stop_watching()

    @override
    def _async_check(self, **kwargs: Any) -> bool:
        players = self._watch.players
        ready = {
            entry.entry_id
            for entry in self._hass.config_entries.async_loaded_entries(DOMAIN)
            if entry.runtime_data.projector.power is PowerState.ON
        }
        return bool(players) and self._combine(it in ready for it in players)


CONDITIONS: dict[str, type[Condition]] = {"is_ready": IsReady}


async def async_get_conditions(hass: HomeAssistant) -> dict[str, type[Condition]]:
    """Return the conditions for projectors."""
    return CONDITIONS
