"""Which unit is where.

`identity` alone decides whether the unit at an entry's address is the entry's own. It
weighs what `units` knows of each entry's unit, the `marks` that a unit tells, DHCP's
`leases` by the `lease_rules`, and the entry's `contact` with its unit. What speaks for
a stranger is its `suspicion`. `replacing` says what outlasts a Reconfigure, and `mac`
keeps the unique ID. `following` moves an entry after its unit, or raises the repair.
`address` reads and compares addresses, and `search` looks for projectors that have no
entry.
"""
