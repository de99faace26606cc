"""Which power state the projector is in, how far that can be trusted, and switching.

`states` names the states and holds the table of what moves them; `readiness` runs
that table. `reading` asks the projector, `switching` wakes it and turns it on and off,
and `second_off` repeats a power-off that a unit has ignored.
"""
