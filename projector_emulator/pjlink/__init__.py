"""Emulated PJLink projectors.

Each layer of a unit builds on the one before: `connections` (greeting and password),
`replies` (their form), `commands` (what each does) and `unit` (models and replay).
"""
