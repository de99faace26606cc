"""Which power state the projector is in, how far that can be trusted, and switching.

Knowing: `reading` asks the projector, and `refusals` says what a refused query means.
What they find is evidence, which moves the state machines of `machine`. Their tables
are in `states` (the power cycle) and `doubts` (why it may not be trusted). `readiness`
runs them all, and tells a state that was seen from one that is presumed.
`hidden_change` makes sure of a report that may lag behind.

Switching: `switching` lets the newest request win, `planning` picks its next step,
`attempts` carries the steps out, and `second_off` repeats an ignored power-off.
"""
