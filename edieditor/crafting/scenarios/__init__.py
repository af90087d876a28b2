"""Whole processes as test data: all their messages, for many locations."""
