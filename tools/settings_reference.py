"""Write docs/settings.md from the tables: `python -m tools.settings_reference`."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
import json
from pathlib import Path
from typing import Any, NamedTuple

from custom_components.projector_control.client import BRANDS
from custom_components.projector_control.client.vocabulary.profile import Brand, Profile
from custom_components.projector_control.client.vocabulary.settings import (
    Action,
    Choice,
    Flag,
    Level,
    Reading,
    Setting,
    Status,
    Text,
    Tier,
    Toggle,
)

from .meanings import FOLDER, Glossary

_ROOT = Path(__file__).parents[1]
_ENGLISH = _ROOT / "custom_components/projector_control/translations/en.json"
PAGE = _ROOT / "docs/settings.md"
COMMAND = "python -m tools.settings_reference"

PLATFORMS: dict[type[Setting], str] = {
    Action: "button",
    Choice: "select",
    Flag: "binary_sensor",
    Level: "number",
    Reading: "sensor",
    Status: "sensor",
    Text: "notify",
    Toggle: "switch",
}

_INTRODUCTION = f"""\
# Settings reference

<!-- Generated from the setting tables by `{COMMAND}`. Do not edit. -->

Every setting, remote key and reset of each [profile](models.md). A profile lists \
what a projector may have; yours may lack some of it. Pass a setting's key to the \
`get_setting` and `set_setting` actions, a remote key to `remote.send_command`, and \
a reset to the `reset` action.

Most settings that can be read get their [entity](entities.md) only once the projector \
has answered for them.

A name in quotation marks is the maker's, given where it differs from ours. Menus vary \
from model to model. In YAML, put options such as `"16_9"` and `"off"` in quotes. The \
explanations were written by a language model, from the makers' documents and general \
knowledge of projectors.

| Term | Meaning |
|---|---|
| everyday | The entity is enabled. |
| extra | The entity is disabled until you enable it. |
| installer | There is no entity, only the actions. |
| doubtful | The maker's documents garble it or lack it, so its code may mean \
something else to your projector. It is not read until you enable its entity or ask \
for it. |
| **admin** | It can lock you out of the projector or cut the connection to it. Only \
an administrator or an automation can change it. |
| shown only | The projector can report these options, but they cannot be selected. |
| read back | The value comes from the projector. A range widens if the projector \
reports a value outside it. |
| assumed | The projector cannot be asked, so the value is the last one that it \
accepted from Home Assistant. |
| read only | It cannot be set. |
| announced | It cannot be set or asked for; the projector reports it unasked. |
| send only | It is a command or a text, and has no state. |"""


@dataclass(frozen=True)
class _Texts:
    """The words for one brand's tables."""

    english: Mapping[str, Any]
    glossary: Glossary


class _Row(NamedTuple):
    """What the page says about a setting, besides its key."""

    entity: str
    tier: str
    values: str
    state: str
    meaning: str


def _code(slugs: Iterable[str]) -> str:
    return ", ".join(f"`{slug}`" for slug in slugs)


def _options(setting: Status, glossary: Glossary) -> str:
    names = glossary.option_names(setting.key)

    def listed(slugs: Iterable[str]) -> str:
        return ", ".join(
            f'`{slug}` ("{names[slug]}")' if slug in names else f"`{slug}`"
            for slug in slugs
        )

    known = setting.known_options if isinstance(setting, Choice) else []
    shown_only = listed(slug for slug in known if slug not in setting.options)
    return listed(setting.options) + (shown_only and f"; shown only: {shown_only}")


def _values(setting: Setting, glossary: Glossary) -> str:
    match setting:
        case Flag():
            return "on, off"
        case Status():
            return _options(setting, glossary)
        case Level():
            unit = f" {setting.unit}" if setting.unit else ""
            step = f", in steps of {setting.step}" if setting.step != 1 else ""
            return f"{setting.minimum} to {setting.maximum}{unit}{step}"
        case Reading():
            return setting.unit or ""
        case Text(digits=True):
            return f"{setting.limit} digits"
        case Text():
            lan = f" ({setting.network_limit} on LAN)" if setting.network_limit else ""
            return f"up to {setting.limit} characters{lan}"
    return ""


def _state(setting: Setting) -> str:
    if isinstance(setting, Action | Text):
        return "send only"
    if isinstance(setting, Toggle | Choice | Level):
        return "read back" if setting.read else "assumed"
    return "read only" if setting.read else "announced"


