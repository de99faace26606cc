"""Form fields that the flows share."""

from collections.abc import Iterable
from typing import Any, override

from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.selector import (
    EntitySelector,
    EntitySelectorConfig,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
    TextSelectorConfig,
    TextSelectorType,
)


class EntityPicker(EntitySelector):
    """Offers some entities but takes any, so that the flow can word the refusal."""

    def __init__(self, domains: Iterable[str], *, without: list[str]) -> None:
        super().__init__(
            EntitySelectorConfig(domain=list(domains), exclude_entities=without)
        )

    @override
    def __call__(self, data: Any) -> str:
        return cv.entity_id(data)


def dropdown(
    options: Iterable[str], translation_key: str, *, multiple: bool = False
) -> SelectSelector:
    """Pick from translated options."""
    return SelectSelector(
        SelectSelectorConfig(
            options=list(options),
            translation_key=translation_key,
            multiple=multiple,
            mode=SelectSelectorMode.DROPDOWN,
        )
    )


def whole_number(low: int, high: int, unit: str | None = None) -> NumberSelector:
    """Type a number. It comes back as a float."""
    config = NumberSelectorConfig(min=low, max=high, mode=NumberSelectorMode.BOX)
    if unit is not None:
        config["unit_of_measurement"] = unit
    return NumberSelector(config)


def secret() -> TextSelector:
    """Type a password or a PIN."""
    return TextSelector(
        TextSelectorConfig(type=TextSelectorType.PASSWORD, autocomplete="off")
    )
