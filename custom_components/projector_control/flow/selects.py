"""The selects whose options a form lets the user narrow and name."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_MODEL, CONF_PROTOCOL
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..client import BRANDS, CODE_PREFIX, SOURCE, Choice, Tier
from ..option_lists import names_in
from .fields import dropdown
from .texts import async_texts


@dataclass(frozen=True)
class Selects:
    """One projector's selects. They must not change between a form and its answer."""

    rows: Mapping[str, Choice]  # by key; the source is always among them
    options: Mapping[str, object]  # of the entry
    texts: Mapping[str, str]  # the entities' translations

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

    def option_title(self, key: str, slug: str) -> str:
        """Return what an option is called, by the projector or else by us."""
        own = self.rows[key].labels.get(slug) if key in self.rows else None
        return own or self.texts.get(f"{key}.state.{slug}") or slug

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


async def async_selects_of(hass: HomeAssistant, entry: ConfigEntry) -> Selects:
    """Return the selects that the projector is known to have."""
    if entry.state is ConfigEntryState.LOADED:
        knowledge = entry.runtime_data.projector.knowledge
        rows = list(filter(knowledge.offers, knowledge.profile.settings.values()))
    else:
        profile = BRANDS[entry.data[CONF_PROTOCOL]].profiles[entry.data[CONF_MODEL]]
        if profile.tailor is not None:
            profile = profile.tailor(profile, {})
        rows = [it for it in profile.settings.values() if it.tier is not Tier.INSTALLER]
    rows.sort(key=lambda row: row.tier is not Tier.EVERYDAY)
    texts = await async_texts(hass, "entity.select")
    choices = {row.key: row for row in rows if isinstance(row, Choice)}
    return Selects(choices, entry.options, texts)
