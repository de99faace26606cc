"""Emulated Acer projectors, which have only a serial port.

`lines` cuts out requests, `replies` has the forms of the answers, and `unit` behaves.
`tables` lists the commands. Each of the `models` is a set of `traits`.
"""
