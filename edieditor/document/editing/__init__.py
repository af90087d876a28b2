"""Edits that go beyond one value."""
