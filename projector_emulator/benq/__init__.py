"""Emulated BenQ projectors."""
