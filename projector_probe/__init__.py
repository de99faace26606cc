"""The `projector-probe` command: find a projector and read it, without Home Assistant.

`cli` talks to the user, `survey` reads the projector, and `report` makes the file that
the emulator replays. All that they know of projectors is the integration's `client`.
"""
