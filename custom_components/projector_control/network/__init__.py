"""Which unit is where.

`unit` is the record of what is known of an entry's unit. `verdict` judges `evidence`
against it: the `marks` that a unit tells, and DHCP's `leases`. `identity` acts on the
verdict. `replacing` says what outlasts a Reconfigure, `mac` shows the MAC address to
Home Assistant, and `following` moves an entry after its unit or raises the repair.

`address` reads and compares addresses, and `search` looks for projectors that have no
entry.
"""
