"""The owner's codes for the options of a profile's lists, which differ by model."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeGuard

from ..toolkit.labels import NAME_LIMIT, can_be_name
from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Request
from ..vocabulary.notation import CODE_PREFIX, Notation
from ..vocabulary.profile import Profile
from ..vocabulary.settings import NO_SIGNAL, SOURCE, Action, Choice, Code, Setting
from ..vocabulary.spelling import find, fold


class Correction(NamedTuple):
    """One option's code, as it was typed."""

    setting: str
    option: str  # one that the table lacks is added, with this name as its slug
    code: str  # `15`, or `write/read` where the two differ


class _Codes(NamedTuple):
    written: Code
    read: Code


def takes_codes(row: Setting | None) -> TypeGuard[Choice]:
    """Whether it is a list whose codes the owner can correct."""
    return isinstance(row, Choice) and bool(row.write_code or row.cycle)


def source_corrections(profile: Profile, typed: Mapping[str, str]) -> list[Correction]:
    """Return the codes that were given by source.

    A source that the profile lacks is passed over: the entry may have been moved.
    """
    if not takes_codes(source := profile.settings[SOURCE]):
        return []
    return [
        Correction(SOURCE, slug, code)
        for slug, code in typed.items()
        if slug in source.known_options or slug.startswith(CODE_PREFIX)
    ]


def with_source_codes(
    profile: Profile,
    notation: Notation,
    typed: Mapping[str, str],
    others: Iterable[Correction] = (),
) -> Profile:
    """Return the profile with the codes that were given by source, and any others."""
    checked = Corrections(profile, notation)
    for correction in (*source_corrections(profile, typed), *others):
        checked.add(correction)
    return checked.applied()


class Corrections:
    """Collects one profile's corrections, and checks each against those before it."""

    def __init__(self, profile: Profile, notation: Notation) -> None:
        self._profile = profile
        self._notation = notation
        self._codes: dict[str, dict[str, _Codes]] = defaultdict(dict)  # by key and slug

    def add(self, correction: Correction) -> None:
        """Take a correction, or raise if it cannot be used."""
        key, option, code = correction
        if not takes_codes(row := self._profile.settings.get(key)):
            raise InvalidInputError("setting_without_codes")
        if not can_be_name(option) or fold(option) == fold(NO_SIGNAL):
            raise InvalidInputError("invalid_name", name=option, limit=NAME_LIMIT)
        earlier = self._codes[key]
        slug = find(option, {*row.known_options, *earlier}) or option
        if slug in earlier:
            raise InvalidInputError("option_twice", source=slug)
        codes = self._parse(row, slug, code)
        if any(codes.written == other.written for other in earlier.values()):
            raise InvalidInputError("code_twice", source=slug, code=code)
        if self._is_other_command(row, codes.written):
            raise InvalidInputError("code_is_command", source=slug, code=code)
        earlier[slug] = codes

    def applied(self) -> Profile:
        """Return the profile with what has been added."""
        settings = dict(self._profile.settings)
        for key, row in settings.items():
            if isinstance(row, Choice) and self._codes.get(key):
                settings[key] = _with_codes(row, self._codes[key])
        for key, row in settings.items():
            if isinstance(row, Action) and row.selects:
                settings[key] = _following(row, settings.get(row.selects[0]))
        return replace(self._profile, settings=settings)

    def _parse(self, row: Choice, slug: str, typed: str) -> _Codes:
        notation = self._notation
        first, slash, second = typed.partition("/")
        written, read = map(notation.parse, (first, second if slash else first))
        if written is None or read is None:
            raise InvalidInputError(
                "code_invalid", source=slug, code=typed, example=notation.example
            )
        # A list that is only cycled through has nothing but what it reads.
        return _Codes(written if row.write_code else read, read)

    def _is_other_command(self, row: Choice, code: Code) -> bool:
        """On some brands each option is a command, and the next may be a reset."""
        if row.write_code is None:
            return False
        body = row.write_code(code).body
        if any(body == own.body for own in row.writes.values()):
            return False
        return any(body == other.body for other in _fixed_requests(self._profile))


def _with_codes(row: Choice, given: Mapping[str, _Codes]) -> Choice:
    """Give these options their codes, which no other option then has."""
    reads = {slug: (codes.read,) for slug, codes in given.items()}
    left = {
        slug: tuple(code for code in known if (code,) not in reads.values())
        for slug, known in row.codes.items()
    }
    if row.write_code is None:
        return replace(row, codes={s: it for s, it in (left | reads).items() if it})
    writes = {slug: row.write_code(codes.written) for slug, codes in given.items()}
    taken = {request.body for request in writes.values()}
    # Such an option stays known, so that it can be given a code of its own.
    displaced = {slug: () for slug, it in row.writes.items() if it.body in taken}
    return replace(
        row,
        codes=left | {s: () for s in displaced if s not in left} | reads,
        writes={
            slug: request
            for slug, request in {**row.writes, **writes}.items()
            if slug in given or slug not in displaced
        },
        corrected={slug: codes.written for slug, codes in given.items()},
        lead_ins={s: it for s, it in row.lead_ins.items() if s not in given},
        fallbacks=tuple(_without(it, given, taken) for it in row.fallbacks),
    )


def _without(form: Setting, slugs: Iterable[str], taken: set[bytes]) -> Choice:
    """Keep a fallback from sending the table's code where the owner's is refused."""
    assert isinstance(form, Choice)
    writes = form.writes.items()
    kept = {s: it for s, it in writes if s not in slugs and it.body not in taken}
    return replace(form, writes=kept)


def _following(button: Action, row: Setting | None) -> Action:
    """Let the button for an option, such as a lens memory, send its new code too."""
    assert button.selects is not None
    if isinstance(row, Choice) and (slug := button.selects[1]) in row.corrected:
        return replace(button, request=row.writes[slug])
    return button


def _fixed_requests(profile: Profile) -> Iterator[Request]:
    yield from (*profile.keys.values(), *profile.resets.values())
    for row in (profile.power, *profile.settings.values()):
        for held in vars(row).values():
            if isinstance(held, Mapping):
                held = tuple(held.values())
            for item in held if isinstance(held, tuple) else (held,):
                if isinstance(item, Request):
                    yield item
