"""Parsers and rows that several brands' folders use."""
