"""Emulated Dell projectors."""
