"""Moves messages to another version of their type."""
