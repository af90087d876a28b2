"""Meter values, merged over files."""
