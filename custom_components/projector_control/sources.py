"""The inputs that the user chose to list, under the names they gave them."""

from collections.abc import Mapping
from typing import Any

from .client import InvalidInputError, Projector
from .client.profile import Profile
from .client.settings import SOURCE, Choice, find, fold
from .const import CONF_SOURCE_NAMES, CONF_SOURCES


def source_row(profile: Profile) -> Choice:
    """Return the profile's row of inputs."""
    source = profile.settings[SOURCE]
    assert isinstance(source, Choice)
    return source


class Sources:
    """Translates between slugs and what the user sees and types."""

    def __init__(self, projector: Projector, options: Mapping[str, Any]) -> None:
        self._projector = projector
        self._names: Mapping[str, str] = options.get(CONF_SOURCE_NAMES, {})
        self._chosen = set(options.get(CONF_SOURCES, ()))

    @property
    def _labels(self) -> dict[str, str]:
        """By slug: the user's name, or else the projector's own, or else the slug."""
        row = source_row(self._projector.profile)
        taken = set(map(fold, self._names.values()))
        own = {
            slug: name for slug, name in row.labels.items() if fold(name) not in taken
        }
        names = own | dict(self._names)
        return {slug: names.get(slug, slug) for slug in row.known_options}

    def label(self, slug: object) -> str | None:
        """Return an input's name; None for what is no input, such as "no signal"."""
        return self._labels.get(str(slug))

    def listed(self, current: object) -> list[str]:
        """Return the names to offer. The current input is always among them."""
        selectable = set(source_row(self._projector.profile).options)
        listed = selectable & self._chosen or selectable
        return [
            label
            for slug, label in self._labels.items()
            if slug in listed or slug == current
        ]

    def slug(self, typed: str) -> str:
        """Return the input that a name or a slug means, however it is spelled."""
        # Until the projector has listed its inputs, only the user's names are known.
        labels = self._labels or self._names
        slugs = {label: slug for slug, label in labels.items()}
        if typed in labels and typed not in slugs:
            return typed
        if (label := find(typed, slugs)) is not None:
            return slugs[label]
        try:
            return str(source_row(self._projector.profile).check(typed))
        except InvalidInputError:
            if self._projector.may_list_more or not self._labels:
                return typed  # the client waits for the list, and judges it then
            raise InvalidInputError(
                "unknown_option", value=typed, options=", ".join(self.listed(None))
            ) from None
