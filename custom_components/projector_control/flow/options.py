"""The options flow. `option_form` has its fields, and `option_checks` its rules."""

import asyncio
from contextlib import suppress
from typing import Any

from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlowWithReload,
)
from homeassistant.const import CONF_MODEL, CONF_PROTOCOL
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.translation import async_get_translations

from ..client import BRANDS, SOURCE, PowerState, Projector, ProjectorError
from ..const import DOMAIN
from ..mains.waking import WAKE_ACTIONS
from ..option_lists import source_row
from .option_checks import Problem, problems_of
from .option_form import ADVANCED, OptionForm
from .selects import async_selects_of

# Seconds for which the form waits for the projector's present source.
_PATIENCE = 2
_NO_CODE = "\N{EN DASH}"


class ProjectorOptionsFlow(OptionsFlowWithReload):
    """One form. An empty field means the profile's own value."""

    _form: OptionForm

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show and check the options."""
        entry = self.config_entry
        if user_input is None:
            self._form = await self._async_build_form()
            return await self._async_show(self._form.filled_in(entry.options), [])
        options = self._form.to_store(user_input, entry.options)
        entries = self.hass.config_entries.async_entries(DOMAIN)
        others = [other for other in entries if other is not entry]
        if problems := list(problems_of(options, self._form, others)):
            return await self._async_show(user_input, problems)
        return self.async_create_entry(data=options)

    @property
    def _projector(self) -> Projector | None:
        entry = self.config_entry
        is_loaded = entry.state is ConfigEntryState.LOADED
        return entry.runtime_data.projector if is_loaded else None

    async def _async_build_form(self) -> OptionForm:
        entry, projector = self.config_entry, self._projector
        brand = BRANDS[entry.data[CONF_PROTOCOL]]
        profile = brand.profiles[entry.data[CONF_MODEL]]
        # The user may just have changed the source by the remote, to see its code.
        if (
            projector
            and projector.power is PowerState.ON
            and source_row(profile).write_code
        ):
            with suppress(ProjectorError, TimeoutError):
                async with asyncio.timeout(_PATIENCE):
                    await projector.get(SOURCE)
        own_entities = [
            entity.entity_id
            for entity in er.async_get(self.hass).entities.values()
            if entity.platform == DOMAIN and entity.domain in WAKE_ACTIONS
        ]
        selects = await async_selects_of(self.hass, entry)
        return OptionForm(brand, profile, selects, own_entities)

    async def _async_show(
        self, values: dict[str, Any], problems: list[Problem]
    ) -> ConfigFlowResult:
        """Show the form, with the first problem of each field or section."""
        first = {problem.place: problem for problem in reversed(problems)}
        placeholders = self._hints()
        for problem in first.values():
            placeholders |= problem.details
        if slug := placeholders.get(SOURCE):
            placeholders[SOURCE] = self._form.selects.option_title(SOURCE, slug)
        if name := placeholders.get("field"):
            placeholders["field"] = await self._async_field_title(name)
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(
                self._form.schema(unfolded=first), values
            ),
            errors={place: problem.error for place, problem in first.items()},
            description_placeholders=placeholders,
        )

    def _hints(self) -> dict[str, str]:
        """Return the figures that the form's descriptions give."""
        projector, power = self._projector, self._form.profile.power
        is_on = projector is not None and projector.power is PowerState.ON
        reported = projector.knowledge.source_code if projector and is_on else None
        return {
            "example": self._form.brand.notation.example,
            "reported_code": reported or _NO_CODE,
            "usual_warm_up": f"{power.warm_up_wait or 0:g}",
            "usual_cool_down": f"{power.cool_down_wait or 0:g}",
        }

    async def _async_field_title(self, name: str) -> str:
        hass = self.hass
        texts = await async_get_translations(
            hass, hass.config.language, "options", [DOMAIN]
        )
        path = f"component.{DOMAIN}.options.step.init.sections.{ADVANCED}.data.{name}"
        return texts.get(path, name)
