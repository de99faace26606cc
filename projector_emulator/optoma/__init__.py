"""Emulated Optoma projectors.

`lines` cuts out `requests`, `unit` behaves, and `replay` reads a recording. `picture`
and `system` list the spec's commands, and `tables` how other lists differ. `models` has
the traits and models.
"""
