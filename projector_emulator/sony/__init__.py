"""Emulated Sony projectors, which speak ADCP."""
