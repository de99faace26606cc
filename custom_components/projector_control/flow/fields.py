"""Form fields that the flows share."""

from collections.abc import Iterable
import math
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
import probatio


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


class WholeNumber(NumberSelector):
    """Shows a range but takes any number, so that the flow can word the refusal.

    A schema's own error is not translated, and cannot be shown inside a section.
    """

    def __init__(self, low: int, high: int, unit: str | None = None) -> None:
        config = NumberSelectorConfig(min=low, max=high, mode=NumberSelectorMode.BOX)
        if unit is not None:
            config["unit_of_measurement"] = unit
        super().__init__(config)
        self.low, self.high = low, high

    @override
    def __call__(self, data: Any) -> float:
        number: float = probatio.Coerce(float)(data)
        if not math.isfinite(number):
            raise probatio.Invalid("expected a number")
        return number


def secret() -> TextSelector:
    """Type a password or a PIN."""
    return TextSelector(
        TextSelectorConfig(type=TextSelectorType.PASSWORD, autocomplete="off")
    )
