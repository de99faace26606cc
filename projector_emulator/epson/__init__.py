"""Emulated Epson projectors."""
