"""The codes that a unit reports and no table has. Each becomes an option."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ...vocabulary.notation import Notation
from ...vocabulary.profile import Profile
from ...vocabulary.settings import Choice, Code, Setting

CODE_LIMIT = 16  # for one setting; then the one that was read longest ago goes


class NewCodes:
    """Remembers them by setting, and adds them to the tables."""

    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._codes: dict[str, list[Code]] = {}  # the one that was read last is last

    def may_learn(self, row: Setting, code: Code) -> bool:
        """Whether the code could stand for an option of this row."""
        return (
            isinstance(row, Choice)
            and code not in row.never_options
            and self._notation.parse(self._notation.show(code)) == code
        )

    def knows(self, key: str, code: Code) -> bool:
        """Whether the code has been learned."""
        return code in self._codes.get(key, ())

    def shows(self, key: str, slug: object) -> bool:
        """Whether an option is one that has been made of a learned code."""
        return any(self._notation.slug(it) == slug for it in self._codes.get(key, ()))

    def add(self, key: str, code: Code) -> None:
        """Learn a code, or note that a learned one has been read again."""
        others = [known for known in self._codes.get(key, ()) if known != code]
        self._codes[key] = [*others, code][-CODE_LIMIT:]

    def keep_only(self, key: str, slugs: Collection[object]) -> None:
        """Forget a setting's other codes."""
        codes = self._codes.get(key, ())
        self._codes[key] = [it for it in codes if self._notation.slug(it) in slugs]

    def added_to(self, profile: Profile) -> Profile:
        """Return the profile with an option for each code that it does not name."""
        rows = {
            key: self._with_codes(row, codes)
            for key, codes in self._codes.items()
            if isinstance(row := profile.settings.get(key), Choice)
        }
        return (
            replace(profile, settings={**profile.settings, **rows}) if rows else profile
        )

    def _with_codes(self, row: Choice, codes: list[Code]) -> Choice:
        named = {code for known in row.codes.values() for code in known}
        new = {
            self._notation.slug(code): code
            for code in sorted(codes, key=self._notation.slug)
            if code not in named and self.may_learn(row, code)
        }
        writes = dict(row.writes)
        if row.write_code is not None and row.writes_read_codes:
            writes |= {slug: row.write_code(code) for slug, code in new.items()}
        reads = {slug: (code,) for slug, code in new.items()}
        return replace(row, codes={**row.codes, **reads}, writes=writes)

    def export(self) -> dict[str, list[Code]]:
        """Return the codes in a form that JSON can hold."""
        return {key: list(codes) for key, codes in self._codes.items() if codes}

    def restore(self, stored: Mapping[str, list[Code]]) -> None:
        """Take back what `export` gave."""
        self._codes = {key: codes[-CODE_LIMIT:] for key, codes in stored.items()}
