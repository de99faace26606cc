"""A home network on loopback: projectors at their own ports, and DHCP's news."""

import asyncio

from homeassistant.config_entries import SOURCE_DHCP
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.projector_control.client import BRANDS
from projector_emulator import TcpPort, create
from tests.rig import DOMAIN, Rig, until

PORTS = {"viewsonic": 4661, "pjlink": 4352, "epson": 3629, "benq": 8000, "sony": 53595}
MAC = "00:0b:14:00:53:07"


def macs_of(rig):
    """Return the entry's unique ID, and the MAC addresses on its device."""
    (device,) = dr.async_entries_for_config_entry(
        dr.async_get(rig.hass), rig.entry.entry_id
    )
    return rig.entry.unique_id, {mac for _, mac in device.connections}


class Lan:
    """Hosts are named by the last number of their address."""

    def __init__(self, hass, subnet, stack):
        self.hass, self.subnet, self.stack = hass, subnet, stack
        own = {"address": self.host(1), "network_prefix": 8}
        self.adapter = {"name": "lo", "enabled": True, "ipv4": [own], "ipv6": []}

    def host(self, number):
        return str(self.subnet[number])

    async def plug_in(self, number, unit, port=None, **kind):
        port = BRANDS[unit.brand].port if port is None else port
        tcp = TcpPort(unit, port, host=self.host(number), **kind)
        return await self.stack.enter_async_context(tcp)

    async def serve(self, number, port, says=b""):
        """Run something that is no projector, and return what it is sent."""
        heard = bytearray()

        class Stranger(asyncio.Protocol):
            def connection_made(self, transport):
                transport.write(says)

            def data_received(self, data):
                heard.extend(data)

        server = await self.hass.loop.create_server(Stranger, self.host(number), port)
        self.stack.callback(server.close)
        return heard

    async def add(self, number, brand, *, mac=None, data=None, port=None, **traits):
        """Set up an entry for a new projector, and wait until that has answered."""
        unit = create(brand, **traits)
        port = await self.plug_in(number, unit, port)
        place = {"host": port.host, "port": port.port}
        entry = MockConfigEntry(
            domain=DOMAIN,
            title="Cinema",
            unique_id=mac,
            data={**place, "protocol": brand, "model": "generic", **(data or {})},
        )
        entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(entry.entry_id)
        rig = Rig(self.hass, unit, port, entry)
        await until(lambda: rig.state() in ("on", "off"), 60)
        return rig

    def lease(self, number, mac=MAC, name=""):
        """Make a host known to DHCP discovery, which itself is never set up."""
        from homeassistant.components.dhcp.models import DATA_DHCP, DHCPData  # slow

        self.hass.config.components.add("dhcp")
        seen = self.hass.data.setdefault(DATA_DHCP, DHCPData(None)).address_data
        seen[mac.replace(":", "")] = {"ip": self.host(number), "hostname": name}

    def forget_leases(self):
        if "dhcp" in self.hass.config.components:
            self.hass.data["dhcp"].address_data.clear()

    async def announce(self, number, mac=MAC):
        """Start the flow as DHCP discovery does for a matching host."""
        return await self.hass.config_entries.flow.async_init(
            DOMAIN,
            context={"source": SOURCE_DHCP},
            data=DhcpServiceInfo(self.host(number), "", mac.replace(":", "")),
        )
