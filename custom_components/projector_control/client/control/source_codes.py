"""A user's corrections to a profile's source codes, which differ by model."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..vocabulary.errors import InvalidInputError
from ..vocabulary.messages import Request
from ..vocabulary.notation import Notation
from ..vocabulary.profile import Profile
from ..vocabulary.settings import SOURCE, Choice, Code


def with_source_codes(
    profile: Profile, notation: Notation, typed: Mapping[str, str]
) -> Profile:
    """Return the profile with each source's `code` or `write/read` in place.

    A source that the profile lacks is passed over: the entry may have been moved.
    """
    source = profile.settings[SOURCE]
    assert isinstance(source, Choice)
    if source.write_code is None:
        return profile
    writes: dict[str, Request] = {}
    reads: dict[str, Code] = {}
    for slug in filter(typed.__contains__, source.known_options):
        written, reads[slug] = _parse(slug, typed[slug], notation)
        request = source.write_code(written)
        # On some brands each source is a command, and the next number may be a reset.
        if any(request.body == other.body for other in _other_commands(profile)):
            raise InvalidInputError("code_is_command", source=slug, code=typed[slug])
        if request in writes.values():
            raise InvalidInputError("code_twice", source=slug, code=typed[slug])
        writes[slug] = request
    if not writes:
        return profile
    codes = {
        slug: tuple(code for code in known if code not in reads.values())
        for slug, known in source.codes.items()
    }
    corrected = replace(
        source,
        writes={**source.writes, **writes},
        codes=codes | {slug: (code,) for slug, code in reads.items()},
    )
    return replace(profile, settings={**profile.settings, SOURCE: corrected})


def _parse(slug: str, typed: str, notation: Notation) -> tuple[Code, Code]:
    """Return the code to write and the code that is read."""
    first, slash, second = typed.partition("/")
    written, read = notation.parse(first), notation.parse(second if slash else first)
    if written is None or read is None:
        raise InvalidInputError(
            "code_invalid", source=slug, code=typed, example=notation.example
        )
    return written, read


def _other_commands(profile: Profile) -> Iterator[Request]:
    """Yield every fixed request of the profile that does not select a source."""
    yield from (*profile.keys.values(), *profile.resets.values())
    for row in (profile.power, *profile.settings.values()):
        for held in vars(row).values():
            if isinstance(held, Mapping) and row is not profile.settings[SOURCE]:
                held = tuple(held.values())
            for item in held if isinstance(held, tuple) else (held,):
                if isinstance(item, Request):
                    yield item
