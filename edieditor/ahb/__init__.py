"""Checks a message against the use cases of its AHB."""
