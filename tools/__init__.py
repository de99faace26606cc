"""The maintainers' tools.

`benchmark` takes the figures in docs/performance.md. `settings_reference` writes
docs/settings.md from the tables and from `meanings`. `brand_icon` draws the icon.
"""
