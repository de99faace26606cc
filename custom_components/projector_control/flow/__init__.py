"""What the steps of set-up, reconfigure, reauthentication and options are made of.

The steps themselves are in `config_flow.py`, in the order in which a user meets them.
`forms` has their fields and errors, `detection` finds the projector at a typed place,
`entries` compares a find with the entries and builds its own, and `discovery` takes
DHCP's news. `options` is the options flow, and `fields` is shared with it.
"""
