"""Projector Control."""
