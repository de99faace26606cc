"""The options of one projector."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
import re
from typing import Any

from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlowWithReload,
)
from homeassistant.const import CONF_MODEL, CONF_PIN, CONF_PROTOCOL
from homeassistant.data_entry_flow import section
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import (
    BooleanSelector,
    TextSelector,
    TextSelectorConfig,
)
from homeassistant.helpers.translation import async_get_translations
import probatio

from ..client import BRANDS, InvalidInputError
from ..client.profile import Brand, Profile
from ..client.settings import SOURCE, Choice, fold
from ..client.source_codes import with_source_codes
from ..const import (
    CONF_COMMAND_GAP,
    CONF_MAX_VOLUME,
    CONF_POLL_INTERVAL,
    CONF_PROJECTOR_ID,
    CONF_SILENT_STANDBY,
    CONF_SOCKET_OFF_AFTER,
    CONF_SOURCE_CODES,
    CONF_SOURCE_NAMES,
    CONF_SOURCES,
    CONF_WAKE_WITH,
    DEFAULT_POLL_INTERVAL,
    DOMAIN,
)
from ..mains.waking import SOCKET_DOMAINS, WAKE_ACTIONS
from ..sources import source_row
from .fields import EntityPicker, dropdown, secret, whole_number

# A section of the form only. Its fields are stored beside the others.
_ADVANCED = "advanced"
_NAME_LIMIT = 40
# An entity's state cannot be told from these.
_RESERVED_NAMES = ("unknown", "unavailable")
# Some projectors say "off" up to two minutes before their lamp has cooled.
_LEAST_STANDBY, _MOST_STANDBY = 2, 24 * 60


@dataclass(frozen=True)
class _Problem:
    """Why the form cannot be saved."""

    place: str  # a field or a section
    error: str
    details: Mapping[str, str] = field(default_factory=dict)


class ProjectorOptionsFlow(OptionsFlowWithReload):
    """One form. An empty field means the profile's own value."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show and check the options."""
        problems: list[_Problem] = []
        if user_input is not None:
            options = self._with_unlisted(_tidy(user_input))
            if not (problems := list(self._problems(options))):
                return self.async_create_entry(data=options)

        stored = self.config_entry.options
        shown = {**stored, _ADVANCED: stored} if user_input is None else user_input
        # The entry may have been moved to a profile with other inputs.
        inputs = self._source.known_options
        shown[CONF_SOURCES] = [s for s in shown.get(CONF_SOURCES, ()) if s in inputs]

        placeholders = {"example": self._brand.notation.example}
        for problem in problems:
            placeholders |= problem.details
        if slug := placeholders.get(SOURCE):
            placeholders[SOURCE] = await self._async_source_name(slug)
        errors = {problem.place: problem.error for problem in problems}
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(
                self._schema(unfolded=set(errors)), shown
            ),
            errors=errors,
            description_placeholders=placeholders,
        )

    @property
    def _brand(self) -> Brand:
        return BRANDS[self.config_entry.data[CONF_PROTOCOL]]

    @property
    def _profile(self) -> Profile:
        return self._brand.profiles[self.config_entry.data[CONF_MODEL]]

    @cached_property
    def _source(self) -> Choice:
        """The inputs to offer. They must not change between the form and its answer."""
        profile, entry = self._profile, self.config_entry
        if profile.tailor is None:
            return source_row(profile)
        if entry.state is ConfigEntryState.LOADED:
            return source_row(entry.runtime_data.projector.profile)
        return source_row(profile.tailor(profile, {}))

    def _with_unlisted(self, options: dict[str, Any]) -> dict[str, Any]:
        """Keep what is stored about inputs that the projector may yet list."""
        if self._profile.tailor is None:
            return options
        stored, offered = self.config_entry.options, self._source.known_options
        kept = dict(options)
        if chosen := [s for s in stored.get(CONF_SOURCES, ()) if s not in offered]:
            kept[CONF_SOURCES] = [*options.get(CONF_SOURCES, ()), *chosen]
        for key in (CONF_SOURCE_NAMES, CONF_SOURCE_CODES):
            if texts := {
                s: t for s, t in stored.get(key, {}).items() if s not in offered
            }:
                kept[key] = texts | options.get(key, {})
        return kept

    def _own_entities(self) -> list[str]:
        entities = er.async_get(self.hass).entities.values()
        return [
            entity.entity_id
            for entity in entities
            if entity.platform == DOMAIN and entity.domain in WAKE_ACTIONS
        ]

    def _schema(self, unfolded: set[str]) -> probatio.Schema:
        """Return the form: what every home needs first, and the rest folded away."""
        source = self._source
        by_source = {
            probatio.Optional(slug): TextSelector(
                TextSelectorConfig(suffix=source.labels[slug])
                if slug in source.labels
                else None
            )
            for slug in source.known_options
        }

        def folded(name: str, fields: dict[Any, Any]) -> section:
            return section(probatio.Schema(fields), {"collapsed": name not in unfolded})

        fields: dict[str, Any] = {
            CONF_SOURCES: dropdown(source.known_options, SOURCE, multiple=True),
            CONF_SOURCE_NAMES: folded(CONF_SOURCE_NAMES, by_source),
            CONF_WAKE_WITH: EntityPicker(WAKE_ACTIONS, without=self._own_entities()),
            CONF_SOCKET_OFF_AFTER: whole_number(_LEAST_STANDBY, _MOST_STANDBY, "min"),
            CONF_SOURCE_CODES: folded(CONF_SOURCE_CODES, by_source),
            _ADVANCED: folded(_ADVANCED, self._advanced_fields()),
        }
        if source.write_code is None or not by_source:
            del fields[CONF_SOURCE_CODES]
        if not by_source:
            del fields[CONF_SOURCES], fields[CONF_SOURCE_NAMES]
        return probatio.Schema({probatio.Optional(k): v for k, v in fields.items()})

    def _advanced_fields(self) -> dict[probatio.Marker, Any]:
        interval = probatio.Optional(CONF_POLL_INTERVAL, default=DEFAULT_POLL_INTERVAL)
        fields: dict[probatio.Marker, Any] = {
            probatio.Optional(CONF_MAX_VOLUME): whole_number(1, 100),
            interval: whole_number(2, 300, "s"),
            probatio.Optional(CONF_COMMAND_GAP): whole_number(0, 2000, "ms"),
            probatio.Optional(CONF_SILENT_STANDBY): BooleanSelector(),
        }
        if "volume" not in self._profile.settings:
            del fields[probatio.Optional(CONF_MAX_VOLUME)]
        if self._brand.addressable:
            fields[probatio.Optional(CONF_PROJECTOR_ID)] = whole_number(0, 99)
            fields[probatio.Optional(CONF_PIN)] = secret()
        return fields

    def _problems(self, options: dict[str, Any]) -> Iterator[_Problem]:
        """Yield at most one problem for each field or section."""
        if problem := _name_problem(options.get(CONF_SOURCE_NAMES, {}), self._source):
            yield problem
        if problem := self._waking_problem(options):
            yield problem
        try:
            codes = options.get(CONF_SOURCE_CODES, {})
            with_source_codes(self._profile, self._brand.notation, codes)
        except InvalidInputError as error:
            yield _Problem(CONF_SOURCE_CODES, error.cause, error.details)
        if not re.fullmatch(r"([0-9]{4,6})?", options.get(CONF_PIN, "")):
            yield _Problem(_ADVANCED, "invalid_pin")

    def _waking_problem(self, options: dict[str, Any]) -> _Problem | None:
        entity_id = options.get(CONF_WAKE_WITH, "")
        domain, cuts = entity_id.partition(".")[0], CONF_SOCKET_OFF_AFTER in options
        if entity_id and domain not in WAKE_ACTIONS:
            return _Problem(CONF_WAKE_WITH, "cannot_wake")
        if entity_id in self._own_entities():
            return _Problem(CONF_WAKE_WITH, "own_entity")
        if cuts and domain not in SOCKET_DOMAINS:
            return _Problem(CONF_SOCKET_OFF_AFTER, "no_socket")
        # One projector's standby must not cut another's mains.
        for other in self.hass.config_entries.async_entries(DOMAIN):
            if (
                other is not self.config_entry
                and other.options.get(CONF_WAKE_WITH) == entity_id
                and (cuts or CONF_SOCKET_OFF_AFTER in other.options)
            ):
                return _Problem(CONF_WAKE_WITH, "shared_socket", {"other": other.title})
        return None

    async def _async_source_name(self, slug: str) -> str:
        """Return the label of a source's field."""
        texts = await async_get_translations(
            self.hass, self.hass.config.language, "selector", [DOMAIN]
        )
        return texts.get(f"component.{DOMAIN}.selector.{SOURCE}.options.{slug}", slug)


