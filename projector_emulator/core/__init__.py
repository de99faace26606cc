"""What every emulated projector has, whatever its brand. It does no I/O.

A `Dialect` is a brand's bytes. A `Device` adds power and settings, and carries
requests out. A `Controller` feeds a device one request at a time. A `Unit` is a
device with its controller, mains and network port; each brand subclasses it.
"""
