"""An entry that this release cannot load fails alone, and can be reconfigured."""

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.projector_control.diagnostics import (
    async_get_config_entry_diagnostics,
)
from projector_emulator import create
from tests.rig import DOMAIN, Rig

from .flow import configure, connect, finish, search
from .lan import MAC

SOUND = {"host": "127.0.0.1", "port": 2, "protocol": "viewsonic", "model": "generic"}
# An entry's data and options, and what its error must say.
UNLOADABLE = {
    "protocol": (SOUND | {"protocol": "laser_tv"}, {}, '"generic" of "laser_tv"'),
    "profile": (SOUND | {"model": "x9000"}, {}, '"x9000" of "viewsonic"'),
    "empty": ({}, {}, "damaged: host, model, port, protocol."),
    "types": (SOUND | {"host": 7, "protocol": []}, {}, "damaged: host, protocol."),
    "no rate": ({"device": "/dev/null", **SOUND}, {}, "damaged: baudrate."),
    "options": (SOUND, {"sources": [None]}, "damaged: sources."),
}


def add_entry(hass, data, options, **more):
    entry = MockConfigEntry(domain=DOMAIN, data=data, options=options, **more)
    entry.add_to_hass(hass)
    return entry


async def test_they_hinder_no_other_entry_and_no_flow(hass, lan):
    broken = {}
    for data, options, message in UNLOADABLE.values():
        broken[message] = add_entry(hass, data, options)
        add_entry(hass, data, options, disabled_by=ConfigEntryDisabler.USER)
    lan.lease(7)
    rig = await lan.add(7, "viewsonic", mac=MAC)
    for message, entry in broken.items():
        assert entry.state is ConfigEntryState.SETUP_ERROR
        assert message in entry.reason
        options = await hass.config_entries.options.async_init(entry.entry_id)
        assert options["reason"] == "not_loadable"
        diagnostics = await async_get_config_entry_diagnostics(hass, entry)
        assert diagnostics["state"] == "setup_error"
        assert "127.0.0.1" not in str(diagnostics)

    assert (await configure(rig, {"wake_with": "button.a"}))["type"] == "create_entry"
    await lan.plug_in(8, create("viewsonic"))
    card = await lan.announce(8, "00:0b:14:00:53:08")
    assert (await finish(hass, card))["type"] == "create_entry"
    await lan.plug_in(9, create("pjlink"))
    assert (await finish(hass, await search(hass)))["type"] == "create_entry"


@pytest.mark.parametrize("kind", UNLOADABLE)
async def test_reconfigure_mends_it(hass, lan, kind):
    data, options, _ = UNLOADABLE[kind]
    entry = add_entry(hass, data, options | {"poll_interval": 7})
    assert not await hass.config_entries.async_setup(entry.entry_id)
    port = await lan.plug_in(7, create("viewsonic"))
    await finish(hass, await connect(hass, {"host": port.host}, entry))
    await Rig(hass, port.unit, port, entry).shows("projector", "off")
    assert entry.options == {"poll_interval": 7}
