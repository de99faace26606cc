"""Emulated Sony projectors, which speak ADCP.

`connections` has the login and waking up. `lines` cuts out `requests`, `dialect` has
the replies' bytes, `unit` behaves, and `replay` reads a recording. `tables` picks one
unit's `commands`. Each of the `models` is a set of `traits`.
"""
