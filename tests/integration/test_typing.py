"""Whatever a list shows can be typed, in English and in German."""

import asyncio
import json

from homeassistant.exceptions import ServiceValidationError
import pytest

from custom_components.projector_control.client import (
    BRANDS,
    Choice,
    Config,
    NetworkEndpoint,
    Projector,
    find,
)
from custom_components.projector_control.names import RESET_NAMES, SETTING_NAMES
from custom_components.projector_control.option_lists import OptionList
from tests.metadata.files import FOLDER
from tests.rig import PROFILES, fails

from .room import SOURCE, listen, trigger

LANGUAGES = [
    json.loads((FOLDER / f"translations/{language}.json").read_text())
    for language in ("en", "de")
]


def names_of(slug, tables):
    """Return a slug and its names, as they are and as someone might type them."""
    names = {slug, *(table[slug] for table in tables if slug in table)}
    return names | {f" {name.upper()} " for name in names}


async def test_every_option_setting_and_reset_of_every_profile():
    selects = [language["entity"]["select"] for language in LANGUAGES]
    resets = [language["selector"]["reset"]["options"] for language in LANGUAGES]
    settings = [
        {key: texts["name"] for key, texts in platform.items() if "name" in texts}
        for language in LANGUAGES
        for platform in language["entity"].values()
    ]
    for brand, model in PROFILES:
        profile = BRANDS[brand].profiles[model]
        endpoint = NetworkEndpoint("127.0.0.1", 2)  # it never connects
        projector = Projector(Config(endpoint=endpoint, protocol=brand, model=model))
        for key, row in projector.profile.settings.items():
            for name in {table[key] for table in settings if key in table}:
                assert find(name, profile.settings, SETTING_NAMES) == key
            if isinstance(row, Choice):
                tables = [it.get(key, {}).get("state", {}) for it in selects]
                options = OptionList(projector, {}, key)
                for slug in row.known_options:
                    meant = {options.find(name) for name in names_of(slug, tables)}
                    assert meant == {slug}, (brand, model, key)
        for what in profile.resets:
            for name in {table[what] for table in resets}:
                assert find(name, profile.resets, RESET_NAMES) == what


async def test_in_every_action(add):
    rig = await add("optoma")
    await asyncio.sleep(30)
    settings = rig.unit.settings
    await rig.call("select_option", "lamp_mode", option="Eco+")
    assert settings["lamp_mode"] == "eco_plus"
    await rig.set("Lampenmodus", "eco")
    assert settings["lamp_mode"] == "eco"
    await rig.set("Farbmodus", "3D")
    assert await rig.get("Farbmodus") == "three_d"
    await rig.call("select_source", source="Komponente")
    assert settings["source"] == "component"
    await rig.set("mute", "An")
    assert settings["mute"] is True


async def test_what_means_no_option_sets_none(add):
    rig = await add("optoma", options={"sources": ["hdmi_1", "hdmi_2"]})
    with fails("value_required"):
        await rig.action("set_setting", key="background_color")
    with fails("unknown_option"):
        await rig.set("source", "HDMI 2+")
    with pytest.raises(ServiceValidationError):  # it is left out of the list
        await rig.call("select_option", "source", option="VGA 1")
    assert rig.sent("write") == []


async def test_a_spelling_that_fits_two_options(add):
    names = {"hdmi_1": "Set-top", "hdmi_2": "Set top"}
    rig = await add(options={"source_names": names})
    with fails("ambiguous", options="hdmi_1, hdmi_2"):
        await rig.call("select_source", source="settop")
    with pytest.raises(ServiceValidationError):
        await rig.call("select_option", "source", option="settop")
    await rig.call("select_source", source="Set top")
    assert rig.unit.settings["source"] == "hdmi_2"


async def test_before_the_projector_has_listed_its_options(add):
    rig = await add("sony", power="off")
    await rig.call("turn_on")
    await rig.set("Farbmodus", "Referenz")
    assert rig.unit.settings["color_mode"] == "reference"


async def test_in_the_source_trigger(hass, add):
    rig = await add("optoma")
    fired = await listen(hass, trigger(SOURCE, to="Komponente"))
    for source in ("hdmi_2", "component"):
        await rig.call("select_source", source=source)
    await asyncio.sleep(1)
    assert fired.take() == [SOURCE]
