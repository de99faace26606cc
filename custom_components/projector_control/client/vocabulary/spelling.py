"""What a typed text means. All that people type is matched to a slug here."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
import re

from .errors import InvalidInputError

# Each way to write a slug, as (text, slug).
type Names = Iterable[tuple[str, str]]

_NO_TRANSLATIONS: Mapping[str, Collection[str]] = {}
_DASH = "[-\N{MINUS SIGN}\N{EN DASH}]"
_MINUS = re.compile(rf"^\s*{_DASH}(?=\s*[0-9])|(?<=\w)\s*{_DASH}\s*$")


def fold(text: object) -> str:
    """Drop case, spaces and separators, so that "HDMI 1" equals `hdmi_1`."""
    return re.sub(r"[\W_]", "", signs_in_words(str(text)).casefold())


def signs_in_words(text: str) -> str:
    """Spell signs out, as they are no separators: "Eco+", "-1" and "Zoom -"."""
    return _MINUS.sub(" minus ", text).replace("+", " plus ")


def usual_names(
    slugs: Iterable[str], translations: Mapping[str, Collection[str]]
) -> Names:
    """Return each slug as itself, and in every language."""
    return [(it, slug) for slug in slugs for it in (slug, *translations.get(slug, ()))]


class Spellings:
    """The texts that stand for some slugs.

    An `exact` text always means its slug. Any other is folded, and looked up in each
    of the `ranks` in turn. Where it fits two slugs of one rank, it means neither.
    """

    def __init__(self, exact: Mapping[str, str], *ranks: Names) -> None:
        self._exact = exact
        self._folded: dict[str, set[str]] = {}
        for names in reversed(ranks):
            rank = defaultdict(set)
            for text, slug in names:
                rank[fold(text)].add(slug)
            self._folded |= rank

    def _fitting(self, typed: object) -> set[str]:
        if (slug := self._exact.get(str(typed))) is not None:
            return {slug}
        return self._folded.get(fold(typed), set())

    def find(self, typed: object) -> str | None:
        """Return the one slug that the text can mean."""
        slugs = self._fitting(typed)
        return next(iter(slugs)) if len(slugs) == 1 else None

    def check_is_clear(self, typed: object) -> None:
        """Fail if the text could mean more than one slug."""
        if len(slugs := self._fitting(typed)) > 1:
            options = ", ".join(sorted(slugs))
            raise InvalidInputError("ambiguous", value=typed, options=options)


def find(
    typed: object,
    slugs: Collection[str],
    translations: Mapping[str, Collection[str]] = _NO_TRANSLATIONS,
) -> str | None:
    """Return the one slug that the typed text can mean."""
    if isinstance(typed, str) and typed in slugs:
        return str(typed)
    return Spellings({}, usual_names(slugs, translations)).find(typed)


def pick(typed: object, slugs: Collection[str], cause: str) -> str:
    """Return the slug that the typed text means, or fail with the list of them."""
    if (slug := find(typed, slugs)) is None:
        raise InvalidInputError(cause, value=typed, options=", ".join(slugs))
    return slug
