"""Play a user's projector back from their diagnostics download.

`diagnostics` reads the file, and `recording` answers as the projector in it did.
"""
