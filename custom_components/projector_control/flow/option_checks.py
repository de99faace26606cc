"""Why the options that were typed cannot be saved."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
import re
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_PIN

from ..client import (
    Choice,
    InvalidInputError,
    built_in_key,
    can_be_name,
    fold,
)
from ..const import (
    CONF_CODE_NAMES,
    CONF_COMMANDS,
    CONF_SOCKET_OFF_AFTER,
    CONF_SOURCE_CODES,
    CONF_WAKE_WITH,
)
from ..mains.waking import SOCKET_DOMAINS, WAKE_ACTIONS
from ..option_lists import chosen_in, names_in, names_key
from ..own_rows import BadRow, OwnRows, rows_in
from .option_form import ADVANCED, NAMED, OptionForm


@dataclass(frozen=True)
class Problem:
    """One reason, and where the form shows it."""

    place: str  # a field or a section
    error: str
    details: Mapping[str, str] = field(default_factory=dict)
    row: BadRow | None = None  # whose own error says the rest


def problems_of(
    options: Mapping[str, Any], form: OptionForm, others: list[ConfigEntry]
) -> Iterator[Problem]:
    """Yield what is wrong. `others` are the entries of the other projectors."""
    for key, row in form.selects.rows.items():
        place = names_key(key) if key in NAMED else CONF_CODE_NAMES
        listed = chosen_in(options).get(key, row.known_options)
        yield from _of_names(names_in(options, key), row, listed, place)
    yield from _of_waking(options, form.own_entities, others)
    yield from _of_rows(options, form)
    yield from _of_numbers(options, form)
    if not re.fullmatch(r"([0-9]{4,6})?", options.get(CONF_PIN, "")):
        yield Problem(ADVANCED, "invalid_pin")


def _of_rows(options: Mapping[str, Any], form: OptionForm) -> Iterator[Problem]:
    for bad in OwnRows(options, form.brand, form.profile).bad:
        if bad.place == CONF_SOURCE_CODES:
            yield Problem(bad.place, bad.error.cause, bad.error.details)
        else:
            yield Problem(bad.place, "bad_row", row=bad)
    # A name is checked against the remote's keys on saving, but not on loading. A key
    # that a later release adds must not take the owner's button away.
    for number, (name, _) in enumerate(rows_in(options, CONF_COMMANDS), 1):
        if key := built_in_key(name, form.profile):
            error = InvalidInputError("name_is_key", key=key)
            bad = BadRow(CONF_COMMANDS, number, name, error)
            yield Problem(bad.place, "bad_row", row=bad)


def _of_numbers(options: Mapping[str, Any], form: OptionForm) -> Iterator[Problem]:
    for name, number in form.numbers.items():
        # An earlier release took a maximum volume above the range. It has no effect.
        is_new = options.get(name) != form.selects.options.get(name)
        if is_new and not number.low <= options.get(name, number.low) <= number.high:
            low, high = str(number.low), str(number.high)
            yield Problem(
                form.place_of(name),
                "not_in_range",
                {"field": name, "minimum": low, "maximum": high},
            )


def _of_names(
    names: Mapping[str, str], row: Choice, listed: Collection[str], place: str
) -> Iterator[Problem]:
    """Check one select's names. An option that is left out gives up its usual name."""
    shown = [
        fold(names.get(slug, row.labels.get(slug, slug)))
        for slug in row.known_options
        if slug in listed or slug in names
    ]
    # Such an option still shows while it is selected, at the least by its slug.
    left_out = {*row.known_options} - {*listed, *names}
    for name in names.values():
        if not can_be_name(name):
            yield Problem(place, "invalid_name", {"name": name})
        elif shown.count(fold(name)) > 1 or name in left_out:
            yield Problem(place, "duplicate_name", {"name": name})


def _of_waking(
    options: Mapping[str, Any], own_entities: list[str], others: list[ConfigEntry]
) -> Iterator[Problem]:
    entity_id = options.get(CONF_WAKE_WITH, "")
    domain, cuts = entity_id.partition(".")[0], CONF_SOCKET_OFF_AFTER in options
    if entity_id and domain not in WAKE_ACTIONS:
        yield Problem(CONF_WAKE_WITH, "cannot_wake")
    elif entity_id in own_entities:
        yield Problem(CONF_WAKE_WITH, "own_entity")
    elif cuts and domain not in SOCKET_DOMAINS:
        yield Problem(CONF_SOCKET_OFF_AFTER, "no_socket")
    # One projector's standby must not cut another's mains.
    for other in others:
        either_cuts = cuts or CONF_SOCKET_OFF_AFTER in other.options
        if either_cuts and other.options.get(CONF_WAKE_WITH) == entity_id:
            yield Problem(CONF_WAKE_WITH, "shared_socket", {"other": other.title})
