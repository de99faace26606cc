"""The types that brands, the engine and the client's user have in common.

A brand describes itself in `profile`, `settings`, `messages`, `greeting` and
`notation`. `order` says which settings must be sent before which.

The user says where a projector is with `endpoints`, and which unit is the right one
with `gate`. `spelling` matches what they type, `errors` is what can go wrong, and
`stored` is what they must keep across a restart.
"""
