"""Emulated Epson projectors.

`handshake` opens a LAN connection, `lines` cuts out `requests`, and `dialect` has the
replies' bytes. `unit` behaves, with its `levels`, `memories`, `status` and `hazards`.
`tables` lists the commands, and `models` the traits and models.
"""
