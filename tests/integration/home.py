"""What surrounds a projector: scripts, a room, and things that wake it."""

import asyncio
import logging

from homeassistant.components import button, switch
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    config_validation as cv,
    device_registry as dr,
    issue_registry as ir,
)
from homeassistant.helpers.script import Script, async_validate_actions_config
from homeassistant.setup import async_setup_component

from tests.facts import facts

SOCKET = "switch.socket"


def step(action, target=None, /, **data):
    """Return one step of a script. A string is an entity."""
    target = {"entity_id": target} if isinstance(target, str) else target
    return {"action": action, "target": target or {}, "data": data}


def movie_night(rig):
    """Return the README's two actions."""
    player, source = rig.entity_id("projector"), facts(rig.unit.brand).source
    return (
        step("media_player.turn_on", player),
        step("media_player.select_source", player, source=source),
    )


async def run(hass, *steps, context=None):
    """Run a script, which stops at its first error and raises it."""
    for domain in ("homeassistant", "scene"):
        assert await async_setup_component(hass, domain, {})
    actions = await async_validate_actions_config(hass, cv.SCRIPT_SCHEMA(list(steps)))
    await Script(hass, actions, "story", "script").async_run(
        context=context or Context()
    )


def start(hass, *steps):
    """Run a script without waiting for it."""
    return hass.async_create_background_task(run(hass, *steps), "story")


def device_of(rig):
    (device,) = dr.async_entries_for_config_entry(
        dr.async_get(rig.hass), rig.entry.entry_id
    )
    return device


def move_in(rig):
    """Put the projector in the living room, and return that as a target."""
    room = ar.async_get(rig.hass).async_get_or_create("Living room")
    dr.async_get(rig.hass).async_update_device(device_of(rig).id, area_id=room.id)
    return {"area_id": room.id}


def issues(hass):
    return list(ir.async_get(hass).issues.values())


def logged(caplog, level=logging.WARNING):
    """Return the integration's messages of at least this level."""
    return [
        record.getMessage()
        for record in caplog.records
        if record.name.startswith("custom_components") and record.levelno >= level
    ]


class Socket(switch.SwitchEntity):
    """A smart plug that gives an emulated unit its mains."""

    entity_id = SOCKET
    _attr_unique_id = "socket"
    _attr_should_poll = False

    def __init__(self, unit):
        self.unit = unit
        self.lag = 0  # seconds from an action to the relay
        self.error = None  # what an action raises
        self.cuts = []  # the unit's power state at each cut
        self.acting = asyncio.Event()  # set by its first action
        self.after_mains = lambda: None

    @property
    def is_on(self):
        return self.unit.mains

    def set_available(self, available):
        self._attr_available = available
        self.async_write_ha_state()

    async def async_turn_on(self):
        await self._travel()
        if not self.unit.mains:
            self.unit.restore_mains()
            self.after_mains()
        self.async_write_ha_state()

    async def async_turn_off(self):
        await self._travel()
        self.cuts.append(self.unit.power)
        self.unit.cut_mains()
        self.async_write_ha_state()

    async def _travel(self):
        self.acting.set()
        await asyncio.sleep(self.lag)
        if self.error:
            raise self.error


class WakeButton(button.ButtonEntity):
    """Infrared, which starts a unit that has left the line."""

    entity_id = "button.wake"

    def __init__(self, unit):
        self.unit = unit

    async def async_press(self):
        if self.unit.power == "off":
            self.unit.press_power()


async def install(hass, entity):
    """Add a socket or a button, as another integration would."""
    domain = entity.entity_id.partition(".")[0]
    assert await async_setup_component(hass, domain, {})
    await hass.data[domain].async_add_entities([entity])
    return entity
