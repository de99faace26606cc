"""Measure the integration in a real Home Assistant core against the emulator.

Its parts are `latency` (with `held_key`), `lossy`, `traffic`, `detection`, `campus`,
`thousand` and `pjlink`. Each returns `figures`, whose floors come from `bare`.

`home` runs the core. `units` emulates projectors in the same process, and `fleet` in
another.
"""
