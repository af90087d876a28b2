"""Reads an AHB into a draft, and builds its use cases from it."""
