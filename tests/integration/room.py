"""Automations that note each trigger, and the condition."""

from homeassistant.core import callback
from homeassistant.helpers import condition, config_validation as cv
from homeassistant.setup import async_setup_component

from custom_components.projector_control.client import BRANDS
from tests.facts import EVERY_BRAND
from tests.rig import DOMAIN

PLAYER = {"entity_id": "media_player.cinema"}
READY, COOLED, SOURCE = "became_ready", "finished_cooling", "source_changed"
LOST, FOUND = "signal_lost", "signal_found"


def tells_signal(brand, model):
    return "signal_present" in BRANDS[brand].profiles[model].settings


# One profile of each protocol, and the others that tell of their signal differently.
WITH_SIGNAL = [
    *(profile for profile in EVERY_BRAND if tells_signal(*profile)),
    *(("dell", "s518wl"), ("optoma", "list_2013"), ("optoma", "ml1050sti")),
]


def trigger(kind, target=PLAYER, name=None, **options):
    config = {"trigger": f"{DOMAIN}.{kind}", "id": name or kind, "target": target}
    return config | ({"options": options} if options else {})


class Fired(list):
    """The ids of the triggers that have fired, and beside them their variables."""

    def __init__(self):
        self.data = []
        self.causes = []  # the id of the context that each came from
        self.then = lambda name: None

    def take(self):
        taken, self[:] = list(self), []
        return taken


async def listen(hass, *triggers):
    """Set up an automation for each trigger."""
    fired = Fired()

    @callback
    def note(event):
        fired.append(event.data["id"])
        fired.data.append(event.data)
        fired.causes.append(event.context.parent_id)
        fired.then(event.data["id"])

    hass.bus.async_listen("fired", note)
    names = "id", "entity_id", "from_source", "to_source"
    data = {name: f"{{{{ trigger.{name} | default(none) }}}}" for name in names}
    actions = [{"event": "fired", "event_data": data}]
    automations = [
        {"alias": it["id"], "triggers": [it], "actions": actions} for it in triggers
    ]
    assert await async_setup_component(hass, "automation", {"automation": automations})
    return fired


async def listen_to_all(rig):
    signal = (LOST, FOUND) if tells_signal(rig.unit.brand, rig.unit.model) else ()
    return await listen(rig.hass, *map(trigger, (READY, COOLED, SOURCE, *signal)))


async def readiness(hass, target=PLAYER, **options):
    """Return a function that tests the condition."""
    config = {"condition": f"{DOMAIN}.is_ready", "target": target, "options": options}
    config = await condition.async_validate_condition_config(
        hass, cv.CONDITION_SCHEMA(config)
    )
    return (await condition.async_from_config(hass, config)).async_check
