"""The setting tables against the specs."""
