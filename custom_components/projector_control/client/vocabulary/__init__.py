"""The types that brands, the engine and the client's user have in common.

A brand describes itself in `profile`, `settings`, `messages`, `greeting` and
`notation`. The user says where a projector is with `endpoints`, and meets `errors`.
"""
