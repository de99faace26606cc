"""A caller's setting, key or read, from the call until it has taken effect.

`queue` orders the calls, `holding` makes one wait until the projector can take it,
and `retrying` says whether a failed attempt gets another. An attempt is `writing` or
`stepping`, and `read_back` judges whether it worked. `describing` comes first for a
unit that has yet to list its inputs.
"""
