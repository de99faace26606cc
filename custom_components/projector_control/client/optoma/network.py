"""Optoma's control ports and network."""

from .codec import read
from .rows import (
    INSTALLER,
    choice,
    flag,
    guarded,
    level,
    reading,
    status,
    toggle,
    whole,
)

# Each of these can cut the link in use.
_SWITCHES = (
    level("projector_id", INSTALLER, 79, 0, 99, read(558), digits=2),
    toggle("serial_echo", INSTALLER, 556),
    choice("serial_path", INSTALLER, 557, {"rs232": 1, "hdbaset": 2}),
    toggle("hdbaset_rs232", INSTALLER, 97),
    toggle("hdbaset_ethernet", INSTALLER, 98),
    toggle("network_control_crestron", INSTALLER, 454),
    toggle("network_control_extron", INSTALLER, 455),
    toggle("network_control_pjlink", INSTALLER, 456),
    toggle("network_control_amx_discovery", INSTALLER, 457),
    toggle("network_control_telnet", INSTALLER, 458),
    toggle("network_control_http", INSTALLER, 459),
    toggle("wireless", INSTALLER, 521),
    toggle("wlan", INSTALLER, 450),
)

NETWORK = (
    *map(guarded, _SWITCHES),
    reading("baud_rate", INSTALLER, read(153), whole),
    # The LAN address has no row: reading it crashes the UHZ68LV's control service.
    status("lan_status", INSTALLER, read(87), disconnected=0, connected=1),
    reading("lan_mac_address", INSTALLER, read(555, private=True)),
    flag("dhcp", INSTALLER, read(150, 17)),
    status("wlan_status", INSTALLER, read(451), disconnected=0, connected=1),
    reading("wlan_mac_address", INSTALLER, read(555, 2, private=True)),
    reading("wlan_ip_address", INSTALLER, read(451, 2, private=True)),
    reading("wlan_ssid", INSTALLER, read(451, 3, private=True)),
)
