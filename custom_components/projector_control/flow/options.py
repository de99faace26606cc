"""The options flow. `option_form` has its fields, and `option_checks` its rules."""

import asyncio
from contextlib import suppress
from textwrap import shorten
from typing import Any

from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlowWithReload,
)
from homeassistant.const import CONF_MODEL, CONF_PROTOCOL
from homeassistant.helpers import entity_registry as er

from ..client import (
    BRANDS,
    SOURCE,
    Level,
    PowerState,
    Profile,
    Projector,
    ProjectorError,
    Tier,
    takes_codes,
)
from ..const import CONF_CODES, DOMAIN
from ..loadable import async_loadable_entries, why_not_loadable
from ..mains.waking import WAKE_ACTIONS
from ..own_rows import BadRow
from .option_checks import Problem, problems_of
from .option_form import ADVANCED, OptionForm
from .selects import async_selects_of
from .texts import async_texts

# Seconds for which the form waits for the codes that the projector reports.
_PATIENCE = 2
_NO_CODE = "\N{EN DASH}"
_TITLE_LIMIT = 250  # characters. An error may quote whatever was typed.
# Where the translations name a field, a section, and a field of Advanced.
_TITLES = ("data.{}", "sections.{}.name", f"sections.{ADVANCED}.data.{{}}")


class ProjectorOptionsFlow(OptionsFlowWithReload):
    """One form. An empty field means the profile's own value."""

    _form: OptionForm

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show and check the options."""
        entry = self.config_entry
        if why_not_loadable(entry):
            return self.async_abort(reason="not_loadable")
        if user_input is None:
            self._form = await self._async_build_form()
            return await self._async_show(self._form.filled_in(entry.options), None)
        options = self._form.to_store(user_input, entry.options)
        others = [it for it in async_loadable_entries(self.hass) if it is not entry]
        if problem := next(problems_of(options, self._form, others), None):
            return await self._async_show(user_input, problem)
        return self.async_create_entry(data=options)

    @property
    def _projector(self) -> Projector | None:
        entry = self.config_entry
        is_loaded = entry.state is ConfigEntryState.LOADED
        return entry.runtime_data.projector if is_loaded else None

    async def _async_build_form(self) -> OptionForm:
        entry = self.config_entry
        brand = BRANDS[entry.data[CONF_PROTOCOL]]
        profile = brand.profiles[entry.data[CONF_MODEL]]
        own_entities = [
            entity.entity_id
            for entity in er.async_get(self.hass).entities.values()
            if entity.platform == DOMAIN and entity.domain in WAKE_ACTIONS
        ]
        selects = await async_selects_of(self.hass, entry, await self._async_reported())
        return OptionForm(brand, profile, selects, own_entities, self._loudest(profile))

    async def _async_reported(self) -> dict[str, str]:
        """Return the code that each list reports now, as far as it says so in time.

        The user may just have chosen an option by the remote, to see its code.
        """
        projector = self._projector
        if projector is None or projector.power is not PowerState.ON:
            return {}
        knowledge, reported = projector.knowledge, {}

        async def read(key: str) -> None:
            with suppress(ProjectorError):
                await projector.get(key)
                if key in knowledge.reported_codes:
                    reported[key] = knowledge.reported_codes[key]

        rows = [
            row
            for row in filter(takes_codes, projector.profile.settings.values())
            if row.key in knowledge.answered and knowledge.offers(row)
        ]
        rows.sort(key=lambda row: (row.key != SOURCE, row.tier is not Tier.EVERYDAY))
        with suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE):
                await asyncio.gather(*(read(row.key) for row in rows))
        return reported

    def _loudest(self, profile: Profile) -> int | None:
        """Return the top of the unit's volume range, as far as that is known."""
        projector = self._projector
        level = (projector.profile if projector else profile).settings.get("volume")
        if not isinstance(level, Level):
            return None
        return projector.knowledge.own_range(level)[1] if projector else level.maximum

    async def _async_show(
        self, values: dict[str, Any], problem: Problem | None
    ) -> ConfigFlowResult:
        """Show the form. All errors share its placeholders, so one comes at a time."""
        errors = {problem.place: problem.error} if problem else {}
        placeholders = await self._async_word(problem) if problem else self._hints()
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(
                self._form.schema(unfolded=errors), values
            ),
            errors=errors,
            description_placeholders=placeholders,
        )

    async def _async_word(self, problem: Problem) -> dict[str, str]:
        """Return the placeholders with an error's, and the error for the title.

        The dialog keeps its scroll position, and only its title is always in view.
        """
        texts = await async_texts(self.hass, "options")

        def title_of(name: str) -> str:
            paths = (f"step.init.{it.format(name)}" for it in _TITLES)
            return next(texts[path] for path in paths if path in texts)

        details = self._hints() | dict(problem.details)
        if SOURCE in details:
            details[SOURCE] = self._form.selects.option_title(SOURCE, details[SOURCE])
        if problem.row:
            details |= await self._async_word_row(problem.row)
        if "field" in details:
            details["field"] = title_of(details["field"])
        not_saved = texts["error.not_saved"].format(
            place=title_of(problem.place),
            problem=texts[f"error.{problem.error}"].format_map(details),
        )
        return details | {"not_saved": shorten(not_saved, _TITLE_LIMIT)}

    async def _async_word_row(self, row: BadRow) -> dict[str, str]:
        """Say what is wrong with a row, in the words that an action would use."""
        selects, details = self._form.selects, dict(row.error.details)
        is_code = row.place == CONF_CODES
        subject = selects.title(row.subject) if is_code else f'"{row.subject}"'
        if SOURCE in details:
            details[SOURCE] = selects.option_title(row.subject, details[SOURCE])
        texts = await async_texts(self.hass, "exceptions")
        text = texts[f"{row.error.cause}.message"].removeprefix("{projector}: ")
        return {
            "number": str(row.number),
            "why": text.format(subject=subject, **details),
        }

    def _hints(self) -> dict[str, str]:
        """Return the figures that the form's descriptions give."""
        power = self._form.profile.power
        return {
            "not_saved": "",
            "loudest": str(self._form.loudest),
            "example": self._form.brand.notation.example,
            "reported_code": self._form.selects.reported.get(SOURCE, _NO_CODE),
            "usual_warm_up": f"{power.warm_up_wait or 0:g}",
            "usual_cool_down": f"{power.cool_down_wait or 0:g}",
        }
