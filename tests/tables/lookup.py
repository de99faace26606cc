"""Load the data files, and find what a profile sends and reads for one line."""

import csv
from pathlib import Path
from types import SimpleNamespace

from custom_components.projector_control.client.brands import BRANDS
from custom_components.projector_control.client.vocabulary.messages import Addressing
from custom_components.projector_control.client.vocabulary.settings import (
    Action,
    Choice,
    Level,
    Text,
    Toggle,
)

PROFILES = {
    f"{slug}/{model}": profile
    for slug, brand in BRANDS.items()
    for model, profile in brand.profiles.items()
}


def load(name, quoting=csv.QUOTE_MINIMAL):
    with (Path(__file__).parent / "data" / name).open(encoding="utf-8") as file:
        reader = csv.DictReader(file, delimiter="\t", restval="", quoting=quoting)
        return [SimpleNamespace(**line) for line in reader]


def write(row, typed):
    """Return the request that sets a row to what a user typed."""
    value = row.check(typed)
    match row:
        case Toggle():
            return row.on if value else row.off
        case Choice():
            return row.writes[value]
    return row.write(value)


def setting(profile, line):
    """Return the row that a line is about."""
    row = profile.settings["info_string" if line.action == "field" else line.key]
    return row.fallbacks[0] if line.action.startswith("fallback") else row


def rows(profile):
    """Return a profile's rows and their fallbacks."""
    return [one for row in profile.settings.values() for one in (row, *row.fallbacks)]


def requests(profile, line):
    """Return the requests that do what a line says; only power-off has several."""
    match line.action:
        case "power":
            found = getattr(profile.power, line.key)
            return list(found) if isinstance(found, tuple) else [found]
        case "key":
            return [profile.keys[line.key]]
        case "reset":
            return [profile.resets[line.key]]
        case "field" | "fallback read":
            return [setting(profile, line).read]
        case "set" | "fallback set" | "lowest" | "highest":
            return [write(setting(profile, line), line.value)]
        case "press":
            return [profile.settings[line.key].request]
    return [getattr(profile.settings[line.key], line.action)]


def received(brand, request, data):
    """Return the value bytes that the brand's codec finds in a reply."""
    codec = BRANDS[brand].codec(Addressing())
    codec.expect(codec.prepare(request))
    (reply,) = codec.feed(data) + codec.idle()
    assert request.fits(reply)
    return reply.value


def shown(value):
    """Spell a value as the data files do."""
    if isinstance(value, bool):
        return "on" if value else "off"
    return str(value)


def decoded(brand, profile, line, data):
    """Return what a line's reply means to the profile."""
    if line.action == "power":
        power = profile.power
        return power.states[power.parse(received(brand, power.query, data))]
    row = setting(profile, line)
    # `expected` only chooses between slugs that share the code.
    value = row.decode(received(brand, row.read, data), line.value)
    return shown(value[line.key] if line.action == "field" else value)


def missing_rows(lines):
    """Return the gaps in the lines' numbering. A later addition needs no number."""
    numbers = {int(line.row) for line in lines if line.row}
    return set(range(1, max(numbers))) - numbers


def check_bound(profile, line):
    """Check that a `lowest` or `highest` line is the end of the row's range."""
    if line.action in ("lowest", "highest"):
        row = profile.settings[line.key]
        bound = row.minimum if line.action == "lowest" else row.maximum
        assert bound == int(line.value), line


def writes(row):
    """Return the row's absolute writes; a level's at both ends of its range."""
    match row:
        case Toggle():
            return [row.on, row.off]
        case Choice():
            return list(row.writes.values())
        case Level() if row.write:
            return [row.write(row.minimum), row.write(row.maximum)]
        case Text():
            return [row.write("1" * row.limit)]
    return []


def one_shots(row):
    """Return the row's steps, cycle or action."""
    match row:
        case Action():
            return [row.request]
        case Choice():
            return list(filter(None, [row.cycle]))
        case Level():
            return list(filter(None, [row.up, row.down]))
    return []


def harmless(profile):
    """Return (name, request) for all that the settings and remote keys can send."""
    return [
        *profile.keys.items(),
        *(
            (row.key, request)
            for row in rows(profile)
            for request in filter(None, [row.read, *writes(row), *one_shots(row)])
        ),
    ]


def everything(profile):
    """Return (name, request) for all that a profile can send, power aside."""
    return [*harmless(profile), *profile.resets.items()]
