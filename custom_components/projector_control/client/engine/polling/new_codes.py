"""The codes that a unit reports and no table has.

Each becomes an option, unless it is only another spelling of one that is known.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ...vocabulary.messages import Request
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

    def forget(self, key: str, slugs: Collection[str]) -> None:
        """Forget the codes of which these options were made."""
        codes = self._codes.get(key, ())
        self._codes[key] = [it for it in codes if self._notation.slug(it) not in slugs]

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
        reads, writes = dict(row.codes), dict(row.writes)
        respelled: dict[str, Request] = {}
        for code in sorted(set(codes) - named, key=self._notation.slug):
            if not self.may_learn(row, code):
                continue
            slug = row.plainly_meant_by(code) or self._notation.slug(code)
            reads[slug] = (*reads.get(slug, ()), code)
            if row.write_code is not None and row.writes_read_codes:
                (respelled if slug in writes else writes)[slug] = row.write_code(code)
        # The unit may take only its own spelling, or only the table's.
        last_try = [Choice(key=row.key, tier=row.tier, writes=respelled)]
        fallbacks = (*row.fallbacks, *(last_try if respelled else ()))
        return replace(row, codes=reads, writes=writes, fallbacks=fallbacks)

    def export(self) -> dict[str, list[Code]]:
        """Return the codes in a form that JSON can hold."""
        return {key: list(codes) for key, codes in self._codes.items() if codes}

    def restore(self, stored: Mapping[str, list[Code]]) -> None:
        """Take back what `export` gave."""
        self._codes = {key: codes[-CODE_LIMIT:] for key, codes in stored.items()}
