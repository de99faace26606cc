"""Reading in the background, and what is learned from any read.

`poller` does one poll, and reads only power unless the projector is on. `schedule`
picks the settings for it. `knowledge` holds their values and what the unit supports,
`fallbacks` which of a setting's commands work, and `faults` what is wrong with it.
"""
