"""Emulated ViewSonic projectors."""