def _tidy(form: dict[str, Any]) -> dict[str, Any]:
    """Return what is stored: flat, with whole numbers, and without what is empty."""
    typed = {**form, **form.get(_ADVANCED, {}), _ADVANCED: {}}
    options = {k: round(v) if isinstance(v, float) else v for k, v in typed.items()}
    options[CONF_PIN] = re.sub(r"[ -]", "", typed.get(CONF_PIN, ""))
    for by_source in (CONF_SOURCE_NAMES, CONF_SOURCE_CODES):
        options[by_source] = {
            slug: " ".join(text.split())
            for slug, text in typed.get(by_source, {}).items()
            if text.strip()
        }
    return {key: value for key, value in options.items() if value not in ("", [], {})}


def _name_problem(names: dict[str, str], source: Choice) -> _Problem | None:
    """Return the first name that could not stand for its input."""
    labels = [fold(names.get(s, source.labels.get(s, s))) for s in source.known_options]
    for name in names.values():
        if len(name) > _NAME_LIMIT or not fold(name) or name in _RESERVED_NAMES:
            return _Problem(CONF_SOURCE_NAMES, "invalid_name", {"name": name})
        if labels.count(fold(name)) > 1:
            return _Problem(CONF_SOURCE_NAMES, "duplicate_name", {"name": name})
    return None
