"""A throwaway Home Assistant with the integration and emulated projectors.

`cli` is the command, and `instance` puts the demo together. Home Assistant runs as a
child `process`, from a fresh `configuration`, and `launcher` keeps it on loopback.
Through its `api` the demo adds a `dashboard`, a `room` and a socket for `mains`.
`check` drives it all, and `log` finds the integration's warnings.
"""
