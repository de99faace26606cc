"""One projector as its user drives it.

`projector` joins a brand's tables to the engine, and is all that the user calls.
`screening` keeps its requests from the wrong unit.

`keys` says what a key of the remote control does, and `key_names` what else it may be
called. `corrections` puts the owner's codes into the tables, and `raw_commands` has the
rules for a typed command.
"""
