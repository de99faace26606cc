"""How a maker's manual prints a code, so that the log and the options do the same."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
import re

from .settings import Choice, Code
from .spelling import Spellings, usual_names

CODE_PREFIX = "code_"


@dataclass(frozen=True)
class Notation:
    """One way to write a code."""

    pattern: str  # its one group is the code itself, and never holds a separator
    convert: Callable[[str], Code]
    template: str
    example: str

    def parse(self, typed: str) -> Code | None:
        """Return the code in the text, or None if it holds none."""
        match = re.fullmatch(self.pattern, typed.strip(), re.IGNORECASE | re.ASCII)
        return self.convert(match[1]) if match else None

    def show(self, code: Code) -> str:
        """Return the code as the manual prints it."""
        return self.template.format(code) if isinstance(code, int) else code

    def slug(self, code: Code) -> str:
        """Return the option for a code that no table names, such as `code_2c`."""
        shown = self.show(code).lower()
        return CODE_PREFIX + (
            shown.removeprefix("0x") if isinstance(code, int) else shown
        )


DECIMAL = Notation(r"([0-9]{1,3})", int, "{}", "15")
HEX = Notation(
    r"(?:0x)?([0-9a-f]{1,2})h?", lambda code: int(code, 16), "0x{:02X}", "0x1A"
)


def option_spellings(
    row: Choice,
    notation: Notation,
    shown: Mapping[str, str] | None = None,
    translations: Mapping[str, Collection[str]] | None = None,
) -> Spellings:
    """Return all that can be typed for a row's options.

    The names that are `shown` in place of a slug go first, and then the unit's own.
    Last comes a code's slug, so that `code_2c` goes on working once 2C has a name.
    """
    slugs = row.known_options
    names = {name: slug for slug, name in (shown or {}).items()}
    by_code = {
        notation.slug(code): slug
        for slug in reversed(slugs)
        for code in row.codes.get(slug, ())
    }
    return Spellings(
        {slug: slug for slug in slugs} | names,
        names.items(),
        [(label, slug) for slug, label in row.labels.items()],
        usual_names(slugs, translations or {}),
        by_code.items(),
    )
