"""What drives a projector of any brand.

Each folder calls only those after it: `commands`, `polling`, `power`, `wire`.
"""
