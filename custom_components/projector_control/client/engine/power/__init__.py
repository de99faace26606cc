"""Which power state the projector is in, and switching it.

Start with `status`: it says why a state is shown, and when a call may go out.

Knowing: `reading` decides when to ask the projector, and `asking` turns the answers
into `evidence`, in the light of this unit's `habits`. `tracker` holds the one status,
moves it by `folding` that evidence in, and announces each change. `lingering` makes
sure of a report that may be out of date. `remembering` carries the status across a
restart.

Switching: `switching` lets the newest call win, `planning` picks its next step, and
`attempts` carries the steps out.
"""
