"""The inputs that the user chose to list, under the names they gave them."""

from collections.abc import Mapping
from typing import Any

from .client import InvalidInputError
from .client.profile import Profile
from .client.settings import SOURCE, Choice, find
from .const import CONF_SOURCE_NAMES, CONF_SOURCES


def source_row(profile: Profile) -> Choice:
    """Return the profile's row of inputs."""
    source = profile.settings[SOURCE]
    assert isinstance(source, Choice)
    return source


class Sources:
    """Translates between slugs and what the user sees and types."""

    def __init__(self, profile: Profile, options: Mapping[str, Any]) -> None:
        row, names = source_row(profile), options.get(CONF_SOURCE_NAMES, {})
        self._labels = {slug: names.get(slug, slug) for slug in row.known_options}
        selectable = set(row.options)
        self._listed = selectable & set(options.get(CONF_SOURCES, ())) or selectable

    def label(self, slug: object) -> str | None:
        """Return an input's name; None for what is no input, such as "no signal"."""
        return self._labels.get(str(slug))

    def listed(self, current: object) -> list[str]:
        """Return the names to offer. The current input is always among them."""
        return [
            label
            for slug, label in self._labels.items()
            if slug in self._listed or slug == current
        ]

    def slug(self, typed: str) -> str:
        """Return the input that a name or a slug means, however it is spelled."""
        slugs = {label: slug for slug, label in self._labels.items()}
        if typed in self._labels and typed not in slugs:
            return typed
        if (label := find(typed, slugs)) is not None:
            return slugs[label]
        if (slug := find(typed, self._labels)) is not None:
            return slug
        raise InvalidInputError(
            "unknown_option", value=typed, options=", ".join(self.listed(None))
        )
