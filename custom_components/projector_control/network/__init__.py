"""Which unit is where.

`address` reads and compares addresses, and `leases` asks DHCP discovery about them.
`mac` learns a projector's MAC address, by which `following` finds it at a new address.
`search` looks for projectors that have no entry.
"""
