"""Fit the tables to what one unit has said of its commands."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from ..vocabulary.messages import Request
from ..vocabulary.profile import REMOTE, Profile
from ..vocabulary.settings import (
    SOURCE,
    Choice,
    Code,
    Level,
    Setting,
    Toggle,
    Value,
    fold,
)
from .descriptions import Description, description_key
from .keys import HDMI_KEYS, KEY_WORDS, PRESSES
from .requests import WORD, select
from .rows import OFF_WORDS, ON_WORDS, command_of

# An entity's state cannot be told from these.
_RESERVED_LABELS = ("unknown", "unavailable")


def tailor(profile: Profile, values: Mapping[str, Value]) -> Profile:
    """Give each row the options or the range that the unit has stated, if it has."""
    told = {
        key: description
        for key in profile.descriptions
        if isinstance(description := values.get(description_key(key)), dict)
    }
    settings = {
        key: _fitted(row, told[key]) if key in told else row
        for key, row in profile.settings.items()
    }
    keys = _keys(_words(told.get(REMOTE, {})), _words(told.get(SOURCE, {})))
    return replace(profile, settings=settings, keys=keys)


def _fitted(row: Setting, told: Description) -> Setting:
    match row, told:
        case Level(), {"min": int(low), "max": int(high), "step": int(step)}:
            return replace(row, minimum=low, maximum=high, step=step)
        case Toggle(), {"words": str()}:
            return _switch(row, _words(told))
        case Choice(), {"words": str(), "command": str(command)}:
            return _choice(row, command, _words(told))
    return row


def _words(told: Description) -> list[str]:
    return str(told.get("words", "")).split()


def _first(wanted: Collection[str], listed: Collection[str]) -> str | None:
    return next((word for word in wanted if word in listed), None)


def _switch(row: Toggle, listed: list[str]) -> Toggle:
    on, off = _first(ON_WORDS, listed) or "on", _first(OFF_WORDS, listed) or "off"
    write = partial(select, command_of(row))
    return replace(row, on=write(on), off=write(off))


def _choice(row: Choice, command: str, listed: list[str]) -> Choice:
    """Offer every listed word, and whatever the user has given a code for."""
    form = next((it for it in row.forms if command_of(it) == command), row)
    write = partial(select, command_of(form))
    codes: dict[str, tuple[Code, ...]] = {
        slug: (_as_listed(row.codes[slug][0], listed),) for slug in row.corrected
    }
    writes = {s: write(_as_listed(code, listed)) for s, code in row.corrected.items()}
    labels: dict[str, str] = {}
    for word in listed:
        if write(word) in writes.values() or any(word in it for it in codes.values()):
            continue
        slug = _option_for(word, row, listed)
        if slug is not None and slug not in codes:
            # A unit may read back a word that it does not list: `user` for `user1`.
            unlisted = (other for other in row.codes[slug] if other not in listed)
            codes[slug], writes[slug] = (word, *unlisted), write(word)
        elif (slug := WORD.slug(word)) not in codes:
            codes[slug], writes[slug], labels[slug] = (word,), write(word), word
    return replace(
        row,
        read=form.read,
        codes=codes,
        writes=writes,
        labels=_distinct(labels, codes) if row.key == SOURCE else {},
        write_code=write,
        fallbacks=(),
    )


def _as_listed(code: Code, listed: list[str]) -> str:
    """Return the owner's word in the unit's own case, which matters to it."""
    return next((it for it in listed if it.lower() == str(code).lower()), str(code))


def _option_for(word: str, row: Choice, listed: list[str]) -> str | None:
    """Return the option that has this word, or else one that it is a spelling of."""
    if exact := next((s for s, known in row.codes.items() if word in known), None):
        return exact
    slug = row.plainly_meant_by(word)
    return slug if slug and set(listed).isdisjoint(row.codes[slug]) else None


def _distinct(labels: Mapping[str, str], slugs: Collection[str]) -> dict[str, str]:
    """Keep the names that can stand for one input only."""
    taken = [*map(fold, (*labels.values(), *slugs)), *_RESERVED_LABELS]
    return {s: name for s, name in labels.items() if taken.count(fold(name)) == 1}


def _keys(listed: list[str], inputs: list[str]) -> dict[str, Request]:
    only_hdmi = all(word.startswith("hdmi") for word in inputs)
    return {
        key: PRESSES[word]
        for key, words in KEY_WORDS.items()
        if (word := _first(words, listed or PRESSES))
        and (only_hdmi or key not in HDMI_KEYS)
    }
