"""Reading in the background, and what is learned from any read.

`poller` does one poll, and reads little but power unless the projector is on.
`schedule` picks the settings for it, and `reading` reads one. `warm_reads` finds out
whether a warm-up is over.

`knowledge` holds their values and what the unit supports,
`new_codes` the options that no table has, `fallbacks` which of a setting's commands
work, `pending` the changes that no read shows yet, and `faults` what is wrong with it.
"""
