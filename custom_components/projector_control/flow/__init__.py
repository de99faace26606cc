"""What the steps of set-up, reconfigure, reauthentication and options are made of.

`config_flow.py` finds a projector, and `questions` goes on from there. `forms` has
their fields and errors, `detection` finds the projector at a typed place, `entries`
compares a find with the entries and builds its own, and `discovery` takes DHCP's news.
`options` is the options flow, and `fields` and `texts` are shared with it.
"""
