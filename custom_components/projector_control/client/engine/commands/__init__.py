"""A caller's setting, key or read, from the call until it has taken effect.

`calls` makes a call of what the user asks for.
`life` names the stages of a call and holds the table of its moves. `queue` orders the
calls, `holding` takes one through its stages, and `retrying` says whether a failed
attempt gets another. An attempt is `writing` or `stepping`, and `read_back` judges
whether it worked. `describing` comes first for a unit that has yet to list its inputs,
and `signal_wait` holds an attempt that is refused for want of a signal.
"""
