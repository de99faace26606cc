"""Reading in the background, and what is learned from any read.

`poller` does one poll, and reads little but power unless the projector is on.
`schedule` picks the settings for it. `reading` reads one, twice if a damaged reply
could do harm. `warm_reads` finds out whether a warm-up is over.

`knowledge` holds the values, and what the unit supports. Its parts are `new_codes`
(options that no table has), `ranges` (wider than the table's), `fallbacks` (which of a
setting's commands work) and `pending` (changes that no read shows yet).

`faults` keeps what is wrong with the unit, and `picture` the source and the signal.
"""
