"""The condition that a projector is ready."""

from typing import override

from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.condition import Condition, EntityStateConditionBase
from homeassistant.helpers.typing import ConfigType

from .client import PowerState
from .watching import ATTR_POWER_STATE, Watch, to_watch, watched, with_target


class IsReady(EntityStateConditionBase):
    """True from the end of a projector's warm-up until it is switched off."""

    _domain_specs = watched(ATTR_POWER_STATE)
    _states = {PowerState.ON}  # noqa: RUF012

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        return with_target(await super().async_validate_config(hass, config))

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        return to_watch(self._hass, self._target, entities)

    @property
    @override
    def needs_polling(self) -> bool:
        """Always, as the entity that it looks at may not be the one that is named."""
        return True

    @override
    async def _async_setup(self) -> None:
        await super()._async_setup()
        self._on_unload.append(await Watch(self._hass, self._target).async_setup())

    @override
    def _check_all_match_state(self, states: list[State]) -> bool:
        """Fail if none can be reached, as what follows expects a picture."""
        return bool(states) and super()._check_all_match_state(states)


CONDITIONS: dict[str, type[Condition]] = {"is_ready": IsReady}


async def async_get_conditions(hass: HomeAssistant) -> dict[str, type[Condition]]:
    """Return the conditions for projectors."""
    return CONDITIONS
