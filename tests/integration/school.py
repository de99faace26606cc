"""Projectors of one brand in several rooms, which get their addresses by DHCP."""

import asyncio

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from projector_emulator import create
from tests.rig import CHANGING_KINDS, DOMAIN, Rig, until

from .home import issues
from .lan import MAC

OTHER_MAC, THIRD_MAC = "00:0b:14:00:53:08", "00:0b:14:00:53:09"
# Only root may listen on Optoma's port, so another stands in for it.
OPTOMA_PORT = 2323


def unit_of(room, brand="pjlink", model="generic", **traits):
    """Return a unit whose serial number and MAC address, if any, are its own."""
    unit = create(brand, model, **traits)
    own = {
        "serial_number": f"ROOM{room:04}",
        "lan_mac_address": f"00:0B:14:00:53:{room:02}",
        "mac_address": f"00:0B:14:00:53:{room:02}",
    }
    unit.settings.update({key: own[key] for key in own.keys() & unit.settings.keys()})
    return unit


async def install(
    lan, number, unit, mac=None, *, port=None, options=None, model="generic", **kind
):
    """Set up an entry with the unit's password, and give it time to learn the unit."""
    tcp = await lan.plug_in(number, unit, port, **kind)
    data = {"host": tcp.host, "port": tcp.port, "protocol": unit.brand}
    if password := getattr(unit.traits, "password", None):
        data["password"] = password
    if mac:
        lan.lease(number, mac)
    entry = MockConfigEntry(
        domain=DOMAIN,
        title=f"Room {number}",
        unique_id=mac,
        data=data | {"model": model},
        options=options or {},
    )
    entry.add_to_hass(lan.hass)
    assert await lan.hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(40)
    unit.log.clear()
    return Rig(lan.hass, unit, tcp, entry)


async def two_rooms(lan, *units, options=None):
    first = await install(lan, 7, units[0], MAC, options=options)
    return first, await install(lan, 8, units[1], OTHER_MAC)


async def put(lan, rig, number):
    """Give the rig's unit another address."""
    await rig.port.close()
    rig.port = await lan.plug_in(
        number, rig.unit, rig.port.port, gateway=rig.port.gateway
    )


async def swap(lan, first, second):
    await second.port.close()
    await put(lan, first, 8)
    await put(lan, second, 7)


async def replace_with(lan, rig, stranger):
    """Unplug the rig's unit, and give another its address."""
    await rig.port.close()
    number = int(rig.port.host.rpartition(".")[2])
    return await lan.plug_in(number, stranger, rig.port.port, gateway=rig.port.gateway)


async def restart(lan, rig):
    """Load an entry as after a restart, when no lease has been seen yet."""
    await lan.hass.config_entries.async_unload(rig.entry.entry_id)
    for key in [key for key in lan.hass.data if str(key).startswith(f"{DOMAIN}_")]:
        del lan.hass.data[key]
    lan.forget_leases()
    assert await lan.hass.config_entries.async_setup(rig.entry.entry_id)


def commands(unit):
    return [record for record in unit.log if record.kind in CHANGING_KINDS]


def repairs(hass):
    return [
        it.translation_placeholders["name"]
        for it in issues(hass)
        if it.is_fixable and it.domain == DOMAIN
    ]


async def open_repair(hass, rig):
    """Return the repair's first screen, and a function that submits it."""
    await until(lambda: rig.entry.title in repairs(hass), 100)
    assert await async_setup_component(hass, "repairs", {})
    flows = repairs_flow_manager(hass)
    form = await flows.async_init(
        DOMAIN, data={"issue_id": f"stranger_{rig.entry.entry_id}"}
    )

    async def submit():
        result = await flows.async_configure(form["flow_id"], {})
        await hass.async_block_till_done()
        return result

    return form, submit
