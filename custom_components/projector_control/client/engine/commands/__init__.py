"""A caller's setting, key or read, from the call until it has taken effect.

`calls` makes a call of what the user asks for. `life` names the stages of a call, and
`holding` takes it through them. `queue` orders the calls, and `retrying` says whether a
failed attempt gets another.

An attempt is `writing` or `stepping`, and `read_back` judges whether it worked. Before
it, `describing` waits for a unit to list its inputs. After a refusal, `signal_wait`
waits for a signal.

Other kinds of call: `series` sends several commands, `sets` reads or applies many
settings, and `resetting` runs a reset. `taps` drops key presses that would pile up.
"""
