"""What the steps of set-up, reconfigure, reauthentication and options are made of.

`config_flow.py` finds a projector, and `questions` goes on from there. `forms` has
their fields and errors, and `detection` finds the projector at a typed place. `entries`
compares a find with the entries that exist, and `discovery` takes DHCP's news.

`options` is the options flow. `option_form` has its fields, and `option_checks` its
rules. `selects` has the lists that the owner can narrow and name, and `rows` the
owner's own codes and commands.

`fields` and `texts` serve all flows.
"""
