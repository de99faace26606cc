"""The options of one projector."""

import re
from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import CONF_MODEL, CONF_PIN, CONF_PROTOCOL
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import (
    BooleanSelector,
    TextSelector,
    TextSelectorConfig,
    TextSelectorType,
)
import probatio

from .client import BRANDS
from .client.settings import SOURCE, fold
from .const import (
    CONF_COMMAND_GAP,
    CONF_MAX_VOLUME,
    CONF_POLL_INTERVAL,
    CONF_PROJECTOR_ID,
    CONF_SILENT_STANDBY,
    CONF_SOURCE_NAMES,
    CONF_SOURCES,
    DEFAULT_POLL_INTERVAL,
)
from .fields import dropdown, whole_number
from .sources import inputs_of

_NAME_LIMIT = 40
# An entity's state cannot be told from these.
_RESERVED_NAMES = ("unknown", "unavailable")


class ProjectorOptionsFlow(OptionsFlowWithReload):
    """One form. An empty field means the model's own value."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show and check the options."""
        data = self.config_entry.data
        brand = BRANDS[data[CONF_PROTOCOL]]
        inputs = inputs_of(brand.profiles[data[CONF_MODEL]])
        errors, placeholders = {}, {}
        if user_input is not None:
            options = _tidy(user_input)
            if not re.fullmatch(r"([0-9]{4,6})?", options.get(CONF_PIN, "")):
                errors[CONF_PIN] = "invalid_pin"
            if problem := _name_problem(options.get(CONF_SOURCE_NAMES, {}), inputs):
                errors["base"], placeholders["name"] = problem
            if not errors:
                return self.async_create_entry(data=options)

        shown = user_input or dict(self.config_entry.options)
        # The entry may have been moved to a model with other inputs.
        shown[CONF_SOURCES] = [s for s in shown.get(CONF_SOURCES, ()) if s in inputs]
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(
                _schema(inputs, addressable=brand.addressable), shown
            ),
            errors=errors,
            description_placeholders=placeholders,
        )


def _schema(inputs: list[str], *, addressable: bool) -> probatio.Schema:
    names = probatio.Schema({probatio.Optional(s): TextSelector() for s in inputs})
    interval = probatio.Optional(CONF_POLL_INTERVAL, default=DEFAULT_POLL_INTERVAL)
    fields: dict[probatio.Marker, Any] = {
        probatio.Optional(CONF_SOURCES): dropdown(inputs, SOURCE, multiple=True),
        probatio.Optional(CONF_SOURCE_NAMES): section(names, {"collapsed": True}),
        probatio.Optional(CONF_MAX_VOLUME): whole_number(1, 100),
        interval: whole_number(2, 300, "s"),
        probatio.Optional(CONF_COMMAND_GAP): whole_number(0, 2000, "ms"),
        probatio.Optional(CONF_SILENT_STANDBY): BooleanSelector(),
    }
    if addressable:
        fields[probatio.Optional(CONF_PROJECTOR_ID)] = whole_number(0, 99)
        fields[probatio.Optional(CONF_PIN)] = TextSelector(
            TextSelectorConfig(type=TextSelectorType.PASSWORD, autocomplete="off")
        )
    return probatio.Schema(fields)


def _tidy(typed: dict[str, Any]) -> dict[str, Any]:
    """Make numbers whole, trim text, and drop what was left empty."""
    options = {k: round(v) if isinstance(v, float) else v for k, v in typed.items()}
    options[CONF_PIN] = re.sub(r"[ -]", "", typed.get(CONF_PIN, ""))
    options[CONF_SOURCE_NAMES] = {
        slug: " ".join(name.split())
        for slug, name in typed.get(CONF_SOURCE_NAMES, {}).items()
        if name.strip()
    }
    return {key: value for key, value in options.items() if value not in ("", [], {})}


def _name_problem(names: dict[str, str], inputs: list[str]) -> tuple[str, str] | None:
    """Return the error and the first name that could not stand for its input."""
    labels = [fold(names.get(slug, slug)) for slug in inputs]
    for name in names.values():
        if len(name) > _NAME_LIMIT or not fold(name) or name in _RESERVED_NAMES:
            return "invalid_name", name
        if labels.count(fold(name)) > 1:
            return "duplicate_name", name
    return None
