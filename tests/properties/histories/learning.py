"""An evening's use of each model, so that a history need not begin with learning it."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass

from homeassistant.exceptions import HomeAssistantError

from projector_emulator import create
from tests.rig import Rig, until

from .home import fresh_clock
from .units import SETTINGS


@dataclass(frozen=True)
class Learned:
    """What the evening left behind."""

    files: dict
    sources: tuple[str, str]  # as the unit's settings name them
    labels: dict  # the source that a shown name stands for
    readable: frozenset  # the keys that are not assumed


def new_unit(model, **traits):
    """Return a unit whose levels differ, so that a reply to another read shows."""
    unit = create(model.brand, model.name, **traits)
    if "brightness" in unit.settings:
        unit.settings["brightness"] = unit.menu.limits("brightness")[1] - 1
    return unit


async def learn(home, model):
    """Return what an entry knows of a model once it has used both of its sources."""
    if str(model) not in home.learned:
        with fresh_clock(day=0):
            home.learned[str(model)] = await _use(home, model)
    return home.learned[str(model)]


async def _use(home, model):
    hass, unit = home.hass, new_unit(model, power="on", **model.traits)
    sources, labels, readable = (unit.settings["source"], model.facts.source), {}, set()
    home.files.clear()
    home.forget()
    async with home.port(unit, model.links[0]) as port:
        entry = home.entry(model, port, {})
        rig = Rig(hass, unit, port, entry)
        assert await hass.config_entries.async_setup(entry.entry_id)
        await until(lambda: rig.state() == "on", 90)
        await asyncio.sleep(90 if unit.traits.min_gap > 0.1 else 25)
        for source in reversed(sources) if model.takes_settings else ():
            await rig.call("select_source", source=source)
            assert unit.settings["source"] == source
            labels[rig.attributes()["source"]] = source
        for key in (*SETTINGS, "signal_present", "problem"):
            with suppress(HomeAssistantError):
                read = await rig.action("get_setting", respond=True, key=key)
                if not read["assumed"]:
                    readable.add(key)
        assert await hass.config_entries.async_unload(entry.entry_id)
    home.disable_spare_entities(entry)
    await hass.async_block_till_done()
    return Learned(dict(home.files), sources, labels, frozenset(readable))
