"""One projector as its user drives it.

`projector` joins a brand's tables to the engine. The other modules apply what its user
has typed or chosen.
"""
