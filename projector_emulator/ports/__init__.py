"""The ways to reach a unit: `tcp` on loopback, and a pseudo-terminal in `pty`.

`stream` moves the bytes for both, and `black_hole` makes a socket lose its packets.
"""
