"""Entity texts and icons match the entities, both ways."""

from importlib import import_module
import re

import pytest

from custom_components.projector_control import PLATFORMS
from custom_components.projector_control.client import (
    BRANDS,
)
from custom_components.projector_control.client.vocabulary.settings import Tier
from custom_components.projector_control.const import DOMAIN
from custom_components.projector_control.coordinator import ProjectorCoordinator
from tools import settings_reference

from .files import EN, ICONS, every_entry, leaves, paths

# Its class is there for selectors, and would word it as "Connected".
SIGNAL = "binary_sensor", "signal_present"


@pytest.fixture
async def entities(hass):
    """Every (platform, entity) of every profile, as if all reads were answered."""
    found = []
    for entry in every_entry():
        entry.runtime_data = ProjectorCoordinator(hass, entry)
        projector = entry.runtime_data.projector
        # The whole profile, not what is left of it for a unit that has said nothing.
        projector.knowledge.profile = projector.brand.profiles[entry.data["model"]]
        projector.knowledge.answered.update(projector.profile.settings)
        for platform in PLATFORMS:
            added = []
            module = import_module(f"custom_components.{DOMAIN}.{platform}")
            await module.async_setup_entry(hass, entry, added.extend)
            found += [(platform.value, entity) for entity in added]
    return found


def states_of(platform, entity):
    if platform in ("binary_sensor", "remote", "switch"):
        return ["on", "off"]
    if platform == "select":
        return entity.setting.known_options
    if entity.translation_key == "source_resolution":
        return ["no_signal", "unknown_signal"]
    return getattr(entity, "options", None) or []


async def test_entity_texts(entities):
    wanted = set()
    for platform, entity in entities:
        own = platform, entity.translation_key
        if platform == "media_player":  # it bears the device's name
            source = *own, "state_attributes", "source"
            inputs = entity.projector.setting("source").known_options
            wanted.add((*source, "name"))
            title = *own, "state_attributes", "media_title", "state"
            wanted |= {(*title, it) for it in ("warming", "cooling", "waking")}
            wanted.add((*title, "warming_without_sources"))
            wanted |= {(*source, "state", slug) for slug in inputs}
        else:
            wanted.add((*own, "name"))
        if platform == "event":
            types = *own, "state_attributes", "event_type", "state"
            wanted |= {(*types, slug) for slug in entity.event_types}
        elif platform in ("select", "sensor") or own == SIGNAL:
            wanted |= {(*own, "state", slug) for slug in states_of(platform, entity)}
    assert paths(EN["entity"]) == wanted


async def test_entity_icons(entities):
    wanted, allowed = set(), set()
    for platform, entity in entities:
        own = platform, entity.translation_key
        # Other classes bring their own.
        if entity.device_class in (None, "enum") or own == SIGNAL:
            wanted.add((*own, "default"))
            allowed |= {(*own, "state", slug) for slug in states_of(platform, entity)}
    assert paths(ICONS["entity"]) - allowed == wanted
    icons = leaves(ICONS).values()
    assert [i for i in icons if not re.fullmatch(r"mdi:[a-z0-9-]+", i)] == []


async def test_every_row_is_the_entity_that_the_reference_promises(entities):
    assert {(p, e.setting.key) for p, e in entities if hasattr(e, "setting")} == {
        (settings_reference.PLATFORMS[type(setting)], key)
        for brand in BRANDS.values()
        for profile in brand.profiles.values()
        for key, setting in profile.settings.items()
        if setting.tier is not Tier.INSTALLER
    }


async def test_no_switch_or_button_is_reached_through_its_room(entities):
    pressed = [entity for p, entity in entities if p in ("button", "switch")]
    assert {entity.entity_category for entity in pressed} == {"config"}


async def test_every_time_is_a_duration(entities):
    assert {
        entity.device_class
        for _, entity in entities
        if getattr(entity, "native_unit_of_measurement", None) in ("h", "min")
    } == {"duration"}
