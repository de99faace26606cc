"""Emulated ViewSonic projectors.

`frames` has the bytes, `tables` lists the commands, and `unit` has all else.
"""
