"""Reading in the background, and what is learned from any read.

`poller` does one poll, and reads only power unless the projector is on. `schedule`
picks the settings for it. `knowledge` holds their values and what the unit supports,
and `faults` what it has announced to be wrong.
"""
