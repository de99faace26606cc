"""What every emulated projector has, whatever its brand. It does no I/O.

A `Dialect` is a brand's bytes. A `Device` adds `power` and a `menu` of settings, and
carries requests out. A `Controller` feeds a device one request at a time from each
`line`, and applies `faults`. A `Unit` is a device with its controller, mains and
network port; each brand subclasses it.

A brand lists its commands with `table`, its quirks with `traits`, and what a replay
needs with `replayable`. `framing` cuts bytes into the requests of `messages`, and
`agenda` holds all that a unit will do later.
"""
