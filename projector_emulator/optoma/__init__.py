"""Emulated Optoma projectors."""
