"""An emulated projector, its port, and its entry in Home Assistant."""

import asyncio
from contextlib import contextmanager, suppress

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.projector_control import client

DOMAIN = "projector_control"
# What may go on the wire in any power state.
POWER_KINDS = {"power_query", "power_on", "power_off", "handshake"}
CHANGING_KINDS = {"write", "step", "key", "action", "reset", "power_on", "power_off"}

LINKS = ("network", "serial")
# The engine's own tests run on these. For the stories, see facts.py.
BRANDS = [("viewsonic", "generic"), ("optoma", "generic"), ("dell", "7609wu")]
# Each profile of the client has an emulated model of the same name.
PROFILES = [(slug, name) for slug, it in client.BRANDS.items() for name in it.profiles]


def now():
    return asyncio.get_running_loop().time()


async def until(condition, within):
    """Fail unless the condition holds within this many seconds of the test clock."""
    deadline = now() + within
    while not condition():
        assert now() < deadline, f"not so after {within} s"
        await asyncio.sleep(0.05)


@contextmanager
def fails(cause, **placeholders):
    """Expect one of our translated errors."""
    with pytest.raises(HomeAssistantError) as caught:
        yield caught
    error = caught.value
    assert (error.translation_domain, error.translation_key) == (DOMAIN, cause)
    assert placeholders.items() <= error.translation_placeholders.items()
    assert str(error) != cause, "it has no translation"
    assert "{" not in str(error), "a placeholder is missing"


async def succeeds(call):
    """Return whether a call ends without an error."""
    with suppress(HomeAssistantError):
        await call
        return True
    return False


class Rig:
    """What a user has: the projector, and actions and states by entity key."""

    def __init__(self, hass, unit, port, entry):
        self.hass, self.unit, self.port, self.entry = hass, unit, port, entry

    @property
    def entities(self):
        prefix = f"{self.entry.entry_id}_"
        found = er.async_entries_for_config_entry(
            er.async_get(self.hass), self.entry.entry_id
        )
        return {entity.unique_id.removeprefix(prefix): entity for entity in found}

    def entity_id(self, key):
        return self.entities[key].entity_id

    def state(self, key="projector"):
        return self.hass.states.get(self.entity_id(key)).state

    def attributes(self, key="projector"):
        return self.hass.states.get(self.entity_id(key)).attributes

    async def shows(self, key, state, within=10):
        await until(lambda: key in self.entities and self.state(key) == state, within)

    def history(self, key="projector"):
        """Return a list that gains each new state of the entity from now on."""
        entity_id, states = self.entity_id(key), [self.state(key)]

        @callback
        def record(event):
            new = event.data["new_state"]
            if new and new.entity_id == entity_id and new.state != states[-1]:
                states.append(new.state)

        self.hass.bus.async_listen(EVENT_STATE_CHANGED, record)
        return states

    async def call(self, service, entity="projector", /, **data):
        entity_id = self.entity_id(entity)
        await self.hass.services.async_call(
            entity_id.partition(".")[0],
            service,
            {"entity_id": entity_id, **data},
            blocking=True,
        )

    def start(self, service, entity="projector", /, **data):
        """Make a call without waiting for it."""
        return self.hass.async_create_background_task(
            self.call(service, entity, **data), service
        )

    async def action(self, name, /, *, respond=False, context=None, **data):
        """Call one of the integration's own actions."""
        entity_id = self.entity_id("projector")
        response = await self.hass.services.async_call(
            DOMAIN,
            name,
            {"entity_id": entity_id, **data},
            blocking=True,
            context=context,
            return_response=respond,
        )
        return response and response[entity_id]

    async def get(self, key):
        return (await self.action("get_setting", respond=True, key=key))["value"]

    async def set(self, key, value):
        await self.action("set_setting", key=key, value=value)

    async def enable(self, *keys):
        for key in keys:
            er.async_get(self.hass).async_update_entity(
                self.entity_id(key), disabled_by=None
            )
        await self.reload()

    async def reload(self):
        assert await self.hass.config_entries.async_reload(self.entry.entry_id)

    def sent(self, *kinds, key=None):
        """Return what the projector has received, of these kinds."""
        return [
            record
            for record in self.unit.log
            if (not kinds or record.kind in kinds) and key in (None, record.key)
        ]

    def sent_while_not_on(self):
        """Return what rule 1 forbids."""
        return [
            record
            for record in self.unit.log
            if record.power != "on" and record.kind not in POWER_KINDS
        ]

    async def between_polls(self):
        """Return when the line has been idle for a second, if it ever is."""
        for _ in range(100):
            if not self.unit.log or now() > self.unit.log[-1].time + 1:
                return
            await asyncio.sleep(0.2)

    async def next_request(self, kind, key=None):
        """Return at the moment when such a request reaches the projector."""
        arrived = asyncio.Event()

        def notice(record):
            if record.kind == kind and key in (None, record.key):
                arrived.set()

        self.unit.on_request = notice
        async with asyncio.timeout(120):
            await arrived.wait()
        self.unit.on_request = None
