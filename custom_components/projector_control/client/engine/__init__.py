"""What drives a projector of any brand.

Each folder calls only those after it:

- `commands` holds a call until the projector can take it, and sees that it took effect.
- `polling` reads settings in the background, and keeps what is learned.
- `power` knows the power state, and switches it.
- `wire` gets one request to the projector, and its reply back.

They share `clock` and `limits`.
"""
