"""Emulated BenQ projectors.

`lines` cuts out `requests`, `console` adds prompt and echo to the replies, and `unit`
behaves. `tables` lists the commands, and `sweeps` those that owners found on their
units. Each of the `models` is a set of `traits`.
"""
