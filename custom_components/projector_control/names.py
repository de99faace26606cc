"""What the dashboard calls settings, options and resets, in every shipped language.

An automation must work whatever language its author or the home uses. Home Assistant
loads only the home's, so the files are read here, once, on import.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from homeassistant.util.json import load_json_object

type Translations = Mapping[str, set[str]]  # by slug


def _by_slug(languages: Iterable[Mapping[str, str]]) -> Translations:
    names = defaultdict(set)
    for texts in languages:
        for slug, text in texts.items():
            names[slug].add(text)
    return dict(names)


_LANGUAGES: list[dict[str, Any]] = [
    load_json_object(file)
    for file in Path(__file__).with_name("translations").glob("*.json")
]
_SELECTS = [language["entity"]["select"] for language in _LANGUAGES]

SETTING_NAMES = _by_slug(
    {key: texts["name"] for key, texts in platform.items() if "name" in texts}
    for language in _LANGUAGES
    for platform in language["entity"].values()
)
OPTION_NAMES = {
    key: _by_slug(selects.get(key, {}).get("state", {}) for selects in _SELECTS)
    for key in set().union(*_SELECTS)
}
RESET_NAMES = _by_slug(it["selector"]["reset"]["options"] for it in _LANGUAGES)