def _tier(setting: Setting) -> str:
    marks = {"doubtful": setting.doubtful, "**admin**": setting.needs_admin}
    return ", ".join([setting.tier, *(mark for mark in marks if marks[mark])])


def _meaning(key: str, glossary: Glossary) -> str:
    name = glossary.menu_name(key)
    return ((name and f'"{name}". ') + glossary.meaning(key)).strip()


def _row(setting: Setting, texts: _Texts) -> _Row:
    entity = "action only"
    if setting.tier is not Tier.INSTALLER:
        platform = PLATFORMS[type(setting)]
        name = texts.english["entity"][platform][setting.key]["name"]
        entity = f"{name} ({platform})"
    values = _values(setting, texts.glossary)
    meaning = _meaning(setting.key, texts.glossary)
    return _Row(entity, _tier(setting), values, _state(setting), meaning)


def _rows(profile: Profile, texts: _Texts) -> dict[str, _Row]:
    """Describe a profile's settings, by tier and then by key."""
    ordered = sorted(
        profile.settings.values(), key=lambda s: (list(Tier).index(s.tier), s.key)
    )
    return {setting.key: _row(setting, texts) for setting in ordered}


def _table(rows: Mapping[str, _Row]) -> str:
    """Lay rows out. Neighbours that differ only in their key share a line."""
    lines = ["| Key | Entity | Tier | Values | State | Meaning |", "|---" * 6 + "|"]
    for row, keys in groupby(rows, key=rows.__getitem__):
        lines.append(f"| {' | '.join((_code(keys), *row))} |")
    return "\n".join(lines)


def _differences(profile: Profile, base: Profile, texts: _Texts) -> Iterator[str]:
    rows, base_rows = _rows(profile, texts), _rows(base, texts)
    if changed := {key: row for key, row in rows.items() if row != base_rows.get(key)}:
        yield _table(changed)
    for what, own, usual in (
        ("Settings that it lacks", base_rows, rows),
        ("Further remote keys", profile.keys, base.keys),
        ("Remote keys that it lacks", base.keys, profile.keys),
        ("Further resets", profile.resets, base.resets),
        ("Resets that it lacks", base.resets, profile.resets),
    ):
        if slugs := [slug for slug in own if slug not in usual]:
            yield f"{what}: {_code(slugs)}."


def _brand(brand: Brand, texts: _Texts) -> Iterator[str]:
    def heading(model: str) -> str:
        label = texts.english["selector"]["model"]["options"][model]
        return f"### {brand.name} `{model}`: {label}"

    first = brand.default_model or next(iter(brand.profiles))
    base = brand.profiles[first]
    yield f"## {brand.name}"
    yield heading(first)
    yield _table(_rows(base, texts))
    yield f"Remote keys: {_code(base.keys) or 'none'}."
    yield f"Resets: {_code(base.resets) or 'none'}."
    for model, profile in brand.profiles.items():
        if model == first:
            continue
        yield heading(model)
        if differences := list(_differences(profile, base, texts)):
            yield f"As `{first}`, with these differences."
            yield from differences
        else:
            yield f"The same settings, remote keys and resets as `{first}`."


def render() -> str:
    """Return the page."""
    english = json.loads(_ENGLISH.read_text(encoding="utf-8"))
    links = ", ".join(f"[{b.name}](#{b.name.lower()})" for b in BRANDS.values())
    blocks = [_INTRODUCTION, f"Brands: {links}."]
    for slug, brand in BRANDS.items():
        blocks.extend(_brand(brand, _Texts(english, Glossary.of(slug))))
    return "\n\n".join(blocks) + "\n"


def unexplained(slug: str) -> list[str]:
    """Return a brand's keys whose meaning no file gives."""
    glossary, profiles = Glossary.of(slug), BRANDS[slug].profiles.values()
    keys = {key for profile in profiles for key in profile.settings}
    return sorted(key for key in keys if not glossary.meaning(key))


def main() -> None:
    """Write the page."""
    PAGE.write_text(render(), encoding="utf-8")
    print(f"Wrote {PAGE}")
    for slug in BRANDS:
        if keys := unexplained(slug):
            print(f"Explain in {FOLDER / slug}.toml: {', '.join(keys)}")


if __name__ == "__main__":
    main()
