"""The generated settings reference is current, and says what the tables say."""

from functools import cache

import pytest

from custom_components.projector_control.client import BRANDS
from tools import settings_reference

render = cache(settings_reference.render)


def section(brand, model):
    return render().split(f"### {brand} `{model}`")[1].split("\n##")[0]


def test_the_page_is_current():
    current = settings_reference.PAGE.read_text(encoding="utf-8") == render()
    assert current, f"docs/settings.md is stale: run `{settings_reference.COMMAND}`"


@pytest.mark.parametrize("brand", BRANDS.values(), ids=BRANDS)
def test_every_key_of_every_profile_is_listed(brand):
    shared = section(brand.name, brand.default_model or next(iter(brand.profiles)))
    for model, profile in brand.profiles.items():
        text = shared + section(brand.name, model)
        keys = [*profile.settings, *profile.keys, *profile.resets]
        assert [key for key in keys if f"`{key}`" not in text] == [], model


@pytest.mark.parametrize(
    ("brand", "model", "line"),
    [
        ("ViewSonic", "generic", "| Contrast (number) | everyday | -50 to 50 | read b"),
        ("ViewSonic", "generic", "| `language` | action only | installer |"),
        ("ViewSonic", "generic", "| Lamp hours (sensor) | everyday | h | read only |"),
        ("ViewSonic", "pjd7820hd", "| Freeze (switch) | everyday | on, off | assumed"),
        ("ViewSonic", "pjd7820hd", "`digital_zoom`, `eotf`, `fast_input`"),
        ("ViewSonic", "lsc_catalog", "| Contrast (number) | extra, doubtful |"),
        ("Optoma", "generic", "| 0 to 990 min, in steps of 30 | assumed |"),
        ("Optoma", "generic", "(binary_sensor) | everyday | on, off | announced |"),
        ("Optoma", "list_2016", "Further remote keys: `geometry`."),
    ],
)
def test_what_a_section_says(brand, model, line):
    assert line in section(brand, model)


def test_other_profiles_list_only_their_differences():
    assert "`contrast`" not in section("ViewSonic", "pjd7820hd")
    assert "|" not in section("ViewSonic", "ls625x")
