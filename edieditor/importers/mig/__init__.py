"""Reads a MIG into a draft, and builds the guide from it."""
