"""The form of the translations and icons."""

import re

import pytest

from custom_components.projector_control.client.vocabulary.settings import fold

from .files import DE, EN, FOLDER, ICONS, leaves, placeholders_by_key


def test_only_known_files_and_categories():
    assert not (FOLDER / "strings.json").exists()  # it would never be loaded
    assert ICONS.keys() == {"conditions", "entity", "services", "triggers"}
    assert EN.keys() == {
        "common",
        "conditions",
        "config",
        "entity",
        "exceptions",
        "issues",
        "options",
        "selector",
        "services",
        "triggers",
    }


@pytest.mark.parametrize("tree", [EN, ICONS], ids=["texts", "icons"])
def test_key_syntax(tree):
    keys = {key for path in leaves(tree) for key in path}
    assert {
        k for k in keys if not re.fullmatch(r"[a-z0-9]+([_-][a-z0-9]+)*", k)
    } == set()


@pytest.mark.parametrize("tree", [EN, DE], ids=["en", "de"])
@pytest.mark.parametrize(
    "mistake",
    [
        pytest.param(r"^$|^\s|\s$", id="empty or padded"),
        pytest.param(r"\[%", id="reference, which only core resolves"),
        pytest.param(r"<", id="HTML"),
        pytest.param(r"https?://", id="URL"),
        pytest.param(r"'[{}]", id="apostrophe, which escapes the brace"),
        pytest.param(r"\{(?![a-z_]+\})", id="malformed placeholder"),
    ],
)
def test_text_syntax(tree, mistake):
    assert [text for text in leaves(tree).values() if re.search(mistake, text)] == []


def test_german_has_the_same_keys_and_placeholders():
    assert placeholders_by_key(leaves(DE)) == placeholders_by_key(leaves(EN))


@pytest.mark.parametrize("tree", [EN, DE], ids=["en", "de"])
def test_an_input_has_one_name_everywhere(tree):
    names, entities = tree["selector"]["source"]["options"], tree["entity"]
    player = entities["media_player"]["projector"]
    assert player["state_attributes"]["source"]["state"] == names
    assert entities["select"]["source"]["state"] == names
    sections = tree["options"]["step"]["init"]["sections"]
    assert sections["source_names"]["data"] == names
    assert sections["source_codes"]["data"].items() <= names.items()


def test_an_input_can_be_selected_by_its_english_name():
    names = EN["selector"]["source"]["options"]
    assert [name for slug, name in names.items() if fold(name) != fold(slug)] == []
