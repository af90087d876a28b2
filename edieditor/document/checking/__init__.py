"""Keeps the findings of a file current."""
