"""A select's options as the user has narrowed and named them."""

from collections.abc import Mapping
from typing import Any

from .client import SOURCE, Choice, InvalidInputError, Profile, Projector, find, fold
from .const import CONF_CHOICES, CONF_CODE_NAMES, CONF_SOURCES


def source_row(profile: Profile) -> Choice:
    """Return the profile's row of inputs."""
    source = profile.settings[SOURCE]
    assert isinstance(source, Choice)
    return source


def names_key(key: str) -> str:
    """Return where the options hold the names for a select, such as `source_names`."""
    return f"{key}_names"


def code_field(key: str, slug: str) -> str:
    """Return how `code_names` holds the name of one select's learned code."""
    return f"{key}/{slug}"


def names_in(options: Mapping[str, Any], key: str) -> dict[str, str]:
    """Return the user's names for a select's options, by slug."""
    prefix = code_field(key, "")
    of_codes = {
        field.removeprefix(prefix): name
        for field, name in options.get(CONF_CODE_NAMES, {}).items()
        if field.startswith(prefix)
    }
    return of_codes | dict(options.get(names_key(key), {}))


def chosen_in(options: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the options that the user has chosen to list, for each narrowed select."""
    chosen = {**options.get(CONF_CHOICES, {})}
    if CONF_SOURCES in options:
        chosen[SOURCE] = options[CONF_SOURCES]
    return {key: slugs for key, slugs in chosen.items() if slugs}


class OptionList:
    """Translates between one select's slugs and what the user sees and types."""

    def __init__(
        self, projector: Projector, options: Mapping[str, Any], key: str
    ) -> None:
        self._projector = projector
        self._key = key
        self._stored_names = names_in(options, key)
        self._stored_choice = chosen_in(options).get(key, ())
        self._row: Choice | None = None
        self._labels: dict[str, str] = {}
        self._listed: set[str] = set()

    def _follow_row(self) -> Choice:
        """Work the list out afresh if the projector has told of other options."""
        row = self._projector.profile.settings.get(self._key, self._row)
        assert isinstance(row, Choice)
        if row is self._row:
            return row
        self._row = row
        # A stored `code_2c` stands for the option that a table has since made of it.
        option = self._projector.knowledge.option
        names = {option(row, slug): name for slug, name in self._stored_names.items()}
        chosen = {option(row, slug) for slug in self._stored_choice}
        taken = set(map(fold, names.values()))
        own = {slug: it for slug, it in row.labels.items() if fold(it) not in taken}
        self._labels = {
            slug: names.get(slug) or own.get(slug, slug) for slug in row.known_options
        }
        self._listed = {it for it in row.options if it in chosen} or set(row.options)
        return row

    def label(self, slug: object) -> str | None:
        """Return an option's name: the user's, or the projector's, or else its slug.

        What is no option, such as "no signal", has none.
        """
        self._follow_row()
        return self._labels.get(str(slug))

    def listed(self, current: object) -> list[str]:
        """Return the names to offer. The current option is always among them."""
        self._follow_row()
        return [
            label
            for slug, label in self._labels.items()
            if slug in self._listed or slug == current
        ]

    def find(self, typed: str) -> str | None:
        """Return the option that a name or a slug means, however it is spelled."""
        row = self._follow_row()
        # Until the projector has listed its options, only the user's names are known.
        slugs = {
            label: slug for slug, label in (self._labels or self._stored_names).items()
        }
        if typed in self._labels and typed not in slugs:
            return typed
        # A listed option may have taken the name of one that is left out.
        if (label := find(typed, slugs) or find(typed, self.listed(None))) is not None:
            return slugs[label]
        return self._projector.knowledge.option(row, typed)

    def slug(self, typed: str) -> str:
        """Do as `find`, but fail with the list of the options."""
        if (slug := self.find(typed)) is not None:
            return slug
        if self._projector.may_list_more or not self._labels:
            return typed  # the client waits for the list, and judges it then
        raise InvalidInputError(
            "unknown_option", value=typed, options=", ".join(self.listed(None))
        )
