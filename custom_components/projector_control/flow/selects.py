"""The selects whose options a form lets the user narrow and name."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_MODEL, CONF_PROTOCOL
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..client import (
    BRANDS,
    CODE_PREFIX,
    SOURCE,
    Choice,
    Notation,
    Setting,
    Tier,
    option_spellings,
)
from ..names import OPTION_NAMES
from ..option_lists import names_in
from .fields import dropdown
from .texts import async_texts


@dataclass(frozen=True)
class Selects:
    """One projector's selects. They must not change between a form and its answer."""

    rows: Mapping[str, Choice]  # by key; the source is always among them
    tables: Mapping[str, Choice]  # all of its profile's, without the owner's codes
    notation: Notation
    options: Mapping[str, Any]  # of the entry
    texts: Mapping[str, str]  # the entities' translations
    # By key: the code that each reports now, and how the form says so.
    reported: Mapping[str, str]
    reported_text: str

    @property
    def source(self) -> Choice:
        """The inputs."""
        return self.rows[SOURCE]

    def learned_codes(self) -> Iterator[tuple[str, str]]:
        """Yield the key and slug of each option that no table has, sources aside."""
        for key, row in self.rows.items():
            for slug in row.known_options:
                if key != SOURCE and slug.startswith(CODE_PREFIX):
                    yield key, slug

    def title(self, key: str) -> str:
        """Return a select's name."""
        return self.texts.get(f"{key}.name") or key

    def title_with_code(self, key: str) -> str:
        """Return a select's name, and what it reports now if that is known."""
        if key not in self.reported:
            return self.title(key)
        return self.reported_text.format(name=self.title(key), code=self.reported[key])

    def option_title(self, key: str, slug: str) -> str:
        """Return what an option is called, by the projector or else by us."""
        own = self.rows[key].labels.get(slug) if key in self.rows else None
        return own or self.texts.get(f"{key}.state.{slug}") or slug

    def option_meant_by(
        self, key: str, typed: str, options: Mapping[str, object]
    ) -> str:
        """Return the slug for a name that a list shows. Any other text stays."""
        if (row := self.rows.get(key) or self.tables.get(key)) is None:
            return typed
        names, translations = names_in(options, key), OPTION_NAMES.get(key, {})
        spellings = option_spellings(row, self.notation, names, translations)
        return spellings.find(typed) or typed

    def picker(self, key: str) -> SelectSelector:
        """Return a field for choosing among a select's options."""
        row, names = self.rows[key], names_in(self.options, key)
        if key == SOURCE and not row.labels and not names:
            return dropdown(row.known_options, SOURCE, multiple=True)
        options = [
            SelectOptionDict(
                value=slug, label=names.get(slug) or self.option_title(key, slug)
            )
            for slug in row.known_options
        ]
        mode = SelectSelectorMode.DROPDOWN
        return SelectSelector(
            SelectSelectorConfig(options=options, multiple=True, mode=mode)
        )


def _choices(rows: Iterable[Setting]) -> dict[str, Choice]:
    return {row.key: row for row in rows if isinstance(row, Choice)}


async def async_selects_of(
    hass: HomeAssistant, entry: ConfigEntry, reported: Mapping[str, str]
) -> Selects:
    """Return the selects that the projector is known to have."""
    brand = BRANDS[entry.data[CONF_PROTOCOL]]
    tables = brand.profiles[entry.data[CONF_MODEL]]
    if entry.state is ConfigEntryState.LOADED:
        knowledge = entry.runtime_data.projector.knowledge
        rows = list(filter(knowledge.offers, knowledge.profile.settings.values()))
    else:
        profile = tables.tailor(tables, {}) if tables.tailor else tables
        rows = [it for it in profile.settings.values() if it.tier is not Tier.INSTALLER]
    rows.sort(key=lambda row: row.tier is not Tier.EVERYDAY)
    return Selects(
        _choices(rows),
        _choices(tables.settings.values()),
        brand.notation,
        entry.options,
        await async_texts(hass, "entity.select"),
        reported,
        (await async_texts(hass, "common"))["reports_code"],
    )
