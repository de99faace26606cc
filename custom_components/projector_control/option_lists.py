"""A select's options as the user has narrowed and named them."""

from collections.abc import Mapping
from typing import Any

from .client import (
    SOURCE,
    Choice,
    InvalidInputError,
    Profile,
    Projector,
    Spellings,
    find,
    fold,
    option_spellings,
)
from .const import CONF_CHOICES, CONF_CODE_NAMES, CONF_SOURCES
from .names import OPTION_NAMES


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


class Listed(list[str]):
    """The names in a list. Blueprints use `find` to compare them with typed text."""

    def __init__(self, names: Mapping[str, str], spellings: Spellings) -> None:
        super().__init__(names.values())
        self.names = names  # by slug
        self.spellings = spellings

    def find(self, typed: str) -> str | None:
        """Return the name in this list that a text means, however it is spelled."""
        return self.names.get(self.spellings.find(typed) or "")


class OptionList:
    """Translates between one select's slugs and what the user sees and types."""

    _spellings: Spellings

    def __init__(
        self, projector: Projector, options: Mapping[str, Any], key: str
    ) -> None:
        self._projector = projector
        self._key = key
        self._stored_names = names_in(options, key)
        self._stored_choice = chosen_in(options).get(key, ())
        self._translations = OPTION_NAMES.get(key, {})
        self._row: Choice | None = None
        self._labels: dict[str, str] = {}
        self._listed: set[str] = set()

    def _follow_row(self) -> None:
        """Work the list out afresh if the projector has told of other options."""
        row = self._projector.profile.settings.get(self._key, self._row)
        assert isinstance(row, Choice)
        if row is self._row:
            return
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
        named = {slug: it for slug, it in self._labels.items() if it != slug}
        self._spellings = option_spellings(
            row, self._projector.brand.notation, named, self._translations
        )

    def label(self, slug: object) -> str | None:
        """Return an option's name: the user's, or the projector's, or else its slug.

        What is no option, such as "no signal", has none.
        """
        self._follow_row()
        return self._labels.get(str(slug))

    def listed(self, current: object) -> Listed:
        """Return the names to offer. The current option is always among them.

        If only for that reason, it goes last, as HomeKit numbers inputs by their place.
        """
        self._follow_row()
        names = {slug: it for slug, it in self._labels.items() if slug in self._listed}
        if (label := self.label(current)) is not None:
            names.setdefault(str(current), label)
        return Listed(names, self._spellings)

    def find(self, typed: str) -> str | None:
        """Return the option that a name or a slug means, however it is spelled."""
        self._follow_row()
        return self._spellings.find(typed)

    def slug(self, typed: str) -> str:
        """Do as `find`, but fail with the options to choose from."""
        if (slug := self.find(typed)) is not None:
            return slug
        self._spellings.check_is_clear(typed)
        if self._labels and not self._projector.may_list_more:
            raise InvalidInputError(
                "unknown_option", value=typed, options=", ".join(self.listed(None))
            )
        # The projector has yet to list its options. The client waits, and judges then.
        names = {slug: [name] for slug, name in self._stored_names.items()}
        return (
            find(typed, names, names)
            or find(typed, self._translations, self._translations)
            or typed
        )
