"""The settings reference explains the keys, in words that still fit the tables."""

from fnmatch import filter as fitting

import pytest

from custom_components.projector_control.client import BRANDS
from custom_components.projector_control.client.vocabulary.settings import Choice
from tests.test_settings_reference import section
from tools import meanings, settings_reference

FILES = sorted(path.stem for path in meanings.FOLDER.glob("*.toml"))


def line(brand, model, key):
    lines = section(brand, model).splitlines()
    (found,) = (text for text in lines if f"`{key}`" in text.partition(" | ")[0])
    return found


@pytest.mark.parametrize("name", FILES)
def test_every_entry_is_about_something_that_exists(name):
    brands = BRANDS.values() if name == "common" else [BRANDS[name]]
    rows = [r for b in brands for p in b.profiles.values() for r in p.settings.values()]
    keys = {row.key for row in rows}
    choices = [row for row in rows if isinstance(row, Choice)]
    options = {(row.key, slug) for row in choices for slug in row.known_options}
    tables = meanings.read(name)
    assert tables.keys() <= {"meanings", "menu", "options"}
    for pattern in (*tables.get("meanings", ()), *tables.get("menu", ())):
        assert fitting(keys, pattern), pattern
    for key, names in tables.get("options", {}).items():
        assert {(key, slug) for slug in names} <= options


@pytest.mark.parametrize(
    ("brand", "model", "key", "words"),
    [
        ("Optoma", "generic", "lamp_mode", '`normal` ("Bright"), `eco`, '),
        ("Optoma", "generic", "lamp_mode", '| "Brightness Mode". How much light'),
        ("Optoma", "generic", "red_gain", "| White balance: "),
        ("Optoma", "generic", "color_match_red_gain", "| Color management: "),
        ("Optoma", "generic", "cms_selected_color", "| The color that"),
        ("Optoma", "generic", "ir_hdbaset", "| installer, doubtful, **admin** |"),
        ("Optoma", "list_2016", "standby_lan", "| installer, **admin** |"),
        ("ViewSonic", "generic", "saturation", "| The strength of the color in"),
        ("Dell", "7609wu", "color_temperature", "; shown only: `low`, `mid` |"),
    ],
)
def test_what_a_line_says(brand, model, key, words):
    assert words in line(brand, model, key)


def test_a_brand_without_a_file_gets_the_common_meanings(monkeypatch):
    monkeypatch.setitem(BRANDS, "new", BRANDS["dell"])
    unexplained = settings_reference.unexplained("new")
    assert "exit_lockup" in unexplained
    assert "brightness" not in unexplained
