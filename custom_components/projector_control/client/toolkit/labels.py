"""The names that a unit gives its own options. They are untrusted text."""

from collections import Counter
from collections.abc import Iterable, Mapping

from ..vocabulary.settings import fold

NAME_LIMIT = 40
# The most inputs that a unit's list is believed to have.
INPUT_LIMIT = 50
# An entity's state cannot be told from these.
RESERVED_NAMES = ("unknown", "unavailable")


def can_be_name(text: str) -> bool:
    """Whether a text can be shown, and typed, as the name of an option."""
    is_plain = text.isprintable() and text not in RESERVED_NAMES
    return is_plain and bool(fold(text)) and len(text) <= NAME_LIMIT


def distinct_labels(names: Mapping[str, str], taken: Iterable[str]) -> dict[str, str]:
    """Return the names, by slug, that can stand for one option only.

    `taken` are the other spellings that already mean an option.
    """
    short = {
        slug: " ".join(name.split())[:NAME_LIMIT].rstrip()
        for slug, name in names.items()
    }
    uses = Counter(map(fold, [*short.values(), *taken]))
    return {
        slug: name
        for slug, name in short.items()
        if fold(name) and uses[fold(name)] == 1 and name not in RESERVED_NAMES
    }
