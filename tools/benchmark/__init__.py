"""Measure the integration in a real Home Assistant core against the emulator."""
