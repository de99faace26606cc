"""The embedded protocol client. It imports nothing from Home Assistant."""
