"""Emulated PJLink projectors.

Each layer of a unit builds on the one before: `connections` (greeting and `login`),
`replies` (their form), `commands` (what each does) and `unit` (models and replay).
`lines` cuts out requests, and `tables` lists the commands. Each of the `models` is a
set of `traits`.
"""
